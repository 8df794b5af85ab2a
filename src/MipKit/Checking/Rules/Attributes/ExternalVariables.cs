using MipKit.Cf;
using MipKit.Findings;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Checking.Rules;

internal sealed class ExternalVariables()
    : FileRule(
        "ATT011",
        "external_variables lists the cell measures that are in other files",
        "A cell measure that the field names must be in the file, or be listed in external_variables. "
            + "A listed variable must not be in the file.",
        "List exactly the cell measures that are stored elsewhere."
    )
{
    public override IReadOnlyList<Type> After => [typeof(RecommendedForms)];

    public override bool AppliesTo(Standard standard) => standard.Attributes.ContainsKey("external_variables");

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        string? stated = file.Header.Attributes.Text("external_variables");
        string[] listed = stated?.Replace(',', ' ').Words() ?? [];
        string[] absent =
        [
            .. CoordinateKinds
                .Pairs(file.Identity.Variable?.Attributes.Text("cell_measures"))
                .Select(pair => pair.Variable)
                .Where(name => file.Header.Variable(name) is null),
        ];
        Mend? mend = Mend.Set(string.Join(' ', absent).NullIfBlank());
        if (absent.Except(listed).Any())
        {
            yield return Breach(
                ":external_variables",
                $"'external_variables' is {Quote(stated)}, "
                    + $"but the field's cell measures are not in the file: {absent.Listed()}.",
                mend
            );
        }
        else if (listed.FirstOrDefault(name => file.Header.Variable(name) is not null) is { } present)
        {
            yield return Doubt(
                ":external_variables",
                $"'external_variables' lists {Quote(present)}, which is in the file.",
                mend
            );
        }
        else if (
            file.Identity.Entry is { } entry
            && listed.Except(absent).FirstOrDefault(name => !MayBeMeasureOf(entry, name)) is { } stray
        )
        {
            yield return Doubt(
                ":external_variables",
                $"'external_variables' lists {Quote(stray)}, which is no cell measure of the field.",
                mend
            );
        }
    }

    // Where the table names no measure, any of CMIP's areas and volumes may be meant.
    private static bool MayBeMeasureOf(VariableEntry entry, string name) =>
        entry.CellMeasures is { } measures
            ? CoordinateKinds.Pairs(measures).Any(pair => pair.Variable == name)
            : Patterns.MatchesWhole("(area|vol)cell[a-z]", name);
}
