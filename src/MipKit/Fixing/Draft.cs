using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Fixing;

/// <summary>A file as it will be, for the rules to judge: a header of its own over the source's values.</summary>
internal sealed class Draft : IDataset
{
    private readonly IDataset source;
    private readonly Dictionary<string, double[]> added;

    public Draft(IDataset original)
    {
        (source, added) = original is Draft other
            ? (other.source, new Dictionary<string, double[]>(other.added))
            : (original, []);
        Path = original.Path;
        Header = new() { Format = original.Header.Format, Attributes = new(original.Header.Attributes) };
        Header.Dimensions.AddRange(original.Header.Dimensions);
        Header.Variables.AddRange(
            original.Header.Variables.Select(each => new NcVariable(
                each.Name,
                each.Type,
                each.Dimensions,
                new(each.Attributes)
            )
            {
                Storage = each.Storage,
            })
        );
    }

    public string Path { get; set; }

    public NcHeader Header { get; }

    public IEnumerable<NcDimension> NewDimensions => Header.Dimensions.Skip(source.Header.Dimensions.Count);

    public IEnumerable<NcVariable> NewVariables => Header.Variables.Where(variable => added.ContainsKey(variable.Name));

    public IEnumerable<AttributeEdit> Edits => AttributeEdit.Between(source.Header, Header);

    public double[] ReadNumbers(NcVariable variable) =>
        added.GetValueOrDefault(variable.Name) ?? source.ReadNumbers(source.Header.Variable(variable.Name)!);

    public string[] ReadText(NcVariable variable) => source.ReadText(source.Header.Variable(variable.Name)!);

    /// <summary>
    /// Sets an attribute in the type that it should have, or removes it. False if its variable is absent.
    /// </summary>
    /// <exception cref="MipKitException">The attribute must be a number, and the text is none.</exception>
    public bool Set(string place, string? text, Standard standard)
    {
        int colon = place.LastIndexOf(':');
        string? owner = place[..colon].NullIfBlank();
        string name = place[(colon + 1)..];
        if (AttributesOf(owner) is not { } attributes || owner?.Contains('/') == true)
        {
            return false;
        }

        if (text is null)
        {
            attributes.Remove(name);
            return true;
        }

        NcType type = owner is null
            ? standard.Attributes.GetValueOrDefault(name)?.Type ?? attributes[name]?.Type ?? NcType.Char
            : TypeOf(Header.Variable(owner)!, name, text);
        attributes.Add(
            type.IsNumeric() ? NcAttribute.Of(name, type, Numbers(text, type, name)) : NcAttribute.Of(name, text)
        );
        return true;
    }

    public void AddBounds(NcVariable coordinate, string name, double[] values, Standard standard)
    {
        string wanted = standard.Encoding.BoundsDimension;
        string edges = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(count => count == 1 ? wanted : wanted + count.ToString(CultureInfo.InvariantCulture))
            .First(each =>
                Header.Dimension(each) is { } known
                    ? known is { Length: 2, IsUnlimited: false }
                    : Header.Variable(each) is null
            );
        if (Header.Dimension(edges) is null)
        {
            Header.Dimensions.Add(new(edges, 2));
        }

        bool isChunked = Header.Format is NcFormat.NetCdf4 or NcFormat.NetCdf4Classic;
        Header.Variables.Add(
            new(name, NcType.Double, [.. coordinate.Dimensions, Header.Dimension(edges)!], [])
            {
                Storage = isChunked ? new([coordinate.Length, 2]) : NcStorage.Contiguous,
            }
        );
        AttributesOf(coordinate.Name)!.Add("bounds", name);
        added[name] = values;
    }

    private static NcType TypeOf(NcVariable owner, string name, string text)
    {
        if (name is "_FillValue" or "missing_value" or "valid_min" or "valid_max" or "valid_range")
        {
            return owner.Type;
        }

        bool isNumbers = name != "units" && text.Words().All(word => word.ToNumber() is not null);
        return isNumbers && owner.Attributes[name] is { } old ? old.Type : NcType.Char;
    }

    private NcAttributes? AttributesOf(string? variable) =>
        variable is null ? Header.Attributes : Header.Variable(variable)?.Attributes;

    private static double[] Numbers(string text, NcType type, string name) =>
        [
            .. text.Words()
                .Select(word =>
                    word.ToNumber() is { } number
                    && double.IsFinite(number)
                    && (!type.IsInteger() || (double.IsInteger(number) && Math.Abs(number) <= int.MaxValue))
                        ? number
                        : throw new MipKitException(
                            $"'{name}' must be of type {type.CdlName()}, which '{text}' is not."
                        )
                ),
        ];
}
