using System.Text.RegularExpressions;

namespace MipKit.Cf;

/// <summary>
/// Spellings in raw files that UDUNITS does not know, or takes for something else: to it "C" is a coulomb and "mb" a
/// millibarn.
/// </summary>
internal static partial class UnitSpelling
{
    /// <summary>
    /// The units as UDUNITS spells them. A doubtful spelling is read only where the target leaves no doubt.
    /// </summary>
    public static string Mend(string units, string target)
    {
        string text = WaterEquivalent().Replace(units.Trim(), "").Replace("**", "^").Replace(" per ", "/");
        text = PerSeveralSteps().Replace(text, "/($1 $2)");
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

    public static bool IsPracticalSalinity(string units) => PracticalSalinity().IsMatch(units);

    /// <summary>Splits "mm/month" into "mm" and a month; null when the units are not per month or per year.</summary>
    public static (string Amount, Period Per)? PerCalendarPeriod(string units) =>
        PerMonthOrYear().Match(units) is { Success: true } match
            ? (
                units.Remove(match.Index, match.Length).Trim(),
                Period.OfMonths(char.ToLowerInvariant(match.Groups["unit"].Value[0]) == 'm' ? 1 : 12)
            )
            : null;

    // "Wm-2" is no unit to UDUNITS, and "ms-1" is per millisecond.
    private static string Squeezed(string units) => string.Concat(units.Where(letter => letter is not (' ' or '^')));

    [GeneratedRegex(@"/ *([0-9]+)[ -]?(h|hr|hours?|min|minutes?|d|days?)$")]
    private static partial Regex PerSeveralSteps();

    [GeneratedRegex(
        @"[a-z%)0-9](?<!^[0-9.e-]+) ?[*x] ?10|^[0-9][0-9.e-]* ?\*? ?(deg(rees?)?[ _]?[cf]|celsius)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex DoubtfulFactor();

    [GeneratedRegex(@"\s+(of\s+water(\s+equivalent)?|w\.e\.)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WaterEquivalent();

    [GeneratedRegex(@"\b(psu|pss(-?78)?)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PracticalSalinity();

    [GeneratedRegex(
        @"\s*/\s*(?<unit>months?|mon|mo|years?|yr)\b|[\s.*]+(?<unit>months?|mon|mo|years?|yr)\^?-1\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PerMonthOrYear();
}
