using System.Collections.Concurrent;

namespace MipKit.Tables;

/// <summary>One table file, in the same form whether it was CMOR's JSON or CMIP5's text.</summary>
internal sealed class MipTable(string name, string origin)
{
    private readonly ConcurrentDictionary<string, VariableEntry[]> found = [];

    /// <summary>The name without the project's prefix, such as <c>Amon</c>.</summary>
    public string Name { get; } = name;

    /// <summary>The file's path, or <see cref="TableSet.BuiltIn"/>.</summary>
    public string Origin { get; } = origin;

    public PropertyList Header { get; set; } = new();

    public OrderedDictionary<string, VariableEntry> Variables { get; } = new(StringComparer.Ordinal);

    public OrderedDictionary<string, AxisEntry> Axes { get; } = new(StringComparer.Ordinal);

    public OrderedDictionary<string, VariableEntry> FormulaTerms { get; } = new(StringComparer.Ordinal);

    /// <summary>What could not be read. The other entries are usable.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>The file's MD5, by which CMOR identifies a table's revision; null for a built-in table.</summary>
    public Lazy<string>? Md5 { get; set; }

    /// <summary>The entry of that key, and then those that are written under that name.</summary>
    public IReadOnlyList<VariableEntry> Find(string variable) =>
        found.GetOrAdd(variable, wanted =>
            [
                .. Variables
                    .Values.Where(entry => entry.Key == wanted || entry.OutName == wanted)
                    .OrderBy(entry => entry.Key != wanted),
            ]
        );
}
