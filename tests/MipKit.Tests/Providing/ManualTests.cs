using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MipKit.Drafting;

namespace MipKit.Tests.Providing;

/// <summary>
/// Follows a page as its reader would: runs each sh block, expects the lines of a text block in its output, and fills
/// the blanks from a json block.
/// </summary>
public sealed partial class ManualTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void The_tutorial_leads_to_a_checked_dataset()
    {
        Follow("tutorial.md");

        Assert.Equal(
            "Example SST 1.0 (2026): Synthetic sea surface temperature",
            Written.Read(Assert.Single(scratch.Files("out/sst/obs4MIPs")))["source"]
        );
        Assert.Matches("<svg|<img", File.ReadAllText(scratch["out/sst/report.html"]));
    }

    [Fact]
    public void The_station_example_is_averaged_to_days()
    {
        Follow("stations.md");

        Written[] hilltop =
        [
            .. scratch
                .Files("out")
                .Where(path => path.Contains("Hilltop", StringComparison.Ordinal))
                .Select(Written.Read),
        ];
        hilltop[0].Holds(4.6 / 86400, 1.8 / 86400, 4 / 86400.0);
        hilltop[1].Holds(273.15 - 0.85, double.NaN, 273.15 - 0.05);
    }

    public void Dispose() => scratch.Dispose();

    [GeneratedRegex(@"^```(?<kind>\w+)\n(?<text>.*?)\n```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    private void Follow(string page)
    {
        Directory.CreateSymbolicLink(scratch["examples"], Path.Combine(Needs.Root, "examples"));
        string output = "";
        foreach (Match block in Block().Matches(File.ReadAllText(Path.Combine(Needs.Root, "docs", page))))
        {
            string text = block.Groups["text"].Value;
            switch (block.Groups["kind"].Value)
            {
                case "sh":
                    output = scratch
                        .Run("/bin/sh", "-ec", $"mipkit() {{ \"$0\" \"$@\" 2>&1; }}\n{text}", Scratch.Command)
                        .Exits(0)
                        .Output;
                    break;
                case "text":
                    Assert.All(text.Split('\n'), line =>
                        Assert.True(output.Contains(line, StringComparison.Ordinal), output)
                    );
                    break;
                case "json":
                    FillIn(scratch["out/sst/recipe.json"], text);
                    break;
            }
        }
    }

    private static void FillIn(string path, string answers)
    {
        JsonNode draft = JsonNode.Parse(File.ReadAllText(path))!;
        Assert.Equal(
            JsonNode.Parse(answers)!.AsObject().Select(answer => answer.Key).Order(),
            Blank.AllIn(draft).Select(blank => blank.Key).Order()
        );
        File.WriteAllText(path, Draft.Filled(draft, answers[1..^1]).ToJsonString());
    }
}
