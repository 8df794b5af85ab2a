using static MipKit.NetCdf.Direct.ByteCursor;

namespace MipKit.NetCdf.Direct;

/// <summary>A version 2 B-tree (III.A.2), which indexes an object's links or attributes.</summary>
internal static class RecordTree
{
    private const int HeaderSize = 34,
        NodePrefix = 6,
        AddressSize = 8,
        GreatestDepth = 4;

    /// <summary>All records, in no particular order.</summary>
    public static List<ReadOnlyMemory<byte>> Read(Hdf5Bytes file, long address)
    {
        ByteCursor header = new(file.Checked(address, HeaderSize).Span);
        header.Signature("BTHD\0"u8);
        (_, long nodeSize, int recordSize, int depth, _) = (
            header.Byte(),
            header.Word(),
            header.Short(),
            header.Short(),
            header.Short()
        );
        (long root, int count, long total) = (header.Long(), header.Short(), header.Long());
        long room = nodeSize - NodePrefix - Hdf5Bytes.ChecksumSize;
        Expect(depth <= GreatestDepth && recordSize > 0 && room > 0);
        int countSize = FractalHeap.BytesFor(room / recordSize);
        int[] pointerSizes = PointerSizes(depth, room, recordSize, countSize);
        List<ReadOnlyMemory<byte>> records = [];
        void AddNode(long at, int level, int held)
        {
            int pointers = (held + 1) * pointerSizes[level];
            ReadOnlyMemory<byte> node = file.Checked(at, NodePrefix + ((long)held * recordSize) + pointers);
            Expect(node.Span.StartsWith(level == 0 ? "BTLF\0"u8 : "BTIN\0"u8));
            for (int index = 0; index < held; index++)
            {
                records.Add(node.Slice(NodePrefix + (index * recordSize), recordSize));
            }

            for (ByteCursor children = new(node.Span[^pointers..]); !children.Rest.IsEmpty; )
            {
                ByteCursor child = new(children.Take(pointerSizes[level]));
                AddNode(child.Long(), level - 1, (int)child.Number(countSize));
            }
        }

        if (count > 0)
        {
            AddNode(root, depth, count);
        }

        Expect(records.Count == total);
        return records;
    }

    /// <summary>
    /// The size of a node's pointer to a child, by the node's level. It holds the child's address, its count of
    /// records and, unless the child is a leaf, the count in all of its branch.
    /// </summary>
    private static int[] PointerSizes(int depth, long room, int recordSize, int countSize)
    {
        int[] sizes = new int[depth + 1];
        long mostInBranch = room / recordSize;
        for (int level = 1; level <= depth; level++)
        {
            sizes[level] = AddressSize + countSize + (level > 1 ? FractalHeap.BytesFor(mostInBranch) : 0);
            long mostInNode = (room - sizes[level]) / (recordSize + sizes[level]);
            mostInBranch = ((mostInNode + 1) * mostInBranch) + mostInNode;
        }

        return sizes;
    }
}
