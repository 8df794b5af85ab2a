namespace MipKit.NetCdf;

/// <summary>Index arithmetic for boxes of row-major arrays.</summary>
internal static class Boxes
{
    public static long Length(ReadOnlySpan<long> shape)
    {
        long product = 1;
        foreach (long length in shape)
        {
            product *= length;
        }

        return product;
    }

    /// <summary>The distance between neighbours along each axis, for values of <paramref name="size"/> units.</summary>
    public static long[] Strides(ReadOnlySpan<long> shape, long size = 1)
    {
        long[] strides = new long[shape.Length];
        for (int axis = shape.Length - 1; axis >= 0; axis--)
        {
            strides[axis] = size;
            size *= shape[axis];
        }

        return strides;
    }

    public static long Offset(ReadOnlySpan<long> index, ReadOnlySpan<long> strides)
    {
        long offset = 0;
        for (int axis = 0; axis < index.Length; axis++)
        {
            offset += index[axis] * strides[axis];
        }

        return offset;
    }

    /// <summary>Steps an index to the next in row-major order; false after the last.</summary>
    public static bool Advance(Span<long> index, ReadOnlySpan<long> shape)
    {
        for (int axis = index.Length - 1; axis >= 0; axis--)
        {
            if (++index[axis] < shape[axis])
            {
                return true;
            }

            index[axis] = 0;
        }

        return false;
    }

    /// <summary>Cuts an array into boxes of one size, in row-major order. Those at the edges are smaller.</summary>
    public static IEnumerable<(long[] Start, long[] Count)> Tiles(IReadOnlyList<long> shape, IReadOnlyList<long> tile)
    {
        long[] tiles = [.. shape.Select((length, axis) => (length + tile[axis] - 1) / tile[axis])];
        long[] index = new long[tiles.Length];
        for (bool more = Length(tiles) > 0; more; more = Advance(index, tiles))
        {
            long[] start = [.. index.Select((at, axis) => at * tile[axis])];
            yield return (start, [.. start.Select((from, axis) => Math.Min(tile[axis], shape[axis] - from))]);
        }
    }

    /// <summary>Copies a box between two arrays, each from the box's first byte, with strides in bytes.</summary>
    public static void Copy(
        ReadOnlySpan<byte> source,
        ReadOnlySpan<long> sourceStrides,
        Span<byte> target,
        ReadOnlySpan<long> targetStrides,
        ReadOnlySpan<long> count,
        int size
    )
    {
        int outer = count.Length;
        long run = size;
        while (
            outer > 0 && (count[outer - 1] == 1 || (sourceStrides[outer - 1] == run && targetStrides[outer - 1] == run))
        )
        {
            run *= count[--outer];
        }

        Span<long> index = stackalloc long[outer];
        do
        {
            source
                .Slice((int)Offset(index, sourceStrides), (int)run)
                .CopyTo(target[(int)Offset(index, targetStrides)..]);
        } while (Advance(index, count));
    }
}
