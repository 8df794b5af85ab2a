using MipKit.Support;

namespace MipKit.Cf;

/// <summary>CMIP6 Appendix 2: the area-weighted mean of cells' largest vertex distances, and its class.</summary>
internal static class NominalResolution
{
    public const string StandardGrid = "1x1 degree";

    /// <summary>In kilometres.</summary>
    public const double EarthRadius = 6371;
    private static readonly double[] UpperLimits = [0.72, 1.6, 3.6, 7.2, 16, 36, 72, 160, 360, 720, 1600, 3600, 7200];
    private static readonly string[] Labels =
    [
        .. new[] { 0.5, 1, 2.5, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10000 }.Select(km => $"{km.Show()} km"),
    ];

    public static string Label(double meanKilometres) => Labels[UpperLimits.Count(limit => meanKilometres >= limit)];

    /// <summary>A label's place among the classes, finest first; null when it is none of them.</summary>
    public static int? Class(string label) =>
        Array.IndexOf(Labels, label == StandardGrid ? "100 km" : label) is >= 0 and int index ? index : null;

    /// <summary>True for 180 by 360 cells of one degree, one of them centred at 0.5 degrees east.</summary>
    public static bool IsStandardGrid(IReadOnlyList<double> latitudes, IReadOnlyList<double> longitudes) =>
        latitudes.Count == 180
        && longitudes.Count == 360
        && latitudes.Order().Select((value, index) => Math.Abs(value - (index - 89.5))).Max() < 1e-4
        && longitudes
            .Select(CellBounds.WrapLongitude)
            .Order()
            .Select((value, index) => Math.Abs(value - (index + 0.5)))
            .Max() < 1e-4;

    /// <summary>The mean in kilometres for a latitude-longitude grid, from its two axes' bounds.</summary>
    public static double OfRectilinear(IReadOnlyList<double> latitudeBounds, IReadOnlyList<double> longitudeBounds)
    {
        var widths = Enumerable
            .Range(0, longitudeBounds.Count / 2)
            .Select(cell => Math.Abs(longitudeBounds[(2 * cell) + 1] - longitudeBounds[2 * cell]))
            .CountBy(width => Math.Round(width > 180 && longitudeBounds.Count > 2 ? Math.Abs(360 - width) : width, 4))
            .ToList();
        double sum = 0;
        double area = 0;
        for (int row = 0; row < latitudeBounds.Count; row += 2)
        {
            (double south, double north) = (latitudeBounds[row], latitudeBounds[row + 1]);
            foreach ((double width, int cells) in widths)
            {
                double weight = Math.Abs(double.SinPi(north / 180) - double.SinPi(south / 180)) * width * cells;
                sum +=
                    weight
                    * SpherePolygon.Diameter([
                        SpherePoint.At(south, 0),
                        SpherePoint.At(south, width),
                        SpherePoint.At(north, width),
                        SpherePoint.At(north, 0),
                    ]);
                area += weight;
            }
        }

        return EarthRadius * sum / area;
    }

    /// <summary>The mean in kilometres for cells of any shape; NaN when none has valid vertices and an area.</summary>
    public static double OfCells(
        ReadOnlySpan<double> latitudeVertices,
        ReadOnlySpan<double> longitudeVertices,
        int verticesPerCell
    )
    {
        var corners = new SpherePoint[verticesPerCell];
        double sum = 0;
        double area = 0;
        for (
            int first = 0;
            verticesPerCell > 0 && first + verticesPerCell <= latitudeVertices.Length;
            first += verticesPerCell
        )
        {
            int count = SpherePolygon.Corners(
                latitudeVertices.Slice(first, verticesPerCell),
                longitudeVertices.Slice(first, verticesPerCell),
                corners
            );
            double weight = SpherePolygon.Area(corners.AsSpan(0, count));
            sum += weight * SpherePolygon.Diameter(corners.AsSpan(0, count));
            area += weight;
        }

        return EarthRadius * sum / area;
    }
}
