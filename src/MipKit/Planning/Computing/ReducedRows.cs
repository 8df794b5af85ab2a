using MipKit.Cf;
using MipKit.Operations;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Planning.Computing;

/// <summary>Regrids from rows of latitude that differ in length, as those of a reduced Gaussian grid do.</summary>
internal sealed class ReducedRows
{
    private const double SlackDegrees = 1e-4;
    private readonly AxisCells rows;

    /// <summary>By each row's place in the input.</summary>
    private readonly List<AxisCells> columns;

    private ReducedRows(AxisCells rows, List<AxisCells> columns) => (this.rows, this.columns) = (rows, columns);

    /// <summary>Null unless every cell is a box of latitude and longitude, and they are listed row by row.</summary>
    public static ReducedRows? Of(ListedGrid grid)
    {
        if (grid is not { Corners: 4, LatitudeVertices: { } north, LongitudeVertices: { } east })
        {
            return null;
        }

        List<(double Centre, double South, double North)> bands = [];
        List<AxisCells> columns = [];
        foreach (
            IReadOnlyList<int> run in new ComputedList<int>(grid.Count, cell => cell).Runs(cell => grid.Latitudes[cell])
        )
        {
            int[] cells = [.. run.OrderBy(cell => CellBounds.WrapLongitude(grid.Longitudes[cell]))];
            double[] centres = [.. cells.Select(cell => CellBounds.WrapLongitude(grid.Longitudes[cell]))];
            double[] bounds = new double[2 * cells.Length];
            (double South, double North) band = ValueWatch.Extremes(north.AsSpan(4 * cells[0], 4));
            foreach ((int at, int cell) in cells.Index())
            {
                double[] edges = Array.ConvertAll(east[(4 * cell)..((4 * cell) + 4)], edge =>
                    CellBounds.LongitudeNear(edge, centres[at])
                );
                if (SidesOf(north.AsSpan(4 * cell, 4)) != band || SidesOf(edges) is not { } sides)
                {
                    return null;
                }

                (bounds[2 * at], bounds[(2 * at) + 1]) = sides;
            }

            bands.Add((grid.Latitudes[cells[0]], band.South, band.North));
            columns.Add(new(centres, bounds, cells, IsLongitude: true));
        }

        int[] order = [.. Enumerable.Range(0, bands.Count).OrderBy(row => bands[row].Centre)];
        return order.Neighbours().Any(pair => bands[pair.Later].South < bands[pair.Earlier].North - SlackDegrees)
            ? null
            : new(
                new(
                    [.. order.Select(row => bands[row].Centre)],
                    [.. order.SelectMany(row => new[] { bands[row].South, bands[row].North })],
                    order,
                    IsLongitude: false
                ),
                columns
            );
    }

    public SparseWeights WeightsTo(RectilinearGrid target, RegridMethod method)
    {
        SparseWeights across = AxisWeights.Between(rows, target.Rows, method);
        Dictionary<int, SparseWeights> along = [];
        List<(int, int, double)> links = [];
        for (int line = 0; line < target.Rows.Count; line++)
        {
            foreach ((int row, double share) in across.SourcesOf(line).ToArray().Zip(across.WeightsOf(line).ToArray()))
            {
                SparseWeights within = along[row] = along.GetValueOrDefault(row)
                    ?? AxisWeights.Between(columns[row], target.Columns, method);
                for (int column = 0; column < target.Columns.Count; column++)
                {
                    for (int link = 0; link < within.SourcesOf(column).Length; link++)
                    {
                        links.Add(
                            (
                                (line * target.Columns.Count) + column,
                                within.SourcesOf(column)[link],
                                share * within.WeightsOf(column)[link]
                            )
                        );
                    }
                }
            }
        }

        return new(target.Rows.Count * target.Columns.Count, links);
    }

    /// <summary>Null unless two of the four corners lie on each side.</summary>
    private static (double, double)? SidesOf(ReadOnlySpan<double> corners)
    {
        Span<double> sorted = [corners[0], corners[1], corners[2], corners[3]];
        sorted.Sort();
        return sorted[1] - sorted[0] < SlackDegrees && sorted[3] - sorted[2] < SlackDegrees
            ? (sorted[0], sorted[3])
            : null;
    }
}
