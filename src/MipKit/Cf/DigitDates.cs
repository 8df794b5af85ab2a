using System.Text.RegularExpressions;
using MipKit.Support;

namespace MipKit.Cf;

/// <summary>Dates that are stored as their digits: "YYYYMM" and its kin, and CDO's "day as %Y%m%d.%f".</summary>
internal sealed partial class DigitDates(int digits, CfCalendar calendar, int? climatologyYear)
{
    private const int MonthAlone = 2;

    /// <summary>The period that a whole number names; null where it has an hour.</summary>
    public Period? Period { get; } =
        digits switch
        {
            4 => Cf.Period.OfMonths(12),
            MonthAlone or 6 => Cf.Period.OfMonths(1),
            8 => Cf.Period.Of(CfDate.Day),
            _ => null,
        };

    /// <summary>False for CDO's days with a fraction, which are instants even where the fraction is zero.</summary>
    public bool NamesPeriods { get; private init; }

    public bool LacksYears => digits == MonthAlone;

    /// <summary>Null for units of any other kind.</summary>
    public static DigitDates? Of(string units, CfCalendar calendar, int? climatologyYear)
    {
        int? digits = units.Trim().ToLowerInvariant() switch
        {
            "mm" => MonthAlone,
            "day as %y%m%d.%f" => 8,
            "month as %y%m.%f" => 6,
            var text => Letters().IsMatch(text) ? text.Length : null,
        };
        return digits is null
            ? null
            : new(digits.Value, calendar, climatologyYear)
            {
                NamesPeriods = !units.Trim().StartsWith("day as", StringComparison.OrdinalIgnoreCase),
            };
    }

    /// <exception cref="FormatException">The message is a clause that says why.</exception>
    public CfDate ToDate(double value)
    {
        string text = Math.Floor(value).ToString(new string('0', digits), CultureInfo.InvariantCulture);
        if (value < 0 || text.Length != digits || (digits == MonthAlone && climatologyYear is null))
        {
            throw new FormatException(
                digits == MonthAlone
                    ? "months without years need \"climatology\": [<first year>, <last year>]"
                    : $"{value.Exact()} does not have {digits} digits"
            );
        }

        text = digits == MonthAlone ? $"{climatologyYear:0000}{text}" : text;
        text += "00000101000000"[text.Length..];
        CfDate date = CfDate.Parse($"{text[..8]}T{text[8..]}", calendar);
        long length = (Period?.After(date) ?? date) - date;
        return date + (long)Math.Round((value - Math.Floor(value)) * length);
    }

    [GeneratedRegex("^yyyy(mm(dd(hh(mm(ss)?)?)?)?)?$")]
    private static partial Regex Letters();
}
