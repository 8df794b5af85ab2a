using MipKit.Support;
using static MipKit.NetCdf.Direct.ByteCursor;

namespace MipKit.NetCdf.Direct;

/// <summary>An object's attribute messages (IV.A.2.m): those that netCDF shows, and those for its dimensions.</summary>
internal sealed class StoredAttributes
{
    public StoredAttributes(List<Message> messages, GlobalHeap heap)
    {
        List<Message> attributes = messages.FindAll(message => message.Kind == MessageKind.Attribute);
        attributes.Sort((one, other) => one.Order.CompareTo(other.Order));
        attributes.ForEach(message => Add(message.Body.Span, heap));
    }

    public NcAttributes Shown { get; } = [];

    public NcAttributes Hidden { get; } = [];

    /// <summary>The address of each dimension's object.</summary>
    public List<long> Dimensions { get; } = [];

    private static string Text(ReadOnlySpan<byte> bytes) =>
        TextFile.DecodeNarrow(bytes.IndexOf((byte)0) is >= 0 and int end ? bytes[..end] : bytes);

    private static NcAttribute Value(
        string name,
        StoredType type,
        StoredSpace space,
        ReadOnlySpan<byte> values,
        GlobalHeap heap
    )
    {
        if (type.Type == NcType.Char)
        {
            Expect(space.Shape.Length == 0);
            return new(name, NcType.Char, Text(values), []);
        }

        if (type.Type == NcType.String)
        {
            List<string> strings = [];
            for (; !values.IsEmpty; values = values[type.Size..])
            {
                strings.Add(Text(heap.Value(values, 1)));
            }

            return new(name, NcType.String, string.Join(' ', strings), []);
        }

        Expect(type.Type.IsNumeric());
        double[] numbers = new double[values.Length / type.Size];
        type.ToNumbers(values.ToArray(), numbers);
        return new(name, type.Type, null, numbers);
    }

    private void Add(ReadOnlySpan<byte> message, GlobalHeap heap)
    {
        ByteCursor cursor = new(message);
        (int version, int flags, int nameSize, int typeSize, int spaceSize) = (
            cursor.Byte(),
            cursor.Byte(),
            cursor.Short(),
            cursor.Short(),
            cursor.Short()
        );
        Expect(version is >= 1 and <= 3 && flags == 0);
        cursor.Take(version == 3 ? 1 : 0);
        int Padded(int size) => version == 1 ? (size + 7) & ~7 : size;
        string name = Text(cursor.Take(Padded(nameSize)));
        (StoredType type, StoredSpace space) = (
            StoredType.Parse(cursor.Take(Padded(typeSize))),
            StoredSpace.Parse(cursor.Take(Padded(spaceSize)))
        );
        Expect(space.Shape.Length <= 1);
        ReadOnlySpan<byte> values = cursor.Take(space.IsNull ? 0 : Boxes.Length(space.Shape) * type.Size);
        switch (name)
        {
            case "DIMENSION_LIST":
                for (ByteCursor references = new(values); !references.Rest.IsEmpty; )
                {
                    ByteCursor scales = new(heap.Value(references.Take(GlobalHeap.ReferenceSize), sizeof(long)));
                    Dimensions.Add(scales.Long());
                    Expect(scales.Rest.IsEmpty);
                }

                break;
            case "REFERENCE_LIST" or "_NCProperties":
                break;
            case "CLASS" or "NAME" or "_Netcdf4Dimid" or "_Netcdf4Coordinates" or "_nc3_strict":
                Hidden.Add(Value(name, type, space, values, heap));
                break;
            default:
                // Each release of netCDF-C hides a few more names that start with an underscore.
                Expect(
                    name
                        is [not '_', ..]
                            or "_FillValue"
                            or "_Unsigned"
                            or "_ChunkSizes"
                            or "_CoordinateAxisType"
                            or "_CMIP6_CV_version"
                );
                Shown.Add(Value(name, type, space, values, heap));
                break;
        }
    }
}
