using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MipKit.NetCdf;

namespace MipKit.Cf;

/// <summary>Decodes and watches floats in one pass, where their extremes show that none needs masking.</summary>
internal static class PlainFloats
{
    /// <summary>False where the block must be decoded in full.</summary>
    public static bool TryDecode(ValueEncoding encoding, ValueWatch watch, ReadOnlySpan<byte> raw, Span<double> values)
    {
        if (!Sse2.IsSupported || encoding.Type != NcType.Float || encoding.HasValidRange)
        {
            return false;
        }

        (double least, double most) = Widen(MemoryMarshal.Cast<byte, float>(raw)[..values.Length], values);
        for (int index = 0; index < encoding.Missing.Count; index++)
        {
            if (encoding.Missing[index] >= least && encoding.Missing[index] <= most)
            {
                return false;
            }
        }

        return watch.TryObserve(least, most);
    }

    // Where its first operand is NaN, each of SSE's extremes keeps the second.
    private static (double Least, double Most) Widen(ReadOnlySpan<float> floats, Span<double> values)
    {
        ReadOnlySpan<Vector128<float>> source = MemoryMarshal.Cast<float, Vector128<float>>(floats);
        Span<Vector128<double>> target = MemoryMarshal.Cast<double, Vector128<double>>(values);
        Vector128<float> low = Vector128.Create(float.PositiveInfinity);
        Vector128<float> high = -low;
        for (int index = 0; index < source.Length; index = unchecked(index + 1))
        {
            Vector128<float> four = source[index];
            low = Sse.Min(four, low);
            high = Sse.Max(four, high);
            target[unchecked(2 * index)] = Vector128.WidenLower(four);
            target[unchecked((2 * index) + 1)] = Vector128.WidenUpper(four);
        }

        double least = Math.Min(Math.Min(low[0], low[1]), Math.Min(low[2], low[3]));
        double most = Math.Max(Math.Max(high[0], high[1]), Math.Max(high[2], high[3]));
        for (int index = source.Length * Vector128<float>.Count; index < floats.Length; index++)
        {
            double value = values[index] = floats[index];
            (least, most) = (value < least ? value : least, value > most ? value : most);
        }

        return (least, most);
    }
}
