using System.Buffers.Binary;
using MipKit.NetCdf.Deflating;

namespace MipKit.NetCdf;

/// <summary>Applies a variable's filters to its chunks. One thread uses one encoder.</summary>
internal sealed class ChunkEncoder(IReadOnlyList<ChunkFilter> filters, int valueSize, int level) : IDisposable
{
    private readonly ScratchBuffer shuffled = new();
    private readonly ScratchBuffer summed = new();
    private readonly PlaneDeflater deflater = new(filters.Contains(ChunkFilter.Shuffle) ? valueSize : 1, level);

    /// <summary>A test puts a faulty coder here, for its own flow of work only, to see the guards catch it.</summary>
    public static AsyncLocal<Func<byte[], byte[]>?> PlantedCoder { get; } = new();

    /// <summary>The chunk as it is stored, valid until the next call.</summary>
    /// <param name="check">Have zlib inflate what was deflated, and compare.</param>
    /// <exception cref="InvalidDataException">The check failed.</exception>
    public ReadOnlySpan<byte> Encode(ReadOnlySpan<byte> data, bool check = false)
    {
        foreach (ChunkFilter filter in filters)
        {
            switch (filter)
            {
                case ChunkFilter.Shuffle:
                    Span<byte> planes = shuffled.Take(data.Length);
                    ByteShuffle.Shuffle(data, planes, valueSize);
                    data = planes;
                    break;
                case ChunkFilter.Fletcher32:
                    Span<byte> whole = summed.Take(data.Length + Fletcher32.Size);
                    data.CopyTo(whole);
                    BinaryPrimitives.WriteUInt32LittleEndian(whole[data.Length..], Fletcher32.Of(data));
                    data = whole;
                    break;
                default:
                    data = Deflate(data, check);
                    break;
            }
        }

        return data;
    }

    public void Dispose()
    {
        deflater.Dispose();
        shuffled.Release();
        summed.Release();
    }

    private ReadOnlySpan<byte> Deflate(ReadOnlySpan<byte> data, bool check)
    {
        ReadOnlySpan<byte> deflated = PlantedCoder.Value is { } coder ? coder(data.ToArray()) : deflater.Deflate(data);
        if (check && !InflateCheck.Passes(deflated, data))
        {
            throw new InvalidDataException("zlib does not inflate it to the values that were compressed.");
        }

        return deflated;
    }
}
