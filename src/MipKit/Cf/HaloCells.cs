namespace MipKit.Cf;

/// <summary>The cells that an ocean grid repeats where it wraps round, and at its fold.</summary>
internal static class HaloCells
{
    /// <summary>More cells than this at one place have a fill value for a position.</summary>
    private const int MostCopies = 4;
    private const int Decimals = 4;

    /// <summary>
    /// The index of each copy. The original is the one that lies inside the array, and not on its rim.
    /// </summary>
    /// <param name="centres">Row by row.</param>
    public static List<int> Of(IReadOnlyList<(double Latitude, double Longitude)> centres, int width)
    {
        bool IsOnRim(int cell) => cell % width == 0 || cell % width == width - 1 || cell >= centres.Count - width;
        (double, double) PlaceOf(int cell) =>
            (
                Math.Round(centres[cell].Latitude, Decimals) + 0.0,
                CellBounds.WrapLongitude(Math.Round(CellBounds.WrapLongitude(centres[cell].Longitude), Decimals)) + 0.0
            );

        return
        [
            .. Enumerable
                .Range(0, centres.Count)
                .Where(cell => Math.Abs(centres[cell].Latitude) < 90)
                .GroupBy(PlaceOf)
                .Where(copies => copies.Count() is > 1 and <= MostCopies)
                .SelectMany(copies => copies.OrderBy(IsOnRim).Skip(1)),
        ];
    }
}
