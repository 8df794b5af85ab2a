using MipKit.Cf;
using MipKit.Findings;

namespace MipKit.Checking.Rules;

internal sealed class FieldCellMethods()
    : FileRule(
        "VAR006",
        "The variable has the table's cell methods",
        "Remarks in brackets are not compared. Another method over time, such as a point where the table has a mean, "
            + "is an error. Other differences are warnings, since the tables' wording changes between revisions.",
        "Use the table's cell methods, if the data was made that way."
    )
{
    public override RuleScope Scope => RuleScope.Entry;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        string? found = file.Variable.Attributes.Text("cell_methods");
        string? wanted = file.Standard.CellMethods(file.Entry);
        string place = file.Variable.Name + ":cell_methods";
        string time = file.Standard.Encoding.Time.Dimension ?? "time";
        if (wanted is not null && found != wanted && Bare(found) != Bare(wanted))
        {
            string message =
                $"The cell_methods of '{file.Variable.Name}' are {Quote(found)}, but the table has {Quote(wanted)}.";
            yield return CellMethods.Parse(wanted) is not null
            && (CellMethods.Parse(found) is null || CellMethods.Along(found, time) != CellMethods.Along(wanted, time))
                ? Breach(place, message, found is null ? Mend.Set(wanted) : null)
                : Doubt(place, message);
        }
        else if (
            file.Standard.Checks.NeedsInterval
            && file.Entry.Properties["interval"] is not null
            && found?.Contains("interval:") != true
        )
        {
            yield return Breach(
                place,
                $"The cell_methods of '{file.Variable.Name}' do not state the sampling step."
            ) with
            {
                Remedy = "Append it, as in '(interval: 1 hour)'.",
            };
        }
    }

    private static string? Bare(string? text) =>
        CellMethods.Parse(text) is { } methods
            ? string.Join(
                ' ',
                methods.SelectMany(method => method.Names.Select(name => $"{name}: {method.Method} {method.Qualifier}"))
            )
            : text;
}
