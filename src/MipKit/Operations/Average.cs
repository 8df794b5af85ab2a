using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Operations;

internal enum Statistic
{
    Mean,

    /// <summary>Of amounts, scaled from the time that they cover to the whole period.</summary>
    Sum,
    Minimum,
    Maximum,
}

/// <summary>Reduces sorted steps that have bounds to longer periods of the calendar.</summary>
internal static class Average
{
    private const int MostValuesAtOnce = 1 << 20;
    private const double CoverageSlack = 1e-9;

    /// <param name="field">A field with at least one step.</param>
    /// <param name="leastCoverage">The share of a period that valid values must cover, or it is missing.</param>
    public static Field Apply(Field field, Period period, Statistic statistic, double leastCoverage, Report report)
    {
        string taken =
            statistic == Statistic.Sum ? "sum, scaled to the whole period," : statistic.ToString().ToLowerInvariant();
        report.Changed(
            $"took the {taken} of the rows in each {period}, "
                + $"where they cover at least {(leastCoverage * 100).Show()}% of it"
        );

        IReadOnlyList<Step> rows = field.Steps;
        CfDate origin = period.StartOf(rows[0].Start);
        CfDate last = rows.Max(row => row.End);
        List<int> firstRows = [];
        int next = 0;
        for (CfDate start = origin; start < last; start = period.After(start))
        {
            while (rows[next].End <= start)
            {
                next++;
            }

            firstRows.Add(next);
        }

        Step StepAt(int index) =>
            Step.Over(period.After(origin, index), period.After(origin, index + 1), new(0, index));
        return field.WithSteps(new ComputedList<Step>(firstRows.Count, StepAt)) with
        {
            Values = new Reduced(field, firstRows, statistic, leastCoverage),
        };
    }

    private sealed class Reduced(Field rows, List<int> firstRows, Statistic statistic, double leastCoverage)
        : IFieldValues
    {
        public void Read(Box box, ValueReader reader, BlockHandler take)
        {
            double[] results = new double[box.StepLength];
            long[] covered = new long[results.Length];
            foreach (Step step in box.Steps!)
            {
                Array.Clear(results);
                Array.Clear(covered);
                foreach (IReadOnlyList<Step> batch in RowsOf(step, Math.Max(1, MostValuesAtOnce / results.Length)))
                {
                    double[] values = new double[batch.Count * results.Length];
                    reader.ReadInto(rows.Values, box with { Steps = batch }, values);
                    for (int row = 0; row < batch.Count; row++)
                    {
                        Add(batch[row], step, values.AsSpan(row * results.Length, results.Length), results, covered);
                    }
                }

                for (int cell = 0; cell < results.Length; cell++)
                {
                    results[cell] = Finish(results[cell], covered[cell], step.End - step.Start);
                }

                take(results, Linear.Identity);
            }
        }

        private IEnumerable<Step[]> RowsOf(Step step, int batchLength) =>
            step.Source is { } source
                ? rows
                    .Steps.Part(firstRows[source.Index], rows.Steps.Count - firstRows[source.Index])
                    .TakeWhile(row => row.Start < step.End)
                    .Chunk(batchLength)
                : [];

        // A row that straddles an edge counts on each side by the time that it spends there.
        private void Add(Step row, Step step, ReadOnlySpan<double> values, double[] results, long[] covered)
        {
            long overlap =
                (row.End < step.End ? row.End : step.End) - (row.Start > step.Start ? row.Start : step.Start);
            for (int cell = 0; overlap > 0 && cell < values.Length; cell++)
            {
                double value = values[cell];
                if (double.IsNaN(value))
                {
                    continue;
                }

                results[cell] = statistic switch
                {
                    Statistic.Mean => results[cell] + (value * overlap),
                    Statistic.Sum => results[cell] + (value * overlap / (row.End - row.Start)),
                    _ when covered[cell] == 0 => value,
                    Statistic.Minimum => Math.Min(results[cell], value),
                    _ => Math.Max(results[cell], value),
                };
                covered[cell] += overlap;
            }
        }

        private double Finish(double result, long covered, long length)
        {
            if (covered == 0 || covered < leastCoverage * length * (1 - CoverageSlack))
            {
                return double.NaN;
            }

            return statistic switch
            {
                Statistic.Mean => result / covered,
                Statistic.Sum => result * (length / (double)covered),
                _ => result,
            };
        }
    }
}
