using MipKit.NetCdf.Direct;
using static MipKit.NetCdf.Direct.ByteCursor;

namespace MipKit.NetCdf.Packing;

/// <summary>Where a netCDF-4 file's chunk indexes end and its chunks begin. HDF5 has no function that tells.</summary>
internal sealed class ChunkAddresses
{
    private const int NodePrefixBytes = 24;
    private const int BTreeLayout = 3;
    private const int Chunked = 2;

    private readonly HashSet<long> nodes = [];

    private ChunkAddresses() { }

    /// <summary>The address of the last node of any index.</summary>
    public long LastIndex { get; private set; }

    public long FirstChunk { get; private set; } = long.MaxValue;

    /// <summary>A variable has one of the indexes that came with HDF5 1.10, which is not counted here.</summary>
    public bool HasNewerIndex { get; private set; }

    public bool IndexesComeFirst => LastIndex < FirstChunk;

    /// <summary>Null where the file's structure is unusual or damaged.</summary>
    public static ChunkAddresses? Read(string path)
    {
        try
        {
            using Hdf5Bytes file = new(SlabReaders.OpenHandle(path), new());
            ChunkAddresses found = new();
            foreach (long member in RootGroup.Members(file))
            {
                List<Message> messages = ObjectHeader.Read(file, member, skipsAttributes: true);
                if (messages.Find(message => message.Kind == MessageKind.Layout) is { } layout)
                {
                    found.Add(file, new(layout.Body.Span));
                }
            }

            return found;
        }
        catch (Exception error) when (error is InvalidDataException or OverflowException)
        {
            return null;
        }
    }

    /// <summary>Takes in a variable by its layout message (IV.A.2.i).</summary>
    private void Add(Hdf5Bytes file, ByteCursor layout)
    {
        (int version, int kind) = (layout.Byte(), layout.Byte());
        Expect(version >= BTreeLayout);
        if (kind != Chunked)
        {
            return;
        }

        if (version > BTreeLayout)
        {
            HasNewerIndex = true;
            return;
        }

        // A key holds a chunk's size and filter mask, and then its offset along each axis.
        (int axes, long index) = (layout.Byte(), layout.Long());
        if (index != Undefined)
        {
            Walk(file, index, keyBytes: sizeof(long) * (1 + axes), null);
        }
    }

    private void Walk(Hdf5Bytes file, long address, int keyBytes, int? expectedLevel)
    {
        ByteCursor prefix = new(file.Peek(address, NodePrefixBytes));
        prefix.Signature("TREE\u0001"u8);
        (int level, int entries) = (prefix.Byte(), prefix.Short());
        Expect(level == (expectedLevel ?? level) && nodes.Add(address));
        LastIndex = Math.Max(LastIndex, address);
        ByteCursor node = new(file.Peek(address + NodePrefixBytes, entries * (keyBytes + sizeof(long))).ToArray());
        for (int entry = 0; entry < entries; entry++)
        {
            node.Take(keyBytes);
            if (level == 0)
            {
                FirstChunk = Math.Min(FirstChunk, node.Long());
            }
            else
            {
                Walk(file, node.Long(), keyBytes, level - 1);
            }
        }
    }
}
