using System.Text.Json;
using MipKit.Checking;
using MipKit.Cli.Terminal;
using MipKit.Rewriting;
using MipKit.Support;

namespace MipKit.Cli.Rewriting;

/// <summary>What became of each variable of a run.</summary>
/// <param name="unmapped">The selected variables for which the recipe has no entry.</param>
internal sealed class RunSummary(IReadOnlyList<RewriteResult> results, IReadOnlyList<string> unmapped)
{
    private const int MostUnmappedTold = 40;

    private IEnumerable<RewriteResult> Refused => results.Where(result => result.HasErrors);

    public void Tell()
    {
        // A single variable's errors stand just above.
        foreach (var alike in Refused.Where(_ => results.Count > 1).GroupBy(result => Errors(result).First().Rule))
        {
            string subjects = string.Join(", ", alike.Select(result => result.Subject));
            Messages.Note($"Refused, first for {alike.Key}: {subjects}");
        }

        if (unmapped.Count > 0)
        {
            Messages.Note($"Selected but not mapped: {unmapped.Listed(MostUnmappedTold)}");
        }

        List<string> parts =
        [
            .. results
                .SelectMany(result => result.Files)
                .CountBy(file => file.Status)
                .OrderBy(pair => pair.Key)
                .Select(pair => $"{pair.Value.Counted("file")} {Word(pair.Key)}"),
        ];
        if (Refused.Any())
        {
            parts.Add($"{Refused.Count().Counted("variable")} refused");
        }

        if (unmapped.Count > 0)
        {
            parts.Add($"{unmapped.Count} not mapped");
        }

        Messages.Note(string.Join(", ", parts) + ".");
    }

    public void WriteTo(Utf8JsonWriter json)
    {
        json.WriteStartObject("summary");
        ILookup<OutputStatus, string> subjects = results
            .Where(result => !result.HasErrors && result.Files.Count > 0)
            .ToLookup(result => result.Files.Min(file => file.Status), result => result.Subject);
        foreach (OutputStatus status in Enum.GetValues<OutputStatus>())
        {
            json.WriteStrings(Word(status), subjects[status]);
        }

        json.WriteObjects("refused", Refused.Where(result => result.Subject.Length > 0), result =>
        {
            json.WriteString("variable", result.Subject);
            json.WriteObjects("reasons", Errors(result), finding => RewriteOutput.WriteMembers(json, finding));
        });
        json.WriteStrings("unmapped", unmapped);
        json.WriteEndObject();
    }

    private static string Word(OutputStatus status) => status.ToString().ToLowerInvariant();

    private static IEnumerable<Finding> Errors(RewriteResult result) =>
        result.Findings.Where(finding => finding.Severity == Severity.Error);
}
