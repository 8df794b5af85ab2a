using MipKit.NetCdf;
using MipKit.Tables;

namespace MipKit.Cmor.Definitions;

internal enum VariableState
{
    Open,
    Closed,

    /// <summary>A write failed, and its file has been removed.</summary>
    Failed,
}

/// <summary>What <c>cmor_variable</c> was told, and the calls that follow it.</summary>
internal sealed class Variable(LoadedTable table, VariableEntry entry, string? units, Dimensions dimensions)
    : Quantity(units, dimensions)
{
    /// <summary>These follow from the table, or from arguments of <c>cmor_variable</c>.</summary>
    private static readonly string[] Reserved =
    [
        "units",
        "standard_name",
        "cell_methods",
        "positive",
        "_FillValue",
        "missing_value",
        "flag_values",
        "original_units",
        "scale_factor",
        "add_offset",
    ];

    public LoadedTable Table => table;

    public VariableEntry Entry => entry;

    public string? Positive { get; init; }

    public double? MissingValue { get; init; }

    /// <summary>How near to the missing value, as a share of it, a value counts as missing too.</summary>
    public double Tolerance { get; init; }

    public Storage Storage { get; set; } = new();

    public VariableState State { get; set; }

    /// <summary>The index, among its axis's own times, of the next step.</summary>
    public int NextStep { get; set; }

    public string LastPath { get; set; } = "";

    public void Set(NcAttribute attribute)
    {
        if (Reserved.Contains(attribute.Name))
        {
            throw new MinorException(
                $"{this}: the attribute {attribute.Name} cannot be set. It follows from the table and the definition."
            );
        }

        Attributes.Add(attribute);
    }

    /// <summary>An attribute that the program has set, or that the table gives.</summary>
    public NcAttribute? Get(string name) =>
        Attributes[name]
        ?? (name is "_FillValue" or "missing_value" ? NcAttribute.Of(name, entry.Type, entry.FillValue) : null)
        ?? (entry.Properties[name] is { } text ? NcAttribute.Of(name, text) : null);

    public void VerifyIsOpen()
    {
        if (State != VariableState.Open)
        {
            throw new MipKitException(
                State == VariableState.Closed
                    ? $"{this} has been closed. Define it again, or close it with preserve."
                    : $"{this} has no file, since an earlier call failed. Correct that fault, and define it again."
            );
        }
    }

    public override string ToString() => $"{table.Name}.{entry.Key}";
}
