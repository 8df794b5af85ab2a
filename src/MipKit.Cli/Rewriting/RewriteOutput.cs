using System.Text.Json;
using MipKit.Checking;
using MipKit.Cli.Terminal;
using MipKit.Rewriting;

namespace MipKit.Cli.Rewriting;

/// <summary>Tells the results of <c>rewrite</c>: paths on standard output, and findings on standard error.</summary>
internal static class RewriteOutput
{
    public static void Text(IReadOnlyList<RewriteResult> results, bool quiet)
    {
        var repeated = results
            .SelectMany(result => result.Findings.Select(finding => (Finding: finding, result.Subject)))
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
                    Messages.Printable(string.Join('\n', file.Changes.Prepend(file.Field).Select(line => "  " + line)))
                );
            }
        }

        if (!quiet)
        {
            Summary(results);
        }
    }

    public static void Findings(IEnumerable<Finding> findings, bool quiet, string prefix = "")
    {
        foreach (Finding finding in findings.Where(finding => finding.Severity == Severity.Error || !quiet))
        {
            string text =
                $"{prefix}{finding.Message} [{finding.Rule}]"
                + (
                    finding.Remedy is null
                        ? ""
                        : "\n  " + finding.Remedy.Replace("\n", "\n  ", StringComparison.Ordinal)
                );
            (finding.Severity == Severity.Error ? (Action<string>)Messages.Error : Messages.Warning)(text);
        }
    }

    public static void Json(string? standard, IReadOnlyList<RewriteResult> results) =>
        StandardOutput.Json(json =>
        {
            json.WriteStartObject();
            json.WriteString("standard", standard);
            json.WriteStartArray("files");
            foreach (
                (RewriteResult result, OutputResult file) in results.SelectMany(result =>
                    result.Files.Select(file => (result, file))
                )
            )
            {
                json.WriteStartObject();
                json.WriteString("path", file.Path);
                json.WriteString("status", file.Status.ToString().ToLowerInvariant());
                json.WriteString("variable", result.Subject);
                json.WriteString("version", result.Version);
                json.WriteStrings("changes", file.Changes);
                json.WriteEndObject();
            }

            json.WriteEndArray();
            WriteFindings(json, results);
            json.WriteEndObject();
        });

    public static void WriteMembers(Utf8JsonWriter json, Finding finding)
    {
        json.WriteString("rule", finding.Rule);
        json.WriteString("severity", finding.Severity.ToString().ToLowerInvariant());
        json.WriteString("message", finding.Message);
        json.WriteString("remedy", finding.Remedy);
    }

    private static void WriteFindings(Utf8JsonWriter json, IReadOnlyList<RewriteResult> results)
    {
        json.WriteStartArray("findings");
        foreach (
            (RewriteResult result, Finding finding) in results.SelectMany(result =>
                result.Findings.Select(finding => (result, finding))
            )
        )
        {
            json.WriteStartObject();
            json.WriteString("variable", result.Subject.Length > 0 ? result.Subject : null);
            WriteMembers(json, finding);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void Summary(IReadOnlyList<RewriteResult> results)
    {
        static string Counted(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
        string[] parts =
        [
            .. results
                .SelectMany(result => result.Files)
                .CountBy(file => file.Status)
                .OrderBy(pair => pair.Key)
                .Select(pair => $"{Counted(pair.Value, "file")} {pair.Key.ToString().ToLowerInvariant()}"),
            .. results.Count(result => result.HasErrors) is > 0 and int failed
                ? [$"{Counted(failed, "variable")} refused"]
                : Array.Empty<string>(),
        ];
        Messages.Note(string.Join(", ", parts) + ".");
    }
}
