using MipKit.Cf;
using MipKit.Fields;

namespace MipKit.Planning;

/// <summary>An input that is one mean over several periods, which CMIP5 files under the periods' frequency.</summary>
internal static class SingleMean
{
    /// <summary>
    /// The mean's whole length; null unless the input is one, and the standard and the entry allow it.
    /// </summary>
    public static Period? LengthOf(PlanContext context, IReadOnlyList<TimeCoordinate> sources, Period? period)
    {
        // A mean of daily maxima is no maximum, so only an entry that ends in a mean can stand for a longer one.
        string? last = CellMethods
            .Parse(context.Entry.CellMethods)
            ?.LastOrDefault(each => each.Names.Contains("time"))
            ?.Method;
        if (
            !context.Standard.Drs.TimeAverages
            || last != "mean"
            || context.TimeAxis is not { IsClimatology: false }
            || sources is not [{ IsClimatology: false, Bounds: [var first, var second] } time]
            || !time.SpansSeveral(period)
        )
        {
            return null;
        }

        (CfDate start, CfDate end) = (first.RoundTo(CfDate.Minute), second.RoundTo(CfDate.Minute));
        bool isWhole = period is { Months: > 0 } months
            ? months.StartOf(start) == start && months.StartOf(end) == end
            : (end - start) % period!.Value.Milliseconds == 0;
        return isWhole ? Period.Of(end - start) : null;
    }
}
