using System.Buffers.Binary;
using MipKit.NetCdf.Deflating;

namespace MipKit.NetCdf;

/// <summary>Applies a variable's filters to its chunks. One thread uses one encoder.</summary>
internal sealed class ChunkEncoder(IReadOnlyList<ChunkFilter> filters, int valueSize, int level) : IDisposable
{
    private readonly ScratchBuffer shuffled = new(), summed = new();
    private readonly PlaneDeflater deflater = new(filters.Contains(ChunkFilter.Shuffle) ? valueSize : 1, level);

    /// <summary>The chunk as it is stored, valid until the next call.</summary>
    public ReadOnlySpan<byte> Encode(ReadOnlySpan<byte> data)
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
                    data = deflater.Deflate(data);
                    break;
            }
        }

        return data;
    }

    public void Dispose() => deflater.Dispose();
}
