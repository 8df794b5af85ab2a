namespace MipKit.Cf;

/// <summary>Bounds of a one-dimensional axis, held as lower, upper, lower, upper.</summary>
internal static class CellBounds
{
    /// <summary>Edges halfway between centres, with the outer ones mirrored (ODS Appendix 1). Needs two centres or more.</summary>
    public static double[] Halfway(IReadOnlyList<double> centres, double least = double.NegativeInfinity, double most = double.PositiveInfinity)
    {
        int count = centres.Count;
        double Edge(int index) => Math.Clamp(
            index == 0 ? centres[0] - ((centres[1] - centres[0]) / 2)
            : index == count ? centres[^1] + ((centres[^1] - centres[^2]) / 2)
            : (centres[index - 1] + centres[index]) / 2,
            least,
            most);
        return [.. Enumerable.Range(0, count * 2).Select(index => Edge((index + 1) / 2))];
    }

    /// <summary>The angle that equals <paramref name="degrees"/> modulo 360 and lies nearest to <paramref name="near"/>.</summary>
    public static double LongitudeNear(double degrees, double near) => degrees - (360 * Math.Round((degrees - near) / 360));

    /// <summary>The same longitude, from 0 up to but not including 360.</summary>
    public static double WrapLongitude(double degrees) => degrees - (360 * Math.Floor(degrees / 360)) is var wrapped and < 360 ? wrapped + 0.0 : 0;
}
