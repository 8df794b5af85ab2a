using MipKit.Cf;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class FieldNames()
    : FileRule(
        "VAR005",
        "The variable has the table's standard name and long name",
        "Software finds a quantity by its standard name; one of CF's aliases for it is a warning. "
            + "Long names are reworded between revisions of the tables, "
            + "so a difference there is a warning, and letter case is ignored.",
        "Use the table's names, if the variable is that quantity."
    )
{
    private const string Count = "number_of_observations";

    public override RuleScope Scope => RuleScope.Entry;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        string name = file.Variable.Name;
        string? standardName = file.Variable.Attributes.Text("standard_name");
        string? longName = file.Variable.Attributes.Text("long_name");

        // CF also lets number_of_observations follow the name of what was observed.
        if (
            file.Entry.StandardName is { } wanted
            && standardName != wanted
            && !(wanted == Count && standardName.Words() is [_, Count])
        )
        {
            string message = $"The standard_name of '{name}' is {Quote(standardName)}, but the table has '{wanted}'.";
            bool isAlias =
                standardName is not null
                && (
                    file.Entry.Properties["tolerated_standard_name"] == standardName
                    || StandardNames.AreAliases(standardName, wanted)
                );
            yield return isAlias
                ? Doubt(name + ":standard_name", message, Mend.Set(wanted))
                : Breach(name + ":standard_name", message, standardName is null ? Mend.Set(wanted) : null);
        }

        if (
            file.Entry.LongName is { } title
            && !title.Squeezed().Equals(longName?.Squeezed(), StringComparison.OrdinalIgnoreCase)
        )
        {
            yield return Doubt(
                name + ":long_name",
                $"The long_name of '{name}' is {Quote(longName)}, but the table has {Quote(title)}.",
                Mend.Set(title)
            );
        }
    }
}
