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
            if (
                CellMethods.Parse(wanted) is not null
                && (
                    CellMethods.Parse(found) is null
                    || CellMethods.Along(found, time) != CellMethods.Along(wanted, time)
                )
            )
            {
                yield return Breach(place, message, found is null ? Mend.Set(wanted) : null);
            }
            else if (file.Entry.Properties["spatial_mean"] is null)
            {
                // No table says how a mean that only the name asks for is to be worded.
                yield return Doubt(place, message);
            }
        }
        else if (file.Entry.Properties["interval"] is not null && IntervalFault(file, found) is { } fault)
        {
            string message = $"The cell_methods of '{file.Variable.Name}' {fault}.";
            yield return (file.Standard.Checks.NeedsInterval ? Breach(place, message) : Doubt(place, message)) with
            {
                Remedy = "State it after the method, as in '(interval: 1 hour)'.",
            };
        }
    }

    private static string? IntervalFault(CheckedFile file, string? methods) =>
        SamplingInterval.In(methods) switch
        {
            null => file.Standard.Checks.NeedsInterval ? "do not state the sampling step" : null,
            var interval when SamplingInterval.IsValid(interval) => null,
            var interval => $"give the sampling step as {Quote(interval)}, which is not a number and a unit of time",
        };

    private static string? Bare(string? text) =>
        CellMethods.Parse(text) is { } methods
            ? string.Join(
                ' ',
                methods.SelectMany(method => method.Names.Select(name => $"{name}: {method.Method} {method.Qualifier}"))
            )
            : text;
}
