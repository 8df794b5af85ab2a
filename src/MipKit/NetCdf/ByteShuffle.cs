using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MipKit.NetCdf;

/// <summary>HDF5's shuffle filter, which stores every value's first byte, then every second byte, and so on; and byte swapping.</summary>
internal static class ByteShuffle
{
    private const int Lanes = 16;

    public static void Shuffle(ReadOnlySpan<byte> values, Span<byte> planes, int size)
    {
        int count = values.Length / size, done = size == 4 && BitConverter.IsLittleEndian ? ShuffleWords(values, planes, count) : 0;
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
        int done = !BitConverter.IsLittleEndian ? 0 : size switch
        {
            8 => UnshuffleLongs(planes, values, count),
            4 => UnshuffleWords(planes, values, count),
            2 => UnshufflePairs(planes, values, count),
            _ => 0,
        };
        for (int plane = 0; plane < size && done < count; plane++)
        {
            ReadOnlySpan<byte> source = planes.Slice(plane * count, count);
            for (int index = done; index < source.Length; index++)
            {
                values[unchecked((index * size) + plane)] = source[index];
            }
        }

        planes[(count * size)..].CopyTo(values[(count * size)..]);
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
        Span<Vector128<byte>> p0 = Plane(planes, 0, count), p1 = Plane(planes, 1, count), p2 = Plane(planes, 2, count), p3 = Plane(planes, 3, count);
        for (int block = 0; block < p0.Length; block++)
        {
            ReadOnlySpan<Vector128<uint>> four = words.Slice(unchecked(block * 4), 4);
            Vector128<ushort> lowA = Vector128.Narrow(four[0], four[1]), lowB = Vector128.Narrow(four[2], four[3]);
            Vector128<ushort> highA = Vector128.Narrow(four[0] >> 16, four[1] >> 16), highB = Vector128.Narrow(four[2] >> 16, four[3] >> 16);
            p0[block] = Vector128.Narrow(lowA, lowB);
            p1[block] = Vector128.Narrow(lowA >> 8, lowB >> 8);
            p2[block] = Vector128.Narrow(highA, highB);
            p3[block] = Vector128.Narrow(highA >> 8, highB >> 8);
        }

        return p0.Length * Lanes;
    }

    private static int UnshuffleWords(ReadOnlySpan<byte> planes, Span<byte> values, int count)
    {
        Span<Vector128<uint>> words = MemoryMarshal.Cast<byte, Vector128<uint>>(values);
        ReadOnlySpan<Vector128<byte>> p0 = Plane(planes, 0, count), p1 = Plane(planes, 1, count), p2 = Plane(planes, 2, count), p3 = Plane(planes, 3, count);
        for (int block = 0; block < p0.Length; block++)
        {
            (Vector128<ushort> lowA, Vector128<ushort> lowB) = Interleave(p0[block], p1[block]);
            (Vector128<ushort> highA, Vector128<ushort> highB) = Interleave(p2[block], p3[block]);
            Span<Vector128<uint>> four = words.Slice(unchecked(block * 4), 4);
            four[0] = Vector128.WidenLower(lowA) | (Vector128.WidenLower(highA) << 16);
            four[1] = Vector128.WidenUpper(lowA) | (Vector128.WidenUpper(highA) << 16);
            four[2] = Vector128.WidenLower(lowB) | (Vector128.WidenLower(highB) << 16);
            four[3] = Vector128.WidenUpper(lowB) | (Vector128.WidenUpper(highB) << 16);
        }

        return p0.Length * Lanes;
    }

    private static unsafe int UnshuffleLongs(ReadOnlySpan<byte> planes, Span<byte> values, int count)
    {
        Span<ulong> longs = MemoryMarshal.Cast<byte, ulong>(values)[..count];
        fixed (byte* first = planes)
        {
            unchecked
            {
                for (nint index = 0, step = count; index < longs.Length; index++)
                {
                    byte* low = first + index, high = low + (4 * step);
                    longs[(int)index] = low[0] | ((ulong)low[step] << 8) | ((ulong)low[2 * step] << 16) | ((ulong)low[3 * step] << 24)
                        | ((ulong)high[0] << 32) | ((ulong)high[step] << 40) | ((ulong)high[2 * step] << 48) | ((ulong)high[3 * step] << 56);
                }
            }
        }

        return count;
    }

    private static int UnshufflePairs(ReadOnlySpan<byte> planes, Span<byte> values, int count)
    {
        Span<Vector128<ushort>> pairs = MemoryMarshal.Cast<byte, Vector128<ushort>>(values);
        ReadOnlySpan<Vector128<byte>> low = Plane(planes, 0, count), high = Plane(planes, 1, count);
        for (int block = 0; block < low.Length; block++)
        {
            (pairs[2 * block], pairs[(2 * block) + 1]) = Interleave(low[block], high[block]);
        }

        return low.Length * Lanes;
    }

    private static (Vector128<ushort>, Vector128<ushort>) Interleave(Vector128<byte> low, Vector128<byte> high) =>
        (Vector128.WidenLower(low) | (Vector128.WidenLower(high) << 8), Vector128.WidenUpper(low) | (Vector128.WidenUpper(high) << 8));

    private static Span<Vector128<byte>> Plane(Span<byte> planes, int plane, int count) => MemoryMarshal.Cast<byte, Vector128<byte>>(planes.Slice(plane * count, count));

    private static ReadOnlySpan<Vector128<byte>> Plane(ReadOnlySpan<byte> planes, int plane, int count) => MemoryMarshal.Cast<byte, Vector128<byte>>(planes.Slice(plane * count, count));
}
