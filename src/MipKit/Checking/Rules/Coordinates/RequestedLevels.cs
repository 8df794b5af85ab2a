using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class RequestedLevels()
    : FileRule(
        "COO005",
        "The requested levels and labels are present",
        "Where the table lists pressure levels, bins or basins, the axis holds every one, "
            + "within the table's tolerance. Further ones are allowed, except in C3S.",
        "Interpolate to the requested levels, filling those without data with the missing value."
    )
{
    public override IReadOnlyList<Type> After => [typeof(PlausibleCoordinates)];

    public override RuleScope Scope => RuleScope.Entry;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        foreach (FieldAxis axis in file.Layout.Axes)
        {
            if (
                axis is not { IsScalar: false, Entry: { RequestedLabels.Count: > 0 } entry, Variable: { } variable }
                || file.IsFaulty(variable.Name)
                || file.IsFaulty(variable.Name + ":units")
            )
            {
                continue;
            }

            bool IsNear(double value, double wanted) =>
                Math.Abs(value - wanted) <= (entry.Tolerance * Math.Abs(wanted)) + 1e-12;
            double[] values = variable.Type.IsNumeric() ? file.Values(variable) : [];
            string[] absent = variable.Type.IsText()
                ?
                [
                    .. entry.RequestedLabels.Except(
                        file.Identity.Dataset.ReadText(variable).SelectMany(label => label.Words())
                    ),
                ]
                :
                [
                    .. entry
                        .Requested.Where(wanted => !values.Any(value => IsNear(value, wanted)))
                        .Select(wanted => wanted.Show()),
                ];
            if (absent.Length > 0)
            {
                yield return Breach(
                    variable.Name,
                    $"'{variable.Name}' lacks values that the axis {entry} requests: {absent.Listed()}."
                );
            }
            else if (
                entry.Properties.Number("optional") is { } optional
                && values
                    .Where(value => !entry.Requested.Append(optional).Any(wanted => IsNear(value, wanted)))
                    .ToList()
                    is [_, ..] further
            )
            {
                string listed = further.Select(value => value.Show()).Listed();
                yield return Breach(
                    variable.Name,
                    $"'{variable.Name}' has levels that the standard does not list: {listed}."
                ) with
                {
                    Remedy = "Leave those levels out.",
                };
            }
        }
    }
}
