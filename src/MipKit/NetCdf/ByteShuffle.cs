using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MipKit.NetCdf;

/// <summary>HDF5's shuffle filter, which stores all first bytes, then all second bytes; and byte swapping.</summary>
internal static class ByteShuffle
{
    private const int Lanes = 16;

    public static void Shuffle(ReadOnlySpan<byte> values, Span<byte> planes, int size)
    {
        int count = values.Length / size;
        int done = !BitConverter.IsLittleEndian
            ? 0
            : size switch
            {
                8 => ShuffleLongs(values, planes, count),
                4 => ShuffleWords(values, planes, count),
                _ => 0,
            };
        for (int plane = 0; plane < size; plane++)
        {
            Span<byte> target = planes.Slice(plane * count, count);
            for (int index = done; index < target.Length; index++)
            {
                target[index] = values[unchecked((index * size) + plane)];
            }
        }

        values[(count * size)..].CopyTo(planes[(count * size)..]);
    }

    public static void Unshuffle(ReadOnlySpan<byte> planes, Span<byte> values, int size)
    {
        int count = planes.Length / size;
        int done =
            count < Lanes || !BitConverter.IsLittleEndian
                ? 0
                : size switch
                {
                    8 => UnshuffleLongs(planes, values, count),
                    4 => UnshuffleWords(planes, values, count),
                    2 => UnshufflePairs(planes, values, count),
                    _ => 0,
                };
        UnshuffleSingly(planes, values[..(count * size)], size, done);
        planes[(count * size)..].CopyTo(values[(count * size)..]);
    }

    /// <summary>Fills <paramref name="values"/> from one index on. The planes may hold more values than it.</summary>
    public static void UnshuffleSingly(ReadOnlySpan<byte> planes, Span<byte> values, int size, int first)
    {
        int count = planes.Length / size;
        for (int index = first; index < values.Length / size; index++)
        {
            Span<byte> value = values.Slice(index * size, size);
            for (int plane = 0; plane < value.Length; plane++)
            {
                value[plane] = planes[unchecked((plane * count) + index)];
            }
        }
    }

    // BinaryPrimitives' own vector path needs a byte shuffle, which a portable native build does in software.
    public static void ReverseEndianness(Span<byte> values, int size)
    {
        Span<Vector128<ushort>> vectors = MemoryMarshal.Cast<byte, Vector128<ushort>>(size > 1 ? values : []);
        foreach (ref Vector128<ushort> vector in vectors)
        {
            Vector128<uint> words = ((vector << 8) | (vector >> 8)).AsUInt32();
            Vector128<ulong> longs = (size >= 4 ? (words << 16) | (words >> 16) : words).AsUInt64();
            vector = (size == 8 ? (longs << 32) | (longs >> 32) : longs).AsUInt16();
        }

        for (int first = vectors.Length * Lanes; size > 1 && first + size <= values.Length; first += size)
        {
            values.Slice(first, size).Reverse();
        }
    }

    private static int ShuffleWords(ReadOnlySpan<byte> values, Span<byte> planes, int count)
    {
        ReadOnlySpan<Vector128<uint>> words = MemoryMarshal.Cast<byte, Vector128<uint>>(values);
        Span<Vector128<byte>> p0 = Plane(planes, 0, count);
        Span<Vector128<byte>> p1 = Plane(planes, 1, count);
        Span<Vector128<byte>> p2 = Plane(planes, 2, count);
        Span<Vector128<byte>> p3 = Plane(planes, 3, count);
        for (int block = 0; block < p0.Length; block++)
        {
            ReadOnlySpan<Vector128<uint>> four = words.Slice(unchecked(block * 4), 4);
            (p0[block], p1[block], p2[block], p3[block]) = Split(four[0], four[1], four[2], four[3]);
        }

        return p0.Length * Lanes;
    }

