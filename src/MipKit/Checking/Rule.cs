using MipKit.Findings;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking;

internal enum RuleScope
{
    /// <summary>The header and the coordinates, which a plan has too.</summary>
    Header,

    /// <summary>As <see cref="Header"/>, against the field's table entry.</summary>
    Entry,

    /// <summary>The file's name, folder or storage.</summary>
    Disk,

    /// <summary>A file beside it, which takes reading every byte.</summary>
    Companion,

    /// <summary>Every value of the field.</summary>
    Data,
}

/// <summary>One requirement, with all that a user needs to know of it.</summary>
/// <param name="code">Three letters for its family and three digits. A code is never reused.</param>
/// <param name="title">What holds when it passes.</param>
/// <param name="explanation">What it looks at, and why.</param>
/// <param name="remedy">What resolves a breach.</param>
internal abstract class Rule(string code, string title, string explanation, string remedy)
{
    private const int LongestQuote = 160;

    public string Code { get; } = code;

    public string Title { get; } = title;

    public string Explanation { get; } = explanation;

    public string Remedy { get; } = remedy;

    /// <summary>How grave a breach is where the standard's description does not say.</summary>
    protected virtual Severity DefaultSeverity => Severity.Error;

    /// <summary>The clause, for a rule that rests on the same one in every standard.</summary>
    protected virtual string? CommonClause => null;

    public virtual bool AppliesTo(Standard standard) => true;

    public Severity SeverityIn(Standard? standard) =>
        standard?.Checks.Warnings.Contains(Code) == true ? Severity.Warning : DefaultSeverity;

    public string ClauseIn(Standard standard) =>
        standard.Checks.Clauses.GetValueOrDefault(Code)
        ?? CommonClause
        ?? standard.Checks.Clauses.GetValueOrDefault(Code[..3])
        ?? (standard.Own is null ? "" : standard.Title);

    /// <summary>The finding with the standard's severity, and with the rule's remedy unless it has its own.</summary>
    public Finding Settle(Finding finding, Standard? standard) =>
        finding.Severity == Severity.Skipped
            ? finding
            : finding with
            {
                Severity = finding.Severity == Severity.Error ? SeverityIn(standard) : finding.Severity,
                Remedy = finding.Remedy ?? Remedy,
            };

    public Finding Skip(string reason, string? remedy = null) =>
        new(Code, Severity.Skipped, reason) { Remedy = remedy };

    protected Finding Breach(string? place, string message, Mend? mend = null) =>
        new(Code, Severity.Error, message) { Place = place, Mend = mend };

    /// <summary>A lesser breach, which is a warning in every standard.</summary>
    protected Finding Doubt(string? place, string message, Mend? mend = null) =>
        new(Code, Severity.Warning, message) { Place = place, Mend = mend };

    /// <summary>Text from a file for a message: in quotes, on one line, and cut short when long.</summary>
    protected static string Quote(string? text) =>
        text is null ? "absent"
        : text.Length > LongestQuote ? $"'{text[..(LongestQuote - 3)].ReplaceLineEndings(" ")}...'"
        : $"'{text.ReplaceLineEndings(" ")}'";

    /// <summary>Three significant digits, for a size that is only estimated.</summary>
    protected static string Roughly(double value) =>
        value.ToString("G3", CultureInfo.InvariantCulture).ToNumber()!.Value.Show();

    protected static string AndMore(int count, string things) =>
        count > 1 ? $" In all, {count} {things} are affected." : "";
}

internal abstract class FileRule(string code, string title, string explanation, string remedy)
    : Rule(code, title, explanation, remedy)
{
    public virtual RuleScope Scope => RuleScope.Header;

    /// <summary>
    /// The rules that must have run before this one, because it reads or reports a place that they may find at fault.
    /// One fault then gives one finding. Those that they follow in turn need not be named.
    /// </summary>
    public virtual IReadOnlyList<Type> After => [];

    public abstract IEnumerable<Finding> Check(CheckedFile file);

    public Finding SkipForTables(CheckedFile file) =>
        Skip(
            $"The official {file.Standard} tables and vocabularies are not installed.",
            $"Run: mipkit tables install {file.Standard.Argument}"
        );
}
