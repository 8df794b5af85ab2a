using System.Text.RegularExpressions;

namespace MipKit.Cf;

/// <summary>
/// To UDUNITS a ratio of masses and a ratio of moles are both just 1, though for ozone in air they differ by a factor
/// of 1.66.
/// </summary>
internal static partial class Ratios
{
    /// <summary>"mass" or "mole", by the units and else by the standard name; null for any other quantity.</summary>
    public static string? KindOf(string? units, string? standardName) =>
        (units ?? "", standardName ?? "") switch
        {
            (var text, _) when OfMasses().IsMatch(text) => "mass",
            (var text, _) when OfMoles().IsMatch(text) => "mole",
            (_, "specific_humidity" or "humidity_mixing_ratio") => "mass",
            (_, var name) when name.StartsWith("mass_fraction_of", StringComparison.Ordinal) => "mass",
            (_, var name) when name.StartsWith("mole_fraction_of", StringComparison.Ordinal) => "mole",
            _ => null,
        };

    [GeneratedRegex(
        @"^([kmuµn]?g *(/ *k?g|[ .]k?g(\^|\*\*)?-1)|pp[mbt][mw])$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OfMasses();

    [GeneratedRegex(
        @"^(([muµnp]|micro|nano|pico)?moles?|([muµnp]|micro|nano|pico)?mol)"
            + @" *(/ *mole?|[ .]mole?(\^|\*\*)?-1)$|^pp[mbt]v$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OfMoles();
}
