namespace MipKit.NetCdf;

/// <summary>
/// Reads a chunked variable, decompressing on the calling thread. It keeps no cache: each read decodes
/// every chunk that it touches, so callers should ask for whole chunks.
/// </summary>
internal sealed unsafe class ChunkedReader(string path, NcVariable variable, Hdf5Dataset dataset, ISlabReader library)
    : ISlabReader
{
    private const long LargestChunkBytes = 1 << 29,
        LargestKeptBytes = 1 << 26;

    // Buffers that belonged to each reader would pile up over thousands of small files.
    [ThreadStatic]
    private static ChunkDecoder? idle;

    private readonly long[] chunk = [.. variable.Storage.Chunks!];
    private readonly int size = variable.Type.Size();
    private readonly PlainChunks? plain = PlainChunks.Of(path, variable, dataset);
    private long chunksDecoded;

    public long ChunksDecoded => Interlocked.Read(ref chunksDecoded);

    public static bool CanRead(Hdf5Dataset dataset, NcVariable variable) =>
        Hdf5.ReadChunk != null
        && variable.Storage.Chunks is { } chunks
        && dataset.Filters.All(Enum.IsDefined)
        && dataset.FiltersEveryChunk
        && chunks.Aggregate((double)dataset.ValueSize, (bytes, length) => bytes * length)
            is > 0
                and <= LargestChunkBytes;

    public void Read(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values)
    {
        int rank = chunk.Length;
        long[] targetStrides = Boxes.Strides(count, size);
        long[] chunkStrides = Boxes.Strides(chunk, size);
        long[] touched = new long[rank];
        long[] index = new long[rank];
        long[] origin = new long[rank];
        long[] inChunk = new long[rank];
        long[] inTarget = new long[rank];
        long[] overlap = new long[rank];
        for (int axis = 0; axis < rank; axis++)
        {
            touched[axis] = ((start[axis] + count[axis] - 1) / chunk[axis]) - (start[axis] / chunk[axis]) + 1;
        }

        ChunkDecoder decoder = idle ?? new();
        for (bool more = Boxes.Length(count) > 0; more; more = Boxes.Advance(index, touched))
        {
            for (int axis = 0; axis < rank; axis++)
            {
                origin[axis] = ((start[axis] / chunk[axis]) + index[axis]) * chunk[axis];
                long from = Math.Max(origin[axis], start[axis]);
                (inChunk[axis], inTarget[axis]) = (from - origin[axis], from - start[axis]);
                overlap[axis] = Math.Min(origin[axis] + chunk[axis], start[axis] + count[axis]) - from;
            }

            Span<byte> target = values[(int)Boxes.Offset(inTarget, targetStrides)..];
            if (plain is not null && TryReadPlain(origin, inChunk, overlap, target, targetStrides, decoder.Input))
            {
                continue;
            }

            if (dataset.TryReadChunk(origin, decoder.Input, out Span<byte> stored, out uint skipped))
            {
                Boxes.Copy(
                    Decode(decoder, stored, skipped, origin)[(int)Boxes.Offset(inChunk, chunkStrides)..],
                    chunkStrides,
                    target,
                    targetStrides,
                    overlap,
                    size
                );
            }
            else
            {
                // netCDF-C gives the fill value for a chunk that was never written, and an error for a damaged index.
                Span<byte> filled = decoder.Input.Take((int)Boxes.Length(overlap) * size);
                library.Read([.. origin.Zip(inChunk, (first, within) => first + within)], overlap, filled);
                Boxes.Copy(filled, Boxes.Strides(overlap, size), target, targetStrides, overlap, size);
            }
        }

        idle = Boxes.Length(chunk) * size <= LargestKeptBytes ? decoder : null;
    }

    public void Dispose()
    {
        plain?.Dispose();
        dataset.Dispose();
        library.Dispose();
    }

    private bool TryReadPlain(
        long[] origin,
        long[] start,
        long[] count,
        Span<byte> target,
        long[] targetStrides,
        ScratchBuffer buffer
    )
    {
        long[] strides = Boxes.Strides(count, size);
        if (Enumerable.Range(0, count.Length).All(axis => count[axis] == 1 || strides[axis] == targetStrides[axis]))
        {
            return plain!.TryRead(origin, start, count, target);
        }

        Span<byte> part = buffer.Take((int)Boxes.Length(count) * size);
        bool isRead = plain!.TryRead(origin, start, count, part);
        Boxes.Copy(part, strides, target, targetStrides, count, size);
        return isRead;
    }

    private Span<byte> Decode(ChunkDecoder decoder, Span<byte> stored, uint skipped, long[] origin)
    {
        Interlocked.Increment(ref chunksDecoded);
        try
        {
            Span<byte> values = decoder.Decode(stored, dataset.Filters, skipped, size, (int)Boxes.Length(chunk) * size);
            if (dataset.IsBigEndian == BitConverter.IsLittleEndian)
            {
                ByteShuffle.ReverseEndianness(values, size);
            }

            return values;
        }
        catch (InvalidDataException error)
        {
            throw new NetCdfException(
                path,
                FileFault.Damaged,
                $"the chunk of '{variable.Name}' at [{string.Join(", ", origin)}] is damaged. "
                    + $"{error.Message} Copy or make the file again.",
                error
            );
        }
    }
}
