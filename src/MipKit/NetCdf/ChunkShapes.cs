namespace MipKit.NetCdf;

internal static class ChunkShapes
{
    /// <summary>Large enough for object stores and for deflate, and small enough to read one map quickly.</summary>
    public const int TargetBytes = 4 << 20;

    /// <summary>
    /// Whole rows, maps and steps, as many as fit the target. The axis that is cut is cut evenly, since edge chunks are
    /// stored in full.
    /// </summary>
    public static long[] For(IReadOnlyList<long> shape, int valueSize, long targetBytes = TargetBytes)
    {
        long[] chunk = new long[shape.Count];
        long room = targetBytes / valueSize;
        for (int axis = shape.Count - 1; axis >= 0; axis--)
        {
            long length = Math.Max(shape[axis], 1);
            long pieces = length <= room + (room / 4) ? 1 : (length + room - 1) / room;
            chunk[axis] = (length + pieces - 1) / pieces;
            room = pieces > 1 ? 1 : Math.Max(1, room / chunk[axis]);
        }

        return chunk;
    }
}
