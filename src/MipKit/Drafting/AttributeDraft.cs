using System.Text.Json.Nodes;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Drafting;

/// <summary>Drafts global attributes: what is known, and a blank for each required one that will not follow.</summary>
/// <param name="entry">The first variable's table entry.</param>
/// <param name="own">The first input's global attributes, which are quoted in the questions.</param>
internal sealed class AttributeDraft(Standard standard, Vocabulary vocabulary, VariableEntry entry, NcAttributes own)
{
    private const int MostChoices = 8;
    private const int LongestQuote = 200;
    private readonly OrderedDictionary<string, (string Value, string? Comment)> lines = [];
    private readonly HashSet<string> deriving = [];

    /// <summary>
    /// The variables' grids differ, so their descriptions and resolutions are left to <c>rewrite</c>.
    /// </summary>
    public bool DerivesGrid { get; init; }

    private Facts Facts => new(standard, vocabulary, entry, Given) { Imposes = true };

    public string? this[string name] => Facts[name];

    /// <summary>States an attribute by the standard's name for it, unless it has none or is known already.</summary>
    public void Propose(string name, string? value, string? comment = null)
    {
        string? known = standard.AttributeKnownAs(name);
        if (value is not null && known is not null && Facts[known] is null)
        {
            lines.TryAdd(known, (value, comment));
        }
    }

    public void State(string name, string value, string? comment = null) => lines[name] = (value, comment);

    public void Ask(string name, string? comment = null)
    {
        FactSpec spec = standard.Fact(name)!;
        List<string> terms = [.. vocabulary.Terms(spec.Vocabulary ?? "")?.Select(term => term.Id) ?? []];
        string question = spec.About
            ?? (terms.Count is > 0 and <= MostChoices ? $"one of {terms.Listed()}" : $"the {name}");
        string? quoted = spec
            .Aliases.Prepend(name)
            .Append(name.TrimEnd('s'))
            .Append(name.Replace("se", "ce"))
            .Select(key =>
                own.FirstOrDefault(attribute => attribute.Name.Equals(key, StringComparison.OrdinalIgnoreCase))
                    ?.Text.NullIfBlank()
                    ?.Squeezed()
            )
            .FirstOrDefault(text => text is not null);
        if (quoted?.Length > LongestQuote)
        {
            quoted = quoted[..LongestQuote] + "...";
        }

        string said = quoted is null ? "" : $". The input says: {quoted}";
        lines.TryAdd(name, (Blank.Of(question + said), comment));
    }

    /// <summary>Adds the blanks, and writes all the lines.</summary>
    public void WriteTo(JsonObject recipe)
    {
        List<KeyValuePair<string, FactSpec>> required =
        [
            .. standard.Attributes.Where(each =>
                (each.Value.Presence != Presence.Optional || each.Value.Demanded is { When: null })
                && each.Value.Imposed.TrueForAll(IsRuledOut)
            ),
        ];
        bool HasNoTemplates(FactSpec spec) => spec.Derive.Count == 0;

        // Ids and labels are asked for early, since so much follows from them.
        int Turn(string name) =>
            name.Split('_')[^1] switch
            {
                "id" => 0,
                "label" => 1,
                _ => 2,
            };
        var inTurn = required.OrderBy(each => !HasNoTemplates(each.Value)).ThenBy(each => Turn(each.Key));
        foreach ((string name, FactSpec spec) in inTurn)
        {
            if (Facts.Applies(spec) && !WillBeKnown(name))
            {
                Ask(name);
            }
        }

        foreach ((string name, (string value, string? comment)) in lines)
        {
            if (comment is not null)
            {
                recipe["#" + name] = comment;
            }

            recipe[name] = value;
        }

        List<string> conditional =
        [
            .. required
                .Where(each =>
                    each.Value.When is { } when
                    && HasNoTemplates(each.Value)
                    && !lines.ContainsKey(each.Key)
                    && Tokens(when).Any(token => Facts[token] is null)
                )
                .Select(each => each.Key),
        ];
        if (conditional.Count > 0)
        {
            recipe["#conditional"] = $"Depending on the answers, rewrite may also ask for: {conditional.Listed()}.";
        }
    }

    // What rewrite will supply stands for itself.
    private string? Given(string name)
    {
        if (
            name.Split('.') is ["run" or "field", _]
            || (DerivesGrid && name is "grid.description" or "grid.nominal_resolution")
        )
        {
            return name;
        }

        return lines.TryGetValue(name, out var line) && Blank.Question(line.Value) is null ? line.Value : null;
    }

    private static IEnumerable<string> Tokens(Template template) => template.Tokens.Select(token => token.Name);

    /// <summary>
    /// True for a template that gives nothing although all that it names is known, as one for fixed fields does for
    /// others.
    /// </summary>
    private bool IsRuledOut(Template template) =>
        Facts.Render(template) is null && Tokens(template).All(token => Facts.Token(token) is not null);

    /// <summary>True for what is known now, or will follow once the blanks are filled.</summary>
    private bool WillBeKnown(string name)
    {
        if (lines.ContainsKey(name) || Facts.Token(name) is not null)
        {
            return true;
        }

        // What a definition leaves blank is asked for there.
        if (name is "entry.realm" or "entry.frequency" && !entry.IsInTables)
        {
            return true;
        }

        // A source that the recipe describes itself is not in the registry.
        if (name.Split('.') is ["registry", var attribute, ..])
        {
            return Facts[attribute] is null
                && vocabulary.Terms(standard.Fact(attribute)?.Vocabulary ?? attribute) is not null
                && (attribute != "source_id" || lines.ContainsKey(attribute))
                && WillBeKnown(attribute);
        }

        if (standard.Fact(name) is not { } spec || !deriving.Add(name))
        {
            return false;
        }

        bool follows = spec.Derive.Any(template =>
            Tokens(template).All(WillBeKnown) && Tokens(template).Any(token => Facts.Token(token) is null)
        );
        deriving.Remove(name);
        return follows;
    }
}
