using MipKit.Cf;

namespace MipKit.Checking.Data;

/// <summary>What a report draws of one file.</summary>
/// <param name="Quantity">The field's name and units.</param>
/// <param name="Series">Null without a time axis.</param>
/// <param name="Map">Null where the field has no two dimensions to draw, or no value.</param>
/// <param name="IsEmpty">Every value is missing.</param>
internal sealed record Picture(string Quantity, TimeSeries? Series, Raster? Map, bool IsEmpty = false)
{
    /// <summary>Without a scan, only so many steps are looked at for one that has values.</summary>
    private const int MostStepsTried = 12;

    public static Picture Take(CheckedFile file)
    {
        FieldScan scan = file.Scan;
        IEnumerable<int> steps = Enumerable
            .Range(0, scan.Steps.Length)
            .Where(step => scan.Steps[step] is { Valid: > 0, Unread: 0 })
            .OrderBy(step => scan.Steps[step].Least == scan.Steps[step].Most)
            .Take(1);
        return new(
            QuantityOf(file),
            TimeSeries.Of(file),
            RasterMaker.Make(file, steps, scan.UndeclaredFills),
            scan.Total is { Valid: 0, Unread: 0 }
        );
    }

    /// <summary>
    /// The map of one step alone, which is quick: the first that is wanted and has values. Null where the file has no
    /// field of numbers.
    /// </summary>
    public static Picture? OfOneStep(FileIdentity identity, Func<CfDate, bool> isWanted)
    {
        if (new CheckedFile(identity) is not { HasNumbers: true } file)
        {
            return null;
        }

        IReadOnlyList<CfDate> stamps = identity.Time?.Stamps ?? (IReadOnlyList<CfDate>)[];
        int first = Math.Max(0, Math.Min(stamps.TakeWhile(stamp => !isWanted(stamp)).Count(), stamps.Count - 1));
        IEnumerable<int> steps = Enumerable.Range(first, Math.Clamp(stamps.Count - first, 1, MostStepsTried));
        return new(QuantityOf(file), null, RasterMaker.Make(file, steps, []));
    }

    private static string QuantityOf(CheckedFile file) =>
        $"{file.Variable.Name} ({file.Variable.Attributes.Text("units") ?? "no units"})";
}

/// <param name="Name">With its units.</param>
/// <param name="From">Its value at the left, or at the bottom.</param>
/// <param name="To">Its value at the right, or at the top.</param>
internal sealed record RasterAxis(string Name, CoordinateKind Kind, double From, double To, int Pixels)
{
    public double Centre(int pixel) => From + ((pixel + 0.5) / Pixels * (To - From));

    /// <summary>The pixel that holds a value, or else the nearest.</summary>
    public int Pixel(double value) => (int)Math.Clamp((value - From) / (To - From) * Pixels, 0, Pixels - 1);
}

/// <summary>One slice of a field, placed by its coordinates.</summary>
/// <param name="Caption">Which step and level it is.</param>
/// <param name="Least">The value of the <see cref="FirstShade"/>.</param>
/// <param name="Most">The value of the shade 255.</param>
/// <param name="Shades">Rows from the top.</param>
internal sealed record Raster(string Caption, RasterAxis X, RasterAxis Y, double Least, double Most, byte[] Shades)
{
    /// <summary>The shades of a place that no cell covers, of a missing value, and of the least value.</summary>
    public const byte Outside = 0,
        Missing = 1,
        FirstShade = 2;
}
