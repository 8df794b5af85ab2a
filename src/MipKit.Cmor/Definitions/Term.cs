using MipKit.Cf;

namespace MipKit.Cmor.Definitions;

/// <summary>What <c>cmor_zfactor</c> was told.</summary>
internal sealed class Term : Quantity
{
    /// <param name="name">As the level's formula has it, such as ps for the entry ps1.</param>
    /// <param name="hasPairs">The bounds are two for each value, and not the edges between them.</param>
    public Term(
        string name,
        Axis level,
        string? units,
        Dimensions dimensions,
        CallerArray values,
        CallerArray bounds,
        bool hasPairs
    )
        : base(units, dimensions)
    {
        (Name, Level) = (name, level);
        if (!values.IsAbsent)
        {
            Values = values.Numbers(dimensions.Shape(dimensions.Time?.Length ?? 0), $"zfactor_values of '{name}'");
        }

        if (Values is not null && !bounds.IsAbsent)
        {
            double[] edges = bounds.First(
                hasPairs ? 2L * Values.Length : Values.Length + 1,
                $"zfactor_bounds of '{name}'"
            );
            Bounds = CellBounds.AsPairs(edges, Values.Length);
        }
    }

    public string Name { get; }

    public Axis Level { get; }

    /// <summary>Null where they come by <c>cmor_write</c>.</summary>
    public double[]? Values { get; }

    public double[]? Bounds { get; }

    /// <summary>It is written like a field, and not with the coordinates.</summary>
    public bool IsStreamed => Values is null || Dimensions.Time is not null;

    public override string ToString() => $"'{Name}'";
}
