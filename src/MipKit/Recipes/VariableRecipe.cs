using MipKit.Cf;
using MipKit.Fields;

namespace MipKit.Recipes;

internal enum Accumulation
{
    /// <summary>Each value is the total over its own step.</summary>
    PerStep,

    /// <summary>Each value is the total from the start of the run to its stamp.</summary>
    SinceStart,

    /// <summary>Each value is the total from the last 00 UTC before its stamp.</summary>
    SinceMidnight,
}

internal enum DuplicateSteps
{
    Refuse,
    KeepFirst,
    KeepLast,
}

internal sealed record AxisRecipe
{
    /// <summary>The input's coordinate variable or dimension.</summary>
    public string? From { get; init; }

    public string? Units { get; init; }

    public string? Positive { get; init; }

    public IReadOnlyList<double>? Values { get; init; }

    public IReadOnlyList<string>? Labels { get; init; }

    /// <summary>The input's bounds variable.</summary>
    public string? BoundsFrom { get; init; }

    public IReadOnlyList<double>? Bounds { get; init; }

    public bool RebuildBounds { get; init; }

    /// <summary>The table's axis that stands for a generic level.</summary>
    public string? Level { get; init; }

    public string? FormulaTerms { get; init; }

    public string? FormulaBounds { get; init; }
}

/// <summary>One entry of a recipe's "variables". <see cref="EntryKeys"/> says what each key means.</summary>
internal sealed record VariableRecipe
{
    /// <summary>The keys that the entry states itself, and does not take from the top of the recipe.</summary>
    public IReadOnlyList<string> OwnKeys { get; init; } = [];

    public string? Table { get; init; }

    public string? Variable { get; init; }

    public string? From { get; init; }

    /// <summary>Full paths and globs.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    public IReadOnlyDictionary<string, string> Attributes { get; init; } = new Dictionary<string, string>();

    public IReadOnlyDictionary<string, string> FieldAttributes { get; init; } = new Dictionary<string, string>();

    public IReadOnlyDictionary<string, string>? Definition { get; init; }

    public IReadOnlyList<string>? Members { get; init; }

    public IReadOnlyDictionary<string, RecipeNode>? Uncertainty { get; init; }

    /// <summary>Set in the entries that <see cref="Uncertainty"/> gives rise to.</summary>
    public Companion? Companion { get; init; }

    public StationRecipe? Station { get; init; }

    public Computation Computation { get; init; } = Computation.None;

    public string? Units { get; init; }

    public string? Positive { get; init; }

    public bool? FlipSign { get; init; }

    public bool? IsDifference { get; init; }

    public Accumulation? Accumulation { get; init; }

    public bool HasRunningTotals => Accumulation is not (null or Recipes.Accumulation.PerStep);

    public IReadOnlyList<string> TotalsFrom { get; init; } = [];

    public string? CellMethods { get; init; }

    public IReadOnlyList<double> MissingValues { get; init; } = [];

    public IReadOnlyList<double> NotMissing { get; init; } = [];

    public (double Least, double Most)? ValidRange { get; init; }

    public double? ScaleFactor { get; init; }

    public double? AddOffset { get; init; }

    public string? Calendar { get; init; }

    public string? TimeUnits { get; init; }

    public StampPosition? TimeStamps { get; init; }

    /// <summary>Null where the recipe says neither "rebuild" nor "keep".</summary>
    public bool? RebuildTimeBounds { get; init; }

    public TimeOrigin? TimeFrom { get; init; }

    public string? OutputTimeUnits { get; init; }

    public bool IsSameQuantity { get; init; }

    /// <summary>Its first steps may have been written already, by an earlier run.</summary>
    public bool IsSequel { get; init; }

    public bool PadLevels { get; init; }

    public bool PadGaps { get; init; }

    public DuplicateSteps Duplicates { get; init; }

    public (string First, string Last)? Period { get; init; }

    public (int First, int Last)? Climatology { get; init; }

    public int? SplitYears { get; init; }

    public string? Interval { get; init; }

    public IReadOnlyDictionary<string, AxisRecipe> Axes { get; init; } = new Dictionary<string, AxisRecipe>();

    public IReadOnlyDictionary<string, long> Select { get; init; } = new Dictionary<string, long>();

    public (double Latitude, double Longitude)? Site { get; init; }

    public bool WaivesCommonGrid { get; init; }

    public int? DeflateLevel { get; init; }

    public IReadOnlyList<long>? ChunkShape { get; init; }

    public int? SignificantBits { get; init; }
}
