using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class PrescribedGrid()
    : FileRule(
        "COO009",
        "The field is on the common grid",
        "C3S prescribes cells of one degree, centred from 89.5 S to 89.5 N and from 0.5 E to 359.5 E, "
            + "with their bounds. Version 0.3 lets a project waive this.",
        "Regrid the data to the common grid."
    )
{
    public override IReadOnlyList<Type> After => [typeof(BoundsFit)];

    public override bool AppliesTo(Standard standard) => standard.Encoding.Grid is not null;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        CommonGrid grid = file.Standard.Encoding.Grid!;
        string[] faults =
        [
            .. new[]
            {
                Fault(file, file.Layout.Latitude, -90, 180, grid.Step),
                Fault(file, file.Layout.Longitude, 0, 360, grid.Step),
            }.OfType<string>(),
        ];
        if (faults.Length > 0)
        {
            string message = $"The field is not on the common grid: {string.Join("; ", faults)}.";
            yield return grid.Waivable
                ? Doubt(file.Identity.Variable?.Name, message)
                : Breach(file.Identity.Variable?.Name, message);
        }
    }

    private static string? Fault(CheckedFile file, NcVariable? axis, double start, double span, double step)
    {
        if (axis is null || file.IsFaulty(axis.Name))
        {
            return null;
        }

        double[] values = file.Values(axis);
        if (
            values.Length != Math.Round(span / step)
            || values.Where((value, index) => !(Math.Abs(value - start - ((index + 0.5) * step)) < 1e-6)).Any()
        )
        {
            return $"'{axis.Name}' has {values.Length} values from {values.FirstOrDefault().Show()} to "
                + $"{values.LastOrDefault().Show()}, not {(span / step).Show()} from {(start + (step / 2)).Show()} to "
                + $"{(start + span - (step / 2)).Show()} in even steps";
        }

        return
            file.BoundsOf(axis) is { } bounds
            && !file.IsFaulty(bounds.Name)
            && file.Values(bounds)
                .Where((edge, index) => !(Math.Abs(edge - start - ((index + 1) / 2 * step)) < 1e-6))
                .Any()
            ? $"the edges in '{bounds.Name}' are not halfway between the centres"
            : null;
    }
}
