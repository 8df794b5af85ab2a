using System.Text.Json.Nodes;
using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Inputs;

namespace MipKit.Drafting;

internal enum Footprint
{
    Map,
    Site,
    Zonal,
    GlobalMean,
}

/// <summary>A variable or a column of the raw files, with what they say about it.</summary>
internal sealed record RawField(SourceField Source, IReadOnlyList<string> Paths)
{
    public string Name => Source.Variable.Name;

    public string? StandardName => Source.Variable.Attributes.Text("standard_name") is { } name and not "unknown" ? name : null;

    public string? LongName => Source.Variable.Attributes.Text("long_name");

    public string? Units => Source.Variable.Attributes.Text("units");

    public NcVariable? Time { get; init; }

    /// <summary>Null for a fixed field, and where the files do not show it.</summary>
    public Period? Step { get; init; }

    /// <summary>For a station table, the lines of "station" that its rows call for.</summary>
    public JsonObject? Station { get; init; }

    public bool HasSeveralSites { get; init; }

    /// <summary>A station table has a stamp for each row, with a time of day, and no start or end.</summary>
    public bool HasBareStamps { get; init; }

    public IReadOnlyList<double> LikelyMarkers { get; init; } = [];

    /// <summary>A column holds nothing but missing values.</summary>
    public bool IsEmpty { get; init; }

    public bool IsInstant => CellMethods.Along(Source.Variable.Attributes.Text("cell_methods"), "time") == "point"
        || (Source.Variable.Attributes.Text("GRIB_stepType") == "instant" && Step?.MeanMilliseconds < CfDate.Day);

    public NcDimension? Members => Source.Variable.Dimensions.FirstOrDefault(dimension => dimension.Length > 1
        && (CoordinateKinds.ByName(dimension.Name) == CoordinateKind.Member
            || Source.OfKind(CoordinateKind.Member).Any(member => member.Dimensions.Contains(dimension))));

    public NcVariable? Levels => Source.OfKind(CoordinateKind.Vertical).FirstOrDefault(level => level.Length > 1);

    public Footprint Footprint => (Latitude?.Length > 1, Longitude?.Length > 1) switch
    {
        (true, false) => Footprint.Zonal,
        (false, false) when ReachesBothPoles => Footprint.GlobalMean,
        (false, false) when !Source.Variable.Dimensions.Any(MayBeHorizontal) => Footprint.Site,
        _ => Footprint.Map,
    };

    public NcVariable? Latitude => Coordinate(CoordinateKind.Latitude);

    public NcVariable? Longitude => Coordinate(CoordinateKind.Longitude);

    private bool ReachesBothPoles => Latitude is not null && Source.Resolve(Latitude.Attributes.Text("bounds"), Latitude) is { } bounds
        && Source.Unpacked(bounds) is [var a, var b] && Math.Abs(a - b) > 170;

    private bool MayBeHorizontal(NcDimension dimension) =>
        dimension.Length != 1 && dimension != Members && !new[] { Time, Levels }.Any(axis => axis?.Dimensions.Contains(dimension) == true);

    private NcVariable? Coordinate(CoordinateKind kind) => Source.OfKind(kind).Where(coordinate => coordinate.Type.IsNumeric()).MaxBy(coordinate => coordinate.Length);
}
