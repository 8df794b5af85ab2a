using MipKit.Checking.Data;

namespace MipKit.Checking.Rules;

/// <summary>A rule on the field's values, which are read once for all such rules.</summary>
internal abstract class DataRule(string code, string title, string explanation, string remedy)
    : FileRule(code, title, explanation, remedy)
{
    public sealed override RuleScope Scope => RuleScope.Data;

    protected override string CommonClause => "MipKit's own test of the values";

    public sealed override IEnumerable<Finding> Check(CheckedFile file) =>
        !file.HasNumbers ? [Skip("The data variable holds no numbers.")]
        : Check(file, file.Scan, file.Variable.Name) is { } finding ? [finding]
        : [];

    protected abstract Finding? Check(CheckedFile file, FieldScan scan, string name);

    /// <summary>A step for a message, by its date and index.</summary>
    protected static string StepAt(CheckedFile file, int index) =>
        file.Identity.Time?.Stamps.ElementAtOrDefault(index) is { Calendar: not null } date
            ? $"{date} (index {index})"
            : $"index {index}";
}