    private static int ShuffleLongs(ReadOnlySpan<byte> values, Span<byte> planes, int count)
    {
        ReadOnlySpan<Vector128<ulong>> longs = MemoryMarshal.Cast<byte, Vector128<ulong>>(values);
        for (int half = 0; half < 8; half += 4)
        {
            Span<Vector128<byte>> p0 = Plane(planes, half, count);
            Span<Vector128<byte>> p1 = Plane(planes, half + 1, count);
            Span<Vector128<byte>> p2 = Plane(planes, half + 2, count);
            Span<Vector128<byte>> p3 = Plane(planes, half + 3, count);
            for (int block = 0, bits = half * 8; block < p0.Length; block++)
            {
                ReadOnlySpan<Vector128<ulong>> eight = longs.Slice(unchecked(block * 8), 8);
                (p0[block], p1[block], p2[block], p3[block]) = Split(
                    Vector128.Narrow(eight[0] >> bits, eight[1] >> bits),
                    Vector128.Narrow(eight[2] >> bits, eight[3] >> bits),
                    Vector128.Narrow(eight[4] >> bits, eight[5] >> bits),
                    Vector128.Narrow(eight[6] >> bits, eight[7] >> bits)
                );
            }
        }

        return count / Lanes * Lanes;
    }

    private static int UnshuffleWords(ReadOnlySpan<byte> planes, Span<byte> values, int count)
    {
        Span<Vector128<uint>> words = MemoryMarshal.Cast<byte, Vector128<uint>>(values);
        ReadOnlySpan<Vector128<byte>> p0 = Plane(planes, 0, count);
        ReadOnlySpan<Vector128<byte>> p1 = Plane(planes, 1, count);
        ReadOnlySpan<Vector128<byte>> p2 = Plane(planes, 2, count);
        ReadOnlySpan<Vector128<byte>> p3 = Plane(planes, 3, count);
        for (int block = 0; block < p0.Length; block++)
        {
            Span<Vector128<uint>> four = words.Slice(unchecked(block * 4), 4);
            (four[0], four[1], four[2], four[3]) = Join(p0[block], p1[block], p2[block], p3[block]);
        }

        return p0.Length * Lanes;
    }

    private static int UnshuffleLongs(ReadOnlySpan<byte> planes, Span<byte> values, int count)
    {
        Span<Vector128<ulong>> longs = MemoryMarshal.Cast<byte, Vector128<ulong>>(values);
        ReadOnlySpan<Vector128<byte>> p0 = Plane(planes, 0, count);
        ReadOnlySpan<Vector128<byte>> p1 = Plane(planes, 1, count);
        ReadOnlySpan<Vector128<byte>> p2 = Plane(planes, 2, count);
        ReadOnlySpan<Vector128<byte>> p3 = Plane(planes, 3, count);
        ReadOnlySpan<Vector128<byte>> p4 = Plane(planes, 4, count);
        ReadOnlySpan<Vector128<byte>> p5 = Plane(planes, 5, count);
        ReadOnlySpan<Vector128<byte>> p6 = Plane(planes, 6, count);
        ReadOnlySpan<Vector128<byte>> p7 = Plane(planes, 7, count);
        for (int block = 0; block < p0.Length; block++)
        {
            var low = Join(p0[block], p1[block], p2[block], p3[block]);
            var high = Join(p4[block], p5[block], p6[block], p7[block]);
            Span<Vector128<ulong>> eight = longs.Slice(unchecked(block * 8), 8);
            (eight[0], eight[1]) = Interleave(low.A, high.A);
            (eight[2], eight[3]) = Interleave(low.B, high.B);
            (eight[4], eight[5]) = Interleave(low.C, high.C);
            (eight[6], eight[7]) = Interleave(low.D, high.D);
        }

        return p0.Length * Lanes;
    }

