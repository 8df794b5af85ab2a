using System.Buffers;
using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Operations;

/// <summary>Is shown the running totals of some cells at two successive times.</summary>
/// <param name="later">The step of the later total, from the time of the earlier one.</param>
internal delegate void TotalsHandler(Step later, ReadOnlySpan<double> before, ReadOnlySpan<double> after);

/// <summary>Turns running totals into the amount of each step.</summary>
/// <param name="inner">
/// The totals that close no step, in time order. They are read, since one may show a restart.
/// </param>
/// <param name="restartsAt">True for a time at which the totals start from zero.</param>
internal sealed class Deaccumulate(IReadOnlyList<Step> inner, Func<CfDate, bool> restartsAt, TotalsHandler watch)
{
    private const int MostValuesAtOnce = 1 << 19;

    /// <param name="field">Its steps are an unbroken series of periods, each with the total at its end.</param>
    public Field Apply(Field field, Report report)
    {
        report.Changed("took the differences of the running totals");
        IReadOnlyList<Step> totals = field.Steps;
        Step Difference(int index)
        {
            Step total = totals[index];
            return restartsAt(total.Start) ? total
                : totals[index - 1].Source is { } before ? total with { Baseline = before }
                : total with { Source = null };
        }

        // Unless it starts where the totals do, the first serves only as the next one's baseline.
        int skipped = totals.Count > 0 && !restartsAt(totals[0].Start) ? 1 : 0;
        IReadOnlyList<Step> steps = new ComputedList<Step>(totals.Count - skipped, index =>
            Difference(index + skipped)
        );
        return field.WithSteps(steps) with { Values = new Differences(field.Values, this) };
    }

    /// <summary>The totals to read for these steps, in time order.</summary>
    private IEnumerable<Reading> ReadingsFor(IReadOnlyList<Step> steps)
    {
        StepSource? last = null;
        foreach (Step step in steps)
        {
            if (step.Source is null)
            {
                yield return new(step, Opens: true, Closes: true);
                last = null;
                continue;
            }

            if (step.Baseline is { } baseline && baseline != last)
            {
                yield return new(step with { Source = baseline, End = step.Start }, Opens: false, Closes: false)
                {
                    IsBaseline = true,
                };
            }

            CfDate from = step.Start;
            for (int at = FirstAfter(step.Start); at < inner.Count && inner[at].End < step.End; at++)
            {
                yield return new(inner[at] with { Start = from }, from == step.Start, Closes: false);
                from = inner[at].End;
            }

            yield return new(step with { Start = from }, from == step.Start, Closes: true);
            last = step.Source;
        }
    }

    private int FirstAfter(CfDate time)
    {
        (int low, int high) = (0, inner.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = inner[middle].End > time ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    // A step's amount is its last total, less its baseline, plus each total after which there is a restart.
    private void Add(Reading reading, Span<double> previous, ReadOnlySpan<double> total, Span<double> amount)
    {
        bool isFresh = restartsAt(reading.Total.Start);
        if (reading.Total.Source is not null && !isFresh)
        {
            watch(reading.Total, previous, total);
        }

        for (int cell = 0; reading.Opens && cell < amount.Length; cell++)
        {
            amount[cell] = isFresh ? 0 : -previous[cell];
        }

        bool counts = reading.Closes || restartsAt(reading.Total.End);
        for (int cell = 0; counts && cell < amount.Length; cell++)
        {
            amount[cell] += total[cell];
        }
    }

    /// <param name="Total">From the time of the total before it.</param>
    /// <param name="Opens">It is the first total within a step.</param>
    /// <param name="Closes">It is the total at a step's end.</param>
    private readonly record struct Reading(Step Total, bool Opens, bool Closes)
    {
        public bool IsBaseline { get; init; }
    }

    private sealed class Differences(IFieldValues totals, Deaccumulate plan) : IFieldValues
    {
        public void Read(Box box, ValueReader reader, BlockHandler take)
        {
            int cells = box.StepLength;
            int batchLength = Math.Clamp(MostValuesAtOnce / cells, 1, ValueReader.BlockLength);
            double[] read = ArrayPool<double>.Shared.Rent(batchLength * cells);
            double[] kept = ArrayPool<double>.Shared.Rent(2 * cells);
            Span<double> previous = kept.AsSpan(0, cells);
            Span<double> amount = kept.AsSpan(cells, cells);
            foreach (Reading[] batch in plan.ReadingsFor(box.Steps!).Chunk(batchLength))
            {
                reader.ReadInto(totals, box with { Steps = batch.View(reading => reading.Total) }, read);
                for (int at = 0; at < batch.Length; at++)
                {
                    ReadOnlySpan<double> total = read.AsSpan(at * cells, cells);
                    if (!batch[at].IsBaseline)
                    {
                        plan.Add(batch[at], previous, total, amount);
                    }

                    total.CopyTo(previous);
                    if (batch[at].Closes)
                    {
                        ValueReader.Pass(amount, take);
                    }
                }
            }

            ArrayPool<double>.Shared.Return(read);
            ArrayPool<double>.Shared.Return(kept);
        }
    }
}
