using MipKit.Support;

namespace MipKit.Cf;

/// <summary>The corners of a two-dimensional grid's cells.</summary>
internal static class CellVertices
{
    private const double LeastStraySpan = 30;

    /// <summary>
    /// The cells whose vertices span far more latitude than most, as where an ocean grid's edge is joined to its fold.
    /// </summary>
    public static List<int> Strays(double[] latitudes, int corners)
    {
        double Span(int cell)
        {
            (double least, double most) = (90, -90);
            foreach (double value in latitudes.AsSpan(cell * corners, corners))
            {
                (least, most) =
                    Math.Abs(value) <= 90
                        ? (double.MinNative(value, least), double.MaxNative(value, most))
                        : (least, most);
            }

            return most - least;
        }

        int cells = latitudes.Length / corners;
        List<int> tall = Indices.Where(cells, cell => Span(cell) > LeastStraySpan);
        double usual = tall.Count == 0 ? 0 : Enumerable.Range(0, cells).Select(Span).Order().ElementAt(cells / 2);
        return tall.FindAll(cell => Span(cell) > 10 * usual);
    }

    /// <summary>
    /// From the centres: four vertices a cell, anticlockwise seen from above (CF 7.1). Needs two rows and two columns
    /// or more.
    /// </summary>
    public static (double[] Latitudes, double[] Longitudes) Estimate(
        double[] latitudes,
        double[] longitudes,
        int rows,
        int columns
    )
    {
        SpherePoint[] centres = [.. latitudes.Zip(longitudes, SpherePoint.At)];

        // Beyond the grid's edge, the centres go on in a straight line.
        SpherePoint Centre(int row, int column) =>
            row < 0 ? (Centre(0, column) * 2) - Centre(1, column)
            : row == rows ? (Centre(rows - 1, column) * 2) - Centre(rows - 2, column)
            : column < 0 ? (Centre(row, 0) * 2) - Centre(row, 1)
            : column == columns ? (Centre(row, columns - 1) * 2) - Centre(row, columns - 2)
            : centres[(row * columns) + column];

        var corners = new (double Latitude, double Longitude)[(rows + 1) * (columns + 1)];
        for (int index = 0; index < corners.Length; index++)
        {
            (int row, int column) = Math.DivRem(index, columns + 1);
            SpherePoint sum =
                Centre(row - 1, column - 1) + Centre(row - 1, column) + Centre(row, column - 1) + Centre(row, column);
            corners[index] = (sum.Latitude, sum.Longitude);
        }

        (int middleRow, int middleColumn) = ((rows - 1) / 2, (columns - 1) / 2);
        SpherePoint middle = Centre(middleRow, middleColumn);
        bool isRightHanded =
            (Centre(middleRow, middleColumn + 1) - middle)
                .Cross(Centre(middleRow + 1, middleColumn) - middle)
                .Dot(middle) > 0;
        int[] around = isRightHanded ? [0, 1, columns + 2, columns + 1] : [0, columns + 1, columns + 2, 1];
        (double[] north, double[] east) = (new double[centres.Length * 4], new double[centres.Length * 4]);
        for (int vertex = 0; vertex < north.Length; vertex++)
        {
            int cell = vertex / 4;
            (north[vertex], east[vertex]) = corners[cell + (cell / columns) + around[vertex % 4]];
        }

        return (north, east);
    }
}
