using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Cmor.Definitions;

/// <summary>What <c>cmor_grid</c> and <c>cmor_set_grid_mapping</c> were told.</summary>
internal sealed class Grid
{
    private const string Parallel = "standard_parallel";

    /// <summary>A vertex beyond this is the missing value, 1e20.</summary>
    private const double MostVertex = 1e19;
    private const double SlackDegrees = 1e-3;

    /// <summary>CF Appendix F.</summary>
    private static readonly string[] MappingNames =
    [
        "albers_conical_equal_area",
        "azimuthal_equidistant",
        "geostationary",
        "healpix",
        "lambert_azimuthal_equal_area",
        "lambert_conformal_conic",
        "lambert_cylindrical_equal_area",
        "latitude_longitude",
        "mercator",
        "oblique_mercator",
        "orthographic",
        "polar_stereographic",
        "rotated_latitude_longitude",
        "sinusoidal",
        "stereographic",
        "transverse_mercator",
        "vertical_perspective",
    ];

    public Grid(IReadOnlyList<Axis> axes, CallerArray[] centres, CallerArray[] vertices, int vertexCount)
    {
        if (axes.Count == 0 || axes.Any(axis => axis.IsTime))
        {
            throw new MipKitException("A grid without axes, or one that changes with time, is not supported.");
        }

        if (centres[0].IsAbsent != centres[1].IsAbsent || vertices[0].IsAbsent != vertices[1].IsAbsent)
        {
            throw new MipKitException(
                "The grid has latitudes or longitudes alone. Give both, and both their vertices."
            );
        }

        Axes = axes;
        long[] shape = [.. axes.Select(axis => (long)axis.Length)];
        if (!centres[0].IsAbsent)
        {
            Latitudes = centres[0].Numbers(shape, "The grid's latitude");
            Longitudes = centres[1].Numbers(shape, "The grid's longitude");
        }

        if (IsRegular && Latitudes is not null && !ArePositionsOfAxes())
        {
            throw new MipKitException(
                "The grid's positions are not those of its latitude and longitude axes. Correct one or the other."
            );
        }

        if (!vertices[0].IsAbsent && vertexCount > 0)
        {
            LatitudeVertices = vertices[0].Numbers([.. shape, vertexCount], "latitude_vertices");
            LongitudeVertices = vertices[1].Numbers([.. shape, vertexCount], "longitude_vertices");
            CloseGaps(LatitudeVertices, vertexCount);
            CloseGaps(LongitudeVertices, vertexCount);
        }
    }

    public IReadOnlyList<Axis> Axes { get; }

    /// <summary>Its axes are latitude and longitude, and it serves to give those a grid mapping.</summary>
    public bool IsRegular =>
        Axes.Count == 2 && Axes.All(axis => axis.Entry.Kind is CoordinateKind.Latitude or CoordinateKind.Longitude);

    /// <summary>As in CMOR, a projection has x before y, and a rotated grid has its latitude first.</summary>
    public IEnumerable<Axis> StoredAxes =>
        Mapping.Count == 0
            ? Axes
            : Axes.OrderBy(axis =>
                axis.Entry.StandardName is "projection_y_coordinate" or "grid_longitude" or "longitude"
            );

    /// <summary>The entries for its latitude and longitude, in the table that was current at its definition.</summary>
    public IReadOnlyList<VariableEntry> PositionEntries { get; init; } = [];

    public double[]? Latitudes { get; }

    public double[]? Longitudes { get; }

    public double[]? LatitudeVertices { get; }

    public double[]? LongitudeVertices { get; }

    /// <summary>The attributes of the grid mapping, with its name; empty where there is none.</summary>
    public NcAttributes Mapping { get; } = [];

    /// <summary>The name of the mapping's variable, where it is not that of the mapping.</summary>
    public string? MappingVariable { get; set; }

    public void SetMapping(string name, string[] parameters, double[] values, string[] units)
    {
        if (!MappingNames.Contains(name))
        {
            throw new MipKitException(
                $"'{name}' is none of CF's grid mappings.{Spelling.Suggest(name, MappingNames)} Correct the name."
            );
        }

        Mapping.Add("grid_mapping_name", name);
        SortedDictionary<string, double> parallels = new(StringComparer.Ordinal);
        foreach ((string parameter, double value, string unit) in parameters.Zip(values, units))
        {
            double converted = InItsUnits(parameter, value, unit);
            if (parameter is $"{Parallel}1" or $"{Parallel}2")
            {
                parallels[parameter] = converted;
                Mapping.Add(Parallel, NcType.Double, [.. parallels.Values]);
            }
            else
            {
                Mapping.Add(parameter, NcType.Double, converted);
            }
        }
    }

    private bool ArePositionsOfAxes()
    {
        bool Agrees(Axis axis, int along, int cell) =>
            Math.Abs(
                Math.IEEERemainder(
                    (axis.Entry.Kind == CoordinateKind.Latitude ? Latitudes : Longitudes)![cell] - axis.Values![along],
                    360
                )
            ) < SlackDegrees;
        int columns = Axes[1].Length;
        return Enumerable
            .Range(0, Latitudes!.Length)
            .All(cell => Agrees(Axes[0], cell / columns, cell) && Agrees(Axes[1], cell % columns, cell));
    }

    // A cell with fewer vertices than the others repeats its last one.
    private static void CloseGaps(double[] vertices, int count)
    {
        for (int at = 0; at < vertices.Length; at++)
        {
            if (at % count > 2 && !(Math.Abs(vertices[at]) < MostVertex))
            {
                vertices[at] = vertices[at - 1];
            }
        }
    }

    // CF gives a parameter no units: angles are in degrees, lengths in metres, and offsets in those of the axes.
    private double InItsUnits(string parameter, double value, string units)
    {
        string? AxisUnits(CoordinateKind kind) => Axes.FirstOrDefault(axis => axis.Entry.Kind == kind)?.Entry.Units;
        string? wanted = parameter switch
        {
            "false_easting" => AxisUnits(CoordinateKind.GridX),
            "false_northing" => AxisUnits(CoordinateKind.GridY),
            "perspective_point_height" or "semi_major_axis" or "semi_minor_axis" or "earth_radius" => "m",
            _ when parameter.StartsWith("scale_factor", StringComparison.Ordinal) => null,
            _ when parameter.Split('_').Intersect(["latitude", "longitude", "standard"]).Any() => "degrees",
            _ => null,
        };
        return wanted is null || units.NullIfBlank() is null || units == wanted
            ? value
            : UnitSpelling.Conversion(units, wanted)?.Apply(value)
                ?? throw new MipKitException(
                    $"The parameter {parameter} is in '{units}', which cannot be converted to {wanted}. Correct them."
                );
    }
}
