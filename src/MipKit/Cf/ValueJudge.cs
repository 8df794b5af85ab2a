namespace MipKit.Cf;

/// <summary>What a quantity's values may be, for the writer and the checker alike.</summary>
/// <param name="isDifference">The values are anomalies, errors or running totals, to which no range applies.</param>
internal sealed class ValueJudge(string? standardName, string? units, bool isDifference)
{
    /// <summary>Null when nothing is known of the quantity in these units.</summary>
    public PlausibleRange? Range { get; } = isDifference ? null : PlausibleRange.For(standardName, units);

    public bool IsPositiveOnAverage => !isDifference && PlausibleRange.IsPositiveOnAverage(standardName);

    /// <summary>The stored numbers that a watch has seen, and that must be fill values.</summary>
    public IReadOnlyList<double> UndeclaredFills(ValueWatch watch, Linear fromStored) =>
        watch.UndeclaredFills(Range is null ? null : stored => Range.Contains(fromStored.Apply(stored)));

    public string? Doubt(double least, double most) => Range?.Judge(least, most, units!);
}
