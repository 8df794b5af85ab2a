using MipKit.Cf;

namespace MipKit.Checking.Data;

/// <summary>
/// Gives each pixel of a map the nearest cell of a curvilinear or unstructured grid, if that cell can reach it. How far
/// a cell reaches follows from the distance to its neighbours, since vertices are often absent or wrong.
/// </summary>
internal sealed class NearestCells
{
    public const int None = -1;

    private const int Neighbours = 6;

    /// <summary>A cell beside a fold or a wrong position seems far from its neighbour, so reach has a limit.</summary>
    private const double MostTimesUsual = 8;

    private readonly double[] longitudes;
    private readonly double[] latitudes;
    private readonly RasterAxis across;
    private readonly RasterAxis up;
    private readonly SpherePoint[] pixels;
    private readonly int[] cells;
    private readonly double[] distances;

    private NearestCells(double[] longitudes, double[] latitudes, RasterAxis across, RasterAxis up)
    {
        (this.longitudes, this.latitudes, this.across, this.up) = (longitudes, latitudes, across, up);
        pixels = new SpherePoint[across.Pixels * up.Pixels];
        for (int pixel = 0; pixel < pixels.Length; pixel++)
        {
            pixels[pixel] = SpherePoint.At(up.Centre(pixel / across.Pixels), across.Centre(pixel % across.Pixels));
        }

        cells = [.. Enumerable.Repeat(None, pixels.Length)];
        distances = [.. Enumerable.Repeat(double.PositiveInfinity, pixels.Length)];
    }

    /// <summary>Each pixel's cell, in rows from the bottom.</summary>
    /// <param name="columns">The length of a curvilinear grid's rows; 0 for an unstructured grid.</param>
    public static int[] Of(double[] longitudes, double[] latitudes, int columns, RasterAxis across, RasterAxis up)
    {
        NearestCells map = new(longitudes, latitudes, across, up);
        for (int cell = 0; cell < longitudes.Length; cell++)
        {
            if (map.HasPosition(cell))
            {
                map.Offer(
                    (up.Pixel(latitudes[cell]) * across.Pixels) + across.Pixel(longitudes[cell]),
                    cell,
                    map.At(cell),
                    2
                );
            }
        }

        // Of the cells in one pixel only the most central goes on, so the work is bounded by the pixels.
        (int Cell, double Reach)[] kept =
        [
            .. Enumerable
                .Range(0, map.cells.Length)
                .Where(pixel => map.cells[pixel] != None)
                .Select(pixel =>
                    (
                        map.cells[pixel],
                        columns > 0 ? map.ReachInRows(map.cells[pixel], columns) : map.ReachAround(pixel)
                    )
                ),
        ];
        double usual = kept.Select(each => each.Reach).Order().ElementAtOrDefault(kept.Length / 2);
        double pixelSize = double.DegreesToRadians(
            double.Hypot((across.To - across.From) / across.Pixels, (up.To - up.From) / up.Pixels)
        );
        foreach ((int cell, double reach) in kept)
        {
            map.Spread(cell, Math.Clamp(reach, columns > 0 ? 0 : usual, MostTimesUsual * usual) + (pixelSize / 2));
        }

        return map.cells;
    }

    // Distances are chords of the unit sphere.
    private static double Distance(SpherePoint one, SpherePoint other) => Math.Sqrt((one - other).Dot(one - other));

    private bool HasPosition(int cell) => double.IsFinite(longitudes[cell] + latitudes[cell]);

    private SpherePoint At(int cell) => SpherePoint.At(latitudes[cell], longitudes[cell]);

    private void Offer(int pixel, int cell, SpherePoint centre, double reach)
    {
        double distance = Distance(pixels[pixel], centre);
        if (distance <= reach && distance < distances[pixel])
        {
            (cells[pixel], distances[pixel]) = (cell, distance);
        }
    }

    private double ReachInRows(int cell, int columns)
    {
        double To(int other, bool exists) => exists && HasPosition(other) ? Distance(At(cell), At(other)) : 0;
        double along = Math.Max(To(cell - 1, cell % columns > 0), To(cell + 1, (cell + 1) % columns > 0));
        double between = Math.Max(
            To(cell - columns, cell >= columns),
            To(cell + columns, cell + columns < longitudes.Length)
        );
        return (along + between) / 2;
    }

    /// <summary>Looks for the neighbours in ever wider rings of pixels.</summary>
    private double ReachAround(int pixel)
    {
        (int row, int column) = Math.DivRem(pixel, across.Pixels);
        List<double> found = [];
        for (int ring = 1; found.Count < Neighbours && ring < across.Pixels; ring++)
        {
            for (int y = Math.Max(0, row - ring); y <= Math.Min(up.Pixels - 1, row + ring); y++)
            {
                for (int x = column - ring; x <= column + ring; x += Math.Abs(y - row) == ring ? 1 : 2 * ring)
                {
                    if (x >= 0 && x < across.Pixels && cells[(y * across.Pixels) + x] is not None and int other)
                    {
                        found.Add(Distance(At(cells[pixel]), At(other)));
                    }
                }
            }
        }

        return found.Order().Take(Neighbours).LastOrDefault();
    }

    private void Spread(int cell, double reach)
    {
        SpherePoint centre = At(cell);
        double angle = 2 * Math.Asin(Math.Min(1, reach / 2));
        double degrees = double.RadiansToDegrees(angle);
        double sideways =
            Math.Abs(latitudes[cell]) + degrees >= 90
                ? 180
                : double.RadiansToDegrees(Math.Asin(Math.Sin(angle) / double.CosPi(latitudes[cell] / 180)));
        for (int turn = -360; turn <= 360; turn += 360)
        {
            (double west, double east) = (longitudes[cell] + turn - sideways, longitudes[cell] + turn + sideways);
            if (east < across.From || west > across.To)
            {
                continue;
            }

            (int left, int right) = (across.Pixel(west), across.Pixel(east));
            for (int row = up.Pixel(latitudes[cell] - degrees); row <= up.Pixel(latitudes[cell] + degrees); row++)
            {
                for (int column = left; column <= right; column++)
                {
                    Offer((row * across.Pixels) + column, cell, centre, reach);
                }
            }
        }
    }
}
