using MipKit.Cf;
using MipKit.Fields;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class StampsWithinBounds()
    : TimeRule(
        "TIM004",
        "Time stamps lie within their bounds",
        "A stamp outside its bounds is an error. One on the end of its period is a warning, "
            + "since readers and file names then place it in the next. The released C3S encodings want the midpoint.",
        "Set each stamp to the midpoint of its bounds."
    )
{
    public override IReadOnlyList<Type> After => [typeof(TimeBoundsArePeriods)];

    protected override string CommonClause => "CF 7.1";

    protected override IEnumerable<Finding> Check(CheckedFile file, TimeCoordinate time, string name)
    {
        if (time.Bounds is not { } bounds || file.IsFaulty(name) || file.IsFaulty(name + ":bounds"))
        {
            return file.IsFaulty(name + ":bounds") || time.Bounds is not null ? [SkipForFault()] : [];
        }

        DateList stamps = time.Stamps;
        string? Steps(Func<long, long, long, bool> isWrong, string fault) =>
            Indices.Where(stamps.Count, index =>
                isWrong(
                    bounds[2 * index].Milliseconds,
                    stamps[index].Milliseconds,
                    bounds[(2 * index) + 1].Milliseconds
                )
            )
                is [var first, ..] wrong
                ? $"The stamp {time.Stamps[first]} at index {first} {fault} its bounds {Cell(time, first)}."
                    + $"{AndMore(wrong.Count, "steps")}"
                : null;
        string? error = Steps((start, stamp, end) => stamp < start - Slack || stamp > end + Slack, "lies outside")
            ?? (
                file.Standard.Checks.TimesAreMidpoints
                    ? Steps(
                        (start, stamp, end) => Math.Abs(stamp - CfDate.Midpoint(start, end)) > Slack,
                        "is not the midpoint of"
                    )
                    : null
            );
        bool isMean =
            !time.IsClimatology
            && !file.Standard.Checks.TimesMayEndPeriods
            && file.Layout.Time?.Entry?.MustHaveBounds == true;
        return error is not null ? [Breach(name, error)]
            : isMean && Steps((start, stamp, end) => stamp == end && end > start, "is on the end of") is { } late
                ? [Doubt(name, late)]
            : [];
    }
}
