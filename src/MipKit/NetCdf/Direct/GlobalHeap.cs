using static MipKit.NetCdf.Direct.ByteCursor;

namespace MipKit.NetCdf.Direct;

/// <summary>
/// The collections (III.E) of values of variable length: strings, and each variable's list of dimensions.
/// </summary>
internal sealed class GlobalHeap(Hdf5Bytes file)
{
    public const int ReferenceSize = 16;

    private const int HeaderSize = 16;

    private readonly Dictionary<long, Dictionary<long, ReadOnlyMemory<byte>>> collections = [];

    public ReadOnlySpan<byte> Value(ReadOnlySpan<byte> reference, int itemSize)
    {
        ByteCursor cursor = new(reference);
        (long items, long address, long index) = (cursor.Word(), cursor.Long(), cursor.Word());
        if (items == 0)
        {
            return [];
        }

        if (!collections.TryGetValue(address, out Dictionary<long, ReadOnlyMemory<byte>>? collection))
        {
            collections[address] = collection = Read(address);
        }

        Expect(collection.TryGetValue(index, out ReadOnlyMemory<byte> value) && value.Length == items * itemSize);
        return value.Span;
    }

    // A collection has no checksum, so every entry must fit exactly.
    private Dictionary<long, ReadOnlyMemory<byte>> Read(long address)
    {
        ByteCursor header = new(file.Peek(address, HeaderSize));
        header.Signature("GCOL\u0001\0\0\0"u8);
        byte[] bytes = file.Structure(address, header.Long());
        Dictionary<long, ReadOnlyMemory<byte>> values = [];
        ByteCursor cursor = new(bytes);
        for (cursor.Take(HeaderSize); cursor.Rest.Length >= HeaderSize; )
        {
            (int index, _, long size) = (cursor.Short(), cursor.Number(6), cursor.Long());
            if (index == 0)
            {
                Expect(size == cursor.Rest.Length + HeaderSize);
                break;
            }

            Expect(values.TryAdd(index, bytes.AsMemory(bytes.Length - cursor.Rest.Length, cursor.Take(size).Length)));
            cursor.Take(-size & 7);
        }

        return values;
    }
}
