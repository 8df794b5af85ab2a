using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Fixing;

/// <summary>A file as it will be: a header of its own over the source's values, which the rules can judge before anything is written.</summary>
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

    /// <summary>The attributes that differ from the source's. The variable is null for a global one.</summary>
    public IEnumerable<(string? Variable, string Name, NcAttribute? Old, NcAttribute? New)> Edits =>
        from owner in source
            .Header.Variables.Select(variable => (Name: (string?)variable.Name, variable.Attributes))
            .Prepend((Name: null, source.Header.Attributes))
        let now = AttributesOf(owner.Name)!
        from name in owner.Attributes.Concat(now).Select(attribute => attribute.Name).Distinct()
        where
            (owner.Attributes[name]?.Type, owner.Attributes[name]?.ToString())
            != (now[name]?.Type, now[name]?.ToString())
        select (owner.Name, name, owner.Attributes[name], now[name]);

    public double[] ReadNumbers(NcVariable variable) =>
        added.GetValueOrDefault(variable.Name) ?? source.ReadNumbers(source.Header.Variable(variable.Name)!);

    public string[] ReadText(NcVariable variable) => source.ReadText(source.Header.Variable(variable.Name)!);

    /// <summary>Sets an attribute in the type that the standard or its variable gives it, or removes it. False where there is no such variable.</summary>
    /// <exception cref="MipKitException">The attribute must be a number, and the text is none.</exception>
    public bool Set(string place, string? text, Standard standard)
    {
        (string? owner, string name) = (
            place[..place.LastIndexOf(':')].NullIfBlank(),
            place[(place.LastIndexOf(':') + 1)..]
        );
        if (AttributesOf(owner) is not { } attributes || owner?.Contains('/', StringComparison.Ordinal) == true)
        {
            return false;
        }

        NcType type =
            owner is null ? standard.Attributes.GetValueOrDefault(name)?.Type ?? attributes[name]?.Type ?? NcType.Char
            : name is "_FillValue" or "missing_value" or "valid_min" or "valid_max" or "valid_range"
                ? Header.Variable(owner)!.Type
            : attributes[name] is { Type: var own }
            && text.Words().All(word => word.ToNumber() is not null)
            && name != "units"
                ? own
            : NcType.Char;
        if (text is null)
        {
            attributes.Remove(name);
        }
        else
        {
            attributes.Add(
                type.IsNumeric() ? NcAttribute.Of(name, type, Numbers(text, type, name)) : NcAttribute.Of(name, text)
            );
        }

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
        Header.Dimensions.AddRange(Header.Dimension(edges) is null ? [new(edges, 2)] : []);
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
