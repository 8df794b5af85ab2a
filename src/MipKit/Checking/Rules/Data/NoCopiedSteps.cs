using MipKit.Checking.Data;

namespace MipKit.Checking.Rules;

internal sealed class NoCopiedSteps()
    : DataRule(
        "DAT031",
        "No time step is a copy of another",
        "A step that equals the one before it to the last bit comes from a buffer that was not renewed. In the "
            + "weather's quantities, a step that equals any earlier one does, as where a year was written twice. "
            + "Quantities that are often prescribed or at rest, such as land cover and snow, are not judged.",
        "Check the steps against their source."
    )
{
    /// <summary>Fewer values, other than zeros, may recur by chance.</summary>
    private const int LeastValues = 8;

    protected override Severity DefaultSeverity => Severity.Warning;

    protected override Finding? Check(CheckedFile file, FieldScan scan, string name)
    {
        if (scan.Judge.Quantity is { MayStandStill: true, NeverRepeats: false })
        {
            return null;
        }

        bool mayRecur = scan.Judge.Quantity?.NeverRepeats != true;
        Dictionary<(ulong, double), int> latest = [];
        List<(int Copy, int Original)> copies = [];
        for (int index = 0; index < scan.Steps.Length; index++)
        {
            // Constant and empty steps have rules of their own.
            Tally step = scan.Steps[index];
            if (step.Valid - step.Zeros < LeastValues || step.Least == step.Most || step.Unread > 0)
            {
                continue;
            }

            if (latest.TryGetValue((step.Print, step.Sum), out int earlier) && (!mayRecur || earlier == index - 1))
            {
                copies.Add((index, earlier));
            }

            latest[(step.Print, step.Sum)] = index;
        }

        if (copies is not [var (copy, original), ..])
        {
            return null;
        }

        int run = copies.Index().TakeWhile(each => each.Item == (copy + each.Index, copy + each.Index - 1)).Count();
        string message =
            run > 1
                ? $"'{name}' is identical at the {run + 1} steps from {StepAt(file, original)} "
                    + $"to {StepAt(file, original + run)}."
                : $"'{name}' is identical at {StepAt(file, original)} and {StepAt(file, copy)}.";
        return Breach(
            name,
            message + (copies.Count > Math.Max(1, run) ? $" In all, {copies.Count} steps are copies." : "")
        );
    }
}
