using static MipKit.NetCdf.Direct.ByteCursor;

namespace MipKit.NetCdf.Direct;

/// <summary>A version 2 B-tree (III.A.2) of at most two levels, enough for several hundred attributes.</summary>
internal static class RecordTree
{
    private const int HeaderSize = 34,
        NodePrefix = 6;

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
        Expect(depth <= 1 && recordSize > 0);
        List<ReadOnlyMemory<byte>> records = [];
        ReadOnlySpan<byte> Node(long at, ReadOnlySpan<byte> signature, int held, int further)
        {
            ReadOnlyMemory<byte> node = file.Checked(at, NodePrefix + ((long)held * recordSize) + further);
            Expect(node.Span.StartsWith(signature));
            for (int index = 0; index < held; index++)
            {
                records.Add(node.Slice(NodePrefix + (index * recordSize), recordSize));
            }

            return node.Span[^further..];
        }

        if (depth == 1)
        {
            int countSize = FractalHeap.BytesFor((nodeSize - NodePrefix - Hdf5Bytes.ChecksumSize) / recordSize);
            for (
                ByteCursor children = new(Node(root, "BTIN\0"u8, count, (count + 1) * (8 + countSize)));
                !children.Rest.IsEmpty;

            )
            {
                Node(children.Long(), "BTLF\0"u8, (int)children.Number(countSize), 0);
            }
        }
        else if (count > 0)
        {
            Node(root, "BTLF\0"u8, count, 0);
        }

        Expect(records.Count == total);
        return records;
    }
}
