using System.Collections.Concurrent;
using System.IO.Enumeration;
using System.Text.Json;
using MipKit.Support;

namespace MipKit.Cf;

/// <summary>What <c>plausible-ranges.json</c> says of a quantity. Its first key explains the others.</summary>
/// <param name="Variable">The variable's name, since the tables give some standard names to unlike variables.</param>
internal sealed record Quantity(string StandardName, string Variable = "")
{
    private static readonly Lazy<JsonElement> Known = new(() =>
        JsonDocument.Parse(Resources.Read("Cf/plausible-ranges.json")).RootElement
    );

    private static readonly ConcurrentDictionary<(Quantity, string Units), PlausibleRange?> Ranges = [];

    public bool IsNeverZero => IsListed("never zero");

    public bool MayStandStill => IsListed("may stand still");

    public bool NeverRepeats => IsListed("never repeats");

    /// <summary>Null when the quantity has no range, or none in units that convert to these.</summary>
    public PlausibleRange? RangeIn(string units) => Ranges.GetOrAdd((this, units), _ => FindRange(units));

    /// <summary>
    /// For a flux of either sign: the means beyond which its sign is reversed, globally and anywhere.
    /// </summary>
    public (double Global, double Anywhere)? ReversedMeansIn(string units) =>
        Known.Value.GetProperty("reversed means").TryGetProperty(StandardName, out JsonElement row)
        && Units.Conversion(row[0].GetString()!, units) is { } conversion
            ? (conversion.Apply(row[1].GetDouble()), conversion.Apply(row[2].GetDouble()))
            : null;

    private PlausibleRange? FindRange(string units)
    {
        // Practical salinity is a pure number near 35, which older files label 1e-3.
        if (StandardName == "sea_water_practical_salinity" && Units.AreEqual(units, "0.001"))
        {
            units = "1";
        }

        if (
            Known.Value.GetProperty("quantities").TryGetProperty(StandardName, out JsonElement own)
            && Read(own, units) is { } range
        )
        {
            return range with { IsNarrow = true, IsMagnitude = IsListed("never negative") };
        }

        foreach (JsonElement family in Known.Value.GetProperty("families").EnumerateArray())
        {
            if (Matches(family.GetProperty("names")) && Read(family.GetProperty("range"), units) is { } wide)
            {
                return wide with { IsMagnitude = wide.Least == 0 };
            }
        }

        return null;
    }

    private PlausibleRange? Read(JsonElement row, string units)
    {
        if (Units.Conversion(row[0].GetString()!, units) is not { } conversion)
        {
            return null;
        }

        double At(int index) => conversion.Apply(row[index].GetDouble());
        double Peak(int index) =>
            row.GetArrayLength() > index && conversion.Offset == 0 && !IsListed("often small") ? At(index) : 0;
        return new(At(1), At(2), WidePeak: Peak(3), Peak: Peak(4));
    }

    private bool IsListed(string list) => Matches(Known.Value.GetProperty(list));

    private bool Matches(JsonElement patterns) =>
        patterns
            .EnumerateArray()
            .Select(pattern => pattern.GetString()!)
            .Any(pattern =>
                FileSystemName.MatchesSimpleExpression(
                    pattern,
                    pattern.Contains(':') ? $"{StandardName}:{Variable}" : StandardName,
                    ignoreCase: false
                )
            );
}
