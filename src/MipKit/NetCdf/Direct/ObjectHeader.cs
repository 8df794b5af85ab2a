using static MipKit.NetCdf.Direct.ByteCursor;

namespace MipKit.NetCdf.Direct;

/// <summary>The kinds of message in an object header, numbered as in the HDF5 format, IV.A.2.</summary>
internal enum MessageKind
{
    Dataspace = 0x01,
    LinkInfo = 0x02,
    Datatype = 0x03,
    Link = 0x06,
    ExternalFiles = 0x07,
    Layout = 0x08,
    Filters = 0x0B,
    Attribute = 0x0C,
    Continuation = 0x10,
    AttributeInfo = 0x15,
}

/// <param name="Order">An attribute's place in the order of creation.</param>
internal sealed record Message(MessageKind Kind, long Order, ReadOnlyMemory<byte> Body);

/// <summary>The messages of a group or a dataset, with its links and attributes wherever they are kept.</summary>
internal static class ObjectHeader
{
    private const int HasOrder = 0x04,
        HasLimits = 0x10,
        HasTimes = 0x20,
        IsShared = 0x02,
        LongestPrefix = 34;

    /// <param name="skipsAttributes">
    /// Those that lie outside the header are not read, and their order need not be kept.
    /// </param>
    public static List<Message> Read(Hdf5Bytes file, long address, bool skipsAttributes = false)
    {
        ByteCursor prefix = new(file.Peek(address, LongestPrefix));
        if (skipsAttributes && prefix.Rest[0] == 1)
        {
            return ReadVersion1(file, address);
        }

        prefix.Signature("OHDR\u0002"u8);
        int flags = prefix.Byte();
        bool hasOrder = (flags & HasOrder) != 0;
        Expect(hasOrder || skipsAttributes);
        prefix.Take(((flags & HasTimes) != 0 ? 16 : 0) + ((flags & HasLimits) != 0 ? 4 : 0));
        long length = prefix.Number(1 << (flags & 3));
        int start = LongestPrefix - prefix.Rest.Length;
        List<Message> messages = [];
        Split(file.Checked(address, start + length)[start..], hasOrder, messages);
        for (int index = 0; index < messages.Count; index++)
        {
            if (!skipsAttributes || messages[index].Kind != MessageKind.AttributeInfo)
            {
                Follow(file, messages[index], hasOrder, messages);
            }
        }

        return messages;
    }

    /// <summary>The older form of header (IV.A.1.a), which h5repack gives the root group.</summary>
    private static List<Message> ReadVersion1(Hdf5Bytes file, long address)
    {
        const int PrefixSize = 16,
            SizeOffset = 8,
            MessagePrefixSize = 8;
        List<Message> messages = [];
        Queue<(long Address, long Length)> blocks = new();
        blocks.Enqueue((address + PrefixSize, new ByteCursor(file.Peek(address + SizeOffset, 4)).Word()));
        while (blocks.TryDequeue(out (long Address, long Length) block))
        {
            ByteCursor cursor = new(file.Structure(block.Address, block.Length));
            while (cursor.Rest.Length >= MessagePrefixSize)
            {
                (var kind, int size, _) = ((MessageKind)cursor.Short(), cursor.Short(), cursor.Word());
                Message message = new(kind, 0, cursor.Take(size).ToArray());
                messages.Add(message);
                ByteCursor body = new(message.Body.Span);
                if (kind == MessageKind.Continuation)
                {
                    blocks.Enqueue((body.Long(), body.Long()));
                }
                else if (kind == MessageKind.LinkInfo)
                {
                    Follow(file, message, hasOrder: false, messages);
                }
            }
        }

        return messages;
    }

    private static void Split(ReadOnlyMemory<byte> block, bool hasOrder, List<Message> messages)
    {
        int headerSize = hasOrder ? 6 : 4;
        for (ByteCursor cursor = new(block.Span); cursor.Rest.Length >= headerSize; )
        {
            (int kind, int size, int flags) = (cursor.Byte(), cursor.Short(), cursor.Byte());
            int order = hasOrder ? cursor.Short() : 0;
            Expect((flags & IsShared) == 0);
            messages.Add(
                new((MessageKind)kind, order, block.Slice(block.Length - cursor.Rest.Length, cursor.Take(size).Length))
            );
        }
    }

    private static void Follow(Hdf5Bytes file, Message message, bool hasOrder, List<Message> messages)
    {
        ByteCursor cursor = new(message.Body.Span);
        if (message.Kind == MessageKind.Continuation)
        {
            ReadOnlyMemory<byte> block = file.Checked(cursor.Long(), cursor.Long() - Hdf5Bytes.ChecksumSize);
            Expect(block.Span.StartsWith("OCHK"u8));
            Split(block[4..], hasOrder, messages);
        }
        else if (message.Kind is MessageKind.LinkInfo or MessageKind.AttributeInfo)
        {
            // netCDF always has the order of creation tracked and indexed.
            cursor.Signature([0, 3]);
            cursor.Take(message.Kind == MessageKind.LinkInfo ? 8 : 2);
            if (cursor.Long() is not Undefined and long heap)
            {
                AddDense(
                    file,
                    new(file, heap),
                    cursor.Long(),
                    cursor.Long(),
                    message.Kind == MessageKind.LinkInfo,
                    messages
                );
            }
        }
    }

    private static void AddDense(
        Hdf5Bytes file,
        FractalHeap heap,
        long byName,
        long byOrder,
        bool areLinks,
        List<Message> messages
    )
    {
        List<ReadOnlyMemory<byte>> records = RecordTree.Read(file, byOrder);
        Expect(RecordTree.Read(file, byName).Count == records.Count);
        foreach (ReadOnlyMemory<byte> record in records)
        {
            ByteCursor cursor = new(record.Span);
            if (areLinks)
            {
                messages.Add(new(MessageKind.Link, cursor.Long(), heap.Object(cursor.Rest)));
            }
            else
            {
                ReadOnlyMemory<byte> body = heap.Object(cursor.Take(8));
                Expect((cursor.Byte() & IsShared) == 0);
                messages.Add(new(MessageKind.Attribute, cursor.Word(), body));
            }
        }
    }
}
