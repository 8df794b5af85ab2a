using System.Numerics;
using System.Runtime.InteropServices;

namespace MipKit.Checking.Data;

/// <summary>Counts and extremes of some stored numbers. Those that are neither missing nor NaN nor infinite are valid.</summary>
internal readonly record struct Tally(long Valid, double Least, double Most, double Sum, long NaN = 0, long Infinite = 0, long Unread = 0)
{
    public static Tally Empty { get; } = new(0, double.PositiveInfinity, double.NegativeInfinity, 0);

    public static Tally operator +(Tally a, Tally b) =>
        new(a.Valid + b.Valid, Math.Min(a.Least, b.Least), Math.Max(a.Most, b.Most), a.Sum + b.Sum, a.NaN + b.NaN, a.Infinite + b.Infinite, a.Unread + b.Unread);

    /// <summary>Takes one pass over a block, and leaves NaN wherever a number is not valid.</summary>
    public static Tally Of(Span<double> block, ReadOnlySpan<double> markers)
    {
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(block);
        Vector<double> infinity = new(double.PositiveInfinity), low = infinity, high = -infinity, sum = default;
        Vector<long> lessInvalid = default, lessNaN = default, lessInfinite = default;
        foreach (ref Vector<double> vector in vectors)
        {
            Vector<double> values = vector;
            Vector<long> isMissing = default, isNaN = ~Vector.Equals(values, values);
            foreach (double marker in markers)
            {
                isMissing |= Vector.Equals(values, new Vector<double>(marker));
            }

            Vector<long> isInfinite = Vector.AndNot(Vector.Equals(Vector.Abs(values), infinity), isMissing), isInvalid = isMissing | isNaN | isInfinite;
            (lessInvalid, lessNaN, lessInfinite) = (lessInvalid + isInvalid, lessNaN + isNaN, lessInfinite + isInfinite);
            sum += Vector.AndNot(values, Vector.AsVectorDouble(isInvalid));
            vector = values |= Vector.AsVectorDouble(isInvalid);
            low = Vector.ConditionalSelect(Vector.LessThan(values, low), values, low);
            high = Vector.ConditionalSelect(Vector.GreaterThan(values, high), values, high);
        }

        int done = vectors.Length * Vector<double>.Count;
        Tally tally = Empty with { Valid = done + Vector.Sum(lessInvalid), Sum = Vector.Sum(sum), NaN = -Vector.Sum(lessNaN), Infinite = -Vector.Sum(lessInfinite) };
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            tally = tally with { Least = Math.Min(tally.Least, low[lane]), Most = Math.Max(tally.Most, high[lane]) };
        }

        foreach (ref double value in block[done..])
        {
            bool isMissing = markers.Contains(value);
            tally += isMissing ? Empty : double.IsNaN(value) ? Empty with { NaN = 1 } : double.IsInfinity(value) ? Empty with { Infinite = 1 } : new(1, value, value, value);
            value = isMissing || double.IsInfinity(value) ? double.NaN : value;
        }

        return tally;
    }
}
