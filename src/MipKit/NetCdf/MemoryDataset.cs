namespace MipKit.NetCdf;

/// <summary>A dataset in memory. A variable may lack values, as a planned field does until it is streamed.</summary>
internal sealed class MemoryDataset(string path) : IDataset
{
    private readonly Dictionary<NcVariable, Array> values = [];

    public string Path { get; set; } = path;

    public NcHeader Header { get; } = new();

    /// <summary>The dimension of that name, added if it is new.</summary>
    public NcDimension Dimension(string name, long length, bool isUnlimited = false)
    {
        NcDimension? dimension = Header.Dimension(name);
        if (dimension is null)
        {
            Header.Dimensions.Add(dimension = new(name, length, isUnlimited));
        }

        return dimension.Length == length
            ? dimension
            : throw new MipKitException(
                $"{Path}: the dimension '{name}' is needed with two lengths, {dimension.Length} and {length}."
            );
    }

    public NcVariable Add(
        string name,
        NcType type,
        IReadOnlyList<NcDimension> dimensions,
        NcAttributes attributes,
        double[]? numbers = null
    ) => Add(new NcVariable(name, type, dimensions, attributes), numbers);

    /// <summary>Adds a char variable, whose last dimension is the length of each string.</summary>
    public NcVariable AddText(
        string name,
        IReadOnlyList<NcDimension> dimensions,
        NcAttributes attributes,
        string[] text
    ) => Add(new NcVariable(name, NcType.Char, dimensions, attributes), text);

    public bool HasValues(NcVariable variable) => values.ContainsKey(variable);

    public double[] ReadNumbers(NcVariable variable) =>
        values.GetValueOrDefault(variable) as double[] ?? throw NoValues(variable);

    public string[] ReadText(NcVariable variable) =>
        values.GetValueOrDefault(variable) as string[] ?? throw NoValues(variable);

    private NcVariable Add(NcVariable variable, Array? content)
    {
        if (Header.Variable(variable.Name) is not null)
        {
            throw new MipKitException($"{Path}: two variables would be named '{variable.Name}'.");
        }

        if (content is double[] && content.Length != variable.Length)
        {
            throw new ArgumentException(
                $"{variable} holds {variable.Length} values, not {content.Length}.",
                nameof(content)
            );
        }

        Header.Variables.Add(variable);
        if (content is not null)
        {
            values[variable] = content;
        }

        return variable;
    }

    private NetCdfException NoValues(NcVariable variable) =>
        new(Path, FileFault.Unreadable, $"'{variable.Name}' has no values of that type.");
}
