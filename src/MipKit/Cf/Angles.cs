using System.Text.RegularExpressions;

namespace MipKit.Cf;

/// <summary>Reads the units of latitudes and longitudes.</summary>
internal static partial class Angles
{
    /// <summary>
    /// Files that say "degrees_west" hold eastward numbers about as often as westward ones, so only the recipe is
    /// believed.
    /// </summary>
    public static bool IsBackward(string? units) => units is not null && Backward().IsMatch(units);

    /// <summary>
    /// The factor to degrees north or east; null when the units are no angle, or are backward and not the recipe's.
    /// </summary>
    public static Linear? ToDegrees(string? stated, string? own) =>
        (stated ?? own) switch
        {
            null => Linear.Identity,
            var units when IsBackward(units) => stated is null ? null : new(-1),
            var units when Degrees().IsMatch(units) => Linear.Identity,
            var units => units.StartsWith("rad", StringComparison.OrdinalIgnoreCase) ? new(180 / Math.PI) : null,
        };

    /// <summary>
    /// True for positions that would cover the globe in radians, and a few degrees of open sea otherwise.
    /// </summary>
    public static bool LookLikeRadians(double[] latitudes, double[] longitudes)
    {
        ((double south, double north), (double west, double east)) = (
            ValueWatch.Extremes(latitudes),
            ValueWatch.Extremes(longitudes)
        );
        return south is >= -1.571 and < -1
            && north is > 1 and <= 1.571
            && west >= -6.284
            && east <= 6.284
            && east - west is > 5.3 and <= 6.284;
    }

    [GeneratedRegex("^deg|^°|degree", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Degrees();

    [GeneratedRegex(
        @"(degrees?|deg|°)[ _.]*(west|south)\b|(degrees|degree[ _]|deg|°)[ _.]*[ws]\b|degree(?-i:[WS])\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Backward();
}
