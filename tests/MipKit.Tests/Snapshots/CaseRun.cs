using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace MipKit.Tests.Snapshots;

/// <summary>Takes the steps of one case with the real command, and notes down what comes of them.</summary>
internal sealed partial class CaseRun : IDisposable
{
    private static readonly string Tables = Path.Combine(SnapshotTests.Folder, "Tables");

    private readonly CaseFolder folder = new();
    private readonly StringBuilder transcript = new();
    private readonly DateTime started = DateTime.UtcNow;
    private string[] tableFlags = ["--tables", Tables];

    private Scratch Scratch => folder.Scratch;

    public static string Transcript(IEnumerable<Step> steps)
    {
        using CaseRun run = new();
        foreach (Step step in steps)
        {
            run.Take(step);
        }

        return run.Masked(run.transcript.ToString().TrimStart());
    }

    public void Dispose() => folder.Dispose();

    private static string Describe(JsonNode finding)
    {
        string?[] heading =
        [
            (string?)finding["rule"],
            (string?)finding["severity"],
            (string?)finding["variable"],
            (string?)finding["place"],
            finding["clause"] is { } clause ? $"({clause})" : null,
            (bool?)finding["fixable"] == true ? "[fix]" : null,
        ];
        string remedy = finding["remedy"] is { } text ? $"\nremedy: {text}" : "";
        string details = $"\n{finding["message"]}{remedy}".Replace("\n", "\n    ", StringComparison.Ordinal);
        return "  " + string.Join(' ', heading.OfType<string>()) + details;
    }

    private void Take(Step step)
    {
        switch (step.Verb)
        {
            case "without" when step.Arguments == "tables":
                tableFlags = [];
                break;
            case "rewrite":
                Rewrite(step);
                break;
            case "show":
                Show(step);
                break;
            case "check":
                Check(step);
                break;
            case "run":
                Ran ran = Run(step, step.Words);
                transcript.Append(ran.Output).Append(ran.Error);
                break;
            default:
                folder.Prepare(step);
                break;
        }
    }

    private Ran Run(Step step, string[] arguments)
    {
        Ran ran = Scratch.MipKit([.. arguments, .. tableFlags]);
        Note($"\n$ {step.Verb} {step.Whole}".TrimEnd());
        Note($"exit status {ran.Status}");
        return ran;
    }

    private void Rewrite(Step step)
    {
        folder.SetEntries(step);
        folder.SaveRecipe();
        Ran ran = Run(
            step,
            ["rewrite", "recipe.json", "--out", "out", "--dataset-version", "v20200101", "--format", "json"]
        );
        if (ran.Output.Length == 0)
        {
            transcript.Append(ran.Error);
            return;
        }

        Note($"standard {ran.Json["standard"]}");
        foreach (JsonNode file in ran.Json["files"]!.AsArray())
        {
            Note($"{file["status"]} {file["variable"]} {file["version"]} {file["path"]}");
            foreach (JsonNode change in file["changes"]!.AsArray())
            {
                Note($"  - {change}");
            }
        }

        NoteFindings(ran.Json);
        Note($"files on disk: {Scratch.Files("out").Length}");
    }

    private void Show(Step step)
    {
        string[] paths = Scratch.Files("out");
        Assert.True(paths.Length > 0, $"Nothing was written to show.\n{transcript}");
        foreach (string path in paths)
        {
            Note($"\n== {Path.GetFileName(path)}");
            if (path.EndsWith(".nc", StringComparison.Ordinal))
            {
                FileListing.Of(path, step.Words).ForEach(Note);
            }
        }
    }

    private void Check(Step step)
    {
        Ran ran = Run(step, ["check", .. step.Words, "--format", "json"]);
        foreach (JsonNode file in ran.Json["files"]!.AsArray())
        {
            Note($"{file["path"]}: {file["standard"] ?? "no standard"}");
            NoteFindings(file);
        }

        string[] counts = ["files", "errors", "warnings", "skipped", "fixable"];
        JsonNode summary = ran.Json["summary"]!;
        Note(string.Join(", ", counts.Select(count => $"{count} {summary[count]}")));
    }

    // The order in which rules run is no part of the result.
    private void NoteFindings(JsonNode owner)
    {
        foreach (string finding in owner["findings"]!.AsArray().Select(Describe).Order(StringComparer.Ordinal))
        {
            Note(finding);
        }
    }

    private void Note(string line) => transcript.Append(line).Append('\n');

    private string Masked(string text)
    {
        text = text.Replace(Scratch.Folder + "/", "", StringComparison.Ordinal);
        text = text.Replace(Tables, "<tables>", StringComparison.Ordinal);
        text = Timestamp().Replace(text, stamp => IsOfThisRun(stamp.Value) ? "<now>" : stamp.Value);
        text = RandomUuid().Replace(text, "<uuid>");
        text = ProductVersion().Replace(text, "MipKit <version>");

        // The digest covers the inputs' times of modification. The reruns in Promises hold it fixed.
        return PlanDigest().Replace(text, "[plan <digest>]");
    }

    private bool IsOfThisRun(string stamp) =>
        DateTimeOffset.TryParse(stamp, CultureInfo.InvariantCulture, out DateTimeOffset time)
        && time >= started.AddSeconds(-1)
        && time <= DateTimeOffset.UtcNow;

    [GeneratedRegex(@"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ")]
    private static partial Regex Timestamp();

    [GeneratedRegex("(?!00000000)[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}")]
    private static partial Regex RandomUuid();

    [GeneratedRegex(@"MipKit \d+\.\d+\.\d+(-\w+)?")]
    private static partial Regex ProductVersion();

    [GeneratedRegex(@"(\[inputs [0-9a-f]{16}\] )?\[plan [0-9a-f]{16}\]")]
    private static partial Regex PlanDigest();
}
