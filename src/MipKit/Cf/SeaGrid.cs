using MipKit.Support;

namespace MipKit.Cf;

/// <summary>An ocean field's cells, of which only those at sea count for its resolution (CMIP6 Appendix 2).</summary>
/// <param name="north">The latitudes of the cells' vertices, or the bounds of the latitude axis.</param>
/// <param name="east">The same for longitude.</param>
/// <param name="corners">How many vertices a cell has; null where latitude and longitude are axes.</param>
internal sealed class SeaGrid(double[] north, double[] east, int? corners)
{
    private const int SampledCells = 200;

    /// <summary>A large prime, whose multiples scatter over rows and columns alike.</summary>
    private const long Scatter = 2654435761;

    /// <summary>One in so many sampled cells must be of quite another size for the land to matter.</summary>
    private const int RareOneIn = 10;

    private int Count => corners is { } each ? north.Length / each : north.Length / 2 * (east.Length / 2);

    /// <summary>True for realms whose fields are missing exactly over land.</summary>
    public static bool IsMaskedByLand(string? realms) => realms.Words() is ["ocean" or "ocnBgchem", ..];

    /// <summary>True for realms whose fields lie on an ocean's grid.</summary>
    public static bool IsGridOf(string? realms) => IsMaskedByLand(realms) || realms.Words().Contains("seaIce");

    /// <summary>
    /// The class of the sea's cells where the land's would change it by more than one, and else that of all cells.
    /// </summary>
    /// <param name="overall">The class of all cells.</param>
    /// <param name="readMap">Gives a value for each cell, NaN on land. It is called only where that can matter.</param>
    public string Resolution(string overall, Func<double[]> readMap)
    {
        bool IsFar(double kilometres) =>
            double.IsFinite(kilometres)
            && NominalResolution.Class(NominalResolution.Label(kilometres)) - NominalResolution.Class(overall)
                is > 1
                    or < -1;

        int unlike = Enumerable.Range(0, SampledCells).Count(index => IsFar(Mean([(int)(index * Scatter % Count)])));
        if (unlike * RareOneIn < SampledCells)
        {
            return overall;
        }

        double[] map = readMap();
        double mean = Mean(Indices.Where(Count, cell => !double.IsNaN(map[cell])));
        return IsFar(mean) ? NominalResolution.Label(mean) : overall;
    }

    private double Mean(List<int> cells)
    {
        int each = corners ?? 4;
        (double[] latitudes, double[] longitudes) = (new double[cells.Count * each], new double[cells.Count * each]);
        for (int at = 0; at < latitudes.Length; at++)
        {
            (int cell, int corner) = (cells[at / each], at % each);
            (int row, int column) = Math.DivRem(cell, east.Length / 2);
            latitudes[at] = corners is null ? north[(2 * row) + (corner / 2)] : north[(cell * each) + corner];
            longitudes[at] = corners is null
                ? east[(2 * column) + (corner is 1 or 2 ? 1 : 0)]
                : east[(cell * each) + corner];
        }

        return NominalResolution.OfCells(latitudes, longitudes, each);
    }
}
