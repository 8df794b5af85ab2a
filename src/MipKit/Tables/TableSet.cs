using System.Collections.Concurrent;
using System.Text.Json;
using MipKit.Support;

namespace MipKit.Tables;

/// <summary>All the tables of one standard: folders in order of precedence, over what is built in.</summary>
internal sealed class TableSet
{
    public const string BuiltIn = "built in";
    private const string Coordinates = "coordinate";
    private readonly Lazy<Dictionary<string, MipTable>> builtIn;
    private readonly TableFiles layout;
    private readonly ConcurrentDictionary<AxisEntry, AxisEntry> amended = [];
    private readonly ConcurrentDictionary<string, Lazy<JsonElement?>> documents = [];

    /// <param name="folders">Folders of tables; the first that has a table answers for it.</param>
    /// <param name="layout">What the standard says of its tables.</param>
    /// <param name="ownVocabularies">The vocabularies that the standard's text spells out.</param>
    public TableSet(IReadOnlyList<TableFolder> folders, TableFiles layout, JsonElement? ownVocabularies)
    {
        (Folders, this.layout) = (folders, layout);
        builtIn = new(() =>
            JsonDocument
                .Parse(
                    JsonLayers.Compose(layout.BuiltIn.Select(layer => $"Tables/BuiltIn/{layer}.json")).ToJsonString()
                )
                .RootElement.EnumerateObject()
                .ToDictionary(table => table.Name, table => JsonTableReader.Read(table.Name, BuiltIn, table.Value))
        );
        Vocabulary = new([
            .. folders.Select(folder => Vocabulary.Layer(folder.Vocabularies)),
            HeaderVocabulary,
            Vocabulary.Layer(new(ownVocabularies)),
        ])
        {
            Supplements = [.. layout.MoreVocabularies.Select(name => Vocabulary.Layer(new(() => Document(name))))],
        };
    }

    public IReadOnlyList<TableFolder> Folders { get; }

    public Vocabulary Vocabulary { get; }

    /// <summary>The standard has official tables, and only the starter tables are at hand.</summary>
    public bool LacksOfficial => layout.Prefix is not null && Folders.Count == 0;

    /// <summary>Where the tables come from, for messages.</summary>
    public string Origin => Folders.Count == 0 ? BuiltIn : string.Join(", ", Folders.Select(folder => folder.Path));

    /// <summary>
    /// The starter tables step back once a folder has tables of variables, so that the two never mix.
    /// </summary>
    public IReadOnlyList<string> TableNames =>
        field ??= Folders.SelectMany(folder => folder.VariableTables).Distinct().ToList() is { Count: > 0 } names
            ? names
            : [.. builtIn.Value.Keys.Where(name => name != Coordinates)];

    public IEnumerable<MipTable> Tables => TableNames.Select(Table).OfType<MipTable>();

    public MipTable? Table(string name) =>
        !TableNames.Contains(name) ? null : InFolders(name).FirstOrDefault() ?? builtIn.Value[name];

    /// <summary>
    /// Null for an unknown key or a generic level such as <c>alevel</c>: see <see cref="LevelsFor"/>.
    /// </summary>
    public AxisEntry? Axis(MipTable table, string key) =>
        AxisTables(table)
            .Select(source => source.Axes.GetValueOrDefault(key))
            .OfType<AxisEntry>()
            .Select(Amended)
            .FirstOrDefault();

    /// <summary>The <see cref="Axis"/> of each of an entry's dimensions.</summary>
    public List<AxisEntry?> AxesOf(VariableEntry entry) => [.. entry.Dimensions.Select(key => Axis(entry.Table, key))];

    public List<AxisEntry> KnownAxesOf(VariableEntry entry) => [.. AxesOf(entry).OfType<AxisEntry>()];

    /// <summary>The path of a file that the standard knows by name; null where no folder has it.</summary>
    public string? PathOf(string name) =>
        Folders.Select(folder => folder.Named(name)).FirstOrDefault(path => path is not null);

    /// <summary>Such a file, read as JSON.</summary>
    public JsonElement? Document(string name) =>
        documents
            .GetOrAdd(name, _ => new(() => PathOf(name) is { } path ? TableFolder.ReadJson(path, "the file") : null))
            .Value;

    /// <summary>The axes that may stand for a generic level; none when the key is not one.</summary>
    public IReadOnlyList<AxisEntry> LevelsFor(MipTable table, string key)
    {
        List<AxisEntry> axes =
        [
            .. AxisTables(table).SelectMany(source => source.Axes.Values).DistinctBy(axis => axis.Key),
        ];
        List<AxisEntry> named = axes.FindAll(axis => axis.Properties["generic_level_name"].Words().Contains(key));

        // Older tables do not say which level belongs to which generic name.
        return named.Count > 0 || !table.Header["generic_levels"].Words().Contains(key)
            ? named
            : axes.FindAll(axis => axis is { Axis: "Z", OutName: "lev", IsScalar: false });
    }

    public IEnumerable<VariableEntry> FormulaTerms(MipTable table) =>
        InFolders("formula_terms").Prepend(table).SelectMany(source => source.FormulaTerms.Values);

    private AxisEntry Amended(AxisEntry axis) =>
        layout.Axes.TryGetValue(axis.Key, out Dictionary<string, string>? changes)
            ? amended.GetOrAdd(axis, own => new(own.Key, own.Properties.With(changes)))
            : axis;

    private IEnumerable<MipTable> InFolders(string name) =>
        Folders.Select(folder => folder.Table(name)).OfType<MipTable>();

    private IEnumerable<MipTable> AxisTables(MipTable table)
    {
        foreach (MipTable source in InFolders(Coordinates).Prepend(table))
        {
            yield return source;
        }

        if (builtIn.Value.TryGetValue(Coordinates, out MipTable? own))
        {
            yield return own;
        }
    }

    // CMOR 2's tables have no vocabulary file: each header repeats the experiments and forcings.
    private IReadOnlyList<Term>? HeaderVocabulary(string name)
    {
        MipTable? table = name is "experiment_id" or "forcing"
            ? Folders
                .SelectMany(folder => folder.VariableTables.Take(1).Select(folder.Table))
                .FirstOrDefault(first => first?.Header["expt_id_ok"] is not null)
            : null;
        List<Term> terms =
            table is null ? []
            : name == "forcing" ? [.. table.Header["forcings"].Words().Select(id => new Term(id, null, new()))]
            : [.. TextTableReader.Experiments(table)];
        return terms.Count > 0 ? terms : null;
    }
}
