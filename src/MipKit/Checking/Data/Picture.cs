namespace MipKit.Checking.Data;

/// <summary>The mean and the extremes of one step, or of several where the file has many.</summary>
/// <param name="Year">The year with its fraction.</param>
/// <param name="Mean">Null, like the extremes, where every value is missing.</param>
internal sealed record SeriesPoint(double Year, double? Mean, double? Least, double? Most);

/// <summary>What a report draws of one file.</summary>
/// <param name="Quantity">The field's name and units.</param>
/// <param name="Series">Empty without a time axis.</param>
/// <param name="Map">Null where the field has no two dimensions to draw.</param>
internal sealed record Picture(string Quantity, IReadOnlyList<SeriesPoint> Series, Raster? Map)
{
    private const int MostPoints = 400;

    public static Picture Take(CheckedFile file)
    {
        FieldScan scan = file.Scan;
        List<SeriesPoint> series = [];
        if (scan.HasSteps && file.Identity.Time is { Stamps.Count: > 0 } time)
        {
            foreach (int[] steps in Enumerable.Range(0, scan.Steps.Length).Chunk((scan.Steps.Length / MostPoints) + 1))
            {
                Tally tally = steps.Aggregate(Tally.Empty, (sum, step) => sum + scan.Steps[step]);
                double? Valid(double value) => tally.Valid > 0 && double.IsFinite(value) ? value : null;
                (double low, double high) = (
                    scan.Encoding.Packing.Apply(tally.Least),
                    scan.Encoding.Packing.Apply(tally.Most)
                );
                series.Add(
                    new(
                        Coverage.Year(time.Stamps[steps[steps.Length / 2]]),
                        Valid(scan.Mean(tally)),
                        Valid(Math.Min(low, high)),
                        Valid(Math.Max(low, high))
                    )
                );
            }
        }

        return new(QuantityOf(file), series, RasterMaker.Make(file, scan));
    }

    /// <summary>The map of the first step alone, which is quick. Null where the file has no field of numbers.</summary>
    public static Picture? OfFirstStep(FileIdentity identity) =>
        new CheckedFile(identity) is { HasNumbers: true } file
            ? new(QuantityOf(file), [], RasterMaker.Make(file, null))
            : null;

    private static string QuantityOf(CheckedFile file) =>
        $"{file.Variable.Name} ({file.Variable.Attributes.Text("units") ?? "no units"})";
}

/// <param name="From">Its value at the left, or at the bottom.</param>
/// <param name="To">Its value at the right, or at the top.</param>
internal sealed record RasterAxis(string Name, double From, double To, int Pixels);

/// <summary>One slice of a field, placed by its coordinates.</summary>
/// <param name="Caption">Which step and level it is.</param>
/// <param name="Least">The value of the shade 1.</param>
/// <param name="Most">The value of the shade 255.</param>
/// <param name="Shades">Rows from the top; 0 where there is no value.</param>
internal sealed record Raster(string Caption, RasterAxis X, RasterAxis Y, double Least, double Most, byte[] Shades);
