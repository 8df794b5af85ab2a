using System.Buffers.Binary;
using System.IO.Compression;

namespace MipKit.NetCdf;

/// <summary>The HDF5 filters that MipKit runs by itself, by their registered ids.</summary>
internal enum ChunkFilter
{
    Deflate = 1,
    Shuffle = 2,
    Fletcher32 = 3,
}

/// <summary>Undoes a chunk's filters. One thread uses one decoder.</summary>
internal sealed unsafe class ChunkDecoder
{
    private const int TinyChunkBytes = 512;

    private readonly ScratchBuffer[] buffers = [new(), new()];

    /// <summary>Where to read the stored chunk to.</summary>
    public ScratchBuffer Input => buffers[0];

    /// <summary>Decodes a chunk that lies in <see cref="Input"/>. The result is valid until the next call.</summary>
    /// <param name="wantedBytes">The result may end there, as for a short time axis in a long chunk.</param>
    /// <exception cref="InvalidDataException">The chunk is damaged.</exception>
    public Span<byte> Decode(
        Span<byte> data,
        IReadOnlyList<ChunkFilter> filters,
        uint skippedFilters,
        int valueSize,
        int chunkBytes,
        int wantedBytes = int.MaxValue
    )
    {
        int holder = 0;
        for (int index = filters.Count - 1; index >= 0; index--)
        {
            if (((skippedFilters >> index) & 1) != 0)
            {
                continue;
            }

            if (filters[index] == ChunkFilter.Fletcher32)
            {
                data = WithoutChecksum(data);
                continue;
            }

            holder = 1 - holder;
            if (
                index == 0
                && filters[0] == ChunkFilter.Shuffle
                && data.Length == chunkBytes
                && wantedBytes < chunkBytes / 16
            )
            {
                Span<byte> first = buffers[holder].Take(wantedBytes);
                ByteShuffle.UnshuffleSingly(data, first, valueSize, 0);
                return first;
            }

            Span<byte> target = buffers[holder].Take(Math.Max(data.Length, chunkBytes + Fletcher32.Size + 1));
            if (filters[index] == ChunkFilter.Shuffle)
            {
                ByteShuffle.Unshuffle(data, target, valueSize);
                data = target[..data.Length];
            }
            else
            {
                data = target[..Inflate(data, target)];
            }
        }

        return data.Length == chunkBytes
            ? data
            : throw new InvalidDataException($"It holds {data.Length} bytes, not {chunkBytes}.");
    }

    private static Span<byte> WithoutChecksum(Span<byte> data) =>
        data.Length >= Fletcher32.Size
        && BinaryPrimitives.ReadUInt32LittleEndian(data[^Fletcher32.Size..]) == Fletcher32.Of(data[..^Fletcher32.Size])
            ? data[..^Fletcher32.Size]
            : throw new InvalidDataException("Its Fletcher-32 checksum is wrong.");

    // The target has room to spare, so the stream is read to its end and zlib verifies its checksum.
    private static int Inflate(ReadOnlySpan<byte> deflated, Span<byte> target)
    {
        fixed (
            byte* first = deflated,
                inflated = target
        )
        {
            // A time axis has thousands of chunks of a few bytes, and setting up a stream takes far longer than
            // inflating one.
            if (target.Length <= TinyChunkBytes && Hdf5.Uncompress != null)
            {
                nuint length = (nuint)target.Length;
                return Hdf5.Uncompress(inflated, &length, first, (nuint)deflated.Length) == 0
                    ? (int)length
                    : throw new InvalidDataException("It does not decompress.");
            }

            try
            {
                using ZLibStream stream = new(
                    new UnmanagedMemoryStream(first, deflated.Length),
                    CompressionMode.Decompress
                );
                return stream.ReadAtLeast(target, target.Length, throwOnEndOfStream: false);
            }
            catch (Exception error) when (error is InvalidDataException or IOException)
            {
                throw new InvalidDataException("It does not decompress.", error);
            }
        }
    }
}
