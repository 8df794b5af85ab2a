using System.Text.RegularExpressions;
using MipKit.Support;

namespace MipKit.Cf;

/// <summary>
/// Spellings in raw files that UDUNITS does not know, or takes for something else: to it "C" is a coulomb and "mb" a
/// millibarn.
/// </summary>
internal static partial class UnitSpelling
{
    private static readonly string[] OwnCases = (
        "mm cm m km in inch inches ft g kg ug s sec min h hr hour d day month yr year per Pa hPa kPa mbar "
        + "kt knots mph percent ppm ppb ppmv ppbv mol umol"
    ).Words();

    /// <summary>
    /// The units as UDUNITS spells them. A doubtful spelling is read only where the target leaves no doubt.
    /// </summary>
    public static string Mend(string units, string target)
    {
        string text = InOwnCase(WaterEquivalent().Replace(units.Trim(), ""), target)
            .Replace("**", "^")
            .Replace(" per ", "/");
        text = PerSeveral().Replace(text, "/(${count} ${unit})");

        bool TargetIs(string example) => Units.Conversion(target, example) is not null;
        return string.Concat(text.ToLowerInvariant().Where(letter => letter is not (' ' or '_' or '.'))) switch
        {
            "degc"
            or "degreec"
            or "degreesc"
            or "degreecelsius"
            or "degreescelsius"
            or "degcelsius"
            or "degreescentigrade"
            or "celsius"
            or "°c"
            or "ºc" => "degC",
            "degk" or "degreek" or "degreesk" or "degreekelvin" or "degreeskelvin" or "kelvins" or "°k" => "K",
            "degf" or "degreef" or "degreesf" or "degreesfahrenheit" or "°f" => "degF",
            "c" when TargetIs("K") => "degC",
            "f" when TargetIs("K") => "degF",
            "mb" or "mbars" or "hpa" when TargetIs("Pa") => "hPa",
            "gpm" => "m",
            "fraction" or "(0-1)" or "0-1" or "unitless" or "dimensionless" or "none" or "-" or "~" => "1",
            _ when target.Contains(' ') && Squeezed(text) == Squeezed(target) && !IsPracticalSalinity(target) => target,
            _ => PracticalSalinity().Replace(text, "0.001"),
        };
    }

    public static Linear? Conversion(string from, string to) =>
        from == to ? Linear.Identity : Units.Conversion(Mend(from, to), Mend(to, to));

    /// <summary>
    /// "K*100" means hundredths to a provider and hundreds to UDUNITS, and from "0.1 degC" UDUNITS drops the offset.
    /// </summary>
    public static bool HasDoubtfulFactor(string units) => DoubtfulFactor().IsMatch(units);

    public static bool IsWaterEquivalent(string units) => WaterEquivalent().IsMatch(units);

    public static bool IsPracticalSalinity(string units) => PracticalSalinity().IsMatch(units);

    /// <summary>Splits "mm/month" into "mm" and a month; null when the units are not per month or per year.</summary>
    public static (string Amount, Period Per)? PerCalendarPeriod(string units) =>
        PerMonthOrYear().Match(units) is { Success: true } match
            ? (
                units.Remove(match.Index, match.Length).Trim(),
                Period.OfMonths(char.ToLowerInvariant(match.Groups["unit"].Value[0]) == 'm' ? 1 : 12)
            )
            : null;

    // Loggers and old programs write capitals alone. To UDUNITS "S" is a siemens and "PA" a petaampere.
    private static string InOwnCase(string units, string target) =>
        units.Any(char.IsLower) || units == target
            ? units
            : Word()
                .Replace(units, word =>
                    OwnCases.FirstOrDefault(own => own.Equals(word.Value, StringComparison.OrdinalIgnoreCase))
                    ?? word.Value
                );

    // "Wm-2" is no unit to UDUNITS, and "ms-1" is per millisecond.
    private static string Squeezed(string units) => string.Concat(units.Where(letter => letter is not (' ' or '^')));

    [GeneratedRegex("[A-Z]+")]
    private static partial Regex Word();

    // UDUNITS reads "mm/3h" as a third of a millimetre hour, and "mm 3h-1" as three millimetres an hour.
    [GeneratedRegex(
        """
            /\ *(?<count>[0-9]+) (?:[\ -]?(?<unit>h|hrs?|hours?|mins?|minutes?|d|days?|weeks?)|(?<unit>(?!e\b)[a-z]+))
              \b(?![-^])
            | (?:(?<=[^\s^*-])[\ *]+|(?<=[A-Za-z])\.) (?<count>[0-9]+)
              (?:[\ -]?(?<unit>h|hrs?|hours?|mins?|minutes?|d|days?|weeks?)|(?<unit>(?!e\b)[a-z]+))
              \^?(?:-1|\(-1\))(?![0-9])
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex PerSeveral();

    [GeneratedRegex(
        @"[a-z%)0-9](?<!^[0-9.e-]+) ?[*x] ?10|^[0-9][0-9.e-]* ?\*? ?(deg(rees?)?[ _]?[cf]|celsius)"
            + @"|[/ (][0-9]+[ -]?mo(n|nths?)?\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex DoubtfulFactor();

    [GeneratedRegex(
        @"(?<=m)[\s._]*\(?((of\s+)?(liquid\s+|snow\s+)?water[\s_]+eq(uiv(alent)?)?\b\.?"
            + @"|of\s+water|w\.e\.?|[sl]?we\b)\)?"
            + @"|\s+of\s+water(\s+equivalent)?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex WaterEquivalent();

    [GeneratedRegex(
        @"\b(psu|pss(-?78)?|practical_salinity_scale_78)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PracticalSalinity();

    [GeneratedRegex(
        @"\s*/\s*(?<unit>months?|mon|mo|years?|yr)\b|[\s.*]+(?<unit>months?|mon|mo|years?|yr)\^?-1\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PerMonthOrYear();
}
