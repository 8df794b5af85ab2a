using System.Text.RegularExpressions;
using MipKit.Support;

namespace MipKit.Cf;

/// <summary>The step at which a statistic's values were sampled, as in "time: mean (interval: 1 hour)".</summary>
internal static partial class SamplingInterval
{
    /// <summary>What the cell methods give as the interval, whether or not it is valid; null if nothing.</summary>
    public static string? In(string? cellMethods) =>
        Remark().Match(cellMethods ?? "").Groups[1].Value.Squeezed().NullIfBlank();

    /// <summary>True for a positive number and a unit of time.</summary>
    public static bool IsValid(string interval) =>
        interval.Words() is [var number, var unit]
        && number.ToNumber() is > 0 and < double.PositiveInfinity
        && unit.All(char.IsAsciiLetter)
        && (TimeUnits.ParseUnit(unit) is not null || Units.Conversion(unit, "s") is not null);

    [GeneratedRegex(@"interval:(.*?)(?:\)|interval:|comment:|$)")]
    private static partial Regex Remark();
}
