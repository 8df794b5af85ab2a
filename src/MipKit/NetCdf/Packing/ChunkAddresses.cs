using MipKit.NetCdf.Direct;
using static MipKit.NetCdf.Direct.ByteCursor;

namespace MipKit.NetCdf.Packing;

/// <summary>Where a netCDF-4 file's chunk indexes end and its chunks begin. HDF5 has no function that tells.</summary>
internal sealed class ChunkAddresses
{
    private const int NodePrefixBytes = 24;

    private readonly HashSet<long> nodes = [];

    private ChunkAddresses() { }

    /// <summary>The address of the last node of any index.</summary>
    public long LastIndex { get; private set; }

    public long FirstChunk { get; private set; } = long.MaxValue;

    public bool IndexesComeFirst => LastIndex < FirstChunk;

    /// <summary>Null where the file's structure is unusual or damaged.</summary>
    public static ChunkAddresses? Read(string path)
    {
        try
        {
            using Hdf5Bytes file = new(path, new());
            ChunkAddresses found = new();
            foreach (StoredVariable variable in new RootGroup(file).Stored.Values)
            {
                if (variable.Storage.Chunks is { } chunk && variable.Address != Undefined)
                {
                    found.Walk(file, variable.Address, keyBytes: sizeof(long) * (chunk.Count + 2), null);
                }
            }

            return found;
        }
        catch (Exception error) when (error is InvalidDataException or OverflowException)
        {
            return null;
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
