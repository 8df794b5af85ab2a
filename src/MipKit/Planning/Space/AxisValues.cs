using MipKit.Cf;
using MipKit.Operations;

namespace MipKit.Planning.Space;

/// <summary>A one-dimensional coordinate on its way from the input to the output.</summary>
/// <param name="Dimension">The input's dimension; null for a single value.</param>
/// <param name="Bounds">Two for each value, or null.</param>
internal sealed record AxisValues(string Name, string? Dimension, double[] Values, double[]? Bounds)
{
    /// <summary>For each value, its index in the input.</summary>
    public int[] Order { get; private init; } = [.. Enumerable.Range(0, Values.Length)];

    public bool IsInInputOrder => Order.Index().All(at => at.Item == at.Index);

    /// <summary>1 or -1 where the values only rise or only fall, else 0.</summary>
    public int Direction =>
        Values.Zip(Values.Skip(1), (a, b) => Math.Sign(b - a)).Distinct().ToList() switch
        {
            [] => 1,
            [var only] => only,
            _ => 0,
        };

    public static double[] TakePairs(double[] pairs, IEnumerable<int> indices) =>
        [.. indices.SelectMany(index => new[] { pairs[2 * index], pairs[(2 * index) + 1] })];

    public static double[] Swapped(double[] pairs) => [.. pairs.Select((_, index) => pairs[index ^ 1])];

    public AxisValues Take(IReadOnlyList<int> indices) =>
        this with
        {
            Values = [.. indices.Select(index => Values[index])],
            Bounds = Bounds is null ? null : TakePairs(Bounds, indices),
            Order = [.. indices.Select(index => Order[index])],
        };

    /// <summary>
    /// These values in place of those at the indices. A negative index is a level that the input lacks.
    /// </summary>
    public AxisValues TakeOrPad(IReadOnlyList<int> indices, double[] values) =>
        indices.All(index => index >= 0)
            ? Take(indices) with
            {
                Values = values,
            }
            : this with
            {
                Values = values,
                Bounds = null,
                Order = [.. indices.Select(index => index < 0 ? PadLevels.Absent : Order[index])],
            };

    public AxisValues Mapped(Linear map) =>
        map.IsIdentity
            ? this
            : this with
            {
                Values = [.. Values.Select(map.Apply)],
                Bounds = Bounds?.Select(map.Apply).ToArray(),
            };

    /// <summary>Rising for 1 and falling for -1, with each pair of bounds the same way round.</summary>
    public AxisValues Sorted(int direction)
    {
        AxisValues sorted = Take([.. Enumerable.Range(0, Values.Length).OrderBy(index => direction * Values[index])]);
        return sorted with
        {
            Bounds = sorted.Bounds?.Chunk(2).SelectMany(pair => pair.OrderBy(edge => direction * edge)).ToArray(),
        };
    }
}
