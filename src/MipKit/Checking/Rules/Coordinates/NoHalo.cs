using MipKit.Cf;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class NoHalo()
    : FileRule(
        "COO031",
        "A curvilinear grid repeats no columns",
        "Ocean models keep a halo: the last columns are copies of the first. Left in, those cells count twice in every "
            + "sum and mean, and regridding tools refuse the grid.",
        "Cut the repeated columns from the input, and from its cell measures."
    )
{
    private const int WidestHalo = 4;
    private const double SlackDegrees = 1e-4;

    /// <summary>The share of the rows that must repeat. Those at a tripolar grid's fold may not.</summary>
    private const double MostRows = 0.8;

    protected override Severity DefaultSeverity => Severity.Warning;

    protected override string CommonClause => "MipKit's own test of the grid";

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (
            file.Layout
                is not { IsIrregular: true, Latitude: { Dimensions.Count: 2 } latitude, Longitude: { } longitude }
            || !latitude.Dimensions.SequenceEqual(longitude.Dimensions)
        )
        {
            yield break;
        }

        (double[] north, double[] east) = (file.Values(latitude), file.Values(longitude));
        (int rows, int columns) = ((int)latitude.Shape[0], (int)latitude.Shape[1]);
        Lines[] directions =
        [
            new(north, east, columns, Stride: 1, rows, Along: columns),
            new(north, east, rows, Stride: columns, columns, Along: 1),
        ];
        foreach (Lines lines in directions)
        {
            if (lines.HaloWidth() is > 0 and int width)
            {
                string Columns(int first) => Enumerable.Range(first, width).Select(index => $"{index}").Listed();
                yield return Breach(
                    longitude.Name,
                    width == 1
                        ? $"The grid's last column, {lines.Count - 1} from 0, repeats its first."
                        : $"The grid's last columns, {Columns(lines.Count - width)}, repeat the columns {Columns(0)}."
                );
            }
        }
    }

    /// <summary>A grid's columns, or its rows where it is stored the other way round.</summary>
    /// <param name="Stride">From one line to the next.</param>
    /// <param name="Along">From one cell of a line to the next.</param>
    private sealed record Lines(double[] North, double[] East, int Count, int Stride, int Length, int Along)
    {
        public int HaloWidth()
        {
            for (int width = Math.Min(WidestHalo, (Count - 1) / 2); width > 0; width--)
            {
                // Lines that are all alike are a fill value or a pole, and no halo.
                if (Enumerable.Range(0, width).All(line => AreSame(line, Count - width + line)) && !AreSame(0, 1))
                {
                    return width;
                }
            }

            return 0;
        }

        private bool AreSame(int one, int other)
        {
            int misses = 0;
            for (int cell = 0; cell < Length && misses <= (1 - MostRows) * Length; cell++)
            {
                (int a, int b) = ((one * Stride) + (cell * Along), (other * Stride) + (cell * Along));
                bool isSame =
                    Math.Abs(North[a] - North[b]) <= SlackDegrees
                    && Math.Abs(CellBounds.LongitudeNear(East[a], East[b]) - East[b]) <= SlackDegrees;
                misses += isSame ? 0 : 1;
            }

            return Length > 0 && misses <= (1 - MostRows) * Length;
        }
    }
}
