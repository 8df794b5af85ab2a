using System.Buffers;
using Microsoft.Win32.SafeHandles;
using MipKit.NetCdf.Direct;

namespace MipKit.NetCdf.Known;

/// <summary>
/// Decodes all of a small chunked variable at once, such as one month's map. Whatever is unusual or damaged is left to
/// the libraries.
/// </summary>
internal sealed class WholeVariableReader(string path, SafeFileHandle file, NcVariable variable, DataPlace place)
    : ISlabReader
{
    public const int MostBytes = 16 << 20;

    [ThreadStatic]
    private static (ScratchBuffer Window, ChunkDecoder Decoder)? buffers;

    private readonly Lock decoding = new();
    private readonly long[] shape = variable.Shape;
    private readonly int size = variable.Type.Size();
    private byte[]? whole;
    private ReopenedReader? fallback;

    public void Read(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values)
    {
        int bytes = (int)variable.Length * size;
        lock (decoding)
        {
            if (whole is null && fallback is null)
            {
                bool isAll = count.SequenceEqual(shape);
                if (!TryDecode(isAll ? values[..bytes] : (whole = ArrayPool<byte>.Shared.Rent(bytes)).AsSpan(0, bytes)))
                {
                    fallback = new(path, variable.Name);
                }
                else if (isAll)
                {
                    return;
                }
            }
        }

        if (fallback is not null)
        {
            fallback.Read(start, count, values);
            return;
        }

        long[] strides = Boxes.Strides(shape, size);
        Boxes.Copy(
            whole.AsSpan((int)Boxes.Offset(start, strides)),
            strides,
            values,
            Boxes.Strides(count, size),
            count,
            size
        );
    }

    public void Dispose()
    {
        file.Dispose();
        fallback?.Dispose();
        if (Interlocked.Exchange(ref whole, null) is { } rented)
        {
            ArrayPool<byte>.Shared.Return(rented);
        }
    }

    private bool TryDecode(Span<byte> values)
    {
        (ScratchBuffer window, ChunkDecoder decoder) = buffers ??= (new(), new());
        try
        {
            ChunkIndex.Read(new(file, window), decoder, variable, place, values);
        }
        catch (Exception error) when (DirectFile.IsUnusual(error))
        {
            return false;
        }

        if (place.Type.IsBigEndian == BitConverter.IsLittleEndian)
        {
            ByteShuffle.ReverseEndianness(values, size);
        }

        return true;
    }
}
