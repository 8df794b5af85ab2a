using MipKit.Checking;
using MipKit.Support;

namespace MipKit.Cli.Checking.Reports;

/// <summary>One finding, and every file that has it.</summary>
internal sealed record Repeated(Finding Finding, IReadOnlyList<FileReport> Files);

internal sealed record RuleFindings(Rule Rule, Severity Severity, IReadOnlyList<Repeated> Findings)
{
    public int Files => Findings.SelectMany(each => each.Files).Distinct().Count();
}

internal static class ReportDigest
{
    public static string Word(this Severity severity) =>
        severity switch
        {
            Severity.Error => "error",
            Severity.Warning => "warning",
            _ => "skipped",
        };

    /// <summary>The gravest first, then in the order of the manual; within a rule, the most frequent first.</summary>
    public static List<RuleFindings> ByRule(IEnumerable<FileReport> files) =>
        [
            .. from file in files
            from finding in file.Findings
            group (File: file, Finding: finding) by (finding.Rule, finding.Severity) into ofRule
            let rule = RuleCatalog.Named(ofRule.Key.Rule)!
            orderby ofRule.Key.Severity descending, RuleCatalog.All.TakeWhile(other => other != rule).Count()
            select new RuleFindings(
                rule,
                ofRule.Key.Severity,
                [
                    .. ofRule
                        .GroupBy(each => (each.Finding.Message, each.Finding.Mend is null))
                        .Select(same => new Repeated(
                            same.First().Finding with
                            {
                                Remedy = same.All(each => each.Finding.Remedy == same.First().Finding.Remedy)
                                    ? same.First().Finding.Remedy
                                    : rule.Remedy,
                            },
                            [.. same.Select(each => each.File)]
                        ))
                        .OrderByDescending(same => same.Files.Count),
                ]
            ),
        ];

    public static int Fixable(CheckReport report) =>
        report.Files.Sum(file => file.Findings.Count(finding => finding.Mend is not null));

    /// <summary>A line for each standard: how many files follow it, and which tables were used.</summary>
    public static IEnumerable<string> Standards(CheckReport report) =>
        from file in report.Files
        where file.Standard is not null
        group file.Result.Tables by file.Standard into standard
        orderby standard.Key
        let tables = standard
            .OfType<string>()
            .Select(text => text.Split(" (", 2))
            .GroupBy(parts => parts[0], parts => parts.ElementAtOrDefault(1)?.TrimEnd(')'))
            .Select(origin =>
                origin.Key
                + (
                    origin.OfType<string>().Distinct().Order(StringComparer.Ordinal).ToList() is [_, ..] versions
                        ? $" ({Support.TextExtensions.Listed(versions, 3)})"
                        : ""
                )
            )
        select $"{standard.Key}: "
            + $"{standard.Count().Counted("file")}{string.Concat(tables.Select(text => "; tables: " + text))}";

    public static string Totals(CheckReport report) =>
        $"{report.Files.Count.Counted("file")} checked: {report.Errors.Counted("error")}, "
        + $"{report.Warnings.Counted("warning")}"
        + $"{(report.Skipped > 0 ? $", {report.Skipped.Counted("check")} skipped" : "")}.";
}
