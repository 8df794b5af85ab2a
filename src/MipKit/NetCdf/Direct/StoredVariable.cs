using static MipKit.NetCdf.Direct.ByteCursor;

namespace MipKit.NetCdf.Direct;

/// <summary>An HDF5 dataset, which is a netCDF variable, a dimension or both.</summary>
internal sealed class StoredVariable
{
    private const int LayoutVersion = 3,
        Contiguous = 1,
        Chunked = 2,
        FirstNamedFilter = 256;

    public StoredVariable(Hdf5Bytes file, GlobalHeap heap, long address)
    {
        List<Message> messages = ObjectHeader.Read(file, address);
        ReadOnlySpan<byte> Only(MessageKind kind) =>
            messages.Find(message => message.Kind == kind) is { } found ? found.Body.Span : [];
        Type = StoredType.Parse(Only(MessageKind.Datatype));
        Space = StoredSpace.Parse(Only(MessageKind.Dataspace));
        Attributes = new(messages, heap);
        Expect(
            Type.Type != NcType.Other
                && (Type.Type != NcType.Char || Type.Size == 1)
                && !Space.IsNull
                && Only(MessageKind.ExternalFiles).IsEmpty
        );
        int level = ReadFilters(new(Only(MessageKind.Filters)));

        ByteCursor layout = new(Only(MessageKind.Layout));
        layout.Signature([LayoutVersion]);
        int kind = layout.Byte();
        Expect(kind != Chunked || layout.Byte() == Space.Shape.Length + 1);
        Address = kind is Contiguous or Chunked ? layout.Long() : Undefined;
        long[] chunk = new long[kind == Chunked ? Space.Shape.Length : 0];
        for (int axis = 0; axis < chunk.Length; axis++)
        {
            Expect((chunk[axis] = layout.Word()) > 0);
        }

        Storage =
            kind == Chunked
                ? new(chunk, level, Filters.Contains(ChunkFilter.Shuffle), Filters.Contains(ChunkFilter.Fletcher32))
                : NcStorage.Contiguous;
    }

    public StoredType Type { get; }

    public StoredSpace Space { get; }

    public StoredAttributes Attributes { get; }

    public NcStorage Storage { get; }

    public List<ChunkFilter> Filters { get; } = [];

    /// <summary>
    /// Of the values, or of the index of their chunks. <see cref="Undefined"/> where none was written, or they lie in
    /// the header.
    /// </summary>
    public long Address { get; }

    public bool IsDimension => Attributes.Hidden.Text("CLASS") == "DIMENSION_SCALE";

    public bool IsVariable =>
        !IsDimension
        || Attributes
            .Hidden.Text("NAME")
            ?.StartsWith("This is a netCDF dimension but not a netCDF variable", StringComparison.Ordinal) != true;

    /// <summary>Reads the filter pipeline message (IV.A.2.l), and returns the deflate level.</summary>
    private int ReadFilters(ByteCursor cursor)
    {
        (int version, int count, int level) = cursor.Rest.IsEmpty ? (2, 0, 0) : (cursor.Byte(), cursor.Byte(), 0);
        Expect(version is 1 or 2);
        cursor.Take(version == 1 ? 6 : 0);
        while (Filters.Count < count)
        {
            int id = cursor.Short();
            int nameSize = version == 1 || id >= FirstNamedFilter ? cursor.Short() : 0;
            (_, int values) = (cursor.Short(), cursor.Short());
            cursor.Take(nameSize);
            ByteCursor settings = new(cursor.Take(4 * (version == 1 ? values + (values % 2) : values)));
            level = id == (int)ChunkFilter.Deflate ? (int)settings.Word() : level;
            Filters.Add((ChunkFilter)id);
        }

        return level;
    }
}
