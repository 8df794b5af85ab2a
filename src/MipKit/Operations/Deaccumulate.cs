using System.Buffers;
using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Operations;

/// <summary>Turns running totals, in time order, into the amount of each step.</summary>
internal static class Deaccumulate
{
    public static Field Apply(Field field, Report report)
    {
        report.Changed("took the differences of the running totals");
        IReadOnlyList<Step> totals = field.Steps;
        Step Difference(int index)
        {
            Step total = totals[index];
            if (index == 0)
            {
                return total;
            }

            StepSource? before = totals[index - 1].Source;
            return before is null ? total with { Source = null } : total with { Baseline = before };
        }

        // Unless it starts where the totals do, the first serves only as the next one's baseline.
        int skipped = totals.Count > 0 && totals[0].Start != StartOfTotals(field) ? 1 : 0;
        IReadOnlyList<Step> steps = new ComputedList<Step>(totals.Count - skipped, index =>
            Difference(index + skipped)
        );
        return field.WithSteps(steps) with { Values = new Differences(field.Values) };
    }

    // Bounds that all begin at one date show where the totals start.
    private static CfDate? StartOfTotals(Field field) =>
        field.ForecastStart?.Value
        ?? field.Time!.Sources.Min(time =>
            time.Bounds is [var first, _, var second, ..] && second == first ? first : (CfDate?)null
        );

    private sealed class Differences(IFieldValues totals) : IFieldValues
    {
        public void Read(Box box, ValueReader reader, BlockHandler take)
        {
            foreach (Box run in box.Runs(HasBaseline))
            {
                if (HasBaseline(run.Steps![0]))
                {
                    Subtract(run, reader, take);
                }
                else
                {
                    totals.Read(run, reader, take);
                }
            }
        }

        private static bool HasBaseline(Step step) => step is { Source: not null, Baseline: not null };

        private void Subtract(Box box, ValueReader reader, BlockHandler take)
        {
            double[] before = ArrayPool<double>.Shared.Rent(box.Steps!.Count * box.StepLength);
            reader.ReadInto(
                totals,
                box with
                {
                    Steps = box.Steps.View(step => step with { Source = step.Baseline }),
                },
                before
            );
            int done = 0;
            totals.Read(box, reader, (values, pending) =>
            {
                foreach (ref double value in values)
                {
                    value = pending.Apply(value) - before[done++];
                }

                take(values, Linear.Identity);
            });
            ArrayPool<double>.Shared.Return(before);
        }
    }
}
