using System.Text.Json.Nodes;
using MipKit.NetCdf;
using MipKit.Tests.Archive;

namespace MipKit.Tests.Cluster;

/// <summary>Work for the three commands that a cluster can do, and a way to compare what two runs of it give.</summary>
public abstract class ClusterTest : ArchiveTest
{
    private const int Years = 6;

    /// <summary>Makes a command's inputs, and returns its arguments. Whatever it writes goes to "out".</summary>
    private protected string[] Prepare(string command)
    {
        if (command == "rewrite")
        {
            WriteRecipe();
            return [command, "recipe.json", "--out", "out", "--dataset-version", "v20250101"];
        }

        // Only a comparison across files finds the missing year and the shared tracking_id.
        int[] years = [2000, 2001, 2003, 2004, 2005];
        string shared = new Sample(0).TrackingId;
        Array.ForEach(years, year =>
            Publish(year >= 2004 ? new(year) { TrackingId = shared } : new Sample(year), "v20250101")
        );
        Here.Write("a/it's $broken.nc", "not netCDF");
        return command == "check"
            ? [command, "a", "--data", "--format", "json"]
            : [command, "a", "--db", "out/a.db", "--csv", "out/a.csv", "--checksums", "--format", "json"];
    }

    /// <summary>
    /// A run's status, report and written files, less what differs in any two runs. It clears the way for the next run.
    /// </summary>
    private protected string Outcome(Ran ran)
    {
        string[] written =
        [
            .. Here.Files("out")
                .Where(path => !path.EndsWith(".db", StringComparison.Ordinal))
                .Select(path =>
                    $"{path}\n{(path.EndsWith(".nc", StringComparison.Ordinal) ? Dump(path) : File.ReadAllText(path))}"
                ),
        ];
        if (Directory.Exists(Here["out"]))
        {
            Directory.Delete(Here["out"], recursive: true);
        }

        Assert.True(ran.Status < 2, ran.Error);
        return string.Join('\n', [$"status {ran.Status}", ran.Output, .. written]);
    }

    /// <summary>The outcome on one machine, which is seen to be worth comparing with.</summary>
    private protected string LocalOutcome(string[] arguments)
    {
        Ran ran = Here.MipKit(arguments);
        switch (arguments[0])
        {
            case "rewrite":
                Assert.Equal(2 * Years, ran.Exits(0).Lines.Length);
                break;
            case "check":
                Assert.Contains("gap", ran.Exits(1).Output, StringComparison.OrdinalIgnoreCase);
                Assert.Contains("tracking_id", ran.Output, StringComparison.Ordinal);
                break;
            default:
                Assert.Equal(5, (int)ran.Exits(1).Json["files"]!);
                break;
        }

        return Outcome(ran);
    }

    private string Dump(string path) =>
        string.Join(
            '\n',
            Here.Run(Needs.Program("ncdump"), path)
                .Exits(0)
                .Lines.Where(line =>
                    !line.Contains(":tracking_id", StringComparison.Ordinal)
                    && !line.Contains(":creation_date", StringComparison.Ordinal)
                    && !line.Contains(":history", StringComparison.Ordinal)
                )
        );

    private void WriteRecipe()
    {
        MemoryDataset raw = new("raw.nc");
        NcDimension Axis(string name, string units, int count, double first, double step)
        {
            NcDimension dimension = raw.Dimension(name, count);
            raw.Add(
                name,
                NcType.Double,
                [dimension],
                new() { { "units", units }, { "calendar", name == "time" ? "360_day" : null } },
                [.. Enumerable.Range(0, count).Select(index => first + (index * step))]
            );
            return dimension;
        }

        NcDimension[] axes =
        [
            Axis("time", "days since 2000-01-01", 12 * Years, 15, 30),
            Axis("lat", "degrees_north", 9, -80, 20),
            Axis("lon", "degrees_east", 18, 10, 20),
        ];
        raw.Add(
            "sst",
            NcType.Float,
            axes,
            new() { { "units", "degC" } },
            [.. Enumerable.Range(0, 12 * Years * 9 * 18).Select(index => index % 997 / 50.0)]
        );
        Here.Write("raw.nc", raw);
        JsonNode recipe = JsonNode.Parse(File.ReadAllText(Path.Combine(Needs.Root, "examples", "sst", "recipe.json")))!;
        recipe["variables"] = JsonNode.Parse(
            """
            [
              { "table": "Omon", "variable": "tos", "from": "sst", "inputs": ["raw.nc"], "split_years": 1 },
              { "table": "Amon", "variable": "ts", "from": "sst", "inputs": ["raw.nc"], "split_years": 1 }
            ]
            """
        );
        Here.Write("recipe.json", recipe.ToJsonString());
    }
}
