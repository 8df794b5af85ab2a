using MipKit.Cf;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class FieldUnits()
    : FileRule(
        "VAR004",
        "The variable has the table's units and direction",
        "Units are compared by UDUNITS-2. Another spelling of the same unit is a warning. "
            + "A positive attribute, if there is one, must be the table's.",
        "Convert the values; 'mipkit rewrite' does. Changing the attribute alone would make them wrong."
    )
{
    public override RuleScope Scope => RuleScope.Entry;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        string name = file.Variable.Name;
        string? units = file.Variable.Attributes["units"]?.ToString().NullIfBlank()?.Trim();
        string? wanted = file.Entry.Units;
        if (wanted is not null && units != wanted)
        {
            yield return units is not null && Units.AreEqual(units, wanted)
                ? Doubt(
                    name + ":units",
                    $"The units of '{name}' are spelt {Quote(units)}, and '{wanted}' in the table.",
                    Mend.Set(wanted)
                ) with
                {
                    Remedy = "Use the table's spelling.",
                }
                : Breach(name + ":units", $"The units of '{name}' are {Quote(units)}, but the table has '{wanted}'.");
        }

        if (
            file.Variable.Attributes.Text("positive") is { } positive
            && file.Entry.Positive is { } direction
            && !positive.Equals(direction, StringComparison.OrdinalIgnoreCase)
        )
        {
            yield return Breach(
                name + ":positive",
                $"'{name}' is positive {Quote(positive)}, but the table has '{direction}'."
            );
        }
    }
}
