using MipKit.Cf;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Standards;

/// <summary>
/// The attributes and facets of one file: as stated by the file or its recipe, else as its standard derives them.
/// Besides those, a template may name:
/// <c>entry.KEY</c> and <c>table.KEY</c>, from the table entry and its table's header;
/// <c>registry.ATTRIBUTE</c>, the text registered for an attribute's value;
/// <c>registry.ATTRIBUTE.KEY</c>, a registered fact if it has one value, and with <c>.all</c> however many,
/// with <c>.first</c> or <c>.last</c> that one of them, and with <c>.none</c> "yes" if it has none;
/// <c>vocabulary.NAME</c>, a vocabulary's only term, and <c>vocabulary.NAME.TERM</c>, the text of a term;
/// and whatever else <paramref name="stated"/> knows, such as <c>run.uuid</c>, <c>field.name</c> and <c>time_range</c>.
/// One thread uses one instance.
/// </summary>
internal sealed class Facts(
    Standard standard,
    Vocabulary vocabulary,
    VariableEntry? entry,
    Func<string, string?> stated
)
{
    private readonly HashSet<string> deriving = [];

    /// <summary>Imposed values win over stated ones, as when a file is written.</summary>
    public bool Imposes { get; init; }

    public string? this[string name] =>
        (Imposes && !IsStatedLawfully(name) ? First(name, spec => spec.Imposed) : null)
        ?? Stated(name)
        ?? First(name, spec => spec.Derive);

    /// <summary>The value under its own name or an alias.</summary>
    public string? Stated(string name) =>
        stated(name)
        ?? (
            standard.Fact(name)?.Aliases is [_, ..] aliases
                ? aliases.Select(stated).FirstOrDefault(value => value is not null)
                : null
        );

    /// <summary>The value that follows from the other facts, whatever is stated; null when they give none.</summary>
    public string? Derived(string name) => First(name, spec => spec.Imposed.Concat(spec.Derive));

    /// <summary>A value of an attribute, in the spelling in which it is written.</summary>
    public string Respelt(string name, FactSpec spec, string value) =>
        spec.Respelt.Select(template => template.Render(token => token == name ? value : Token(token)))
            .FirstOrDefault(text => text is not null)
        ?? value;

    /// <summary>False for a conditional attribute whose condition does not hold.</summary>
    public bool Applies(FactSpec spec) => Holds(spec.When);

    /// <summary>True for a condition that renders, and where there is none.</summary>
    public bool Holds(Template? condition) => condition is null || Render(condition) is not null;

    public string? Render(Template template) => template.Render(Token);

    public string? Token(string name) =>
        !name.Contains('.')
            ? this[name]
            : name.Split('.') switch
            {
                ["entry", var key] => entry is null ? null : EntryFact(entry, key),
                ["table", "name"] => entry?.Table.Name,
                ["table", "md5"] => entry?.Table.Md5?.Value,
                ["table", var key] => entry?.Table.Header[key],
                ["registry", var attribute] => Registered(attribute)?.Description,
                ["registry", var attribute, var key] => Registered(attribute)?.Facts.List(key) is [var only]
                    ? only
                    : null,
                ["registry", var attribute, var key, "all"] => Registered(attribute)?.Facts[key],
                ["registry", var attribute, var key, "first"] => Registered(attribute)?.Facts.List(key)
                    is [var first, ..]
                    ? first
                    : null,
                ["registry", var attribute, var key, "last"] => Registered(attribute)?.Facts.List(key) is [.., var last]
                    ? last
                    : null,
                ["registry", var attribute, var key, "none"] => Registered(attribute)?.Facts.List(key) is []
                    ? "yes"
                    : null,
                ["vocabulary", var list] => vocabulary.Terms(list) is [var sole] ? sole.Id : null,
                ["vocabulary", var list, var term] => vocabulary.Find(list, term)?.Description,
                _ => this[name],
            };

    /// <summary>The vocabulary's term for an attribute's value.</summary>
    public Term? Registered(string attribute) =>
        vocabulary.Find(standard.Fact(attribute)?.Vocabulary ?? attribute, this[attribute]);

    private bool IsStatedLawfully(string name) =>
        standard.Fact(name)?.MayState is { } form && Stated(name) is { } value && Patterns.MatchesWhole(form, value);

    private string? EntryFact(VariableEntry variable, string key) =>
        key switch
        {
            "key" => variable.Key,
            "out_name" => variable.OutName,
            "frequency" => variable.Properties["other_frequencies"] is { } other && stated("frequency") == other
                ? other
                : variable.Frequency?.Name,
            "in_tables" => variable.IsInTables ? "yes" : null,

            // Some tables' headers give a realm that is none, such as "fx".
            "realm" => variable.Realm?.Split(' ').All(realm => vocabulary.Find("realm", realm) is not null) == true
                ? variable.Realm
                : null,
            "measures" => string.Join(' ', CoordinateKinds.Pairs(variable.CellMeasures).Select(pair => pair.Variable)),
            "area" or "volume" => CoordinateKinds
                .Pairs(variable.CellMeasures)
                .FirstOrDefault(pair => pair.Term == key)
                .Variable,
            _ => variable.Properties[key],
        };

    // Facts may derive from each other, as a variant label and its indices do.
    private string? First(string name, Func<FactSpec, IEnumerable<Template>> templates)
    {
        if (standard.Fact(name) is not { } spec || !deriving.Add(name))
        {
            return null;
        }

        string? value = Applies(spec) ? templates(spec).Select(Render).FirstOrDefault(text => text is not null) : null;
        deriving.Remove(name);
        return value;
    }
}
