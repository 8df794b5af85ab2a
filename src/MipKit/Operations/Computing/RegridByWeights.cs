using MipKit.Fields;

namespace MipKit.Operations;

/// <summary>
/// Regrids between any two grids, whose cells the weights count in the order in which they are stored.
/// </summary>
internal sealed class RegridByWeights : Regrid
{
    private readonly SparseWeights weights;
    private readonly double leastCoverage;

    public RegridByWeights(
        ComputedValues values,
        string[] from,
        ValueAxis[] to,
        SparseWeights weights,
        double leastCoverage
    )
        : base(values, from, [.. to.Select(axis => axis with { Grain = axis.Length })])
    {
        (this.weights, this.leastCoverage) = (weights, leastCoverage);
        double cells = from.Aggregate(1.0, (product, name) => product * values.Axis(name).Length);
        Spread *= Math.Max(1, cells / weights.TargetCount);
    }

    protected override void FillMap(Slab slab, ValueReader reader, Span<double> target)
    {
        Slab whole = slab.WithWhole(From.Select(Values.Axis));
        using Lent map = new(whole.Length(From));
        Values.Fill(whole, reader, map.Memory, From);
        Stretch columns = slab[To[^1].Name];
        int firstRow = To.Length > 1 ? slab[To[0].Name].Start : 0;
        for (int row = firstRow; !target.IsEmpty; row++, target = target[columns.Count..])
        {
            FillRow(map.Span, (row * To[^1].Length) + columns.Start, target[..columns.Count]);
        }
    }

    protected override void Describe(Fingerprint print)
    {
        weights.AddTo(print);
        print.Add(leastCoverage);
    }

    private void FillRow(ReadOnlySpan<double> map, int firstCell, Span<double> line)
    {
        for (int at = 0; at < line.Length; at++)
        {
            ReadOnlySpan<int> sources = weights.SourcesOf(firstCell + at);
            ReadOnlySpan<double> shares = weights.WeightsOf(firstCell + at);
            (double sum, double covered) = (0, 0);
            for (int link = 0; link < sources.Length; link++)
            {
                double value = map[sources[link]];
                if (!double.IsNaN(value))
                {
                    sum += shares[link] * value;
                    covered += shares[link];
                }
            }

            line[at] = SparseWeights.Mean(sum, covered, leastCoverage);
        }
    }
}
