using System.Buffers;
using Microsoft.Win32.SafeHandles;

namespace MipKit.NetCdf;

/// <summary>Reads an uncompressed variable straight from its file.</summary>
internal sealed class ContiguousReader(
    string path,
    SafeFileHandle file,
    long offset,
    long[] strides,
    int size,
    bool isBigEndian
) : ISlabReader
{
    /// <summary>Reading over a gap of this many bytes is cheaper than a further system call.</summary>
    private const int CheapGap = 8 << 10,
        SpanBytes = 1 << 20;

    public static ContiguousReader ForClassic(
        string path,
        SafeFileHandle file,
        NcVariable variable,
        long offset,
        long recordSize
    )
    {
        long[] strides = Boxes.Strides(variable.Shape, variable.Type.Size());
        if (variable.Dimensions is [{ IsUnlimited: true }, ..])
        {
            strides[0] = recordSize;
        }

        return new(path, file, offset, strides, variable.Type.Size(), isBigEndian: true);
    }

    public void Read(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values) =>
        Read(offset, start, count, values);

    /// <summary>Reads from an array of the same shape that starts at another byte, as each plain chunk does.</summary>
    public void Read(long origin, ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values)
    {
        values = values[..(int)(Boxes.Length(count) * size)];
        if (values.IsEmpty)
        {
            return;
        }

        int outer = count.Length;
        long run = size;
        while (outer > 0 && (count[outer - 1] == 1 || strides[outer - 1] == run))
        {
            run *= count[--outer];
        }

        long first = origin + Boxes.Offset(start, strides);
        (long runs, long stride) = outer == 0 ? (1, run) : (count[outer - 1], strides[outer - 1]);
        Span<long> index = stackalloc long[Math.Max(outer - 1, 0)];
        Span<byte> rest = values;
        do
        {
            ReadRuns(first + Boxes.Offset(index, strides), stride, (int)run, rest[..(int)(runs * run)]);
            rest = rest[(int)(runs * run)..];
        } while (Boxes.Advance(index, count));

        if (isBigEndian == BitConverter.IsLittleEndian)
        {
            ByteShuffle.ReverseEndianness(values, size);
        }
    }

    public void Dispose() => file.Dispose();

    private void ReadRuns(long position, long stride, int run, Span<byte> values)
    {
        int runsPerRead = stride - run <= CheapGap && values.Length > run ? (int)(SpanBytes / stride) : 0;
        if (runsPerRead < 2)
        {
            for (; !values.IsEmpty; values = values[run..], position += stride)
            {
                ReadExactly(position, values[..run]);
            }

            return;
        }

        byte[] span = ArrayPool<byte>.Shared.Rent(SpanBytes);
        while (!values.IsEmpty)
        {
            int runs = Math.Min(runsPerRead, values.Length / run);
            ReadExactly(position, span.AsSpan(0, (int)((runs - 1) * stride) + run));
            for (int index = 0; index < runs; index++)
            {
                span.AsSpan(index * (int)stride, run).CopyTo(values[(index * run)..]);
            }

            values = values[(runs * run)..];
            position += runs * stride;
        }

        ArrayPool<byte>.Shared.Return(span);
    }

    private void ReadExactly(long position, Span<byte> bytes)
    {
        for (int read; !bytes.IsEmpty; bytes = bytes[read..], position += read)
        {
            read = RandomAccess.Read(file, bytes, position);
            if (read == 0)
            {
                throw new NetCdfException(
                    path,
                    FileFault.Truncated,
                    $"the file ends at byte {position}, inside its data. Copy or make it again."
                );
            }
        }
    }
}
