using System.Text.Json.Nodes;
using MipKit.NetCdf;
using MipKit.NetCdf.Packing;
using MipKit.Tests.Rewriting;

namespace MipKit.Tests.Faults;

/// <summary>A model's output, noisy enough to fill a small disk, with recipe.json for it.</summary>
internal static class ModelRun
{
    private static readonly NcAttributes Calendar = new() { { "calendar", "360_day" } };

    /// <summary>Two years of monthly history files, from which each of six entries takes a variable.</summary>
    public static void PrepareHistory(Scratch scratch)
    {
        Random random = new(1);
        int[] members = [1, 2, 3, 4, 5, 6];
        foreach (int month in Enumerable.Range(0, 24))
        {
            MemoryDataset raw = Days((30 * month) + 15, 1).Grid(4).Dataset;
            foreach (int member in members)
            {
                double[] values = [.. Enumerable.Range(0, 45 * 90).Select(_ => 250 + (50 * random.NextDouble()))];
                raw.Add($"t{member}", NcType.Float, [.. raw.Header.Dimensions], new() { { "units", "K" } }, values);
            }

            scratch.Write($"raw/{month:00}.nc", raw);
        }

        WriteRecipe(
            scratch,
            members.Select(member =>
                $$"""
                    "table": "Amon", "variable": "tas", "from": "t{{member}}",
                    "attributes": {"variant_label": "r{{member}}i1p1f1"}
                    """
            )
        );
    }

    /// <summary>Daily running totals of rain, which the recipe writes as a file for each year.</summary>
    public static void PrepareTotals(Scratch scratch, int firstDay, int days)
    {
        static double Total(long day, long cell) => (2 * day) + Math.Sin((day * 648) + cell);
        scratch.Write(
            $"raw/{firstDay}.nc",
            Days(firstDay, days).Grid(10).Field("mm", at => 1 + Total(firstDay + at[0], (36 * at[1]) + at[2]))
        );
        WriteRecipe(
            scratch,
            """ "table": "day", "variable": "pr", "from": "field", "accumulation": "since_start", "split_years": 1 """
        );
    }

    /// <summary>Files of CMIP7 whose only fault is that each step is a chunk, with its index among the data.</summary>
    public static void PrepareLooseFiles(Scratch scratch, string folder)
    {
        Random random = new(2);
        scratch.Write("raw.nc", Days(0.5, 1080).Grid(10).Field("K", _ => 250 + (50 * random.NextDouble())));
        JsonObject recipe = SampleAttributes
            .For("CMIP7")
            .With(
                """
                {"activity_id": "CMIP",
                 "variables": [{"variable": "tas_tavg-h2m-hxy-u", "from": "field", "inputs": "raw.nc", "split_years": 1}]}
                """
            );
        scratch.Write("recipe.json", recipe.ToJsonString());
        foreach (string path in scratch.MipKit("rewrite", "recipe.json", "--out", "packed").Exits(0).Lines)
        {
            using NetCdfFile packed = NetCdfFile.Open(path);
            MemoryDataset loose = new("loose");
            packed.Header.Attributes.ToList().ForEach(loose.Header.Attributes.Add);
            foreach (NcVariable variable in packed.Header.Variables)
            {
                NcDimension[] dimensions =
                [
                    .. variable.Dimensions.Select(each => loose.Dimension(each.Name, each.Length, each.IsUnlimited)),
                ];
                NcVariable copy = loose.Add(
                    variable.Name,
                    variable.Type,
                    dimensions,
                    variable.Attributes,
                    packed.ReadNumbers(variable)
                );
                if (dimensions is [{ Name: "time" }, ..])
                {
                    copy.Storage = new([1, .. variable.Shape.Skip(1)], DeflateLevel: 1, Shuffle: true);
                }
            }

            Assert.False(
                ChunkAddresses.Read(scratch.Write($"{folder}/{Path.GetFileName(path)}", loose)).IndexesComeFirst
            );
        }
    }

    private static Raw Days(double first, int count) =>
        new Raw().Axis("time", "days since 2000-01-01", Raw.Ramp(first, 1, count), new(Calendar));

    private static void WriteRecipe(Scratch scratch, params IEnumerable<string> entries)
    {
        JsonObject recipe = SampleAttributes.For("CMIP6");
        recipe["tables"] = SmallTables.Of("CMIP6");
        recipe["variables"] = new JsonArray([
            .. entries.Select(keys => JsonNode.Parse($$"""{"inputs": "raw/*.nc", {{keys}} }""")),
        ]);
        scratch.Write("recipe.json", recipe.ToJsonString());
    }
}
