using MipKit.Recipes;

namespace MipKit.Operations;

/// <summary>The cells along a latitude or a longitude, in degrees and in rising order.</summary>
/// <param name="Bounds">Two for each centre.</param>
/// <param name="Order">For each cell, its index in the input.</param>
internal sealed record AxisCells(double[] Centres, double[] Bounds, int[] Order, bool IsLongitude)
{
    public int Count => Centres.Length;

    public double Start(int cell) => Bounds[2 * cell];

    public double End(int cell) => Bounds[(2 * cell) + 1];

    /// <summary>Something of each cell, in the input's order.</summary>
    /// <param name="absent">For a column of the input that only repeats another.</param>
    public T[] Stored<T>(T[] sorted, int length, T absent)
    {
        T[] stored = [.. Enumerable.Repeat(absent, length)];
        for (int cell = 0; cell < Count; cell++)
        {
            stored[Order[cell]] = sorted[cell];
        }

        return stored;
    }

    /// <summary>A length along the axis that is in proportion to the area on the sphere.</summary>
    public double Measure(double from, double to) =>
        IsLongitude ? to - from : double.SinPi(to / 180) - double.SinPi(from / 180);
}

/// <summary>The weights that take values from one latitude to another, or from one longitude to another.</summary>
internal static class AxisWeights
{
    /// <summary>Edges that are meant to meet may differ by so many degrees in single precision.</summary>
    private const double Slack = 5e-5;

    public static SparseWeights Between(AxisCells from, AxisCells to, RegridMethod method)
    {
        AxisCells source = from.IsLongitude ? ThreeTurns(from) : from;
        List<(int, int, double)> links = [];
        for (int cell = 0; cell < to.Count; cell++)
        {
            IEnumerable<(int Cell, double Weight)> shares = method switch
            {
                RegridMethod.Conservative => Overlaps(source, to.Start(cell), to.End(cell)),
                RegridMethod.Bilinear => Between(source, to.Centres[cell]),
                _ => Nearest(source, to.Centres[cell]),
            };
            links.AddRange(shares.Select(share => (cell, source.Order[share.Cell], share.Weight)));
        }

        return new(to.Count, links);
    }

    // With the turn before and the one after, nothing need wrap.
    private static AxisCells ThreeTurns(AxisCells cells)
    {
        static double[] Repeated(double[] degrees) =>
            [.. degrees.Select(each => each - 360), .. degrees, .. degrees.Select(each => each + 360)];
        return new(
            Repeated(cells.Centres),
            Repeated(cells.Bounds),
            [.. cells.Order, .. cells.Order, .. cells.Order],
            true
        );
    }

    /// <summary>The last cell whose centre is not beyond a position; -1 for none.</summary>
    private static int Before(AxisCells cells, double position) =>
        Array.BinarySearch(cells.Centres, position) is var found && found >= 0 ? found : ~found - 1;

    private static IEnumerable<(int, double)> Overlaps(AxisCells cells, double start, double end)
    {
        for (int cell = Math.Max(0, Before(cells, start)); cell < cells.Count && cells.Start(cell) < end; cell++)
        {
            (double from, double to) = (Math.Max(start, cells.Start(cell)), Math.Min(end, cells.End(cell)));
            if (to - from > 1e-10)
            {
                yield return (cell, cells.Measure(from, to) / cells.Measure(start, end));
            }
        }
    }

    private static (int, double)[] Between(AxisCells cells, double position)
    {
        int before = Before(cells, position + Slack);
        if (before >= 0 && position - cells.Centres[before] <= Slack)
        {
            return [(before, 1)];
        }

        // Nothing lies beyond a pole, so the row beside it holds there.
        if (before < 0 || before == cells.Count - 1)
        {
            bool reachesPole = !cells.IsLongitude && Math.Abs(cells.Bounds[before < 0 ? 0 : ^1]) > 90 - Slack;
            return reachesPole ? [(Math.Max(before, 0), 1)] : [];
        }

        double spacing = cells.Centres[before + 1] - cells.Centres[before];
        double share = (position - cells.Centres[before]) / spacing;
        bool areNeighbours = cells.Start(before + 1) - cells.End(before) < spacing / 10;
        return areNeighbours ? [(before, 1 - share), (before + 1, share)] : [];
    }

    private static (int, double)[] Nearest(AxisCells cells, double position)
    {
        int before = Math.Max(0, Before(cells, position));
        int after = Math.Min(before + 1, cells.Count - 1);
        bool Holds(int cell) => position >= cells.Start(cell) - Slack && position <= cells.End(cell) + Slack;
        int nearest = cells.Centres[after] - position < position - cells.Centres[before] ? after : before;
        return Holds(before) || Holds(after) ? [(nearest, 1)] : [];
    }
}
