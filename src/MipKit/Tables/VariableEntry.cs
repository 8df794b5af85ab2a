using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Tables;

/// <summary>A variable or formula term of a table.</summary>
internal sealed class VariableEntry(string key, PropertyList properties, MipTable table)
{
    public string Key { get; } = key;

    public PropertyList Properties { get; } = properties;

    public MipTable Table { get; } = table;

    /// <summary>False for an entry that a recipe defines.</summary>
    public bool IsInTables { get; init; } = true;

    public string OutName => field ??= Properties.Peek("out_name") ?? Key;

    public string? StandardName => Properties["standard_name"];

    public string? LongName => Properties["long_name"];

    public string? Units => Properties["units"];

    public string? CellMethods => Properties["cell_methods"];

    /// <summary>Null also where the table leaves the measure to the model, with a mark such as <c>--OPT</c>.</summary>
    public string? CellMeasures => Properties["cell_measures"] is { } text && text.Contains(':') ? text : null;

    /// <summary>"up", "down" or null.</summary>
    public string? Positive => Properties["positive"];

    /// <summary>Axis keys, slowest first, as in a file. Tables list them the other way round.</summary>
    public IReadOnlyList<string> Dimensions => field ??= [.. Properties["dimensions"].Words().Reverse()];

    public NcType Type => TypeNamed(Properties["type"]) ?? NcType.Float;

    public Frequency? Frequency => Frequency.Parse(Properties["frequency"] ?? Table.Header["frequency"]);

    public string? Realm => Properties["modeling_realm"] ?? Table.Header["modeling_realm"] ?? Table.Header["realm"];

    public double FillValue =>
        Type == NcType.Int
            ? Table.Header.Number("int_missing_value") ?? -999
            : Table.Header.Number("missing_value") ?? 1e20;

    /// <summary>An anomaly, an error or a count, to which neither a unit's offset nor a usual range applies.</summary>
    public bool IsDifference =>
        Differences.AreMeant(Key, StandardName, LongName, CellMethods, Properties["units_metadata"]);

    public static NcType? TypeNamed(string? name) =>
        name switch
        {
            "real" or "float" => NcType.Float,
            "double" => NcType.Double,
            "integer" or "int" or "long" => NcType.Int,
            "character" => NcType.Char,
            _ => null,
        };

    /// <summary>The same entry with another value for one property.</summary>
    public VariableEntry With(string property, string value) =>
        new(Key, Properties.With([new(property, value)]), Table) { IsInTables = IsInTables };

    public override string ToString() => $"{Table.Name}.{Key}";
}
