using MipKit.Cf;
using MipKit.NetCdf;

namespace MipKit.Checking.Data;

/// <summary>The relative areas of a field's cells: from their bounds, or else from their neighbours' centres.</summary>
internal static class CellAreas
{
    /// <summary>The areas in the order of the plane's dimensions. Null where they cannot be told.</summary>
    public static (List<NcDimension> Plane, double[] Areas)? Of(CheckedFile file)
    {
        (NcVariable? latitude, NcVariable? longitude) = (file.Layout.Latitude, file.Layout.Longitude);
        NcVariable[] axes = [.. new[] { latitude, longitude }.OfType<NcVariable>().Where(axis => axis.Length > 1)];
        List<NcDimension> plane = [.. axes.SelectMany(axis => axis.Dimensions).Distinct()];
        double[]? areas;
        if (axes.All(axis => axis.Dimensions.Count == 1) && plane.Count == axes.Length)
        {
            double[] heights = latitude is { Length: > 1 } ? Heights(file, latitude) : [1];
            double[] widths = longitude is { Length: > 1 } ? Widths(file, longitude) : [1];
            areas = [.. heights.SelectMany(height => widths.Select(width => height * width))];
        }
        else
        {
            areas =
                axes is [var north, var east] && north.Dimensions.SequenceEqual(east.Dimensions)
                    ? OfPolygons(file, north, east)
                    : null;
        }

        return
            areas is not null
            && plane.TrueForAll(file.Variable.Dimensions.Contains)
            && areas.Sum() is > 0 and < double.MaxValue
            ? (plane, areas)
            : null;
    }

    private static double[]? Bounds(CheckedFile file, NcVariable axis) =>
        file.BoundsOf(axis) is { } bounds && file.Values(bounds) is var edges && edges.All(double.IsFinite)
            ? edges
            : null;

    private static double[] Heights(CheckedFile file, NcVariable latitude) =>
        [
            .. (Bounds(file, latitude) ?? CellBounds.Halfway(file.Values(latitude), -90, 90))
                .Select(edge => double.SinPi(Math.Clamp(edge, -90, 90) / 180))
                .Chunk(2)
                .Select(pair => Math.Abs(pair[1] - pair[0])),
        ];

    private static double[] Widths(CheckedFile file, NcVariable longitude)
    {
        double[] centres = [.. file.Values(longitude)];
        for (int index = 1; index < centres.Length; index++)
        {
            centres[index] = CellBounds.LongitudeNear(centres[index], centres[index - 1]);
        }

        return
        [
            .. (Bounds(file, longitude) ?? CellBounds.Halfway(centres))
                .Chunk(2)
                .Select(pair => Math.Abs(CellBounds.LongitudeNear(pair[1], pair[0]) - pair[0])),
        ];
    }

    private static double[]? OfPolygons(CheckedFile file, NcVariable latitude, NcVariable longitude)
    {
        double[] norths;
        double[] easts;
        if (
            (file.BoundsOf(latitude), file.BoundsOf(longitude)) is ({ Shape: [.., > 2] } northern, { } eastern)
            && northern.Length == eastern.Length
        )
        {
            (norths, easts) = (file.Values(northern), file.Values(eastern));
        }
        else if (latitude.Shape is [> 1 and var rows, > 1 and var columns])
        {
            (norths, easts) = CellVertices.Estimate(
                file.Values(latitude),
                file.Values(longitude),
                (int)rows,
                (int)columns
            );
        }
        else
        {
            return null;
        }

        int corners = (int)(norths.Length / latitude.Length);
        double[] areas = new double[latitude.Length];
        for (int cell = 0; cell < areas.Length; cell++)
        {
            areas[cell] = SpherePolygon.SolidAngle(
                norths.AsSpan(cell * corners, corners),
                easts.AsSpan(cell * corners, corners)
            );
        }

        CellVertices.Strays(norths, corners).ForEach(cell => areas[cell] = 0);
        return areas;
    }
}
