using MipKit.Cf;
using MipKit.Fields;
using MipKit.Standards;

namespace MipKit.Drs;

/// <summary>The dates in a file name, such as <c>198101-201012-clim</c> (CMIP6 Table 2).</summary>
internal sealed record TimeRange(string Start, string End, bool IsClimatology)
{
    public const int MonthDigits = 6;
    private static readonly (string Unit, int Least, int Most)[] Fields =
    [
        ("month", 1, 12),
        ("day", 1, 31),
        ("hour", 0, 24),
        ("minute", 0, 59),
        ("second", 0, 59),
    ];

    /// <summary>One mean over the whole range, marked <c>-avg</c> (CMIP5 DRS 2.4).</summary>
    public bool IsAverage { get; init; }

    /// <summary>A climatology's range that does not end in <c>-clim</c>.</summary>
    public bool IsUnmarked { get; init; }

    /// <summary>How many digits of yyyyMMddhhmmss each date has. An odd length means a year of five digits.</summary>
    public int Digits => Start.Length & ~1;

    public (string First, string Last) Years => (Start[..4], End[..4]);

    /// <summary>Reads a label. A name does not tell its calendar, so any month may have 31 days.</summary>
    /// <exception cref="FormatException">The message is a clause that says why.</exception>
    public static TimeRange Parse(string text)
    {
        string[] words = text.Split('-');
        if (
            words is not ([_, _] or [_, _, "clim" or "avg"])
            || !words[..2].All(date => date.Length is >= 4 and <= 15 && date.All(char.IsAsciiDigit))
        )
        {
            throw new FormatException("it is not two dates of the form yyyy[MM[dd[hh[mm[ss]]]]] joined by a hyphen");
        }

        TimeRange range = new(words[0], words[1], words is [.., "clim"]) { IsAverage = words is [.., "avg"] };
        if ((range.End.Length & ~1) != range.Digits)
        {
            throw new FormatException("its two dates differ in precision");
        }

        Array.ForEach(words[..2], VerifyFields);
        return
            long.Parse(range.Start, CultureInfo.InvariantCulture) <= long.Parse(range.End, CultureInfo.InvariantCulture)
            ? range
            : throw new FormatException("it ends before it starts");
    }

    /// <summary>
    /// The label of a time axis, with so many digits of yyyyMMddhhmmss: its first and last stamps, rounded.
    /// A climatology takes its bounds, and is null without them.
    /// </summary>
    public static TimeRange? Of(TimeCoordinate time, int digits)
    {
        long unit =
            digits == 10 ? CfDate.Hour
            : digits == 12 ? CfDate.Minute
            : CfDate.Second;
        if (!time.IsClimatology)
        {
            return time.Stamps.Count == 0
                ? null
                : new(time.Stamps[0].RoundTo(unit).Digits(digits), time.Stamps[^1].RoundTo(unit).Digits(digits), false);
        }

        if (time.Bounds is not { Count: > 0 } bounds)
        {
            return null;
        }

        // Whole days, months and years are named inclusively: data up to 1 January ends in December.
        CfDate end = bounds.Max().RoundTo(unit) - (digits <= 8 ? 1 : 0);
        return new(bounds.Min().RoundTo(unit).Digits(digits), end.Digits(digits), true);
    }

    /// <summary>The label of one mean over many steps, from its bounds; null without them.</summary>
    public static TimeRange? OfAverage(TimeCoordinate time, int digits) =>
        Of(time with { IsClimatology = true }, digits) is { } span
            ? new(span.Start, span.End, false) { IsAverage = true }
            : null;

    /// <summary>The same by a standard's rule, which may name a climatology by its nearest months alone.</summary>
    public static TimeRange? Of(TimeCoordinate time, int digits, DrsSpec drs)
    {
        const long HalfMonth = 15 * CfDate.Day;
        if (drs.UnmarkedClimatology is null || time is not { IsClimatology: true, Bounds: { Count: > 0 } bounds })
        {
            return Of(time, digits);
        }

        (CfDate first, CfDate last) = (bounds.Min() + HalfMonth, bounds.Max() - HalfMonth);
        return new(first.Digits(MonthDigits), last.Digits(MonthDigits), true) { IsUnmarked = true };
    }

    public override string ToString() =>
        $"{Start}-{End}{(IsClimatology && !IsUnmarked ? "-clim" : IsAverage ? "-avg" : "")}";

    private static void VerifyFields(string date)
    {
        foreach (
            (char[] digits, (string unit, int least, int most)) in date[(4 + (date.Length % 2))..].Chunk(2).Zip(Fields)
        )
        {
            int value = int.Parse(digits, CultureInfo.InvariantCulture);
            if (value < least || value > most)
            {
                throw new FormatException($"there is no {unit} {new string(digits)} in {date}");
            }
        }
    }
}
