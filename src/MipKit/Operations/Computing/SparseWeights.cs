using System.Numerics.Tensors;

namespace MipKit.Operations;

/// <summary>
/// For each target, the sources that go into it. Its weights add up to the share of it that they cover.
/// </summary>
internal sealed class SparseWeights
{
    private const double CoverageSlack = 1e-9;

    private readonly int[] starts;
    private readonly int[] sources;
    private readonly double[] weights;

    /// <summary>From links in any order. Those of one target keep theirs.</summary>
    public SparseWeights(int targetCount, IReadOnlyList<(int Target, int Source, double Weight)> links)
    {
        (starts, sources, weights) = (new int[targetCount + 1], new int[links.Count], new double[links.Count]);
        foreach ((int target, _, _) in links)
        {
            starts[target + 1]++;
        }

        for (int target = 0; target < targetCount; target++)
        {
            starts[target + 1] += starts[target];
        }

        int[] next = [.. starts];
        foreach ((int target, int source, double weight) in links)
        {
            (sources[next[target]], weights[next[target]]) = (source, weight);
            next[target]++;
        }
    }

    public int TargetCount => starts.Length - 1;

    public bool IsEmpty => sources.Length == 0;

    public ReadOnlySpan<int> SourcesOf(int target) => sources.AsSpan(starts[target]..starts[target + 1]);

    public ReadOnlySpan<double> WeightsOf(int target) => weights.AsSpan(starts[target]..starts[target + 1]);

    /// <summary>A weighted mean from its sums; missing unless enough is covered.</summary>
    public static double Mean(double sum, double covered, double leastCoverage) =>
        covered > 0 && covered >= leastCoverage - CoverageSlack ? sum / covered : double.NaN;

    /// <summary>The least source of some targets, and one more than the greatest; equal where they have none.</summary>
    public (int Start, int End) Reach(int firstTarget, int count)
    {
        ReadOnlySpan<int> all = sources.AsSpan(starts[firstTarget]..starts[firstTarget + count]);
        return all.IsEmpty ? (0, 0) : (TensorPrimitives.Min(all), TensorPrimitives.Max(all) + 1);
    }

    public void AddTo(Fingerprint print)
    {
        print.Add<int>(starts);
        print.Add<int>(sources);
        print.Add<double>(weights);
    }
}
