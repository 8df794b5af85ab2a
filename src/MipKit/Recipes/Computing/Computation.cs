namespace MipKit.Recipes;

internal enum Interpolation
{
    Linear,
    LogPressure,
}

internal enum RegridMethod
{
    Conservative,
    Bilinear,
    Nearest,
}

/// <summary>A number that an expression or a formula may name.</summary>
internal sealed record NamedConstant(double Value, string? Units);

/// <summary>An entry's "regrid". It has a method and a target, or weights, or weights and a target.</summary>
internal sealed record RegridRecipe
{
    public RegridMethod? Method { get; init; }

    /// <summary>Of a regular global grid, in degrees.</summary>
    public (double Latitude, double Longitude)? Spacing { get; init; }

    public string? GridFile { get; init; }

    public string? WeightFile { get; init; }

    public double LeastCoverage { get; init; } = 0.5;
}

/// <summary>The keys of an entry that compute its values, or bring in other files. Paths are full.</summary>
internal sealed record Computation
{
    public static Computation None { get; } = new();

    public string? GridFile { get; init; }

    /// <summary>The keys of each further operand.</summary>
    public IReadOnlyDictionary<string, RecipeNode> With { get; init; } = new Dictionary<string, RecipeNode>();

    public Expression? Expression { get; init; }

    public IReadOnlyDictionary<string, NamedConstant> Constants { get; init; } =
        new Dictionary<string, NamedConstant>();

    public Expression? Mask { get; init; }

    public Interpolation? Interpolate { get; init; }

    public bool Resample { get; init; }

    /// <summary>All the steps give one mean.</summary>
    public bool AveragesWholePeriod { get; init; }

    public double? LeastCoverage { get; init; }

    public RegridRecipe? Regrid { get; init; }

    public bool SpatialMean { get; init; }

    /// <summary>Each output value is made from values at several times or places.</summary>
    public bool Mixes => Interpolate is not null || Resample || Regrid is not null || SpatialMean;

    public bool IsAsked =>
        Mixes
        || GridFile is not null
        || With.Count + Constants.Count > 0
        || (Expression ?? Mask) is not null
        || LeastCoverage is not null;
}
