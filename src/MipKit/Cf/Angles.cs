using System.Text.RegularExpressions;
using MipKit.Support;

namespace MipKit.Cf;

/// <summary>Reads the units of latitudes and longitudes.</summary>
internal static partial class Angles
{
    /// <summary>In radians, and rounded up.</summary>
    private const double QuarterTurn = 1.571,
        Turn = 6.284;

    /// <summary>The error of radians that were written with two decimals.</summary>
    private const double Rounding = 0.01;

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
    /// True for positions that are within a quarter turn and a whole one if they are radians. As degrees they would
    /// lie in the Gulf of Guinea, so without units they could be either.
    /// </summary>
    public static bool MayBeRadians(double[] latitudes, double[] longitudes) =>
        latitudes.All(north => Math.Abs(north) <= QuarterTurn)
        && longitudes.All(east => Math.Abs(east) <= Turn)
        && latitudes.Concat(longitudes).Any(angle => angle != 0);

    /// <summary>True for positions that would cover the globe in radians, whatever their units say.</summary>
    public static bool LookLikeRadians(double[] latitudes, double[] longitudes)
    {
        ((double south, double north), (double west, double east)) = (
            ValueWatch.Extremes(latitudes),
            ValueWatch.Extremes(longitudes)
        );
        return south < -1
            && north > 1
            && east - west is > 5.3 and <= Turn
            && MayBeRadians(latitudes, longitudes)
            && !IsBox(longitudes);
    }

    // Even longitudes that went round the globe would close the circle exactly.
    private static bool IsBox(double[] longitudes)
    {
        double[] columns = [.. longitudes.Distinct().Order()];
        double span = columns[^1] - columns[0];
        double step = span / (columns.Length - 1);
        return columns.Neighbours().All(pair => Math.Abs(pair.Later - pair.Earlier - step) < step / 20)
            && Math.Abs(span - Math.Tau) > Rounding
            && Math.Abs(span + step - Math.Tau) > Rounding;
    }

    [GeneratedRegex("^deg|^°|degree", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Degrees();

    [GeneratedRegex(
        @"(degrees?|deg|°)[ _.]*(west|south)\b|(degrees|degree[ _]|deg|°)[ _.]*[ws]\b|degree(?-i:[WS])\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Backward();
}
