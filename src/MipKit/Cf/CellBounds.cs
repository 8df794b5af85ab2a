namespace MipKit.Cf;

/// <summary>Bounds of a one-dimensional axis, held as lower, upper, lower, upper.</summary>
internal static class CellBounds
{
    /// <summary>
    /// Edges halfway between centres, with the outer ones mirrored (ODS Appendix 1). Needs two centres or more.
    /// </summary>
    public static double[] Halfway(
        IReadOnlyList<double> centres,
        double least = double.NegativeInfinity,
        double most = double.PositiveInfinity
    )
    {
        int count = centres.Count;
        double Edge(int index) =>
            Math.Clamp(
                index == 0 ? centres[0] - ((centres[1] - centres[0]) / 2)
                    : index == count ? centres[^1] + ((centres[^1] - centres[^2]) / 2)
                    : (centres[index - 1] + centres[index]) / 2,
                least,
                most
            );
        return [.. Enumerable.Range(0, count * 2).Select(index => Edge((index + 1) / 2))];
    }

    /// <summary>
    /// Rising latitudes' edges, with an outer one at its pole if it nearly is, as on a Gaussian grid.
    /// </summary>
    public static double[] ToPoles(double[] edges)
    {
        const double NearShare = 0.4;
        double[] reaching = [.. edges];
        reaching[0] = edges[0] + 90 < NearShare * (edges[1] - edges[0]) ? -90 : edges[0];
        reaching[^1] = 90 - edges[^1] < NearShare * (edges[^1] - edges[^2]) ? 90 : edges[^1];
        return reaching;
    }

    /// <summary>Edges of rising longitudes. A regional grid ends at its widest gap, wherever that lies.</summary>
    public static double[] AroundTheCircle(double[] centres)
    {
        int count = centres.Length;
        double[] gaps =
        [
            .. centres.Select((centre, index) => (index + 1 < count ? centres[index + 1] : centres[0] + 360) - centre),
        ];
        int widest = Array.IndexOf(gaps, gaps.Max());
        (double before, double after) = (gaps[(widest + count - 1) % count], gaps[(widest + 1) % count]);
        bool isGlobal = gaps[widest] < 1.5 * Math.Max(before, after);
        double East(int index) => centres[index] + ((index == widest && !isGlobal ? before : gaps[index]) / 2);
        double West(int index) =>
            (index + count - 1) % count == widest && !isGlobal ? centres[index] - (after / 2)
            : index > 0 ? East(index - 1)
            : East(count - 1) - 360;
        return [.. Enumerable.Range(0, count).SelectMany(index => new[] { West(index), East(index) })];
    }

    /// <summary>Two bounds for each of so many values, from pairs or shared edges; null for any other number.</summary>
    /// <param name="isTransposed">All the lower bounds come before the upper ones.</param>
    public static double[]? AsPairs(IReadOnlyList<double> numbers, int count, bool isTransposed = false)
    {
        if (numbers.Count == count * 2)
        {
            return isTransposed
                ? [.. Enumerable.Range(0, count * 2).Select(index => numbers[(index / 2) + (index % 2 * count)])]
                : numbers as double[] ?? [.. numbers];
        }

        return numbers.Count == count + 1
            ? [.. Enumerable.Range(0, count * 2).Select(index => numbers[(index + 1) / 2])]
            : null;
    }

    /// <summary>The same longitude, in the turn nearest to <paramref name="near"/>.</summary>
    public static double LongitudeNear(double degrees, double near) =>
        degrees - (360 * Math.Round((degrees - near) / 360));

    /// <summary>The same longitude, from 0 up to but not including 360.</summary>
    public static double WrapLongitude(double degrees) =>
        degrees - (360 * Math.Floor(degrees / 360)) is var wrapped and < 360 ? wrapped + 0.0 : 0;
}
