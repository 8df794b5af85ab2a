using System.Text.Json;
using MipKit.Support;

namespace MipKit.Recipes;

/// <summary>Reads the operands of an entry's "with", each of which is described as an entry's own input is.</summary>
internal static class OperandEntries
{
    /// <summary>These describe the output, or what is done to the result as a whole.</summary>
    private static readonly string[] EntryOnlyKeys =
    [
        "table",
        "variable",
        "attributes",
        "field_attributes",
        "definition",
        "members",
        "uncertainty",
        "station",
        "positive",
        "flip_sign",
        "difference",
        "not_missing",
        "split_years",
        "climatology",
        "interval",
        "site",
        "common_grid",
        "deflate_level",
        "chunk_shape",
        "significant_bits",
        "output_time_units",
        "missing_levels",
        "grid_file",
        "with",
        "constants",
        "interpolate",
        "resample",
        "least_coverage",
        "regrid",
        "spatial_mean",
    ];

    /// <summary>Checks an operand's keys, which are applied once the rest of the entry is known.</summary>
    public static RecipeNode Read(RecipeNode node)
    {
        _ = Of(new(), node);
        return node;
    }

    /// <summary>An operand shares its entry's inputs and the reading of their times, unless it has its own.</summary>
    public static VariableRecipe Of(VariableRecipe entry, RecipeNode node)
    {
        if (node.Kind != JsonValueKind.Object)
        {
            throw new RecipeValueException(node, "must be an object, such as {\"inputs\": \"static.nc\"}");
        }

        VariableRecipe operand = Plain(entry) with { MissingValues = [] };
        foreach (RecipeNode member in node.Members)
        {
            if (EntryKeys.Named(member.Key) is not { } key || EntryOnlyKeys.Contains(key.Name))
            {
                IEnumerable<string> allowed = EntryKeys.All.Select(each => each.Name).Except(EntryOnlyKeys);
                throw new RecipeValueException(
                    member,
                    $"has no meaning for an operand.{Spelling.Suggest(member.Key, allowed)} "
                        + "It takes the keys that describe an input"
                );
            }

            operand =
                key.Name == "inputs"
                    ? operand with
                    {
                        Inputs = [.. member.Items.Select(ComputingKeys.AsPath)],
                    }
                    : key.Apply(operand, member);
        }

        return operand;
    }

    /// <summary>
    /// The entry without what it says of its own variable's values, for reading another of its inputs'.
    /// </summary>
    public static VariableRecipe Plain(VariableRecipe entry) =>
        entry with
        {
            From = null,
            Units = null,
            Positive = null,
            FlipSign = null,
            Accumulation = null,
            ValidRange = null,
            ScaleFactor = null,
            AddOffset = null,
            Select = new Dictionary<string, long>(),
            Computation = entry.Computation with { Expression = null, Mask = null },
        };
}
