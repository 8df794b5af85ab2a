using System.Numerics;
using System.Runtime.InteropServices;

namespace MipKit.Checking.Data;

/// <summary>Counts and extremes of some stored numbers. Valid are those that are finite and not missing.</summary>
internal readonly record struct Tally(
    long Valid,
    double Least,
    double Most,
    double Sum,
    long NaN = 0,
    long Infinite = 0,
    long Unread = 0
)
{
    /// <summary>How many are exactly zero.</summary>
    public long Zeros { get; init; }

    /// <summary>The least magnitude of those that are not zero.</summary>
    public double NearestZero { get; init; } = double.PositiveInfinity;

    /// <summary>The sum of its blocks' <see cref="BlockDigest"/>s.</summary>
    public ulong Print { get; init; }

    public static Tally Empty { get; } = new(0, double.PositiveInfinity, double.NegativeInfinity, 0);

    public static Tally operator +(Tally a, Tally b) =>
        new(
            a.Valid + b.Valid,
            Math.Min(a.Least, b.Least),
            Math.Max(a.Most, b.Most),
            a.Sum + b.Sum,
            a.NaN + b.NaN,
            a.Infinite + b.Infinite,
            a.Unread + b.Unread
        )
        {
            Zeros = a.Zeros + b.Zeros,
            NearestZero = Math.Min(a.NearestZero, b.NearestZero),
            Print = unchecked(a.Print + b.Print),
        };

    /// <summary>Takes one pass over a block, which is short enough for floats to count and sum it.</summary>
    public static Tally Of<T>(ReadOnlySpan<T> block, ReadOnlySpan<T> markers)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadOnlySpan<Vector<T>> vectors = MemoryMarshal.Cast<T, Vector<T>>(block);
        Vector<T> top = new(T.PositiveInfinity);
        Vector<T> bottom = new(T.NegativeInfinity);
        Vector<T> low = top;
        Vector<T> high = bottom;
        Vector<T> sum = default;
        Vector<T> count = default;
        Vector<T> allFinite = Vector<T>.AllBitsSet;
        foreach (Vector<T> values in vectors)
        {
            Vector<T> isValid = Vector.LessThan(Vector.Abs(values), top);
            allFinite &= isValid;
            foreach (T marker in markers)
            {
                isValid = Vector.AndNot(isValid, Vector.Equals(values, new Vector<T>(marker)));
            }

            count += Vector<T>.One & isValid;
            sum += values & isValid;
            low = Vector.MinNative(low, Vector.ConditionalSelect(isValid, values, top));
            high = Vector.MaxNative(high, Vector.ConditionalSelect(isValid, values, bottom));
        }

        Tally tally = Empty with
        {
            Valid = long.CreateTruncating(Vector.Sum(count)),
            Sum = double.CreateTruncating(Vector.Sum(sum)),
        };
        for (int lane = 0; lane < Vector<T>.Count; lane++)
        {
            tally = tally with
            {
                Least = Math.Min(tally.Least, double.CreateTruncating(low[lane])),
                Most = Math.Max(tally.Most, double.CreateTruncating(high[lane])),
            };
        }

        int done = vectors.Length * Vector<T>.Count;
        foreach (T value in block[done..])
        {
            double number = double.CreateTruncating(value);
            tally += T.IsFinite(value) && !markers.Contains(value) ? new(1, number, number, number) : Empty;
        }

        (int nan, int infinite) = (0, 0);
        foreach (T value in Vector.AllWhereAllBitsSet(allFinite) ? block[done..] : block)
        {
            nan += T.IsNaN(value) ? 1 : 0;
            infinite += T.IsInfinity(value) && !markers.Contains(value) ? 1 : 0;
        }

        (long zeros, double nearest) =
            tally.Least <= 0 && tally.Most >= 0
                ? CountZeros(block)
                : (0, Math.Min(Math.Abs(tally.Least), Math.Abs(tally.Most)));
        return tally with
        {
            NaN = nan,
            Infinite = infinite,
            Zeros = markers.Contains(T.Zero) ? 0 : zeros,
            NearestZero = nearest > Math.Max(tally.Most, -tally.Least) ? double.PositiveInfinity : nearest,
        };
    }

    private static (long Zeros, double Nearest) CountZeros<T>(ReadOnlySpan<T> block)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadOnlySpan<Vector<T>> vectors = MemoryMarshal.Cast<T, Vector<T>>(block);
        Vector<T> top = new(T.PositiveInfinity);
        (Vector<T> count, Vector<T> low) = (default, top);
        foreach (Vector<T> values in vectors)
        {
            Vector<T> size = Vector.Abs(values);
            count += Vector<T>.One & Vector.Equals(values, Vector<T>.Zero);
            low = Vector.MinNative(low, Vector.ConditionalSelect(Vector.GreaterThan(size, Vector<T>.Zero), size, top));
        }

        (long zeros, T nearest) = (long.CreateTruncating(Vector.Sum(count)), T.PositiveInfinity);
        for (int lane = 0; lane < Vector<T>.Count; lane++)
        {
            nearest = T.MinNative(nearest, low[lane]);
        }

        foreach (T value in block[(vectors.Length * Vector<T>.Count)..])
        {
            zeros += T.IsZero(value) ? 1 : 0;
            nearest = T.IsZero(value) ? nearest : T.MinNumber(nearest, T.Abs(value));
        }

        return (zeros, double.CreateTruncating(nearest));
    }
}
