namespace MipKit.NetCdf;

/// <summary>File formats, numbered as in netcdf.h.</summary>
internal enum NcFormat
{
    Classic = 1,
    Offset64 = 2,
    NetCdf4 = 3,
    NetCdf4Classic = 4,
    Cdf5 = 5,
}

internal sealed record NcDimension(string Name, long Length, bool IsUnlimited = false);

/// <summary>How a netCDF-4 variable is stored. No chunks means contiguous, and level 0 means not deflated.</summary>
internal sealed record NcStorage(
    IReadOnlyList<long>? Chunks = null,
    int DeflateLevel = 0,
    bool Shuffle = false,
    bool Fletcher32 = false
)
{
    /// <summary>It passes through a filter other than these, such as Zstandard.</summary>
    public bool HasOtherFilter { get; init; }

    public bool IsFiltered => DeflateLevel > 0 || Shuffle || Fletcher32 || HasOtherFilter;

    public static NcStorage Contiguous { get; } = new();
}

/// <summary>A variable. One inside a group is named by its path, as in <c>science/sst</c>.</summary>
internal sealed class NcVariable(
    string name,
    NcType type,
    IReadOnlyList<NcDimension> dimensions,
    NcAttributes attributes
)
{
    public string Name { get; } = name;

    public NcType Type { get; } = type;

    public IReadOnlyList<NcDimension> Dimensions { get; } = dimensions;

    public NcAttributes Attributes { get; } = attributes;

    public NcStorage Storage { get; set; } = NcStorage.Contiguous;

    /// <summary>The name without its groups.</summary>
    public string BaseName => Name[(Name.LastIndexOf('/') + 1)..];

    /// <summary>The path of its group with a final slash; empty at the root.</summary>
    public string Group => Name[..(Name.LastIndexOf('/') + 1)];

    /// <summary>Its dimensions, less the one that counts the letters of a text.</summary>
    public List<NcDimension> ValueDimensions => [.. Dimensions.SkipLast(Type == NcType.Char ? 1 : 0)];

    public long[] Shape => [.. Dimensions.Select(dimension => dimension.Length)];

    /// <summary>The number of values; a damaged header's product stops at the largest long.</summary>
    public long Length =>
        Dimensions.Aggregate(1L, (product, dimension) =>
            (long)Int128.Min((Int128)product * dimension.Length, long.MaxValue)
        );

    /// <summary>Its first dimension can grow, which in what MipKit writes is that of time.</summary>
    public bool IsAlongTime => Dimensions is [{ IsUnlimited: true }, ..];

    public bool IsCoordinateVariable => Dimensions is [var only] && only.Name == BaseName;

    public override string ToString() => $"{Name}({string.Join(", ", Dimensions.Select(dimension => dimension.Name))})";
}

/// <summary>All of a netCDF file but its values.</summary>
internal sealed class NcHeader
{
    public NcFormat Format { get; set; } = NcFormat.NetCdf4Classic;

    public List<NcDimension> Dimensions { get; } = [];

    public List<NcVariable> Variables { get; } = [];

    public NcAttributes Attributes { get; init; } = [];

    /// <summary>Each variable's index by its name, for a long header that no longer changes.</summary>
    public Dictionary<string, int>? Positions { get; set; }

    public NcVariable? Variable(string? name) =>
        name is null ? null
        : Positions is null ? Variables.Find(variable => variable.Name == name)
        : Positions.TryGetValue(name, out int index) ? Variables[index]
        : null;

    public NcDimension? Dimension(string? name) => Dimensions.Find(dimension => dimension.Name == name);

    /// <summary>The variable that another names: in that one's group, else in the nearest above (CF 2.7).</summary>
    public NcVariable? Resolve(string? name, NcVariable from)
    {
        if (name is null || name.StartsWith('/'))
        {
            return Variable(name?[1..]);
        }

        if (from.Group.Length == 0)
        {
            return Variable(name);
        }

        List<string> groups = [.. from.Group.Split('/', StringSplitOptions.RemoveEmptyEntries)];
        while (name.StartsWith("../", StringComparison.Ordinal) && groups.Count > 0)
        {
            groups.RemoveAt(groups.Count - 1);
            name = name[3..];
        }

        return Enumerable
            .Range(0, groups.Count + 1)
            .Reverse()
            .Select(depth => Variable(string.Join('/', groups.Take(depth).Append(name))))
            .FirstOrDefault(found => found is not null);
    }
}
