using System.Collections.Concurrent;

namespace MipKit.NetCdf;

/// <summary>Reads parts of large chunks that have no filter straight from the file, outside HDF5's lock.</summary>
internal sealed class PlainChunks(string path, Hdf5Dataset dataset, long[] chunk) : IDisposable
{
    /// <summary>
    /// HDF5 looks for an address from the start of its index, so that small chunks are faster read whole.
    /// </summary>
    private const int LeastChunkBytes = 1 << 17;
    private const int MostChunks = 20_000;

    private readonly ContiguousReader reader = new(
        path,
        SlabReaders.OpenHandle(path),
        0,
        Boxes.Strides(chunk, dataset.ValueSize),
        dataset.ValueSize,
        dataset.IsBigEndian
    );
    private readonly ConcurrentDictionary<long, long?> addresses = [];
    private readonly long[] strides = Boxes.Strides(dataset.Shape);

    public static bool Suits(NcVariable variable) =>
        variable.Storage is { IsFiltered: false, Chunks: { Count: > 0 } chunks }
        && chunks.Aggregate(1.0, (all, length) => all * length) is var values
        && values * variable.Type.Size() >= LeastChunkBytes
        && variable.Length / values <= MostChunks;

    /// <summary>Null for a variable that is not stored so.</summary>
    public static PlainChunks? Of(string path, NcVariable variable, Hdf5Dataset dataset)
    {
        if (dataset.Filters.Count > 0 || !Suits(variable))
        {
            return null;
        }

        // HDF5's versions differ on whether an address counts a user block, so the file must have none.
        using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        Span<byte> first = stackalloc byte[4];
        return file.Read(first) == first.Length && first is [0x89, (byte)'H', (byte)'D', (byte)'F']
            ? new(path, dataset, [.. variable.Storage.Chunks!])
            : null;
    }

    /// <summary>False where the chunk was never written.</summary>
    /// <param name="origin">The chunk's corner in the variable.</param>
    /// <param name="start">The box's corner in the chunk.</param>
    public bool TryRead(long[] origin, long[] start, long[] count, Span<byte> values)
    {
        long? address = addresses.GetOrAdd(Boxes.Offset(origin, strides), _ =>
            dataset.ChunkAddress(origin, Boxes.Length(chunk) * dataset.ValueSize)
        );
        if (address is { } first)
        {
            reader.Read(first, start, count, values);
        }

        return address is not null;
    }

    public void Dispose() => reader.Dispose();
}
