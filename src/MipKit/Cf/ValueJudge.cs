using System.Text.RegularExpressions;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Cf;

/// <summary>How much of the Earth a field covers.</summary>
internal enum Extent
{
    Small,

    /// <summary>It spans the latitudes of several climates.</summary>
    Wide,

    /// <summary>It is wide and goes round the Earth, through day and night.</summary>
    Global,
}

/// <summary>What was seen of a field's values, unpacked.</summary>
/// <param name="Mean">With every value weighted alike.</param>
/// <param name="HasMissing">Some points are missing, so the others may cover less than the grid does.</param>
internal readonly record struct ValueSummary(double Least, double Most, double Mean, bool HasMissing);

/// <summary>Why a field's sign seems reversed.</summary>
/// <param name="IsEvident">The values cannot be right as they are.</param>
internal sealed record SignDoubt(string Reason, bool IsEvident);

/// <summary>What a quantity's values may be, for the writer and the checker alike.</summary>
internal sealed partial class ValueJudge
{
    private const double WideLatitudes = 60,
        GlobalLongitudes = 240;

    /// <summary>In a small area, a flux looks reversed where it reaches so many times further the wrong way.</summary>
    private const int MostlyWrongWay = 3;

    private readonly string units;
    private readonly Extent extent;

    /// <param name="isDifference">
    /// The values are anomalies, errors or running totals, of which nothing is known.
    /// </param>
    /// <param name="standardName">In place of the variable's own.</param>
    public ValueJudge(NcVariable variable, Extent extent, bool isDifference, string? standardName = null)
    {
        standardName ??= variable.Attributes.Text("standard_name");
        (units, this.extent) = (variable.Attributes.Text("units") ?? "", extent);
        Quantity = isDifference || standardName is null ? null : new(standardName, variable.Name);
        PlausibleRange? range = units.Length == 0 ? null : Quantity?.RangeIn(units);

        // Over ice the air often warms the ground, and little rains or grows.
        bool isOverIce = OverIce().IsMatch(variable.Attributes.Text("cell_methods") ?? "");
        bool isIceItself = standardName?.Contains("ice", StringComparison.Ordinal) == true;
        Range = extent == Extent.Small || (isOverIce && !isIceItself) ? range : range?.OverWideArea();
        ReversedMeans = range is null || isOverIce ? null : Quantity!.ReversedMeansIn(units);
    }

    /// <summary>Null for a difference, and without a standard name.</summary>
    public Quantity? Quantity { get; }

    /// <summary>Null when nothing is known of the quantity in these units.</summary>
    public PlausibleRange? Range { get; }

    /// <summary>The quantity takes either sign, but has a usual one on average.</summary>
    public bool HasUsualSign => ReversedMeans is not null;

    private (double Global, double Anywhere)? ReversedMeans { get; }

    /// <param name="longitudes">Null for a zonal mean.</param>
    public static Extent ExtentOf(ReadOnlySpan<double> latitudes, double[]? longitudes)
    {
        (double south, double north) = ValueWatch.Extremes(latitudes);
        if (!(north - south >= WideLatitudes))
        {
            return Extent.Small;
        }

        // A region across the prime meridian has longitudes near 0 and near 360, so the sectors are counted.
        const int SectorDegrees = 60;
        int sectors = 0;
        foreach (double longitude in longitudes ?? [])
        {
            sectors |= Math.Abs(longitude) <= 720 ? 1 << (int)((longitude + 720) / SectorDegrees) % 6 : 0;
        }

        return longitudes is null || int.PopCount(sectors) * SectorDegrees >= GlobalLongitudes
            ? Extent.Global
            : Extent.Wide;
    }

    /// <summary>The stored numbers that a watch has seen, and that must be fill values.</summary>
    public IReadOnlyList<double> UndeclaredFills(ValueWatch watch, Linear fromStored)
    {
        // A family's range is so wide that it holds -999 and 9999, which are still no data where they stand apart.
        return Range is { IsNarrow: true } range
            ? watch.UndeclaredFills(stored => range.Contains(fromStored.Apply(stored)))
            : watch.UndeclaredFills(null);
    }

    public string? Doubt(double least, double most) => Range?.Judge(least, most, units);

    /// <summary>Null where the sign seems right, or nothing is known of it.</summary>
    public SignDoubt? DoubtSign(ValueSummary values)
    {
        (double least, double most, double mean, bool hasMissing) = values;
        if (Range is not { } range)
        {
            return null;
        }

        string run = $"The values run from {least.Show()} to {most.Show()} {units}";
        if (range.IsReversed(least, most))
        {
            // Where it may be night throughout, an instrument's offset or a model's noise may be all that there is.
            bool isEvident = range.IsNarrow ? least < range.Least || extent == Extent.Global : extent != Extent.Small;
            return isEvident || extent != Extent.Small || Doubt(least, most) is not null
                ? new($"{run}, but this quantity is never negative.", isEvident)
                : null;
        }

        if (ReversedMeans is not var (global, anywhere) || mean * anywhere <= 0 || Doubt(-most, -least) is not null)
        {
            return null;
        }

        (double wrongWay, double rightWay) = anywhere < 0 ? (-least, most) : (most, -least);
        bool isBeyondDoubt = mean / anywhere >= 1 || (extent == Extent.Global && !hasMissing && mean / global >= 1);
        return isBeyondDoubt || extent != Extent.Small || wrongWay > MostlyWrongWay * rightWay
            ? new(
                $"{run} and their mean is {mean.Show()}, "
                    + $"but this flux is {(anywhere < 0 ? "positive" : "negative")} on average.",
                isBeyondDoubt
            )
            : null;
    }

    [GeneratedRegex(@"where (\w*_)?(ice|snow|ice_sheet|ice_shelf)\b")]
    private static partial Regex OverIce();
}
