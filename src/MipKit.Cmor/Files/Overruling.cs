using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Cmor.Files;

/// <summary>As in CMOR, what the vocabulary and the table settle replaces what the user input states.</summary>
internal sealed class Overruling
{
    private const string NoParent = "no parent";
    private const string Parent = "parent_experiment_id";

    private readonly Recipe recipe;
    private readonly Log log;
    private readonly Dictionary<string, string> attributes;

    private Overruling(Recipe recipe, Log log) =>
        (this.recipe, this.log, attributes) = (recipe, log, new(recipe.Attributes));

    public static Recipe Apply(Recipe recipe, Standard standard, TableSet tables, VariableEntry entry, Log log)
    {
        Overruling overruling = new(recipe, log);
        overruling.attributes.Remove("cmor_version");
        overruling.DropDerived(standard, tables, entry);
        overruling.SettleParent(tables);

        // Without sub-experiments a member is its variant.
        string? Template(string? text) =>
            standard.Fact("member_id") is null
                ? text?.Replace("<member_id>", "<variant_label>").Replace("<_member_id>", "<variant_label>")
                : text;
        return recipe with
        {
            Attributes = overruling.attributes,
            FileTemplate = Template(recipe.FileTemplate),
            PathTemplate = Template(recipe.PathTemplate),
        };
    }

    private void DropDerived(Standard standard, TableSet tables, VariableEntry entry)
    {
        Facts facts = new(standard, tables.Vocabulary, entry, attributes.GetValueOrDefault);
        foreach ((string name, FactSpec spec) in standard.Attributes)
        {
            if (
                spec is { Agreement: not Agreement.Free, Multiple: false }
                && attributes.GetValueOrDefault(name) is { } stated
                && facts.Derived(name) is { } derived
                && stated.Squeezed() != derived.Squeezed()
            )
            {
                attributes.Remove(name);
                if (!stated.Contains('<'))
                {
                    Tell(name, stated, $"is replaced by '{derived.Squeezed()}'");
                }
            }
        }
    }

    // Older vocabularies say "no parent" of an experiment without one, and newer ones list none.
    private void SettleParent(TableSet tables)
    {
        string? experiment = attributes.GetValueOrDefault("experiment_id");
        bool listsParents =
            tables.Vocabulary.Terms("experiment_id")?.Any(term => term.Facts[Parent] is not null) == true;
        IReadOnlyList<string>? parents = listsParents
            ? tables.Vocabulary.Find("experiment_id", experiment)?.Facts.List(Parent)
            : null;
        string? stated = attributes.GetValueOrDefault(Parent);
        if (parents is [] && stated is not (null or NoParent))
        {
            throw new MinorException(
                $"{recipe.PlaceOf(Parent)}: the experiment {experiment} has no parent. Remove \"{Parent}\"."
            );
        }

        bool saysNone = stated == NoParent || (stated is null && parents?.Contains(NoParent) == true);
        if (!saysNone && !(stated is null && parents is []))
        {
            return;
        }

        foreach ((string name, string value) in attributes.ToList())
        {
            string? settled = name switch
            {
                "branch_time_in_child" => saysNone ? value : null,
                "branch_time_in_parent" => !saysNone ? null
                : value.ToNumber() == 0 ? value
                : "0.0",
                "branch_method" => saysNone ? NoParent : value,
                _ when name.StartsWith("parent_", StringComparison.Ordinal) => saysNone ? NoParent : null,
                _ => value,
            };
            if (settled is null)
            {
                attributes.Remove(name);
                Tell(name, value, "is left out, since the experiment has no parent");
            }
            else if (settled != value)
            {
                attributes[name] = settled;
                Tell(name, value, $"is replaced by '{settled}', since the experiment has no parent");
            }
        }
    }

    private void Tell(string name, string stated, string outcome) =>
        log.Warn($"{recipe.PlaceOf(name)}: \"{name}\" is '{stated}', and {outcome}.");
}
