using MipKit.Checking;
using MipKit.Cli.Terminal;
using MipKit.Support;

namespace MipKit.Cli.Checking.Reports;

/// <summary>Findings by rule, each shown once however many files have it.</summary>
internal sealed class TextReport(TextWriter output, bool hasColour)
{
    private const int MostFiles = 3,
        MostAlike = 10;

    /// <summary>Cut no list short, and name the files that pass.</summary>
    public bool ShowsAll { get; init; }

    /// <summary>Leave out the findings that do not fail the check.</summary>
    public bool OnlyFailures { get; init; }

    public void Write(CheckReport report, bool isStrict)
    {
        List<RuleFindings> rules = ReportDigest.ByRule(report.Files);
        Severity failing = isStrict ? Severity.Warning : Severity.Error;
        Severity least = OnlyFailures ? failing : Severity.Warning;
        rules.FindAll(rule => rule.Severity >= least).ForEach(WriteRule);
        if (!OnlyFailures)
        {
            WriteSkipped(rules.FindAll(rule => rule.Severity == Severity.Skipped));
        }

        foreach (
            FileReport file in report.Files.Where(file =>
                ShowsAll && file.Findings.All(finding => finding.Severity < failing)
            )
        )
        {
            Line($"passed  {file.Path}");
        }

        ReportDigest.Standards(report).ToList().ForEach(Line);
        int fixable = ReportDigest.Fixable(report);
        Line(
            ReportDigest.Totals(report) + (fixable > 0 ? $" 'mipkit fix' can correct the {fixable} marked [fix]." : "")
        );
    }

    private void WriteRule(RuleFindings rule)
    {
        int colour = rule.Severity == Severity.Error ? Messages.Red : Messages.Yellow;
        output.WriteLine(
            $"{Messages.Paint($"{rule.Severity.Word()} {rule.Rule.Code}", colour, hasColour)}  {rule.Rule.Title}"
        );

        // Findings at one place that differ only in a date or an id are as good as the same.
        foreach (IGrouping<string?, Repeated> alike in rule.Findings.GroupBy(each => each.Finding.Place))
        {
            foreach (
                (Finding finding, IReadOnlyList<FileReport> files) in alike.Take(ShowsAll ? int.MaxValue : MostAlike)
            )
            {
                Line(
                    $"  {finding.Message}{(finding.Mend is null ? "" : " [fix]")}"
                        + $"{(files.Count > 1 ? $" ({files.Count} files)" : "")}"
                );
                WriteFiles(files);
                if (finding.Remedy != rule.Rule.Remedy)
                {
                    Line($"    Remedy: {finding.Remedy}");
                }
            }

            if (!ShowsAll && alike.Skip(MostAlike).Sum(each => each.Files.Count) is > 0 and int rest)
            {
                Line($"  ... and {rest} more like these; --all lists them.");
            }
        }

        output.Write(
            rule.Findings.Any(each => each.Finding.Remedy == rule.Rule.Remedy)
                ? $"  Remedy: {rule.Rule.Remedy}\n\n"
                : "\n"
        );
    }

    private void WriteSkipped(List<RuleFindings> rules)
    {
        foreach (
            IGrouping<string, Repeated> reason in rules
                .SelectMany(rule => rule.Findings)
                .GroupBy(each => each.Finding.Message)
        )
        {
            List<FileReport> files = [.. reason.SelectMany(each => each.Files).Distinct()];
            output.WriteLine(
                $"{Messages.Paint("skipped", Messages.Dim, hasColour)} "
                    + $"{reason.Select(each => each.Finding.Rule).Listed(int.MaxValue)}"
            );
            Line($"  {reason.Key}{(files.Count > 1 ? $" ({files.Count} files)" : "")}");
            WriteFiles(files);
            output.Write(reason.First().Finding.Remedy is { } remedy ? $"  Remedy: {remedy}\n\n" : "\n");
        }
    }

    private void WriteFiles(IReadOnlyList<FileReport> files)
    {
        int shown = ShowsAll || files.Count == MostFiles + 1 ? files.Count : MostFiles;
        files.Take(shown).ToList().ForEach(file => Line("    " + file.Path));
        if (files.Count > shown)
        {
            Line($"    ... and {files.Count - shown} more");
        }
    }

    private void Line(string text) => output.WriteLine(Messages.Printable(text.ReplaceLineEndings(" ")));
}
