using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MipKit.Operations;

/// <summary>Arithmetic on two vectors. As a struct it is compiled into the loop that applies it.</summary>
internal interface ILaneFunction
{
    Vector<double> Apply(Vector<double> left, Vector<double> right);
}

/// <summary>Applies arithmetic to arrays, in vectors. An array's last values get the same instructions.</summary>
internal static class Lanes
{
    /// <summary>Replaces each value on the left by the function of it and the one on the right.</summary>
    public static void Apply<T>(T function, Span<double> left, ReadOnlySpan<double> right)
        where T : struct, ILaneFunction
    {
        Span<Vector<double>> results = MemoryMarshal.Cast<double, Vector<double>>(left);
        ReadOnlySpan<Vector<double>> others = MemoryMarshal.Cast<double, Vector<double>>(right)[..results.Length];
        for (int at = 0; at < results.Length; at = unchecked(at + 1))
        {
            results[at] = function.Apply(results[at], others[at]);
        }

        for (int at = results.Length * Vector<double>.Count; at < left.Length; at++)
        {
            left[at] = function.Apply(new(left[at]), new(right[at]))[0];
        }
    }

    /// <summary>All bits are set where a value is present.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Present(Vector<double> values) => Vector.Equals<double>(values, values);

    /// <summary>
    /// Adds the values that are present, times a factor, to the sums, and a weight to what covers them.
    /// </summary>
    public static void AddPresent(
        Span<double> sums,
        Span<double> covered,
        ReadOnlySpan<double> values,
        double factor,
        double weight
    )
    {
        Span<Vector<double>> sumLanes = MemoryMarshal.Cast<double, Vector<double>>(sums);
        Span<Vector<double>> coveredLanes = MemoryMarshal.Cast<double, Vector<double>>(covered)[..sumLanes.Length];
        ReadOnlySpan<Vector<double>> lanes = MemoryMarshal.Cast<double, Vector<double>>(values)[..sumLanes.Length];
        (Vector<double> factors, Vector<double> weights) = (new(factor), new(weight));
        for (int at = 0; at < sumLanes.Length; at = unchecked(at + 1))
        {
            Vector<double> value = lanes[at];
            Vector<double> present = Present(value);
            sumLanes[at] += (value * factors) & present;
            coveredLanes[at] += weights & present;
        }

        for (int at = sumLanes.Length * Vector<double>.Count; at < sums.Length; at++)
        {
            if (!double.IsNaN(values[at]))
            {
                sums[at] += values[at] * factor;
                covered[at] += weight;
            }
        }
    }

    /// <summary>The left plus so many times the right.</summary>
    internal readonly struct AddScaled(double factor) : ILaneFunction
    {
        private readonly Vector<double> factors = new(factor);

        public Vector<double> Apply(Vector<double> left, Vector<double> right) => left + (right * factors);
    }

    /// <summary>The left plus a weight, where the right is present.</summary>
    internal readonly struct AddWherePresent(double weight) : ILaneFunction
    {
        private readonly Vector<double> weights = new(weight);

        public Vector<double> Apply(Vector<double> left, Vector<double> right) => left + (weights & Present(right));
    }

    /// <summary>The lesser or the greater of two values, or the one that is present.</summary>
    internal readonly struct Extreme(bool isGreatest) : ILaneFunction
    {
        public Vector<double> Apply(Vector<double> left, Vector<double> right) =>
            isGreatest ? Vector.MaxNumber(left, right) : Vector.MinNumber(left, right);
    }
}
