using MipKit.Cf;
using MipKit.Checking.Data;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class NoConstantSteps()
    : DataRule(
        "DAT007",
        "No time step has the same value everywhere",
        "A constant step, most often of zeros, comes from an array that was never filled. Steps of fewer than 8 values "
            + "are judged together. In a small area, zero is accepted of what is often absent, such as rain and ice.",
        "Check the step against its source."
    )
{
    private const int LeastValues = 8,
        FewCells = 24,
        NarrowLatitudes = 30;

    protected override Severity DefaultSeverity => Severity.Warning;

    protected override Finding? Check(CheckedFile file, FieldScan scan, string name)
    {
        bool mayBeZero =
            scan.Judge.Range is { Least: <= 0 } range
            && range.Least >= -0.01 * range.Most
            && (scan.StepLength < FewCells || LatitudeSpan(file) < NarrowLatitudes);
        double Value(Tally tally) => scan.Encoding.Packing.Apply(tally.Least);
        bool IsConstant(Tally tally) =>
            tally.Valid >= LeastValues
            && tally.Least == tally.Most
            && !(mayBeZero && Value(tally) == 0)
            && !scan.UndeclaredFills.Contains(tally.Least);

        if (IsConstant(scan.Total))
        {
            return Breach(name, $"Every value of '{name}' is {Value(scan.Total).Show()}.");
        }

        if (Indices.Where(scan.Steps.Length, index => IsConstant(scan.Steps[index])) is [var first, ..] constant)
        {
            return Breach(
                name,
                $"'{name}' is {Value(scan.Steps[first]).Show()} everywhere at {StepAt(file, first)}."
                    + $"{AndMore(constant.Count, "steps")}"
            );
        }

        return null;
    }

    private static double LatitudeSpan(CheckedFile file) =>
        file.Layout.Latitude is { } latitude && ValueWatch.Extremes(file.Values(latitude)) is var (south, north)
            ? north - south
            : 0;
}
