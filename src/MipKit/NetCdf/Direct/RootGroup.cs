using MipKit.Support;
using static MipKit.NetCdf.Direct.ByteCursor;

namespace MipKit.NetCdf.Direct;

/// <summary>The header of a netCDF-4 file without groups or types of its own, as netCDF-C would give it.</summary>
internal sealed class RootGroup
{
    private const string NonCoordinate = "_nc4_non_coord_";
    private const int HasOrder = 0x04,
        HasKind = 0x08,
        HasCharacterSet = 0x10;

    public RootGroup(Hdf5Bytes file)
    {
        GlobalHeap heap = new(file);
        List<Message> messages = ObjectHeader.Read(file, Address(file));
        Expect(messages.Exists(message => message.Kind == MessageKind.LinkInfo));
        StoredAttributes attributes = new(messages, heap);
        Header = new()
        {
            Format = attributes.Hidden.Has("_nc3_strict") ? NcFormat.NetCdf4Classic : NcFormat.NetCdf4,
            Attributes = attributes.Shown,
        };

        List<Member> members =
        [
            .. messages
                .Where(message => message.Kind == MessageKind.Link)
                .Select(message => Link(message.Body.Span))
                .Select(link => new Member(link.Name, link.Order, link.Address, new(file, heap, link.Address))),
        ];
        members.Sort((one, other) => one.Order.CompareTo(other.Order));
        Dictionary<long, NcDimension> dimensions = [];
        foreach (
            Member scale in members
                .Where(member => member.Stored.IsDimension)
                .OrderBy(member => member.Stored.Attributes.Hidden.Number("_Netcdf4Dimid") ?? 0)
        )
        {
            Expect(
                scale.Stored.Space.Shape.Length == 1
                    && dimensions.TryAdd(
                        scale.Address,
                        new(scale.Name, LengthOf(scale, members), scale.Stored.Space.IsUnlimited)
                    )
            );
            Header.Dimensions.Add(dimensions[scale.Address]);
        }

        foreach (Member member in members.Where(member => member.Stored.IsVariable))
        {
            Expect(
                member.Dimensions.Count == member.Stored.Space.Shape.Length
                    && member.Dimensions.TrueForAll(dimensions.ContainsKey)
            );
            string name = member.Name.StartsWith(NonCoordinate, StringComparison.Ordinal)
                ? member.Name[NonCoordinate.Length..]
                : member.Name;
            List<NcDimension> along = member.Dimensions.ConvertAll(address => dimensions[address]);
            Header.Variables.Add(
                new(name, member.Stored.Type.Type, along, member.Stored.Attributes.Shown)
                {
                    Storage = member.Stored.Storage,
                }
            );
            Stored[Header.Variables[^1]] = member.Stored;
        }
    }

    public NcHeader Header { get; }

    public Dictionary<NcVariable, StoredVariable> Stored { get; } = [];

    /// <summary>The addresses of the root's members, whatever their types and attributes.</summary>
    public static List<long> Members(Hdf5Bytes file)
    {
        List<Message> messages = ObjectHeader.Read(file, Address(file), skipsAttributes: true);
        Expect(messages.Exists(message => message.Kind == MessageKind.LinkInfo));
        return messages.FindAll(each => each.Kind == MessageKind.Link).ConvertAll(each => Link(each.Body.Span).Address);
    }

    /// <summary>Reads the superblock (II.A), which must start the file and have addresses of eight bytes.</summary>
    private static long Address(Hdf5Bytes file)
    {
        ByteCursor block = new(file.Structure(0, 72));
        block.Signature([0x89, .. "HDF\r\n\u001A\n"u8]);
        if (block.Byte() is not 0 and int version)
        {
            file.Checked(0, 44);
            block.Signature([8, 8, 0]);
            Expect(version is 2 or 3 && block.Long() == 0 && block.Long() == Undefined && block.Long() > 0);
        }
        else
        {
            // This version has no checksum, so only HDF5's defaults are accepted.
            block.Signature([0, 0, 0, 0, 8, 8, 0, 4, 0, 16, 0, 0, 0, 0, 0]);
            Expect(
                block.Long() == 0
                    && block.Long() == Undefined
                    && block.Long() > 0
                    && block.Long() == Undefined
                    && block.Long() == 0
            );
        }

        return block.Long();
    }

    private static (string Name, long Order, long Address) Link(ReadOnlySpan<byte> message)
    {
        ByteCursor cursor = new(message);
        cursor.Signature([1]);
        int flags = cursor.Byte();
        Expect((flags & (HasOrder | HasKind)) == HasOrder);
        long order = cursor.Long();
        cursor.Take((flags & HasCharacterSet) != 0 ? 1 : 0);
        (string name, long address) = (
            TextFile.DecodeNarrow(cursor.Take(cursor.Number(1 << (flags & 3)))),
            cursor.Long()
        );
        return (name, order, address);
    }

    // An unlimited dimension is as long as the longest variable along it.
    private static long LengthOf(Member scale, List<Member> members) =>
        !scale.Stored.Space.IsUnlimited
            ? scale.Stored.Space.Shape[0]
            : members
                .Where(member => member.Stored.IsVariable)
                .SelectMany(member => member.Dimensions.Zip(member.Stored.Space.Shape))
                .Where(axis => axis.First == scale.Address)
                .Select(axis => axis.Second)
                .DefaultIfEmpty()
                .Max();

    private sealed record Member(string Name, long Order, long Address, StoredVariable Stored)
    {
        public List<long> Dimensions { get; } = Stored.IsDimension ? [Address] : Stored.Attributes.Dimensions;
    }
}
