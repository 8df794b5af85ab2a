using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MipKit.Cf;

/// <summary>
/// Watches stored numbers stream by, for their range and for fill values that nobody declared.
/// One thread uses one watch; <see cref="Merge"/> joins them.
/// </summary>
internal sealed class ValueWatch(Linear packing)
{
    /// <summary>Beyond any quantity in SI units; the mass of the ocean is 1.4e21 kg.</summary>
    private const double Huge = 9e29;
    private const double HugeWhenAlone = 1e19;

    /// <summary>A usual fill of a smaller magnitude, such as 99, is often data.</summary>
    private const double UnlikelyAsData = 888;
    private const int MostSuspects = 64;

    private static readonly float[] UsualFills =
    [
        99,
        99.9f,
        99.99f,
        999,
        999.9f,
        999.99f,
        9999,
        9999.9f,
        9999.99f,
        99999,
        99999.9f,
        999999,
        9999999,
        888,
        8888,
        32767,
        32768,
        65535,
        2147483647,
        1e10f,
        1e15f,
        1e20f,
        9.99e20f,
        9.999e20f,
    ];

    private readonly Dictionary<double, long> suspects = [];

    /// <summary>The least value that does not look like a fill value; infinite until there is one.</summary>
    public double Least { get; private set; } = double.PositiveInfinity;

    public double Most { get; private set; } = double.NegativeInfinity;

    /// <summary>
    /// Values that are often used as fill values, with how often each was seen as the extreme of its block.
    /// </summary>
    public IReadOnlyDictionary<double, long> Suspects => suspects;

    /// <summary>Takes a block of stored numbers, NaN where missing.</summary>
    public void Observe(ReadOnlySpan<double> stored)
    {
        (double least, double most) = Extremes(stored);
        if (!TryObserve(least, most))
        {
            ObserveEach(stored);
        }
    }

    /// <summary>
    /// Takes a block by its extremes alone; false where one of them may be a fill value, and the whole block is needed.
    /// </summary>
    public bool TryObserve(double least, double most)
    {
        if (least <= most && (IsSuspect(least) || IsSuspect(most)))
        {
            return false;
        }

        (Least, Most) = (Math.Min(Least, least), Math.Max(Most, most));
        return true;
    }

    public void Merge(ValueWatch other)
    {
        (Least, Most) = (Math.Min(Least, other.Least), Math.Max(Most, other.Most));
        foreach ((double value, long count) in other.suspects)
        {
            suspects[value] = suspects.GetValueOrDefault(value) + count;
        }
    }

    /// <summary>
    /// The suspects that cannot be data. Where the quantity has a plausible range, they lie outside it, and either the
    /// other values lie inside or they stand far from those. Otherwise they stand far from the other values.
    /// </summary>
    /// <param name="isPlausible">Judges a stored number; null when nothing is known of the quantity.</param>
    public IReadOnlyList<double> UndeclaredFills(Func<double, bool>? isPlausible)
    {
        bool hasOthers = Least <= Most;
        double spread = Math.Max(Most - Least, Math.Max(Math.Abs(Least), Math.Abs(Most)));
        bool StandsApart(double value) =>
            hasOthers && Math.Max(Least - value, value - Most) > (value < 0 ? 1 : 4) * spread;
        bool IsHuge(double value) => Math.Abs(packing.Apply(value)) >= (hasOthers ? Huge : HugeWhenAlone);
        bool IsFill(double value)
        {
            if (isPlausible is null)
            {
                return IsHuge(value)
                    || (StandsApart(value) && (Math.Abs(value) >= UnlikelyAsData || spread > 0))
                    || (!hasOthers && value <= -UnlikelyAsData);
            }

            if (isPlausible(value))
            {
                return false;
            }

            return !hasOthers
                || StandsApart(value)
                || IsHuge(value)
                || (isPlausible(Least) && isPlausible(Most) && IsBeyondNeighbours(value));
        }

        return [.. suspects.Keys.Order().Where(IsFill)];
    }

    /// <summary>The least and most of a block, ignoring NaN; infinities the wrong way round when all are NaN.</summary>
    public static (double Least, double Most) Extremes(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Vector128<double>> vectors = MemoryMarshal.Cast<double, Vector128<double>>(
            values[..(values.Length / 4 * 4)]
        );
        Vector128<double> low = Vector128.Create(double.PositiveInfinity);
        Vector128<double> high = -low;
        Vector128<double> otherLow = low;
        Vector128<double> otherHigh = high;
        for (int index = 1; index < vectors.Length; index = unchecked(index + 2))
        {
            (Vector128<double> one, Vector128<double> other) = (vectors[unchecked(index - 1)], vectors[index]);
            (low, high, otherLow, otherHigh) = (
                Lesser(one, low),
                Greater(one, high),
                Lesser(other, otherLow),
                Greater(other, otherHigh)
            );
        }

        (low, high) = (Lesser(low, otherLow), Greater(high, otherHigh));
        (double least, double most) = (Math.Min(low[0], low[1]), Math.Max(high[0], high[1]));
        foreach (double value in values[(vectors.Length * 2)..])
        {
            (least, most) = (value < least ? value : least, value > most ? value : most);
        }

        return (least, most);
    }

    // Where the candidate is NaN, these keep what they had.
    private static Vector128<double> Lesser(Vector128<double> candidate, Vector128<double> had) =>
        Sse2.IsSupported
            ? Sse2.Min(candidate, had)
            : Vector128.ConditionalSelect(Vector128.LessThan(candidate, had), candidate, had);

    private static Vector128<double> Greater(Vector128<double> candidate, Vector128<double> had) =>
        Sse2.IsSupported
            ? Sse2.Max(candidate, had)
            : Vector128.ConditionalSelect(Vector128.GreaterThan(candidate, had), candidate, had);

    // A packed field's last code, such as 32767, lies right beside its neighbours.
    private bool IsBeyondNeighbours(double value) => Math.Max(Least - value, value - Most) > 0.05 * (Most - Least);

    private void ObserveEach(ReadOnlySpan<double> stored)
    {
        foreach (double value in stored)
        {
            if ((value >= Least && value <= Most) || double.IsNaN(value))
            {
                continue;
            }

            if (suspects.ContainsKey(value) || (suspects.Count < MostSuspects && IsSuspect(value)))
            {
                CollectionsMarshal.GetValueRefOrAddDefault(suspects, value, out _)++;
            }
            else
            {
                (Least, Most) = (Math.Min(Least, value), Math.Max(Most, value));
            }
        }
    }

    private bool IsSuspect(double stored) =>
        LooksLikeFill(stored) || (!packing.IsIdentity && LooksLikeFill(Math.Round(packing.Apply(stored), 2)));

    private static bool LooksLikeFill(double value) =>
        Math.Abs(value) >= 99 && (Math.Abs(value) >= Huge || UsualFills.AsSpan().Contains((float)Math.Abs(value)));
}
