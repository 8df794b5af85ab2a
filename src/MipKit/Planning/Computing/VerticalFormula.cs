using MipKit.Cf;
using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Tables;

namespace MipKit.Planning.Computing;

/// <summary>An input's levels, and the variables from which their positions follow (CF Appendix D).</summary>
/// <param name="Settings">What the recipe says of them.</param>
internal sealed record VerticalFormula(
    NcVariable? Coordinate,
    NcDimension? Dimension,
    IReadOnlyList<(string Term, string Variable)> Terms,
    AxisRecipe Settings
)
{
    /// <summary>How NCAR's older models name the terms, in attributes of the levels.</summary>
    private static readonly (string Term, string Attribute)[] NcarTerms =
    [
        ("a", "A_var"),
        ("b", "B_var"),
        ("p0", "P0_var"),
        ("ps", "PS_var"),
    ];

    /// <summary>The table's levels, if it says where they lie.</summary>
    public static AxisEntry? TargetOf(PlanContext context) =>
        context
            .Entry.Dimensions.Select(context.Axis)
            .FirstOrDefault(axis =>
                axis is { Kind: CoordinateKind.Vertical, Type: not NcType.Char, FormulaTerms: [] }
                && (axis.IsScalar || axis.Requested.Count > 0)
            );

    /// <summary>The names under which "axes" may describe the input's levels.</summary>
    public static string[] NamesIn(PlanContext context)
    {
        AxisEntry? target = context.Settings.Computation.Interpolate is null ? null : TargetOf(context);
        return
        [
            .. new[] { target?.Key, target?.OutName, target?.StandardName }.OfType<string>(),
            .. context.Entry.Dimensions.Where(key => context.Axis(key) is null),
            "lev",
        ];
    }

    public static VerticalFormula Of(Domain domain, PlanContext context)
    {
        AxisRecipe settings = NamesIn(context)
            .Select(context.Settings.Axes.GetValueOrDefault)
            .OfType<AxisRecipe>()
            .FirstOrDefault()
            ?? new();
        bool IsLevels(NcVariable each) => each.Type.IsNumeric() && domain.Spans(each) && domain.Along(each).Count == 1;
        NcVariable? coordinate =
            domain.Resolve(settings.From) is { } named && IsLevels(named)
                ? named
                : domain
                    .Coordinates.Where(each =>
                        IsLevels(each)
                        && (CoordinateKinds.Of(each) == CoordinateKind.Vertical || each.Attributes.Has("formula_terms"))
                    )
                    .MaxBy(each => (each.Length > 1, each.Attributes.Has("formula_terms"), each.IsCoordinateVariable));
        NcDimension? dimension = domain.Variable.Dimensions.FirstOrDefault(each => each.Name == settings.From)
            ?? (
                coordinate is null
                    ? domain.Variable.Dimensions.FirstOrDefault(each =>
                        CoordinateKinds.ByName(each.Name) == CoordinateKind.Vertical
                    )
                    : domain.Along(coordinate)[0]
            );
        IReadOnlyList<(string, string)> terms = CoordinateKinds.Pairs(
            settings.FormulaTerms ?? coordinate?.Attributes.Text("formula_terms")
        );
        if (
            terms.Count == 0
            && coordinate is not null
            && NcarTerms.All(each => coordinate.Attributes.Text(each.Attribute) is not null)
        )
        {
            terms = [.. NcarTerms.Select(each => (each.Term, coordinate.Attributes.Text(each.Attribute)!))];
        }

        return new(coordinate, dimension, terms, settings);
    }

    /// <summary>The key among these that names a term or its variable, in any case.</summary>
    public static string? KeyFor((string Term, string Variable) term, IEnumerable<string> keys) =>
        keys.FirstOrDefault(key =>
            key.Equals(term.Term, StringComparison.OrdinalIgnoreCase)
            || key.Equals(term.Variable, StringComparison.OrdinalIgnoreCase)
        );
}
