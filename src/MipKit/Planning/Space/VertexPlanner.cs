using MipKit.Cf;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Recipes;

namespace MipKit.Planning.Space;

/// <summary>Takes the vertices of an irregular grid's cells from the input, or estimates them.</summary>
internal sealed class VertexPlanner(SourceSpace space)
{
    /// <summary>Null after an error, and a pair of nulls where the file is to have no vertices.</summary>
    public (double[]? North, double[]? East)? Plan(
        NcVariable? latitude,
        NcVariable? longitude,
        OutputAxis[] axes,
        double[] north,
        double[] east
    )
    {
        double[]? northCorners = Given(latitude, "latitude", axes);
        double[]? eastCorners = Given(longitude, "longitude", axes);
        if (
            space.Plan.Unplaced is { } unplaced
            && northCorners?.Length == 4 * north.Length
            && eastCorners?.Length == northCorners.Length
        )
        {
            (double[] ownNorth, double[] ownEast) = CellVertices.Estimate(
                north,
                east,
                north.Length / unplaced.Width,
                unplaced.Width
            );
            double[] Completed(double[] given, double[] estimated) =>
                [.. given.Select((value, vertex) => unplaced.Cells[vertex / 4] ? estimated[vertex] : value)];
            (northCorners, eastCorners) = (Completed(northCorners, ownNorth), Completed(eastCorners, ownEast));
        }

        if (CellPositions.AreOnEarth(northCorners, eastCorners))
        {
            return (northCorners, eastCorners);
        }

        if (space.Context.Encoding.Regional is not null || (northCorners is null && !space.Context.EstimatesVertices))
        {
            return (null, null);
        }

        if (axes is not [var rows, var columns])
        {
            RefusePoints(north.Length, axes[0]);
            return null;
        }

        if (northCorners is not null)
        {
            space.Warn(
                Codes.Grid,
                "Some of the input's cell vertices are missing or impossible, so all are estimated from the centres.",
                "Correct them in the input to keep the true ones."
            );
        }

        space.Report.Changed("estimated the cell vertices from the centres");
        return CellVertices.Estimate(north, east, rows.Order.Length, columns.Order.Length);
    }

    private double[]? Given(NcVariable? centres, string name, OutputAxis[] axes)
    {
        AxisRecipe settings = space.Context.AxisSettings(name, name[..3]);
        if (centres is null || settings.RebuildBounds)
        {
            return null;
        }

        NcVariable? vertices = space.Source.Resolve(settings.BoundsFrom ?? centres.Attributes.Text("bounds"), centres);
        if (vertices?.Type.IsNumeric() != true || centres.Dimensions.Except(vertices.Dimensions).Any())
        {
            return null;
        }

        return vertices.Dimensions.Except(centres.Dimensions).ToList() is [{ Length: >= 3 } corners]
            ? space.Degrees(vertices, centres, [.. axes, OutputAxis.Unchanged("vertices", corners)])
            : null;
    }

    private void RefusePoints(int count, OutputAxis axis) =>
        space.Error(
            Codes.Grid,
            $"The {count} points of {space.Source.Variable} have no valid cell vertices, "
                + "and none can be estimated for points in no order.",
            "For sites, choose an entry with a site axis, or take one with \"select\": "
                + $"{{\"{axis.Source}\": 0}}. "
                + Remedy.Set(
                    "axes",
                    "{\"latitude\": {\"bounds\": \"<variable>\"}, \"longitude\": {\"bounds\": \"<variable>\"}}",
                    "If the input has vertices"
                )
        );
}
