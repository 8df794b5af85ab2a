using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MipKit.Checking;
using MipKit.Drafting;
using MipKit.NetCdf;

namespace MipKit.Tests.Providing;

/// <summary>
/// Follows a page as its reader would: runs each sh block, expects the lines of a text block in its output, and fills
/// the blanks from a json block.
/// </summary>
public sealed partial class ManualTests : IDisposable
{
    /// <summary>Each block goes on in the folder where the last one ended.</summary>
    private const string Prelude = """
        mipkit() { [ "$1 $2" = "tables install" ] || "$0" "$@" 2>&1; }
        cd "$(cat "$1/.folder" 2>/dev/null || echo .)"
        """;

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

    [SkippableFact]
    public void An_atmosphere_model_is_delivered_for_two_experiments_and_continued()
    {
        FollowWithTables("models.md", "CMIP7");

        Written[] rain =
        [
            .. scratch
                .Files("work/delivery")
                .Where(path => path.Contains("/amip/") && path.Contains("/pr/"))
                .Select(Written.Read),
        ];
        double warmth = Math.Cos(double.DegreesToRadians(-85)) + (0.01 * Math.Sin(double.DegreesToRadians(5)));
        Assert.Equal((3 + (0.01 * 12)) * 1e-5 * warmth, rain[1].Values[0], 1e-11);
        Assert.Equal(["1979-01-01", "1980-01-01"], rain.Select(file => file.Edges[0]));
        Assert.Single(rain.DistinctBy(file => Path.GetDirectoryName(file.Path)));
        Assert.Equal(6, scratch.Files("work/mapfiles").Length);
    }

    [SkippableFact]
    public void An_ocean_model_is_delivered_on_the_grid_of_its_static_file()
    {
        FollowWithTables("ocean.md", "CMIP6");

        double[] Values(string name) =>
            Written.Read(scratch.Files("work/delivery").Single(path => path.Contains($"/{name}/"))).Values;
        (double Area, double Value)[] sea =
        [
            .. Values("areacello").Zip(Values("tos")).Where(cell => !double.IsNaN(cell.Second)),
        ];
        Assert.Equal(sea.Sum(cell => cell.Area * cell.Value) / sea.Sum(cell => cell.Area), Values("tosga")[0], 1e-4);
        Assert.Equal(4, scratch.Files("work/mapfiles").Length);
    }

    [SkippableFact]
    public void A_GRIB_ensemble_becomes_a_delivery_to_C3S()
    {
        Needs.Program("grib_filter");

        Follow("seasonal.md");

        string[] files = scratch.Files("out/seasonal/delivery");
        Assert.Equal(
            (6, 6),
            (
                files.Count(path => Path.GetExtension(path) == ".nc"),
                files.Count(path => Path.GetExtension(path) == ".sha256")
            )
        );
        Assert.NotEmpty(scratch.Files("out/seasonal/maps"));
        CheckReport report = Checker.Check([scratch["out/seasonal/delivery"]], new() { Data = true });
        Assert.Equal((0, 0), (report.Errors, report.Warnings));

        // The script's formulas, at 60.5 north in the last step of the last member.
        double Last(string variable)
        {
            using NetCdfFile file = NetCdfFile.Open(
                files.Single(path => path.EndsWith($"_{variable}_r02i00p00.nc", StringComparison.Ordinal))
            );
            return file.ReadNumbers(file.Header.Variable(variable)!)[^(30 * 360)];
        }

        double warmth = double.CosPi(60.5 / 180);
        Assert.Equal(250 + 2 + 2 + (50 * warmth), Last("tas"), 0.02);
        Assert.Equal((((4 - 1) * 3) + warmth) / 1000, Last("lwepr"), 3e-5);
    }

    public void Dispose() => scratch.Dispose();

    [GeneratedRegex(@"^```(?<kind>\w+)\n(?<text>.*?)\n```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    // The tables are at hand, where a reader would download them.
    private void FollowWithTables(string page, string standard)
    {
        scratch.Variables["MIPKIT_TABLES"] = Needs.Shared("tables", standard);
        scratch.Variables["PATH"] =
            $"{Path.GetDirectoryName(Needs.Peer("python"))}:{Environment.GetEnvironmentVariable("PATH")}";
        Follow(page);
    }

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
                        .Run(
                            "/bin/sh",
                            "-ec",
                            $"{Prelude}\n{text}\npwd >\"$1/.folder\"",
                            Scratch.Command,
                            scratch.Folder
                        )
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
