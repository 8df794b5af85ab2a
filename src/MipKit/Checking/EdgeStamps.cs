using MipKit.Cf;
using MipKit.Drs;
using MipKit.Fields;

namespace MipKit.Checking;

/// <summary>
/// Means whose time stamps lie on the edges of their periods. Without bounds, 1 February may stand for January or for
/// February, and models differ in that.
/// </summary>
internal sealed record EdgeStamps(TimeCoordinate Time, Period Step, TimeRange? Named)
{
    /// <summary>
    /// Where the stamps lie in their periods, by the bounds or else by the file's name. Null where nothing tells.
    /// </summary>
    public StampPosition? Position
    {
        get
        {
            if (Time.Bounds is { } bounds)
            {
                return Time.Stamps[0] - bounds[0] < CfDate.Minute ? StampPosition.Start : StampPosition.End;
            }

            // Below a day, a name repeats the stamps, and so says nothing more.
            if (Named is null || IsSubDaily)
            {
                return null;
            }

            if (IsNamedAs(StampPosition.End))
            {
                return StampPosition.End;
            }

            // A name may have been made from late stamps, as where it runs from February to January.
            Period larger = Period.OfMonths(Step.Months > 0 ? 12 : 1);
            bool StartsWhole(StampPosition position) => larger.StartOf(Start(position)) == Start(position);
            bool looksLate = StartsWhole(StampPosition.End) && !StartsWhole(StampPosition.Start);
            return IsNamedAs(StampPosition.Start) && !looksLate ? StampPosition.Start : null;
        }
    }

    /// <summary>A name that is made from the stamps might be a period late.</summary>
    public bool MayMisname => !IsSubDaily && Position != StampPosition.Start;

    private bool IsSubDaily => Step.MeanMilliseconds < CfDate.Day;

    /// <summary>Null unless the file holds means, and some stamp lies on an edge.</summary>
    public static EdgeStamps? Of(CheckedFile file)
    {
        if (
            file.Identity is not { Time: { IsClimatology: false, Stamps.Count: > 0 } time, Frequency.Step: { } step }
            || file.Layout.Time?.Entry?.MustHaveBounds != true
            || step.Months > 12
        )
        {
            return null;
        }

        bool isOnEdge = time.Bounds is { } bounds
            ? Math.Min(Math.Abs(time.Stamps[0] - bounds[0]), Math.Abs(time.Stamps[0] - bounds[1])) < CfDate.Second
            : time.Stamps.Select(Rounded).Any(stamp => stamp - step.StartOf(stamp) < CfDate.Minute);

        // The file's own name is kept for later rules, which must see it with the attributes judged.
        return isOnEdge ? new(time, step, new FileName(file).NamedRange) : null;
    }

    private static CfDate Rounded(CfDate stamp) => stamp.RoundTo(CfDate.Second);

    private CfDate Start(StampPosition position) =>
        TimeBounds.Around(Time.Stamps[0].RoundTo(CfDate.Minute), Step, position).Start;

    private bool IsNamedAs(StampPosition position) => Named!.Start == Start(position).Digits(Named.Digits);
}
