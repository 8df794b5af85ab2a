using System.Text.Json;
using System.Text.Json.Nodes;
using MipKit.Checking;
using MipKit.Cli.Terminal;
using MipKit.Fixing;
using MipKit.Support;

namespace MipKit.Cli.Checking.Reports;

/// <summary>What <c>fix</c> has changed or would change, and what is left for a person.</summary>
internal sealed class FixReport(IReadOnlyList<FixResult> results, bool isDry)
{
    private const int LongestValue = 110,
        Context = 20;

    public int NotCopied => results.Count(result => result.Target is null);

    private int Changed => results.Count(result => result.Changes.Count > 0);

    public int Count(Severity severity) =>
        results.Sum(result => result.Findings.Count(finding => finding.Severity == severity));

    public string Text(bool quiet)
    {
        int unchanged = results.Count - Changed - NotCopied;
        IEnumerable<string> advice = results
            .SelectMany(result => result.Findings)
            .Where(finding => finding.Severity == Severity.Skipped)
            .Select(finding => finding.Remedy)
            .OfType<string>()
            .Distinct()
            .Select(remedy => $"Some rules were skipped, so faults may remain. {remedy}");
        string totals =
            $"{results.Count.Counted("file")}: {Changed} {(isDry ? "would be " : "")}changed, "
            + $"{unchanged} unchanged, {NotCopied} not copied. "
            + $"{Count(Severity.Error).Counted("error")} and {Count(Severity.Warning).Counted("warning")} need a "
            + $"person.{(isDry ? " Nothing was written." : "")}";
        return string.Concat(
            results
                .SelectMany(result => Lines(result, quiet))
                .Concat(RecipeLines())
                .Concat(advice)
                .Append(totals)
                .Select(line => Messages.Printable(line.ReplaceLineEndings(" ")) + "\n")
        );
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteObjects("files", results, result =>
        {
            json.WriteString("path", result.Path);
            json.WriteString("standard", result.Standard);
            json.WriteString("output", result.Target);
            json.WriteString("refusal", result.Refusal);
            json.WriteObjects("changes", result.Changes, change =>
            {
                json.WriteString("place", change.Place);
                json.WriteString("from", change.From);
                json.WriteString("to", change.To);
            });
            JsonReport.WriteFindings(json, result.Findings, result.Standard);
            if (result.Recipe is not null)
            {
                json.WritePropertyName("recipe");
                JsonNode.Parse(result.Recipe)!.WriteTo(json);
            }
        });
        json.WriteStartObject("summary");
        json.WriteNumber("files", results.Count);
        json.WriteNumber("changed", Changed);
        json.WriteNumber("refused", NotCopied);
        json.WriteNumber("errors", Count(Severity.Error));
        json.WriteNumber("warnings", Count(Severity.Warning));
        json.WriteEndObject();
    }

    private IEnumerable<string> RecipeLines() =>
        MendingRecipe
            .Joined(results.Select(result => result.Recipe).OfType<string>())
            .SelectMany(recipe =>
                recipe
                    .Split('\n')
                    .Prepend(
                        "Only a rewrite corrects some of what is left. Save this as recipe.json, and run: "
                            + "mipkit rewrite recipe.json --out DIR"
                    )
            );

    private static IEnumerable<string> Lines(FixResult result, bool quiet)
    {
        List<Finding> left =
        [
            .. result.Findings.Where(finding => finding.Severity >= (quiet ? Severity.Error : Severity.Warning)),
        ];
        return quiet && left.Count == 0 && result.Target is not null
            ? []
            :
            [
                result.Path,
                result.Target is null
                    ? $"  not copied. {result.Refusal}".TrimEnd()
                    : $"  -> {result.Target}{(result.Changes.Count == 0 ? " (unchanged)" : "")}",
                .. result.Changes.Where(_ => !quiet).Select(Line),
                .. left.SelectMany(finding =>
                    new[]
                    {
                        $"  left: {finding.Severity.Word()} {finding.Rule} {finding.Message}",
                        $"        {Advice(finding)}",
                    }
                ),
            ];
    }

    private static string? Advice(Finding finding) =>
        finding.Place is [':', .. var name] && finding.Rule.StartsWith("ATT", StringComparison.Ordinal)
            ? $"{finding.Remedy} Use: --set {name}=VALUE"
            : finding.Remedy;

    // Long values are shown from shortly before their first difference.
    private static string Line(Change change)
    {
        int same = change.From.AsSpan().CommonPrefixLength(change.To);
        int from =
            same > Context && Math.Max(change.From!.Length, change.To!.Length) > LongestValue ? same - Context : 0;
        string Cut(string text) =>
            (from > 0 ? "..." : "")
            + (text.Length - from > LongestValue ? text[from..(from + LongestValue)] + "..." : text[from..]);
        return change.From is null ? $"  add {change.Place}: {Cut(change.To!)}"
            : change.To is null ? $"  remove {change.Place}: {Cut(change.From)}"
            : $"  change {change.Place}: {Cut(change.From)} -> {Cut(change.To)}";
    }
}