    private static int UnshufflePairs(ReadOnlySpan<byte> planes, Span<byte> values, int count)
    {
        Span<Vector128<ushort>> pairs = MemoryMarshal.Cast<byte, Vector128<ushort>>(values);
        ReadOnlySpan<Vector128<byte>> low = Plane(planes, 0, count);
        ReadOnlySpan<Vector128<byte>> high = Plane(planes, 1, count);
        for (int block = 0; block < low.Length; block++)
        {
            (pairs[2 * block], pairs[(2 * block) + 1]) = Interleave(low[block], high[block]);
        }

        return low.Length * Lanes;
    }

    /// <summary>Sixteen words as their first bytes, second bytes, and so on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<byte>, Vector128<byte>, Vector128<byte>, Vector128<byte>) Split(
        Vector128<uint> a,
        Vector128<uint> b,
        Vector128<uint> c,
        Vector128<uint> d
    )
    {
        Vector128<ushort> lowA = Vector128.Narrow(a, b);
        Vector128<ushort> lowB = Vector128.Narrow(c, d);
        Vector128<ushort> highA = Vector128.Narrow(a >> 16, b >> 16);
        Vector128<ushort> highB = Vector128.Narrow(c >> 16, d >> 16);
        return (
            Vector128.Narrow(lowA, lowB),
            Vector128.Narrow(lowA >> 8, lowB >> 8),
            Vector128.Narrow(highA, highB),
            Vector128.Narrow(highA >> 8, highB >> 8)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<uint> A, Vector128<uint> B, Vector128<uint> C, Vector128<uint> D) Join(
        Vector128<byte> first,
        Vector128<byte> second,
        Vector128<byte> third,
        Vector128<byte> fourth
    )
    {
        (Vector128<ushort> lowA, Vector128<ushort> lowB) = Interleave(first, second);
        (Vector128<ushort> highA, Vector128<ushort> highB) = Interleave(third, fourth);
        (Vector128<uint> a, Vector128<uint> b) = Interleave(lowA, highA);
        (Vector128<uint> c, Vector128<uint> d) = Interleave(lowB, highB);
        return (a, b, c, d);
    }

    // SSE2 does in one instruction what the portable form does in several.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<ushort>, Vector128<ushort>) Interleave(Vector128<byte> low, Vector128<byte> high) =>
        Sse2.IsSupported
            ? (Sse2.UnpackLow(low, high).AsUInt16(), Sse2.UnpackHigh(low, high).AsUInt16())
            : (
                Vector128.WidenLower(low) | (Vector128.WidenLower(high) << 8),
                Vector128.WidenUpper(low) | (Vector128.WidenUpper(high) << 8)
            );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<uint>, Vector128<uint>) Interleave(Vector128<ushort> low, Vector128<ushort> high) =>
        Sse2.IsSupported
            ? (Sse2.UnpackLow(low, high).AsUInt32(), Sse2.UnpackHigh(low, high).AsUInt32())
            : (
                Vector128.WidenLower(low) | (Vector128.WidenLower(high) << 16),
                Vector128.WidenUpper(low) | (Vector128.WidenUpper(high) << 16)
            );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<ulong>, Vector128<ulong>) Interleave(Vector128<uint> low, Vector128<uint> high) =>
        Sse2.IsSupported
            ? (Sse2.UnpackLow(low, high).AsUInt64(), Sse2.UnpackHigh(low, high).AsUInt64())
            : (
                Vector128.WidenLower(low) | (Vector128.WidenLower(high) << 32),
                Vector128.WidenUpper(low) | (Vector128.WidenUpper(high) << 32)
            );

    private static Span<Vector128<byte>> Plane(Span<byte> planes, int plane, int count) =>
        MemoryMarshal.Cast<byte, Vector128<byte>>(planes.Slice(plane * count, count));

    private static ReadOnlySpan<Vector128<byte>> Plane(ReadOnlySpan<byte> planes, int plane, int count) =>
        MemoryMarshal.Cast<byte, Vector128<byte>>(planes.Slice(plane * count, count));
}
