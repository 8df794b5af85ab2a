using MipKit.Cf;

namespace MipKit.Drs;

/// <summary>The dates in a file name, such as <c>198101-201012-clim</c> (CMIP6 Table 2).</summary>
internal sealed record TimeRange(string Start, string End, bool IsClimatology)
{
    /// <summary>
    /// The label of a time axis, with so many digits of yyyyMMddhhmmss: its first and last stamps, rounded.
    /// A climatology takes its bounds, and is null without them.
    /// </summary>
    public static TimeRange? Of(TimeAxis time, int digits)
    {
        long unit = digits == 10 ? CfDate.Hour : digits == 12 ? CfDate.Minute : CfDate.Second;
        if (!time.IsClimatology)
        {
            return time.Stamps.Count == 0 ? null : new(time.Stamps[0].RoundTo(unit).Digits(digits), time.Stamps[^1].RoundTo(unit).Digits(digits), false);
        }

        if (time.Bounds is not { Count: > 0 } bounds)
        {
            return null;
        }

        // Whole days, months and years are named inclusively: data up to 1 January ends in December.
        CfDate end = bounds.Max().RoundTo(unit) - (digits <= 8 ? 1 : 0);
        return new(bounds.Min().RoundTo(unit).Digits(digits), end.Digits(digits), true);
    }

    public override string ToString() => $"{Start}-{End}{(IsClimatology ? "-clim" : "")}";
}
