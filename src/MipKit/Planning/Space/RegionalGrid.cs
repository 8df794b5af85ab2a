using MipKit.Cf;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Planning.Space;

/// <summary>
/// Puts a rotated or projected grid in the form for regional models: metres, and unbroken longitudes.
/// </summary>
internal sealed class RegionalGrid(SourceSpace space)
{
    /// <summary>No projection's origin lies further off, in metres.</summary>
    private const double FurthestOrigin = 1e8;

    private static readonly string[] Spellings = ["crs_wkt", "spatial_ref", "proj4", "proj4_params", "proj4string"];

    /// <summary>For the mapping's false easting and northing, which are in the units of their axes.</summary>
    private readonly Dictionary<string, double> metresPerUnit = [];

    /// <summary>The centres themselves, or their cells' vertices, each in the turn of its centre.</summary>
    public static double[] Near(double[] centres, double[] values)
    {
        int each = values.Length / centres.Length;
        return [.. values.Select((value, index) => CellBounds.LongitudeNear(value, centres[index / each]))];
    }

    /// <summary>Adds one of the mapping's axes, with the bounds that the input gives it.</summary>
    public void AddAxis(
        NcVariable coordinate,
        OutputAxis axis,
        NcAttributes attributes,
        double[] values,
        bool isRotated
    )
    {
        string name = axis.Dimension.Name;
        string? own = coordinate.Attributes.Text("units");
        string? stated = space.Context.AxisSettings(name, coordinate.BaseName).Units;
        Linear? conversion =
            isRotated ? Angles.ToDegrees(stated, own)
            : (stated ?? own) is { } units ? UnitSpelling.Conversion(units, "m")
            : null;
        if (!isRotated && conversion is null)
        {
            space.AxisError(
                name,
                $"The projection's axis '{coordinate.Name}' has "
                    + $"{(own is null ? "no units" : $"the units '{stated ?? own}'")}, and must be written in metres.",
                "{\"units\": \"<m or km>\"}"
            );
        }
        else if (!isRotated)
        {
            attributes.Add("units", "m");
            values = Array.ConvertAll(values, conversion!.Value.Apply);
            if (!conversion.Value.IsIdentity)
            {
                metresPerUnit[name == "x" ? "false_easting" : "false_northing"] = conversion.Value.Scale;
                space.Report.Changed($"converted {name} from '{stated ?? own}' to 'm'");
            }
        }

        double[]? bounds = null;
        if (
            conversion is { } map
            && space.Source.Resolve(coordinate.Attributes.Text("bounds"), coordinate)
                is { Dimensions: [var along, { Length: 2 } edges] } given
            && along.Name == axis.Source
            && given.Type.IsNumeric()
        )
        {
            bounds = Array.ConvertAll(space.Arranged(given, [axis, OutputAxis.Unchanged("edges", edges)]), map.Apply);
        }

        space.Plan.Add(
            name,
            [axis.Dimension],
            attributes,
            values,
            bounds?.All(double.IsFinite) == true ? bounds : null
        );
    }

    public double[] Longitudes(double[] given)
    {
        double west = RegionalLongitudes.West(given);
        double[] unbroken = Array.ConvertAll(given, longitude => RegionalLongitudes.From(west, longitude));
        if (!unbroken.SequenceEqual(given))
        {
            space.Report.Changed($"shifted the longitudes to lie from {west.Show()} to {(west + 360).Show()}");
        }

        return unbroken;
    }

    /// <summary>Brings the mapping's parameters into line with the axes as they are written.</summary>
    public void Restate(NcAttributes mapping)
    {
        const string Pole = "grid_north_pole_longitude";
        if (mapping.Number(Pole) is { } pole && Math.Abs(pole) > 180)
        {
            mapping.Add(Pole, NcType.Double, CellBounds.LongitudeNear(pole, 0));
        }

        foreach ((string name, double metres) in metresPerUnit)
        {
            if (mapping.Number(name) is not { } origin)
            {
                continue;
            }

            if (Math.Abs(origin * metres) < FurthestOrigin)
            {
                mapping.Add(name, NcType.Double, origin * metres);
                continue;
            }

            space.Warn(
                Codes.Grid,
                $"The mapping's {name} of {origin.Show()} is too large for the units of its axis, "
                    + "so it is taken as metres.",
                "Check it against the model's projection."
            );
        }

        // These spell the projection out again, in the units that the axes had.
        foreach (string name in metresPerUnit.Count > 0 ? Spellings : [])
        {
            mapping.Remove(name);
        }
    }
}
