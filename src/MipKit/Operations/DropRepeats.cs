using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Operations;

/// <summary>Keeps one of each run of sorted steps that stand for the same time.</summary>
internal static class DropRepeats
{
    /// <param name="keepsLast">Else the first is kept: that of the file which starts earliest.</param>
    public static Field Apply(Field field, Func<Step, CfDate> slotOf, bool keepsLast, Report report)
    {
        long[] starts =
        [
            .. field.Time!.Sources.Select(time => time.Stamps.DefaultIfEmpty().Min(stamp => stamp.Milliseconds)),
        ];
        (long, int, int) Rank(int at)
        {
            (int input, int index) = field.Steps[at].Source!.Value;
            return (starts[input], input, index);
        }

        List<int> kept = [];
        int first = 0;
        foreach (IReadOnlyList<Step> run in field.Steps.Runs(slotOf))
        {
            IEnumerable<int> repeats = Enumerable.Range(first, run.Count);
            kept.Add(
                run.Count == 1 ? first
                : keepsLast ? repeats.MaxBy(Rank)
                : repeats.MinBy(Rank)
            );
            first += run.Count;
        }

        report.Changed(
            $"dropped {first - kept.Count} repeated steps, keeping the {(keepsLast ? "last" : "first")} of each"
        );
        return field.WithSteps(field.Steps.At(kept));
    }
}
