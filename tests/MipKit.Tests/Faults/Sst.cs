using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using MipKit.NetCdf;

namespace MipKit.Tests.Faults;

/// <summary>Noisy monthly sea surface temperature, and the example's recipe pointed at it.</summary>
internal static class Sst
{
    public const string Version = "v20240101";

    public static string Example { get; } = Path.Combine(Needs.Root, "examples", "sst");

    public static MemoryDataset Year(int year, int rows, NcFormat format = NcFormat.Classic)
    {
        MemoryDataset raw = new("raw.nc") { Header = { Format = format } };
        NcDimension Axis(string name, string units, int count, double first, double step)
        {
            NcDimension dimension = raw.Dimension(name, count);
            raw.Add(
                name,
                NcType.Double,
                [dimension],
                new() { { "units", units }, { "calendar", name == "time" ? "360_day" : null } },
                [.. Enumerable.Range(0, count).Select(index => first + ((index + 0.5) * step))]
            );
            return dimension;
        }

        Random random = new(year);
        NcDimension[] axes =
        [
            Axis("time", $"days since {year}-01-01", 12, 0, 30),
            Axis("lat", "degrees_north", rows, -90, 180.0 / rows),
            Axis("lon", "degrees_east", 2 * rows, 0, 180.0 / rows),
        ];
        NcVariable field = raw.Add(
            "sst",
            NcType.Float,
            axes,
            new() { { "units", "degC" } },
            [.. Enumerable.Range(0, 24 * rows * rows).Select(_ => 5 + (20 * random.NextDouble()))]
        );
        field.Storage =
            format == NcFormat.NetCdf4 ? new([4, rows, rows], DeflateLevel: 1, Shuffle: true) : NcStorage.Contiguous;
        return raw;
    }

    /// <summary>
    /// A recipe with one entry for each of <paramref name="entries"/>, which hold JSON members to add to the example's.
    /// </summary>
    public static JsonObject Recipe(params IEnumerable<string> entries)
    {
        JsonObject recipe = JsonNode.Parse(File.ReadAllText(Path.Combine(Example, "recipe.json")))!.AsObject();
        recipe.Remove("outpath");
        recipe["variables"] = new JsonArray([
            .. entries.Select(members =>
                JsonNode.Parse($$"""{"table": "Omon", "variable": "tos", "from": "sst", {{members}} }""")
            ),
        ]);
        return recipe;
    }

    /// <summary>Writes raw/YEAR.nc and recipe.json, which makes a file of each year.</summary>
    public static void Prepare(Scratch scratch, int years, int rows)
    {
        foreach (int year in Enumerable.Range(2000, years))
        {
            scratch.Write($"raw/{year}.nc", Year(year, rows, year % 2 == 0 ? NcFormat.Classic : NcFormat.NetCdf4));
        }

        scratch.Write("recipe.json", Recipe("\"inputs\": [\"raw/*.nc\"], \"split_years\": 1").ToJsonString());
    }

    /// <summary>All of a netCDF file that does not depend on when it was written.</summary>
    public static string Essence(string path)
    {
        using NetCdfFile file = NetCdfFile.Open(path);
        IEnumerable<string> Attributes(NcAttributes all) =>
            all.Where(each => each.Name is not ("creation_date" or "tracking_id" or "history"))
                .Select(each => $"{each.Name} = {each}");
        string Values(NcVariable variable) =>
            variable.Type.IsNumeric()
                ? Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(file.ReadNumbers(variable).AsSpan())))
                : "";
        return string.Join(
            '\n',
            Attributes(file.Header.Attributes)
                .Concat(
                    file.Header.Variables.SelectMany(variable =>
                        Attributes(variable.Attributes).Prepend($"{variable} {Values(variable)}")
                    )
                )
        );
    }
}
