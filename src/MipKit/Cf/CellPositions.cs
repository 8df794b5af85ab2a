using System.Diagnostics.CodeAnalysis;

namespace MipKit.Cf;

/// <summary>
/// Ocean models that skip blocks of land leave those cells without a position: missing, or all at 0 or at -1.
/// </summary>
internal static class CellPositions
{
    private const double MostLatitude = 90.001;
    private const double MostLongitude = 720;

    public static bool IsOnEarth(double latitude, double longitude) =>
        Math.Abs(latitude) <= MostLatitude && Math.Abs(longitude) <= MostLongitude;

    public static bool AreOnEarth([NotNullWhen(true)] double[]? latitudes, [NotNullWhen(true)] double[]? longitudes)
    {
        if (latitudes is null || latitudes.Length != longitudes?.Length)
        {
            return false;
        }

        for (int at = 0; at < latitudes.Length; at++)
        {
            if (!IsOnEarth(latitudes[at], longitudes[at]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>For each cell of a two-dimensional grid, whether it lacks a position; null where none does.</summary>
    public static bool[]? Unplaced(double[] latitudes, double[] longitudes, int columns)
    {
        bool[]? unplaced = null;
        for (int cell = 0; cell < latitudes.Length; cell++)
        {
            double value = latitudes[cell];
            bool IsTwin(int other) =>
                other >= 0 && other < latitudes.Length && latitudes[other] == value && longitudes[other] == value;
            if (
                !IsOnEarth(value, longitudes[cell])
                || (
                    value == longitudes[cell]
                    && (IsTwin(cell - 1) || IsTwin(cell + 1) || IsTwin(cell - columns) || IsTwin(cell + columns))
                )
            )
            {
                (unplaced ??= new bool[latitudes.Length])[cell] = true;
            }
        }

        return unplaced;
    }

    /// <summary>
    /// Positions that carry the grid's lines on through such cells; null where too few cells have one.
    /// </summary>
    public static (double[] Latitudes, double[] Longitudes)? Filled(
        double[] latitudes,
        double[] longitudes,
        bool[] unplaced,
        int columns
    )
    {
        SpherePoint?[] points =
        [
            .. unplaced.Select(
                (lacks, cell) => lacks ? (SpherePoint?)null : SpherePoint.At(latitudes[cell], longitudes[cell])
            ),
        ];
        int rows = points.Length / columns;

        // A cell whose row and column are both empty is reached from those that the first round fills.
        for (int round = 0; round < 2; round++)
        {
            SpherePoint?[] guesses = new SpherePoint?[points.Length];
            for (int row = 0; row < rows; row++)
            {
                Guess(points, guesses, row * columns, 1, columns);
            }

            for (int column = 0; column < columns; column++)
            {
                Guess(points, guesses, column, columns, rows);
            }

            points =
            [
                .. points.Zip(guesses, (point, guess) =>
                    point ?? (guess is { } sum ? sum * (1 / Math.Sqrt(sum.Dot(sum))) : null)
                ),
            ];
        }

        return Array.Exists(points, point => !double.IsFinite(point?.X ?? double.NaN))
            ? null
            : (
                [.. points.Select((point, cell) => unplaced[cell] ? point!.Value.Latitude : latitudes[cell])],
                [.. points.Select((point, cell) => unplaced[cell] ? point!.Value.Longitude : longitudes[cell])]
            );
    }

    // Each guess is a straight line through two cells. Its error grows with the product of their distances.
    private static void Guess(SpherePoint?[] points, SpherePoint?[] guesses, int first, int stride, int length)
    {
        int[] known = [.. Enumerable.Range(0, length).Where(at => points[first + (at * stride)] is not null)];
        for (int at = 0; at < length; at++)
        {
            int next = ~Array.BinarySearch(known, at);
            for (int pair = Math.Max(0, next - 2); next >= 0 && pair <= next && pair + 1 < known.Length; pair++)
            {
                (int one, int other) = (known[pair], known[pair + 1]);
                (SpherePoint a, SpherePoint b) = (
                    points[first + (one * stride)]!.Value,
                    points[first + (other * stride)]!.Value
                );
                double error = (double)(at - one) * (at - other);
                SpherePoint guess = (a + ((b - a) * ((at - one) / (double)(other - one)))) * (1 / (error * error));
                guesses[first + (at * stride)] = (guesses[first + (at * stride)] ?? default) + guess;
            }
        }
    }
}
