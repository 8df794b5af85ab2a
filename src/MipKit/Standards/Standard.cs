using System.Text.Json;
using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Standards.Own;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Standards;

/// <summary>
/// A standard, as its file in <c>Descriptions</c> gives it. One description drives writing, checking, fixing and
/// cataloguing. The setters are for the JSON reader alone.
/// </summary>
internal sealed class Standard
{
    public string Name { get; set; } = "";

    public string Title { get; set; } = "";

    /// <summary>The name that the versions of one standard share.</summary>
    public string Project { get; set; } = "";

    /// <summary>Marks of this standard's files and recipes.</summary>
    public List<Recognition> Recognise { get; set; } = [];

    public TableSource Tables { get; set; } = new();

    /// <summary>Set where the tables leave a variable's frequency to each dataset.</summary>
    public OpenEntrySpec? OpenEntries { get; set; }

    /// <summary>
    /// Set where its variables succeed those of an earlier standard, whose files are then valid input.
    /// </summary>
    public SuccessionSpec? Succession { get; set; }

    public Dictionary<string, FactSpec> Attributes { get; set; } = [];

    /// <summary>Facts that names, paths and ids use, and that are not global attributes.</summary>
    public Dictionary<string, FactSpec> Facets { get; set; } = [];

    /// <summary>
    /// The specification's vocabularies, in the form of CMOR's CV file. Official ones take precedence.
    /// </summary>
    public JsonElement? Vocabulary { get; set; }

    public DrsSpec Drs { get; set; } = new();

    public EncodingSpec Encoding { get; set; } = new();

    public ArchiveSpec Archive { get; set; } = new();

    public CompanionSpec Companions { get; set; } = new();

    public CheckSpec Checks { get; set; } = new();

    public MigrationSpec Migration { get; set; } = new();

    /// <summary>Null for a built-in standard.</summary>
    internal OwnStandard? Own { get; set; }

    /// <summary>What another process finds it by: its name, or its file with a digest of the content.</summary>
    internal string Reference => Own is null ? Name : $"{Own.Path}#{Own.Digest}";

    /// <summary>What a user gives to <c>--standard</c>.</summary>
    internal string Argument => Own is null ? Name : Shell.Quote(Own.Path);

    /// <summary>The name under which its official tables are installed.</summary>
    internal string TablesName => Own?.TablesOf ?? Name;

    public FactSpec? Fact(string name) => Attributes.GetValueOrDefault(name) ?? Facets.GetValueOrDefault(name);

    /// <summary>This standard's name for an attribute that it has under that name or as an alias.</summary>
    public string? AttributeKnownAs(string name) =>
        Attributes.FirstOrDefault(each => each.Key == name || each.Value.Aliases.Contains(name)).Key;

    /// <summary>How many digits each date in a file name has; null where names hold no time range.</summary>
    public int? TimeDigits(Frequency? frequency) =>
        frequency is not null && Drs.TimeDigits.TryGetValue(frequency.Base, out int digits) ? digits : null;

    /// <summary>An entry's cell methods, under this standard's name for the time dimension.</summary>
    public string? CellMethods(VariableEntry entry) =>
        Encoding.Time.Dimension is { } dimension
            ? entry.CellMethods?.Replace("time:", dimension + ":")
            : entry.CellMethods;

    /// <summary>A sum or a mean at each further frequency that it may have, with its own as usual_frequency.</summary>
    public IEnumerable<VariableEntry> AtToleratedFrequencies(VariableEntry entry) =>
        from name in Checks.ToleratedFrequencies
        where name != entry.Frequency?.Name && Cf.CellMethods.Along(entry.CellMethods, "time") is not (null or "point")
        select entry.With("frequency", name).With("usual_frequency", entry.Frequency?.Name ?? "");

    public override string ToString() => Name;
}

/// <summary>One way to know a standard. All its conditions must hold, and the match of highest rank wins.</summary>
internal sealed class Recognition
{
    /// <summary>For each attribute or recipe key, a regular expression that its value matches.</summary>
    public Dictionary<string, string> Attributes { get; set; } = [];

    /// <summary>The file has a dimension of this name.</summary>
    public string? Dimension { get; set; }

    /// <summary>The file has a variable of this name.</summary>
    public string? Variable { get; set; }

    public int Rank { get; set; }

    public bool Fits(NcHeader header) =>
        (Dimension is null || header.Dimension(Dimension) is not null)
        && (Variable is null || header.Variable(Variable) is not null)
        && Attributes.All(pair =>
            header.Attributes[pair.Key]?.ToString() is { } value && Patterns.Of(pair.Value).IsMatch(value)
        );
}
