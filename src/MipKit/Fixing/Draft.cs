using System.Text;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Fixing;

/// <summary>A file as it will be, for the rules to judge: a header of its own over the source's values.</summary>
internal sealed class Draft : IDataset
{
    private readonly IDataset source;

    /// <summary>The numbers, or the text, of each variable that is new or has other values than the source's.</summary>
    private readonly Dictionary<string, Array> own;

    public Draft(IDataset original)
    {
        (source, own) = original is Draft other
            ? (other.source, new Dictionary<string, Array>(other.own))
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

    public IEnumerable<NcVariable> NewVariables => Header.Variables.Skip(source.Header.Variables.Count);

    /// <summary>The source's variables that have other values.</summary>
    public IEnumerable<NcVariable> Revalued =>
        Header.Variables.Take(source.Header.Variables.Count).Where(variable => own.ContainsKey(variable.Name));

    public IEnumerable<AttributeEdit> Edits => AttributeEdit.Between(source.Header, Header);

    public double[] ReadNumbers(NcVariable variable) =>
        own.GetValueOrDefault(variable.Name) as double[] ?? source.ReadNumbers(source.Header.Variable(variable.Name)!);

    public string[] ReadText(NcVariable variable) =>
        own.GetValueOrDefault(variable.Name) as string[] ?? source.ReadText(source.Header.Variable(variable.Name)!);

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

    public void Revalue(NcVariable variable, double[] values) => own[variable.Name] = values;

    public void AddBounds(NcVariable coordinate, string name, double[] values, Standard standard)
    {
        NcDimension edges = Dimension(standard.Encoding.BoundsDimension, 2);
        bool isChunked = Header.Format is NcFormat.NetCdf4 or NcFormat.NetCdf4Classic;
        Add(
            new(name, NcType.Double, [.. coordinate.Dimensions, edges], [])
            {
                Storage = isChunked ? new([.. coordinate.Shape, 2]) : NcStorage.Contiguous,
            },
            values
        );
        AttributesOf(coordinate.Name)!.Add("bounds", name);
    }

    /// <summary>Adds a scalar coordinate as the table gives it. The field does not name it yet.</summary>
    public void AddScalar(AxisEntry axis, Standard standard)
    {
        NcAttributes attributes = AxisAttributes.Of(axis, standard.Encoding);
        if (axis.Type == NcType.Char || axis.Value.ToNumber() is not { } value)
        {
            string[] label = [axis.Value!];
            NcDimension letters = Dimension("strlen", Encoding.UTF8.GetByteCount(label[0]));
            Add(new(axis.OutName, NcType.Char, [letters], attributes), label);
            return;
        }

        double[] values = [value];
        NcVariable coordinate = new(axis.OutName, axis.Type, [], attributes);
        Add(coordinate, values);
        string bounds = axis.OutName + standard.Encoding.BoundsSuffix;
        if (axis.ScalarBounds.Count == 2 && Header.Variable(bounds) is null)
        {
            AddBounds(coordinate, bounds, [.. axis.ScalarBounds], standard);
        }
    }

    private void Add(NcVariable variable, Array values)
    {
        Header.Variables.Add(variable);
        own[variable.Name] = values;
    }

    /// <summary>A dimension of that length, with a number after its name if the name is taken.</summary>
    private NcDimension Dimension(string wanted, long length)
    {
        string name = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(count => count == 1 ? wanted : wanted + count.ToString(CultureInfo.InvariantCulture))
            .First(each =>
                Header.Dimension(each) is { } known
                    ? known.Length == length && !known.IsUnlimited
                    : Header.Variable(each) is null
            );
        if (Header.Dimension(name) is null)
        {
            Header.Dimensions.Add(new(name, length));
        }

        return Header.Dimension(name)!;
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
