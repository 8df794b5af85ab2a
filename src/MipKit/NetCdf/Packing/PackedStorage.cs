namespace MipKit.NetCdf.Packing;

/// <summary>
/// The chunks that CMIP7's layout asks for: one for time, one for its bounds, and large ones for the field.
/// </summary>
internal static class PackedStorage
{
    public const string Time = "time";

    /// <summary>The bounds of time, or its climatology bounds.</summary>
    public static NcVariable? TimeBounds(NcHeader header) =>
        header.Variable(Time)?.Attributes is { } time
            ? header.Variable(time.Text("bounds") ?? time.Text("climatology"))
            : null;

    /// <summary>One for a contiguous variable.</summary>
    public static long ChunkCount(NcVariable variable) =>
        variable.Storage.Chunks is { } chunk ? Count(variable.Shape, chunk) : 1;

    /// <summary>It is in one piece, or one more step would take a chunk to 4 MiB.</summary>
    public static bool HasLargeChunks(NcVariable variable) =>
        ChunkCount(variable) <= 1 || IsLarge(variable.Storage.Chunks!, variable.Type.Size());

    /// <summary>As <see cref="ChunkShapes.For"/>, but never too small.</summary>
    public static long[] ChunksFor(IReadOnlyList<long> shape, int valueSize) =>
        Enlarged([.. ChunkShapes.For(shape, valueSize)], shape, valueSize, stepsAtOnce: 1);

    /// <summary>How a variable is stored in a repacked copy. Its chunks keep their shape where they may.</summary>
    /// <param name="field">The variable that needs large chunks, if one does.</param>
    public static NcStorage Of(NcVariable variable, NcHeader header, string? field)
    {
        (NcStorage storage, int size) = (variable.Storage, variable.Type.Size());
        long[] shape = [.. variable.Shape.Select(length => Math.Max(length, 1))];
        bool canGrow = variable.Dimensions.Any(dimension => dimension.IsUnlimited);
        bool isSmall = storage.Chunks is null && variable.Length <= ChunkShapes.TargetBytes / Math.Max(size, 1);
        if (!canGrow && (isSmall || !variable.Type.IsNumeric()))
        {
            return NcStorage.Contiguous;
        }

        if (variable.Name == Time || variable == TimeBounds(header))
        {
            return storage.Chunks is not null && ChunkCount(variable) <= 1 ? storage : Rechunked(storage, shape);
        }

        if (storage.Chunks is not { } chunk)
        {
            return Rechunked(storage with { DeflateLevel = 1 }, ChunksFor(shape, size));
        }

        // A new chunk is made of whole old ones, so that each is inflated once.
        long[] old = [.. chunk.Zip(shape, Math.Min)];
        return variable.Name == field && !HasLargeChunks(variable)
            ? Rechunked(storage, Enlarged(old, shape, size, stepsAtOnce: old[0]))
            : storage;
    }

    private static NcStorage Rechunked(NcStorage storage, long[] chunk) =>
        storage with
        {
            Chunks = chunk,
            Shuffle = storage.DeflateLevel > 0,
        };

    private static long Count(IReadOnlyList<long> shape, IReadOnlyList<long> chunk) =>
        Boxes.Length([.. shape.Zip(chunk, (length, size) => (length + size - 1) / size)]);

    private static bool IsLarge(IReadOnlyList<long> chunk, int valueSize)
    {
        long bytes = Boxes.Length([.. chunk]) * valueSize;
        long stepBytes = chunk.Count > 1 ? bytes / chunk[0] : 0;
        return bytes + stepBytes >= ChunkShapes.TargetBytes;
    }

    /// <summary>Grows a chunk to whole rows, then to whole maps, and then along its first axis.</summary>
    private static long[] Enlarged(long[] chunk, IReadOnlyList<long> shape, int valueSize, long stepsAtOnce)
    {
        static long Multiples(long wanted, long each) => (wanted + each - 1) / each;
        for (int axis = chunk.Length - 1; axis >= 0 && !IsLarge(chunk, valueSize); axis--)
        {
            long bytes = Boxes.Length(chunk) * valueSize;
            long length =
                axis > 0
                    ? chunk[axis] * Multiples(ChunkShapes.TargetBytes, bytes)
                    : stepsAtOnce * Multiples(ChunkShapes.TargetBytes / (bytes / chunk[0]), stepsAtOnce);
            chunk[axis] = Math.Min(length, Math.Max(shape[axis], 1));
        }

        return chunk;
    }
}
