using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Planning;

/// <summary>Looks for running totals among values that are taken as the amounts of single steps.</summary>
internal sealed class AmountsReview(Field field) : IFieldValues, IValueReview
{
    /// <summary>The weather does not grow stronger so many times in a row.</summary>
    private const int LeastRises = 12;

    /// <summary>Later steps would show nothing new, and there may be millions.</summary>
    private const int MostSteps = 512;

    private readonly CfDate last = field.Steps[Math.Min(MostSteps, field.Steps.Count) - 1].Start;
    private readonly SortedDictionary<CfDate, double> sums = [];

    public static Field Apply(Field field)
    {
        AmountsReview review = new(field);
        return field.Steps.Count <= LeastRises
            ? field
            : field with
            {
                Values = review,
                Reviews = [.. field.Reviews, review],
            };
    }

    public void Read(Box box, ValueReader reader, BlockHandler take)
    {
        foreach (Box run in box.Runs(step => step.Start <= last && step.Source is not null))
        {
            bool isWatched = run.Steps![0].Start <= last && run.Steps[0].Source is not null;
            double[] own = new double[isWatched ? run.Steps.Count : 0];
            (int done, int cells) = (0, run.StepLength);
            field.Values.Read(run, reader, (block, pending) =>
            {
                for (int at = 0; isWatched && at < block.Length; )
                {
                    int length = Math.Min(block.Length - at, cells - (done % cells));
                    own[done / cells] += Magnitude(block.Slice(at, length), pending);
                    (at, done) = (at + length, done + length);
                }

                take(block, pending);
            });
            lock (sums)
            {
                foreach ((Step step, double sum) in run.Steps.Zip(own))
                {
                    sums[step.Start] = sums.GetValueOrDefault(step.Start) + sum;
                }
            }
        }
    }

    public void Judge(Report report)
    {
        List<KeyValuePair<CfDate, double>> all = [.. sums];
        sums.Clear();
        ILookup<bool, (double Before, double After)> byMidnight = all.Neighbours()
            .ToLookup(
                pair => pair.Later.Key.TimeOfDay == 0 && pair.Earlier.Key.TimeOfDay != 0,
                pair => (pair.Earlier.Value, pair.Later.Value)
            );
        static bool Grows(IEnumerable<(double Before, double After)> pairs) =>
            pairs.All(pair => pair.After >= pair.Before * (1 - 1e-3))
            && pairs.Count(pair => pair.After > pair.Before) >= LeastRises;
        if (!Grows(byMidnight[false]))
        {
            return;
        }

        if (byMidnight[true].Any() && byMidnight[true].All(pair => pair.After <= pair.Before / 2))
        {
            report.Error(
                Codes.Steps,
                field.Path,
                $"'{field.Name}' is taken as the amount of each step, "
                    + "but it grows all day and falls back after each 00 UTC.",
                Remedy.Set("accumulation", "\"since_midnight\"", "For totals that start again each day")
            );
        }
        else if (
            byMidnight[true].All(pair => pair.After >= pair.Before)
            && all[^1].Value > all[1].Value * all.Count / 4
        )
        {
            report.Warn(
                Codes.Steps,
                field.Path,
                $"'{field.Name}' is taken as the amount of each step, "
                    + $"but it grows through {all.Count} steps and never falls.",
                Remedy.Set("accumulation", "\"since_start\"", "If the values are running totals")
            );
        }
    }

    private static double Magnitude(ReadOnlySpan<double> values, Linear pending)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += double.IsNaN(value) ? 0 : Math.Abs(pending.Apply(value));
        }

        return sum;
    }
}
