using MipKit.Checking.Data;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class NoEmptySteps()
    : DataRule(
        "DAT006",
        "No time step is wholly missing",
        "An empty step is often one that was never written. It is a warning, since observations have outages. "
            + "At a single site only a series without any value is reported.",
        "Check that the step was meant to be empty."
    )
{
    protected override Severity DefaultSeverity => Severity.Warning;

    protected override Finding? Check(CheckedFile file, FieldScan scan, string name)
    {
        List<int> empty = Indices.Where(scan.Steps.Length, index => scan.Steps[index] is { Valid: 0, Unread: 0 });

        if (empty.Count == 0)
        {
            return null;
        }

        if (empty.Count == scan.Steps.Length)
        {
            return Breach(name, $"Every value of '{name}' is missing.") with
            {
                Remedy = "Write the file again, or leave it out.",
            };
        }

        if (scan.StepLength > 1)
        {
            return Breach(
                name,
                $"'{name}' is wholly missing at {StepAt(file, empty[0])}.{AndMore(empty.Count, "steps")}"
            );
        }

        return null;
    }
}
