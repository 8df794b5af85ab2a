using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace MipKit.NetCdf;

/// <summary>
/// Where a netCDF-3 file keeps each variable. netCDF-C does not tell, and reads a truncated file as zeros,
/// so the header is parsed here by the netCDF classic format specification.
/// </summary>
internal sealed class ClassicLayout
{
    private ClassicLayout(IReadOnlyList<long> offsets, long recordSize, long leastLength) =>
        (Offsets, RecordSize, LeastLength) = (offsets, recordSize, leastLength);

    /// <summary>The first byte of each variable, in the header's order.</summary>
    public IReadOnlyList<long> Offsets { get; }

    public long RecordSize { get; }

    public long LeastLength { get; }

    public static ClassicLayout Read(string path, SafeFileHandle file, long length)
    {
        try
        {
            return Read(new Cursor(file, length));
        }
        catch (EndOfStreamException error)
        {
            throw new NetCdfException(
                path,
                FileFault.Truncated,
                "the file is truncated or damaged: it ends inside its header. Copy or make it again.",
                error
            );
        }
        catch (Exception error) when (error is InvalidDataException or OverflowException)
        {
            throw new NetCdfException(
                path,
                FileFault.Damaged,
                "the netCDF-3 header is damaged. Copy or make the file again.",
                error
            );
        }
    }

    private static ClassicLayout Read(Cursor header)
    {
        long records = header.Count();
        List<long> dimensions = [];
        for (long left = header.ListLength(); left > 0; left--)
        {
            header.SkipName();
            dimensions.Add(header.Count());
        }

        header.SkipAttributes();
        List<(long Offset, long Bytes, bool IsRecord)> variables = [];
        for (long left = header.ListLength(); left > 0; left--)
        {
            variables.Add(ReadVariable(header, dimensions));
        }

        // Records are padded to four bytes, unless there is only one record variable.
        List<long> recordBytes = [.. variables.Where(variable => variable.IsRecord).Select(variable => variable.Bytes)];
        long recordSize = recordBytes is [long only] ? only : recordBytes.Sum(Padded);
        long least = variables
            .Where(variable => !variable.IsRecord || records > 0)
            .Select(variable => variable.Offset + variable.Bytes + (variable.IsRecord ? (records - 1) * recordSize : 0))
            .DefaultIfEmpty()
            .Max();
        return new([.. variables.Select(variable => variable.Offset)], recordSize, least);
    }

    private static (long, long, bool) ReadVariable(Cursor header, List<long> dimensions)
    {
        header.SkipName();
        (long values, bool isRecord) = (1, false);
        for (long left = header.Count(); left > 0; left--)
        {
            long id = header.Count();
            long length = id < dimensions.Count ? dimensions[(int)id] : throw new InvalidDataException();
            isRecord |= length == 0;
            values *= Math.Max(length, 1);
        }

        header.SkipAttributes();
        long bytes = values * header.TypeSize();
        header.SkipCount();
        return (header.Offset(), bytes, isRecord);
    }

    private static long Padded(long bytes) => (bytes + 3) & ~3L;

    private sealed class Cursor
    {
        private readonly SafeFileHandle file;
        private readonly long length;
        private readonly byte[] buffer = new byte[8192];
        private readonly byte version;
        private long position,
            bufferStart,
            bufferEnd;

        public Cursor(SafeFileHandle file, long length)
        {
            (this.file, this.length) = (file, length);
            version = Take(4)[3];
        }

        public long Count() => Number(version == 5);

        public long Offset() => Number(version != 1);

        public void SkipCount() => position += version == 5 ? 8 : 4;

        public int TypeSize() =>
            Number(wide: false) is >= 1 and <= 11 and var type
                ? ((NcType)type).Size()
                : throw new InvalidDataException();

        public long ListLength()
        {
            position += 4;
            return Count();
        }

        public void SkipName()
        {
            long bytes = Count();
            position += bytes is > 0 and <= Nc.MaxName ? Padded(bytes) : throw new InvalidDataException();
        }

        public void SkipAttributes()
        {
            for (long left = ListLength(); left > 0; left--)
            {
                SkipName();
                int size = TypeSize();
                long bytes = Padded(size * Count());
                position += bytes;
            }
        }

        private long Number(bool wide) =>
            wide ? (long)BinaryPrimitives.ReadUInt64BigEndian(Take(8)) : BinaryPrimitives.ReadUInt32BigEndian(Take(4));

        private ReadOnlySpan<byte> Take(int bytes)
        {
            if (position + bytes > bufferEnd)
            {
                bufferStart = position;
                bufferEnd = position + (position < length ? RandomAccess.Read(file, buffer, position) : 0);
            }

            position += bytes;
            return position <= bufferEnd
                ? buffer.AsSpan((int)(position - bytes - bufferStart), bytes)
                : throw new EndOfStreamException();
        }
    }
}
