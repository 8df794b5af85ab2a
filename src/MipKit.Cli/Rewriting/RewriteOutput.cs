using System.Text.Json;
using MipKit.Checking;
using MipKit.Cli.Terminal;
using MipKit.Rewriting;

namespace MipKit.Cli.Rewriting;

/// <summary>Tells the results of <c>rewrite</c>: paths on standard output, and findings on standard error.</summary>
internal static class RewriteOutput
{
    public static void Text(IReadOnlyList<RewriteResult> results, IReadOnlyList<string> unmapped, bool quiet)
    {
        var repeated = WithSubjects(results)
            .Where(each => each.Finding.Severity != Severity.Skipped)
            .GroupBy(each => each.Finding, each => each.Subject)
            .OrderBy(same => same.Key.Severity);
        foreach (var same in repeated)
        {
            Findings(
                [same.Key],
                quiet,
                results.Count > 1 && same.Count() < results.Count ? string.Join(", ", same.Distinct()) + ": " : ""
            );
        }

        var skippedByRemedy = results
            .SelectMany(result => result.Findings)
            .Where(finding => finding.Severity == Severity.Skipped && !quiet)
            .GroupBy(finding => finding.Remedy ?? finding.Message);
        foreach (var skipped in skippedByRemedy)
        {
            Messages.Note(
                $"skipped: {string.Join(", ", skipped.Select(finding => finding.Rule).Distinct())}. "
                    + $"{(skipped.First().Remedy is null ? "" : skipped.First().Message + " ")}{skipped.Key}"
            );
        }

        foreach (OutputResult file in results.SelectMany(result => result.Files))
        {
            Console.Out.WriteLine(file.Path);
            if (file.Status == OutputStatus.Planned)
            {
                Console.Out.WriteLine(
                    Messages.Printable(
                        string.Join(
                            '\n',
                            file.Changes.Concat(file.Assumptions).Prepend(file.Field).Select(line => "  " + line)
                        )
                    )
                );
            }
        }

        if (!quiet)
        {
            new RunSummary(results, unmapped).Tell();
        }
    }

    public static void Findings(IEnumerable<Finding> findings, bool quiet, string prefix = "")
    {
        foreach (Finding finding in findings.Where(finding => finding.Severity == Severity.Error || !quiet))
        {
            string text =
                $"{prefix}{finding.Message} [{finding.Rule}]"
                + (finding.Remedy is null ? "" : "\n  " + finding.Remedy.Replace("\n", "\n  "));
            Action<string> say = finding.Severity == Severity.Error ? Messages.Error : Messages.Warning;
            say(text);
        }
    }

    public static void Json(string? standard, IReadOnlyList<RewriteResult> results, IReadOnlyList<string> unmapped) =>
        StandardOutput.Object(json =>
        {
            json.WriteString("standard", standard);
            var files = results.SelectMany(result => result.Files.Select(file => (Result: result, File: file)));
            json.WriteObjects("files", files, each =>
            {
                json.WriteString("path", each.File.Path);
                json.WriteString("status", each.File.Status.ToString().ToLowerInvariant());
                json.WriteString("variable", each.Result.Subject);
                json.WriteString("version", each.Result.Version);
                json.WriteStrings("changes", each.File.Changes);
                json.WriteStrings("assumptions", each.File.Assumptions);
            });
            json.WriteObjects("findings", WithSubjects(results), each =>
            {
                json.WriteString("variable", each.Subject.Length > 0 ? each.Subject : null);
                WriteMembers(json, each.Finding);
            });
            new RunSummary(results, unmapped).WriteTo(json);
        });

    public static void WriteMembers(Utf8JsonWriter json, Finding finding)
    {
        json.WriteString("rule", finding.Rule);
        json.WriteString("severity", finding.Severity.ToString().ToLowerInvariant());
        json.WriteString("message", finding.Message);
        json.WriteString("remedy", finding.Remedy);
    }

    private static IEnumerable<(Finding Finding, string Subject)> WithSubjects(IEnumerable<RewriteResult> results) =>
        results.SelectMany(result => result.Findings.Select(finding => (finding, result.Subject)));
}
