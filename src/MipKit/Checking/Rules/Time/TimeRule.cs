using MipKit.Cf;
using MipKit.Fields;

namespace MipKit.Checking.Rules;

/// <summary>A rule on dates. It passes a file without time, and is skipped where the dates cannot be read.</summary>
internal abstract class TimeRule(string code, string title, string explanation, string remedy)
    : FileRule(code, title, explanation, remedy)
{
    /// <summary>Days stored as floating-point numbers miss the exact minute by less than this.</summary>
    protected const long Slack = 2 * CfDate.Second;

    public sealed override IEnumerable<Finding> Check(CheckedFile file) =>
        file.Identity.TimeVariable is not { } variable ? []
        : file.Identity.Time is { } time ? Check(file, time, variable.Name)
        : [Skip("The time coordinate cannot be read as dates.")];

    protected abstract IEnumerable<Finding> Check(CheckedFile file, TimeCoordinate time, string name);

    protected Finding SkipForFault() => Skip("The time coordinate or its bounds are at fault in another way.");

    protected static string Cell(TimeCoordinate time, int index) =>
        $"[{time.Bounds![2 * index]}, {time.Bounds[(2 * index) + 1]}]";
}
