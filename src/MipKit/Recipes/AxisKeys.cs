using System.Text.Json;
using MipKit.Support;

namespace MipKit.Recipes;

/// <summary>The keys of one axis under an entry's "axes".</summary>
internal static class AxisKeys
{
    private static readonly string[] Names =
    [
        "from",
        "units",
        "positive",
        "values",
        "labels",
        "bounds",
        "level",
        "formula_terms",
        "formula_bounds",
    ];

    public static AxisRecipe Read(RecipeNode node) =>
        node.Kind switch
        {
            JsonValueKind.String => new() { From = node.AsText() },
            JsonValueKind.Object => node.Members.Aggregate(new AxisRecipe(), (axis, member) => member.Key switch
                {
                    "from" => axis with { From = member.AsText() },
                    "units" => axis with { Units = member.AsText() },
                    "positive" => axis with { Positive = member.AsDirection() },
                    "values" => axis with { Values = member.AsFinites() },
                    "labels" => axis with { Labels = member.AsTexts() },
                    "bounds" when member.Kind == JsonValueKind.Array => axis with { Bounds = member.AsFinites() },
                    "bounds" when member.AsText() == "rebuild" => axis with { RebuildBounds = true },
                    "bounds" => axis with { BoundsFrom = member.AsText() },
                    "level" => axis with { Level = member.AsText() },
                    "formula_terms" => axis with { FormulaTerms = member.AsText() },
                    "formula_bounds" => axis with { FormulaBounds = member.AsText() },
                    _ => throw new RecipeValueException(
                        member,
                        "has no meaning for an axis."
                            + $"{Spelling.Suggest(member.Key, Names)} An axis takes {Names.Listed()}"
                    ),
                }),
            _ => new() { Values = node.AsFinites() },
        };
}
