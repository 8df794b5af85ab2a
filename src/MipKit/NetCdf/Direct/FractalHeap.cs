using System.Buffers.Binary;
using static MipKit.NetCdf.Direct.ByteCursor;

namespace MipKit.NetCdf.Direct;

/// <summary>The heap (III.G) in which an object with more than eight links or attributes keeps them.</summary>
internal sealed class FractalHeap
{
    private const int HeaderSize = 142,
        BlockPrefix = 13,
        HasChecksums = 0x02,
        Managed = 0x00,
        Huge = 0x10;

    private readonly Hdf5Bytes file;
    private readonly long hugeTree;
    private readonly int offsetSize,
        lengthSize;
    private readonly List<(long Offset, byte[] Bytes)> blocks = [];

    public FractalHeap(Hdf5Bytes file, long address)
    {
        this.file = file;
        ByteCursor header = new(file.Checked(address, HeaderSize).Span);
        header.Signature("FRHP\0"u8);
        (_, int filterBytes, int flags, long largestObject, _, hugeTree) = (
            header.Short(),
            header.Short(),
            header.Byte(),
            header.Word(),
            header.Long(),
            header.Long()
        );
        header.Take(10 * 8);
        (int width, long firstSize, long largestBlock, int offsetBits, _) = (
            header.Short(),
            header.Long(),
            header.Long(),
            header.Short(),
            header.Short()
        );
        (long root, int rows) = (header.Long(), header.Short());
        Expect(filterBytes == 0 && (flags & HasChecksums) != 0 && width > 0 && rows < 32);
        (offsetSize, lengthSize) = (
            (offsetBits + 7) / 8,
            Math.Min(BytesFor(largestBlock - 1), BytesFor(largestObject))
        );
        if (rows == 0)
        {
            AddBlock(root, firstSize);
            return;
        }

        ByteCursor table = new(file.Checked(root, BlockPrefix + offsetSize + (8L * rows * width)).Span);
        table.Signature("FHIB\0"u8);
        table.Take(8 + offsetSize);
        for (int entry = 0; entry < rows * width; entry++)
        {
            // The first two rows have blocks of the first size, and each further row doubles it.
            AddBlock(table.Long(), firstSize << Math.Max(0, (entry / width) - 1));
        }
    }

    /// <summary>How many bytes HDF5 gives a field that must hold this value.</summary>
    public static int BytesFor(long value) => ((int)long.Log2(Math.Max(1, value)) / 8) + 1;

    public ReadOnlyMemory<byte> Object(ReadOnlySpan<byte> id)
    {
        ByteCursor cursor = new(id);
        int kind = cursor.Byte();
        if (kind == Huge)
        {
            return HugeObject(cursor.Number(cursor.Rest.Length));
        }

        Expect(kind == Managed);
        (long offset, long length) = (cursor.Number(offsetSize), cursor.Number(lengthSize));
        foreach ((long start, byte[] bytes) in blocks)
        {
            if (offset >= start && length >= 0 && offset + length <= start + bytes.Length)
            {
                return bytes.AsMemory((int)(offset - start), (int)length);
            }
        }

        throw new InvalidDataException();
    }

    private void AddBlock(long address, long size)
    {
        if (address == Undefined)
        {
            return;
        }

        byte[] bytes = file.Structure(address, size);
        ByteCursor prefix = new(bytes);
        prefix.Signature("FHDB\0"u8);
        (_, long offset, _) = (prefix.Long(), prefix.Number(offsetSize), prefix.Word());

        // The checksum lies inside the block, and is taken with its own place zeroed.
        Span<byte> place = bytes.AsSpan(BlockPrefix + offsetSize, Hdf5Bytes.ChecksumSize);
        uint checksum = BinaryPrimitives.ReadUInt32LittleEndian(place);
        place.Clear();
        Expect(Hdf5Bytes.Checksum(bytes) == checksum);
        blocks.Add((offset, bytes));
    }

    // An attribute of over 4 KB, as a long history is, lies outside the heap.
    private byte[] HugeObject(long id)
    {
        foreach (ReadOnlyMemory<byte> record in RecordTree.Read(file, hugeTree))
        {
            ByteCursor cursor = new(record.Span);
            (long address, long length, long own) = (cursor.Long(), cursor.Long(), cursor.Long());
            if (own == id)
            {
                return file.Structure(address, length);
            }
        }

        throw new InvalidDataException();
    }
}
