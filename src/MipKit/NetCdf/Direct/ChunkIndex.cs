using static MipKit.NetCdf.Direct.ByteCursor;

namespace MipKit.NetCdf.Direct;

/// <summary>Gathers a whole variable through the version 1 B-tree (III.A.1) of its chunks.</summary>
internal sealed class ChunkIndex
{
    private const int NodePrefix = 24,
        MostEntries = 64,
        LargestChunkBytes = 1 << 26;

    private readonly Hdf5Bytes file;
    private readonly DataPlace stored;
    private readonly ChunkDecoder decoder;
    private readonly long[] shape,
        chunk,
        counts,
        next,
        last,
        overlap,
        strides,
        chunkStrides;
    private readonly int chunkBytes;

    /// <summary>The chunks cut only the first axis, as a time coordinate's do, so each is one run of values.</summary>
    private readonly bool chunksAreRuns;
    private bool isComplete;

    private ChunkIndex(Hdf5Bytes file, ChunkDecoder decoder, NcVariable variable, DataPlace stored)
    {
        (this.file, this.decoder, this.stored) = (file, decoder, stored);
        shape = variable.Shape;
        chunk = [.. variable.Storage.Chunks!];
        counts = [.. shape.Zip(chunk, (length, size) => (length + size - 1) / size)];
        (next, last, overlap) = (new long[shape.Length], new long[shape.Length], new long[shape.Length]);
        (strides, chunkStrides) = (Boxes.Strides(shape, stored.Type.Size), Boxes.Strides(chunk, stored.Type.Size));
        chunkBytes = (int)(Boxes.Length(chunk) * stored.Type.Size);
        chunksAreRuns = strides.AsSpan().SequenceEqual(chunkStrides);
        Expect(shape.Length > 0 && chunkBytes <= LargestChunkBytes && stored.Filters.TrueForAll(Enum.IsDefined));
    }

    /// <exception cref="InvalidDataException">A chunk is damaged, unwritten, or has an unknown filter.</exception>
    public static void Read(
        Hdf5Bytes file,
        ChunkDecoder decoder,
        NcVariable variable,
        DataPlace place,
        Span<byte> values
    )
    {
        ChunkIndex index = new(file, decoder, variable, place);
        index.Walk(place.Address, null, values);
        Expect(index.isComplete);
    }

    private void Walk(long address, int? expectedLevel, Span<byte> values)
    {
        ByteCursor prefix = new(file.Peek(address, NodePrefix));
        prefix.Signature("TREE\u0001"u8);
        (int level, int entries, int keySize) = (prefix.Byte(), prefix.Short(), 8 * (shape.Length + 2));
        Expect(level == (expectedLevel ?? level) && entries is > 0 and <= MostEntries);
        ByteCursor node = new(file.Structure(address + NodePrefix, (entries * (keySize + 8L)) + keySize));
        for (int entry = 0; entry < entries; entry++)
        {
            ByteCursor key = new(node.Take(keySize));
            if (level == 0)
            {
                Place(key, node.Long(), values);
                continue;
            }

            // The tree has no checksum. HDF5 searches it by these keys, and would miss chunks where one is damaged.
            Expect(!isComplete && Compare(key, next) <= 0);
            Walk(node.Long(), level - 1, values);
            Expect(Compare(node, last) > 0);
        }

        Expect(Compare(node, last) > 0);
    }

    /// <summary>The order of a key against a chunk's index. A key has one more axis, along a value's bytes.</summary>
    private int Compare(ByteCursor key, long[] index)
    {
        int order = 0;
        key.Take(8);
        for (int axis = 0; axis <= shape.Length; axis++)
        {
            (long place, long rest) = Math.DivRem(key.Long(), axis < shape.Length ? chunk[axis] : stored.Type.Size);
            Expect(place >= 0 && rest == 0);
            order = order != 0 ? order : place.CompareTo(axis < shape.Length ? index[axis] : 0);
        }

        return order;
    }

    // The tree lists the chunks in row-major order, so any that is absent or misplaced shows at once.
    private void Place(ByteCursor key, long address, Span<byte> values)
    {
        (long size, long skippedFilters, long target) = (key.Word(), key.Word(), 0);
        Expect(!isComplete && size <= LargestChunkBytes);
        for (int axis = 0; axis < shape.Length; axis++)
        {
            long start = next[axis] * chunk[axis];
            Expect(key.Long() == start);
            last[axis] = next[axis];
            overlap[axis] = Math.Min(chunk[axis], shape[axis] - start);
            target += start * strides[axis];
        }

        Expect(key.Long() == 0);
        int wantedBytes = (int)(overlap[0] * chunkStrides[0]);
        Span<byte> bytes = file.Peek(address, (int)size);
        if (stored.Filters.Count > 0 || size != chunkBytes)
        {
            bytes = decoder.Decode(
                bytes,
                stored.Filters,
                (uint)skippedFilters,
                stored.Type.Size,
                chunkBytes,
                wantedBytes
            );
        }

        if (chunksAreRuns)
        {
            bytes[..wantedBytes].CopyTo(values[(int)target..]);
        }
        else
        {
            Boxes.Copy(bytes, chunkStrides, values[(int)target..], strides, overlap, stored.Type.Size);
        }

        isComplete = !Boxes.Advance(next, counts);
    }
}
