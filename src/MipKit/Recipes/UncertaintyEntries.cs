using System.Text.Json;
using MipKit.Support;

namespace MipKit.Recipes;

/// <summary>Marks an entry as the uncertainty of the variable that it names.</summary>
/// <param name="Kind">The id, such as stderr.</param>
/// <param name="Own">The entry as its own keys alone give it.</param>
internal sealed record Companion(string Kind, VariableRecipe Own, VariableRecipe Main);

/// <summary>Reads an entry's "uncertainty", which gives rise to further entries.</summary>
internal static class UncertaintyEntries
{
    private static readonly string[] MainKeys = ["table", "variable", "definition", "uncertainty"];

    /// <summary>Reads "uncertainty": for each kind, the input's variable, or an object of entry keys.</summary>
    public static IReadOnlyDictionary<string, RecipeNode> Read(RecipeNode node) =>
        node.AsObject(kind =>
            Apply(new(), kind).From is null
                ? throw new RecipeValueException(kind, "must name the input's variable, in \"from\"")
                : kind
        );

    /// <summary>The entry, and then one for each of its companions, which shares its inputs, times and axes.</summary>
    public static IEnumerable<VariableRecipe> Expand(VariableRecipe main)
    {
        VariableRecipe shared = main with
        {
            OwnKeys = [],
            Uncertainty = null,
            Computation = main.Computation with { Expression = null },
            CellMethods = null,
            Units = null,
            ScaleFactor = null,
            AddOffset = null,
            ValidRange = null,
            NotMissing = [],
            FieldAttributes = new Dictionary<string, string>(),
        };
        IEnumerable<VariableRecipe> companions = main.Uncertainty?.Select(kind =>
            Apply(shared, kind.Value) with
            {
                Companion = new(kind.Key.ToLowerInvariant(), Apply(new(), kind.Value), main),
            }
        )
            ?? [];
        return companions.Prepend(main);
    }

    private static VariableRecipe Apply(VariableRecipe entry, RecipeNode node)
    {
        if (node.Kind != JsonValueKind.Object)
        {
            return entry with { From = node.AsText() };
        }

        foreach (RecipeNode member in node.Members)
        {
            if (EntryKeys.Named(member.Key) is not { } key || MainKeys.Contains(key.Name))
            {
                string near = Spelling.Suggest(member.Key, EntryKeys.All.Select(each => each.Name).Except(MainKeys));
                throw new RecipeValueException(
                    member,
                    $"has no meaning for an uncertainty.{near} It takes the keys that describe an input"
                );
            }

            entry = key.Apply(entry, member);
        }

        return entry;
    }
}
