using MipKit.Cf;

namespace MipKit.Checking.Rules;

internal sealed class FieldCellMeasures()
    : FileRule(
        "VAR007",
        "The variable has the table's cell measures",
        "They name the areas or volumes by which means are weighted. "
            + "A single site has none, and where the table leaves the choice to the model any is accepted.",
        "Use the table's cell measures."
    )
{
    public override RuleScope Scope => RuleScope.Entry;

    protected override Severity DefaultSeverity => Severity.Warning;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        string? found = file.Variable.Attributes.Text("cell_measures");
        if (
            file.Entry.CellMeasures is { } wanted
            && !(file.Layout.IsPoint && found is null)
            && !CoordinateKinds.Pairs(found).ToHashSet().SetEquals(CoordinateKinds.Pairs(wanted))
        )
        {
            yield return Breach(
                file.Variable.Name + ":cell_measures",
                $"The cell_measures of '{file.Variable.Name}' are {Quote(found)}, but the table has '{wanted}'."
            );
        }
    }
}
