using MipKit.Support;

namespace MipKit.Cf;

/// <summary>
/// The values that a quantity can take on Earth, with a wide margin. The official tables have almost no ranges,
/// so these are MipKit's own: see <see cref="Quantity"/>.
/// </summary>
/// <param name="WidePeak">Over a wide area, a largest magnitude below this, yet above zero, is a wrong scale.</param>
/// <param name="Peak">The same for any area.</param>
internal sealed record PlausibleRange(double Least, double Most, double WidePeak, double Peak)
{
    /// <summary>Advection schemes undershoot, but not by this share of the field's largest value.</summary>
    private const double MostUndershoot = 0.5;

    /// <summary>Values within this share of <see cref="Most"/> from zero are numerical noise, of either sign.</summary>
    private const double Noise = 1e-9;

    /// <summary>A reversed magnitude has no positive value beyond this share of its most negative one.</summary>
    private const double MostOfOtherSign = 0.02;

    /// <summary>The range is the quantity's own and no family's, so that a number within it is data.</summary>
    public bool IsNarrow { get; init; }

    /// <summary>The quantity is never negative, noise apart.</summary>
    public bool IsMagnitude { get; init; }

    /// <summary>The range in the given units; null when the name has none, or the units do not convert.</summary>
    public static PlausibleRange? For(string? standardName, string? units) =>
        standardName is null || units is null ? null : new Quantity(standardName).RangeIn(units);

    /// <summary>The range for a field that spans many latitudes, and so must somewhere be large.</summary>
    public PlausibleRange OverWideArea() => this with { Peak = Math.Max(Peak, WidePeak) };

    public bool Contains(double value) => value >= Least && value <= Most;

    /// <summary>The values of a magnitude are all negative, and would fit with the other sign.</summary>
    public bool IsReversed(double least, double most) =>
        IsMagnitude && least < -Noise * Most && most <= -MostOfOtherSign * least && Fits(Math.Max(0, -most), -least);

    /// <summary>
    /// A sentence on why these extremes are implausible, with the likely cause; null if they are not.
    /// </summary>
    public string? Judge(double least, double most, string units)
    {
        if (Fits(least, most))
        {
            return null;
        }

        string expected = Holds(least, most)
            ? $"its largest values normally exceed {Peak.Show()}"
            : $"this quantity lies between {Least.Show()} and {Most.Show()}";
        return $"The values run from {least.Show()} to {most.Show()} {units}, but {expected}."
            + LikelyCause(least, most, units);
    }

    private bool Holds(double least, double most)
    {
        bool mayUndershoot = IsMagnitude && !IsNarrow;
        double lowest = mayUndershoot ? -Math.Max(MostUndershoot * most, Noise * Most) : Least;
        return least >= lowest && most <= Most;
    }

    private bool Fits(double least, double most)
    {
        double peak = Math.Max(Math.Abs(least), Math.Abs(most));
        return Holds(least, most) && (peak == 0 || peak >= Peak);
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

        bool tooLarge = most > Most || (least < 0 && !Holds(least, most));

        // A factor of 100 comes from per cent and hectopascals; in any other unit one of 1000 is likelier.
        bool hasHundreds = Units.Conversion(units, "1") is not null || Units.Conversion(units, "Pa") is not null;
        double[] factors = hasHundreds ? [100, 1000, 1e6, 1e9, 10, 1e12] : [1000, 100, 3600, 86400, 1e6, 1e9, 10];
        return factors
            .Where(factor => tooLarge ? Fits(least / factor, most / factor) : Fits(least * factor, most * factor))
            .Select(factor =>
                $" They would fit if they were {factor.Show()} times {(tooLarge ? "smaller" : "larger")}: "
                + "check the units and the packing."
            )
            .FirstOrDefault(" Check the units, the packing and the missing values.");
    }
}
