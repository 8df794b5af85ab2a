using MipKit.Cf;
using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Planning.Space;

/// <summary>Adds an irregular grid's latitudes, longitudes, vertices and grid mapping to the plan.</summary>
internal sealed class PositionVariables(SourceSpace space, Grid grid, RegionalGrid regional)
{
    private readonly SpacePlan plan = space.Plan;
    private readonly EncodingSpec encoding = space.Context.Encoding;

    public void Add(OutputAxis[] axes, double[] north, double[] east, double[]? northCorners, double[]? eastCorners)
    {
        NcDimension[] dimensions = [.. axes.Select(axis => axis.Dimension)];
        void Variable(
            string name,
            string verticesName,
            string standardName,
            string units,
            double[] centres,
            double[]? corners,
            Func<double[], double[]> tidy
        )
        {
            NcAttributes attributes = new()
            {
                { "standard_name", standardName },
                { "long_name", standardName },
                { "units", units },
                { "bounds", corners is null ? null : verticesName },
            };
            plan.Add(name, dimensions, attributes, tidy(centres));
            plan.Coordinates.Add(name);
            if (corners is not null)
            {
                plan.Add(
                    verticesName,
                    [.. dimensions, new("vertices", corners.Length / centres.Length)],
                    new() { { "units", units } },
                    tidy(corners)
                );
            }
        }

        static double[] Clamped(double[] values) =>
            AreWithin(values, -90, 90) ? values : Array.ConvertAll(values, value => Math.Clamp(value, -90, 90));
        double[]? unbroken = encoding.Regional is null ? null : regional.Longitudes(east);
        double[] Wrapped(double[] values) =>
            unbroken is not null ? RegionalGrid.Near(unbroken, values)
            : AreWithin(values, 0, 360) ? values
            : Array.ConvertAll(values, value => value is >= 0 and <= 360 ? value : CellBounds.WrapLongitude(value));
        Variable(
            encoding.AuxiliaryLatitude,
            encoding.LatitudeVertices,
            "latitude",
            "degrees_north",
            north,
            northCorners,
            Clamped
        );
        Variable(
            encoding.AuxiliaryLongitude,
            encoding.LongitudeVertices,
            "longitude",
            "degrees_east",
            east,
            eastCorners,
            Wrapped
        );
        if (unbroken is null && !AreWithin(east, 0, 360))
        {
            space.Report.Changed("shifted the longitudes to lie from 0 to 360");
        }

        if (northCorners is not null)
        {
            double mean = NominalResolution.OfCells(northCorners, eastCorners, northCorners.Length / north.Length);
            plan.NominalResolution = SpacePlan.ResolutionOf(mean) ?? plan.NominalResolution;
        }

        AddMapping();
    }

    public void AddMapping()
    {
        if (grid.Mapping is { } mapping)
        {
            plan.GridMapping = encoding.Regional?.Mapping ?? mapping.Attributes.Text("grid_mapping_name");
            static NcAttribute Plain(NcAttribute own) =>
                own.Text is { } text ? NcAttribute.Of(own.Name, text) : own with { Type = NcType.Double };
            IEnumerable<NcAttribute> parameters = mapping
                .Attributes.Where(attribute => !attribute.Name.StartsWith('_') && attribute.Name != "coordinates")
                .Select(Plain);
            NcAttributes attributes = new(parameters);
            if (encoding.Regional is not null)
            {
                regional.Restate(attributes);
            }

            plan.Add(plan.GridMapping!, [], attributes, [0], type: NcType.Int);
        }
    }

    private static bool AreWithin(double[] values, double low, double high)
    {
        foreach (double value in values)
        {
            if (!(value >= low && value <= high))
            {
                return false;
            }
        }

        return true;
    }
}
