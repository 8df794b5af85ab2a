using System.Text.Json;
using MipKit.Support;

namespace MipKit.Cf;

/// <summary>
/// The values that a quantity can take on Earth, with a wide margin. The official tables have almost no ranges,
/// so these are MipKit's own, in <c>plausible-ranges.json</c>.
/// </summary>
/// <param name="LeastPeak">A largest magnitude below this, yet above zero, points to a wrong scale.</param>
internal sealed record PlausibleRange(double Least, double Most, double LeastPeak)
{
    private static readonly Lazy<JsonElement> ByStandardName = new(() =>
        JsonDocument.Parse(Resources.Read("Cf/plausible-ranges.json")).RootElement
    );

    /// <summary>The range in the given units; null when the name has none, or the units do not convert.</summary>
    public static PlausibleRange? For(string? standardName, string? units)
    {
        if (
            standardName is null
            || units is null
            || !ByStandardName.Value.TryGetProperty(standardName, out JsonElement row)
            || Units.Conversion(row[0].GetString()!, units) is not { } conversion
        )
        {
            return null;
        }

        double peak = row.GetArrayLength() > 3 && conversion.Offset == 0 ? conversion.Apply(row[3].GetDouble()) : 0;
        return new(conversion.Apply(row[1].GetDouble()), conversion.Apply(row[2].GetDouble()), peak);
    }

    /// <summary>True for a flux that takes either sign, but whose mean over a wide area is positive.</summary>
    public static bool IsPositiveOnAverage(string? standardName) =>
        ByStandardName
            .Value.GetProperty("positive on average")
            .EnumerateArray()
            .Any(name => name.ValueEquals(standardName));

    public bool Contains(double value) => value >= Least && value <= Most;

    /// <summary>
    /// A sentence on why these extremes are implausible, with the likely cause; null if they are not.
    /// </summary>
    public string? Judge(double least, double most, string units)
    {
        if (Fits(least, most))
        {
            return null;
        }

        string expected =
            Contains(least) && Contains(most)
                ? $"its largest values normally exceed {LeastPeak.Show()}"
                : $"this quantity lies between {Least.Show()} and {Most.Show()}";
        return $"The values run from {least.Show()} to {most.Show()} {units}, but {expected}."
            + LikelyCause(least, most, units);
    }

    private bool Fits(double least, double most)
    {
        double peak = Math.Max(Math.Abs(least), Math.Abs(most));
        return Contains(least) && Contains(most) && (peak == 0 || peak >= LeastPeak);
    }

    private string LikelyCause(double least, double most, string units)
    {
        bool isTemperature = Units.Conversion(units, "K") is not null;
        if (isTemperature && Fits(least + 273.15, most + 273.15))
        {
            return " They look like degrees Celsius declared as kelvin, or like differences.";
        }

        if (isTemperature && Fits(least - 273.15, most - 273.15))
        {
            return " They look like kelvin declared as degrees Celsius.";
        }

        if (Fits(-most, -least))
        {
            return " Their sign looks reversed.";
        }

        bool tooLarge = most > Most || (least < Least && least < 0);

        // A factor of 100 comes from per cent and hectopascals; in any other unit one of 1000 is likelier.
        bool hasHundreds = Units.Conversion(units, "1") is not null || Units.Conversion(units, "Pa") is not null;
        return new[] { hasHundreds ? 100 : 1000, hasHundreds ? 1000 : 100, 3600, 86400, 1e6, 1e9, 10 }
            .Where(factor => tooLarge ? Fits(least / factor, most / factor) : Fits(least * factor, most * factor))
            .Select(factor =>
                $" They would fit if they were {factor.Show()} times {(tooLarge ? "smaller" : "larger")}: "
                + "check the units and the packing."
            )
            .FirstOrDefault(" Check the units, the packing and the missing values.");
    }
}
