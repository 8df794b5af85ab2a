using MipKit.Recipes;
using MipKit.Rewriting;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Cmor.Definitions;

/// <summary>A table's file, with the vocabulary, the axes and the formula terms that the user input names.</summary>
internal sealed class LoadedTable
{
    private const string Coordinates = "coordinate";
    private const string FormulaTerms = "formula_terms";

    private static readonly string[] Positions = ["latitude", "longitude"];
    private static readonly Dictionary<string, string> SupportKeys = new()
    {
        ["CV"] = "_controlled_vocabulary_file",
        [Coordinates] = "_AXIS_ENTRY_FILE",
        [FormulaTerms] = "_FORMULA_VAR_FILE",
    };

    private readonly Dictionary<string, string> files = [];
    private readonly TableFolder folder;
    private readonly Dictionary<Standard, TableSet> sets = [];
    private readonly TableLocator neighbours;

    public LoadedTable(string path, UserInput input, Settings settings)
    {
        Path = path;
        string home = System.IO.Path.GetDirectoryName(path)!;
        string[] parts = System.IO.Path.GetFileNameWithoutExtension(path).Split('_', 2);
        foreach ((string role, string key) in SupportKeys)
        {
            string beside = System.IO.Path.Combine(home, input[key] ?? $"{parts[0]}_{role}.json");
            if (File.Exists(beside))
            {
                files[role] = beside;
            }
            else if (input[key] is { } named)
            {
                files[role] = settings.Find(named) ?? throw settings.NotFound(named);
            }
        }

        // A table is known by the name in its header, whatever its file is called.
        MipTable read = TableFolder.Of(home, new(), new() { [parts[^1]] = path }).Table(parts[^1])!;
        if (read is { Faults: [var fault, ..], Variables.Count: 0 })
        {
            throw new MipKitException(
                $"{path}: the table cannot be read: {fault}. Correct it, or use another revision."
            );
        }

        // Headers have "Table Amon", "Table obs4MIPs_Amon" or "atmos".
        string id = read.Header["table_id"].Words().FirstOrDefault(word => word != "Table") ?? read.Name;
        Name = id.Split('_')[^1];
        Content = read;
        folder = TableFolder.Of(home, new(), files);
        neighbours = new([home]);
    }

    public string Path { get; }

    public string Name { get; }

    public MipTable Content { get; }

    public IEnumerable<string> AxisKeys =>
        Content.Axes.Keys.Concat(folder.Table(Coordinates)?.Axes.Keys.ToArray() ?? []);

    public AxisEntry? Axis(string key) =>
        Content.Axes.GetValueOrDefault(key) ?? folder.Table(Coordinates)?.Axes.GetValueOrDefault(key);

    public VariableEntry? Term(string key) =>
        Content.FormulaTerms.GetValueOrDefault(key)
        ?? folder.Table(FormulaTerms)?.FormulaTerms.GetValueOrDefault(key)
        ?? Content.Variables.GetValueOrDefault(key);

    public VariableEntry Variable(string key) =>
        Content.Find(key) is [var first, ..] found && (first.Key == key || found.Count == 1)
            ? first
            : throw new MipKitException(
                $"{Path}: there is no variable '{key}'.{Spelling.Suggest(key, Content.Variables.Keys)} "
                    + "Correct the name, or make its table the current one with set_table."
            );

    /// <summary>Those for the latitude and longitude of a grid.</summary>
    public IReadOnlyList<VariableEntry> PositionEntries() =>
        [.. Positions.Select(Content.Variables.GetValueOrDefault).OfType<VariableEntry>()];

    public Standard StandardFor(Recipe recipe) => StandardChoice.For(recipe, neighbours);

    public TableSet TablesFor(Standard standard) =>
        sets.TryGetValue(standard, out TableSet? known)
            ? known
            : sets[standard] = new(
                [TableFolder.Of(folder.Path, standard.Tables, files)],
                standard.Tables,
                standard.Vocabulary
            );
}
