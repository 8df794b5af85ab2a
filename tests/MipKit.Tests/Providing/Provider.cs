using System.Text.Json.Nodes;
using MipKit.Checking;
using MipKit.Findings;
using MipKit.Recipes;
using MipKit.Rewriting;

namespace MipKit.Tests.Providing;

/// <summary>What rewriting in this process gave. Each finding is a line, with its remedy.</summary>
internal sealed record Outcome(Written[] Files, string Errors, string Warnings)
{
    /// <summary>Asserts that one file was written.</summary>
    public Written File
    {
        get
        {
            Assert.True(Errors.Length == 0, Errors);
            return Assert.Single(Files);
        }
    }

    /// <summary>
    /// Asserts that one file was written, with a warning in these words; with no words, without any warning.
    /// </summary>
    public Written Warns(params string[] words)
    {
        Written file = File;
        Assert.True(
            words.Length == 0 ? Warnings.Length == 0 : words.All(Warnings.Contains),
            $"The warnings were: {Warnings}"
        );
        return file;
    }

    public void IsRefused(params string[] words)
    {
        Assert.True(
            Errors.Length > 0 && words.All(Errors.Contains),
            $"The errors were: {Errors}\nThe warnings were: {Warnings}"
        );
        Assert.Empty(Files);
    }
}

/// <summary>A provider's folder, with a recipe that needs no official tables.</summary>
internal sealed class Provider : IDisposable
{
    public Scratch Scratch { get; } = new();

    /// <summary>The folders of tables for what runs in this process.</summary>
    public string[] Tables { get; set; } = [];

    public JsonObject Recipe { get; set; } =
        JsonNode
            .Parse(
                """
                {
                  "standard": "obs4MIPs-2.6", "source_name": "Test Net", "source_version_number": "1.0", "release_year": "2024", "source_description": "Made for a test",
                  "institution_id": "RSS", "institution": "Remote Sensing Systems", "region": "global", "source_type": "gridded_insitu", "variant_label": "RSS", "grid_label": "gn",
                  "contact": "data@example.org", "license": "Creative Commons Attribution 4.0 International License (CC BY 4.0)", "dataset_contributor": "The data team", "references": "None", "source_data_url": "https://example.org/raw", "processing_code_location": "https://example.org/code"
                }
                """
            )!
            .AsObject();

    /// <summary>Rewrites these entries of "variables", in place of whatever was written before.</summary>
    public Ran Rewrite(string entries, params string[] options)
    {
        Save(entries);
        return Scratch.MipKit(["rewrite", "recipe.json", "--out", "out", .. options]);
    }

    /// <summary>Rewrites raw.nc into an empty folder, without starting the command.</summary>
    /// <param name="variable">The table and the variable, as in Amon.tas.</param>
    /// <param name="keys">Further keys of the entry.</param>
    public Outcome Run(string variable, string keys = "")
    {
        if (Directory.Exists(Scratch["out"]))
        {
            Directory.Delete(Scratch["out"], recursive: true);
        }

        JsonObject entry = JsonNode.Parse($"{{{keys}}}")!.AsObject();
        (entry["table"], entry["variable"]) = (variable.Split('.')[0], variable.Split('.')[1]);
        entry.TryAdd("from", "v");
        entry.TryAdd("inputs", "raw*.nc");
        Report form = new();
        Recipe recipe = RecipeReader.Read(Save(entry.ToJsonString()), form);
        RewriteJob job = new(recipe.Path, recipe.Standard!, Scratch["out"], "v20240101") { Entry = 0, Tables = Tables };
        RewriteResult? result = form.HasErrors
            ? null
            : new Rewriter(job, new(Tables), _ => { }, _ => { }, default).Run(DateTimeOffset.UnixEpoch.AddYears(54));
        string Told(Severity severity) =>
            string.Join(
                '\n',
                form.Findings.Concat(result?.Findings ?? [])
                    .Where(finding =>
                        finding.Severity == severity
                        && !finding.Message.Contains("'Test-Net-1-0' is not registered", StringComparison.Ordinal)
                    )
                    .Select(finding => $"{finding.Message} {finding.Remedy}")
            );
        return new([.. Scratch.Files("out").Select(Written.Read)], Told(Severity.Error), Told(Severity.Warning));
    }

    public Outcome Run(RawGrid raw, string variable, string keys = "")
    {
        File.Delete(Scratch["raw.nc"]);
        raw.WriteTo(Scratch);
        return Run(variable, keys);
    }

    /// <summary>What the checker finds wrong with the files last written.</summary>
    public string[] Check() =>
        [
            .. Checker
                .Check([Scratch["out"]], new() { Tables = Tables, Data = true })
                .Files.SelectMany(file => file.Findings)
                .Where(finding =>
                    finding.Severity != Severity.Skipped
                    && !finding.Message.Contains("'Test-Net-1-0' is not registered", StringComparison.Ordinal)
                )
                .Select(finding => finding.Message),
        ];

    public Written[] Write(string entries, params string[] options) =>
        [
            .. Rewrite(entries, options)
                .Exits(0)
                .Lines.Select(path => Written.Read(System.IO.Path.Combine(Scratch.Folder, path)))
                .OrderBy(file => file.Name, StringComparer.Ordinal),
        ];

    /// <summary>Asserts that the entries are refused in these words, and that nothing is written.</summary>
    public void Refuses(string entries, params string[] words)
    {
        Ran ran = Rewrite(entries).Exits(1);
        Assert.All(words, word => Assert.Contains(word, ran.Error));
        Assert.Empty(Scratch.Files("out"));
    }

    public void Dispose() => Scratch.Dispose();

    private string Save(string entries)
    {
        Recipe["variables"] = JsonNode.Parse($"[{entries}]");
        return Scratch.Write("recipe.json", Recipe.ToJsonString());
    }
}
