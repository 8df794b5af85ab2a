using System.Text.Json.Serialization;
using MipKit.Tables;

namespace MipKit.Standards;

[JsonConverter(typeof(JsonStringEnumConverter<CompanionNature>))]
internal enum CompanionNature
{
    /// <summary>A magnitude in the variable's units, which takes neither their offset nor a sign.</summary>
    Spread,
    Count,

    /// <summary>A value of the variable itself.</summary>
    Limit,
}

/// <summary>One kind of uncertainty that has a file of its own.</summary>
internal sealed class CompanionKind
{
    /// <summary>What follows the main variable's name.</summary>
    public string Suffix { get; set; } = "";

    /// <summary>What follows its long name.</summary>
    public string Title { get; set; } = "";

    public CompanionNature Nature { get; set; }

    /// <summary>CF's modifier for its standard name, if there is one (CF Appendix C).</summary>
    public string? Modifier { get; set; }
}

/// <summary>How a standard names the files that hold a variable's uncertainty.</summary>
internal sealed class CompanionSpec
{
    private static readonly string[] Inherited = ["dimensions", "cell_methods", "cell_measures", "units", "type"];

    /// <summary>By the id that a recipe uses.</summary>
    public Dictionary<string, CompanionKind> Kinds { get; set; } = [];

    /// <summary>The main file's attribute that lists the ids.</summary>
    public string? ListAttribute { get; set; }

    /// <summary>The attribute that follows from that list.</summary>
    public string? FlagAttribute { get; set; }

    /// <summary>
    /// The tables' own entry if it is on the same axes, else one that follows from the main variable's.
    /// </summary>
    public static VariableEntry EntryOf(VariableEntry main, CompanionKind kind, TableSet tables)
    {
        // A key may end in a tag, as hursnobs-MOHC does, and a few companions wrongly have the main variable's
        // out_name.
        string name = main.OutName + kind.Suffix;
        MipTable table = tables.Table(main.Frequency?.Name + kind.Suffix) ?? main.Table;
        VariableEntry? listed = table
            .Find(name)
            .FirstOrDefault(entry =>
                entry.Dimensions.SequenceEqual(main.Dimensions) && entry.Frequency == main.Frequency
            );
        if (listed?.OutName == name && listed.Units is not null)
        {
            return listed;
        }

        PropertyList properties = new();
        void Set(string key, string? value) => properties.Set(key, value ?? "");
        Array.ForEach(Inherited, key => Set(key, main.Properties[key]));
        Set("frequency", main.Frequency?.Name);
        Set("modeling_realm", listed?.Realm ?? main.Realm);
        Set("long_name", listed?.LongName ?? $"{main.LongName} {kind.Title}");
        Set("comment", listed?.Properties["comment"]);
        Set(
            "standard_name",
            kind.Nature == CompanionNature.Count ? "number_of_observations"
                : kind.Modifier is not null && main.StandardName is { } plain ? $"{plain} {kind.Modifier}"
                : null
        );
        Set("positive", kind.Nature == CompanionNature.Limit ? main.Positive : null);
        if (kind.Nature == CompanionNature.Count)
        {
            Set("units", "1");
        }

        return new(name, properties, table) { IsInTables = false };
    }

    /// <summary>The entries that a file's variable may have, as the companion of one in the tables.</summary>
    public IEnumerable<VariableEntry> EntriesNamed(string name, string? frequency, TableSet tables) =>
        from kind in Kinds.Values
        where name.EndsWith(kind.Suffix, StringComparison.Ordinal)
        from main in tables.Tables.SelectMany(table => table.Find(name[..^kind.Suffix.Length]))
        where main.OutName + kind.Suffix == name && main.Frequency?.Name == frequency
        select EntryOf(main, kind, tables);
}
