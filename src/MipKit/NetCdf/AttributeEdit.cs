namespace MipKit.NetCdf;

/// <summary>A change to one attribute.</summary>
/// <param name="Variable">Null for a global attribute.</param>
/// <param name="Value">Null to remove it.</param>
internal sealed record AttributeEdit(string? Variable, string Name, NcAttribute? Value)
{
    public NcAttribute? Old { get; init; }

    /// <summary>What turns one header's attributes into those of another, which has all its variables.</summary>
    public static IEnumerable<AttributeEdit> Between(NcHeader before, NcHeader after) =>
        Between(null, before.Attributes, after.Attributes)
            .Concat(
                before.Variables.SelectMany(variable =>
                    Between(variable.Name, variable.Attributes, after.Variable(variable.Name)!.Attributes)
                )
            );

    public void ApplyTo(NetCdfWriter editor)
    {
        if (Value is null)
        {
            editor.RemoveAttribute(Variable, Name);
        }
        else
        {
            editor.SetAttribute(Variable, Value);
        }
    }

    private static IEnumerable<AttributeEdit> Between(string? variable, NcAttributes before, NcAttributes after) =>
        before
            .Concat(after)
            .Select(attribute => attribute.Name)
            .Distinct()
            .Where(name =>
                before[name]?.Type != after[name]?.Type || before[name]?.ToString() != after[name]?.ToString()
            )
            .Select(name => new AttributeEdit(variable, name, after[name]) { Old = before[name] });
}
