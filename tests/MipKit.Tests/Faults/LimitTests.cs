using System.Net;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using MipKit.NetCdf;
using MipKit.Tests.Archive;
using MipKit.Tests.Rewriting;

namespace MipKit.Tests.Faults;

/// <summary>
/// At a limit the job is done. Past it, the refusal names the file and the limit. Both have 512 MiB of heap, and each
/// process two minutes of the processor's time, which a loaded machine does not use up.
/// </summary>
[Trait("Speed", "Slow")]
public sealed class LimitTests : IDisposable
{
    private const int MiB = 1 << 20,
        LongestDimension = 200_000_000;
    private readonly Scratch here = new() { Variables = { ["DOTNET_GCHeapHardLimit"] = "20000000" } };

    public LimitTests() => Sst.Prepare(here, years: 1, rows: 9);

    public void Dispose() => here.Dispose();

    [Fact]
    public void A_recipe_may_hold_16_MiB()
    {
        string recipe = File.ReadAllText(here["recipe.json"]);
        here.Write(
            "large.json",
            Grown(recipe, "\"variables\":[", 16 * MiB, index =>
                $$"""{"table": "Omon", "variable": "sos", "inputs": ["raw/member-{{index}}/salinity-*.nc"]},"""
            )
        );
        AssertDone("large.json", "--variable", "tos");

        File.AppendAllText(here["large.json"], " ");
        AssertRefused("large.json: .*limit of 16 MiB", "rewrite", "large.json");
        AssertRefused("/dev/zero: .*limit of 16 MiB", "rewrite", "/dev/zero");
    }

    [Fact]
    public void A_recipe_may_be_nested_32_deep()
    {
        string recipe = File.ReadAllText(here["recipe.json"]);

        AssertDone(here.Write("deep.json", Nested(recipe, 32)));
        AssertRefused("deep.json, line 1, .*depth of 32", "rewrite", here.Write("deep.json", Nested(recipe, 33)));
        AssertRefused(
            "deep.json, line 1, .*depth of 32",
            "rewrite",
            here.Write("deep.json", Nested(recipe, 1_000_000))
        );
    }

    [Fact]
    public void A_recipe_may_include_1000_others_32_deep()
    {
        string Wide(int count)
        {
            IEnumerable<string> names = Enumerable
                .Range(1, count - 1)
                .Select(index => $"\"{here.Write($"parts/{index}.json", $$"""{"_{{index}}": "x"}""")}\"");
            return here.Write("wide.json", $$"""{"$include": [{{string.Join(',', names)}}, "recipe.json"]}""");
        }

        string Deep(int count) =>
            Enumerable
                .Range(1, count - 1)
                .Aggregate("recipe.json", (inner, level) =>
                    here.Write($"level{level}.json", $$"""{"$include": ["{{inner}}", "{{inner}}"]}""")
                );

        AssertDone(Wide(1000));
        AssertRefused("wide.json, line 1, .*1000 others", "rewrite", Wide(1001));
        AssertDone(Deep(32));
        AssertRefused("level1.json, line 1, .*32 deep", "rewrite", Deep(33));
    }

    [Fact]
    public void The_included_recipes_may_hold_16_MiB_together()
    {
        string rest = $$"""{"$include": "recipe.json", "_last": "x"}""";
        int half = (16 * MiB - (int)new FileInfo(here["recipe.json"]).Length) / 2;
        foreach (string name in (string[])["a", "b"])
        {
            here.Write(
                $"{name}.json",
                Grown(rest, "{", half, index => $"\"_{name}{index}\": \"{new string('x', 50)}\",")
            );
        }

        AssertDone(here.Write("both.json", """{"$include": ["a.json", "b.json"]}"""));

        File.AppendAllText(here["b.json"], "  ");
        AssertRefused("both.json, line 1, .*16 MiB", "rewrite", "both.json");
    }

    [Fact]
    public void An_expression_may_have_2000_characters_and_be_nested_40_deep()
    {
        string Recipe(string expression) =>
            here.Write(
                "computed.json",
                Sst.Recipe($$""" "inputs": "raw", "expression": "{{expression}}", "units": "degC" """)
                    .ToJsonString()
                    .Replace("\"from\":\"sst\",", "", StringComparison.Ordinal)
            );
        string longest = "sst" + Repeated("-sst+sst", 249).PadLeft(1997),
            deepest = Repeated("abs(", 40) + "sst" + Repeated(")", 40);
        double[] expected = Values(AssertDone("recipe.json"));

        Assert.Equal(expected, Values(AssertDone(Recipe(longest))));
        Assert.Equal(expected, Values(AssertDone(Recipe(deepest))));
        AssertRefused("computed.json, line 1, .*2000", "rewrite", Recipe(longest.Insert(3, " ")));
        AssertRefused("computed.json, line 1, .*40", "rewrite", Recipe($"abs({deepest})"));
    }

    [Fact]
    public void A_description_of_a_standard_may_hold_16_MiB_and_have_100_parts()
    {
        const string Own = """{"parts": ["obs4MIPs-2.5"], "vocabulary": {"lake": ["last"]}}""";
        string Recipe(string description)
        {
            JsonObject recipe = Sst.Recipe("\"inputs\": \"raw\"");
            recipe["standard"] = here.Write("own.json", description);
            return here.Write("own-recipe.json", recipe.ToJsonString());
        }

        string largest = Grown(Own, "\"lake\": [", 16 * MiB, index => $"\"the lake whose number is {index:0000000}\",");
        AssertDone(Recipe(largest));
        AssertRefused("own.json: .*limit of 16 MiB", "rewrite", Recipe(largest + " "));

        here.Write("part.json", Own);
        AssertDone(Recipe($$"""{"parts": [{{Repeated("\"part.json\",", 100)}}]}"""));
        AssertRefused(
            "own.json, line 1, .*100 ",
            "rewrite",
            Recipe($$"""{"parts": [{{Repeated("\"part.json\",", 101)}}]}""")
        );

        // Each file names the one before twice, which would make a million million readings.
        string last = Enumerable
            .Range(1, 40)
            .Aggregate("part.json", (inner, level) =>
                here.Write($"level{level}.json", $$"""{"parts": ["{{inner}}", "{{inner}}"]}""")
            );
        AssertRefused("json, line 1, .*100 ", "rewrite", Recipe($$"""{"parts": ["{{last}}"]}"""));
    }

    [Theory]
    [InlineData("CMIP6_E1hr.json", "variable_entry")]
    [InlineData("CMIP6_CV.json", "source_id")]
    public void A_table_or_a_vocabulary_may_hold_64_MiB(string name, string section)
    {
        string[] job = HourlyRain(steps: 2);
        string table = here["tables/" + name],
            comment = new('c', 200);
        File.WriteAllText(table, Grown(File.ReadAllText(table), $"\"{section}\": {{", 64 * MiB, index => $$"""
                    "v{{index}}": {
                      "standard_name": "precipitation_flux", "long_name": "Rain of kind {{index}}", "units": "kg m-2 s-1",
                      "dimensions": "longitude latitude time", "frequency": "1hr", "modeling_realm": "atmos", "type": "real",
                      "cell_methods": "area: time: mean", "cell_measures": "area: areacella", "comment": "{{comment}}"
                    },
                    """));
        AssertDone(job);

        File.AppendAllText(table, " ");
        AssertRefused(name + ": .*limit of 64 MiB", ["rewrite", .. job]);
        here.Run("truncate", "--size=10G", table).Exits(0);
        AssertRefused(name + ": .*limit of 64 MiB", ["rewrite", .. job]);
    }

    [Theory]
    [InlineData("CMIP6_E1hr.json")]
    [InlineData("CMIP6_CV.json")]
    public void A_table_or_a_vocabulary_may_be_nested_64_deep(string name)
    {
        string[] job = HourlyRain(steps: 2);
        string table = here["tables/" + name],
            text = File.ReadAllText(table);
        File.WriteAllText(table, Nested(text, 64));
        AssertDone(job);

        foreach (int depth in new[] { 65, 1_000_000 })
        {
            File.WriteAllText(table, Nested(text, depth));
            AssertRefused(name + ".*depth of 64, at line 1", ["rewrite", .. job]);
        }
    }

    [Fact]
    public void The_size_of_a_station_table_is_limited()
    {
        here.Run(
                "truncate",
                "--size=10G",
                here.Write("large.csv", "time,sst\n" + string.Concat(Enumerable.Repeat("2000-01-01,1\n", 10_000)))
            )
            .Exits(0);
        AssertRefused("large.csv: .*limit of 512 MiB", "rewrite", "recipe.json", "large.csv");
    }

    [Fact]
    public void A_variable_of_several_sites_is_limited()
    {
        const int Sites = 1024,
            Steps = (1 << 17) + 1;
        MemoryDataset raw = new Raw().Axis("time", "days since 2000-01-01", Raw.Ramp(0.5, 1, Steps)).Dataset;
        raw.Header.Attributes.Add("featureType", "timeSeries");
        NcDimension[] sites = [raw.Dimension("station", Sites)];
        raw.Add("id", NcType.Int, sites, new() { { "cf_role", "timeseries_id" } }, Raw.Ramp(1, 1, Sites));
        raw.Add("lat", NcType.Double, sites, new() { { "units", "degrees_north" } }, Raw.Ramp(0, 0.05, Sites));
        raw.Add("lon", NcType.Double, sites, new() { { "units", "degrees_east" } }, Raw.Ramp(0, 0.05, Sites));
        NcAttributes attributes = new() { { "units", "K" }, { "coordinates", "lat lon id" } };
        raw.Add("t", NcType.Double, [raw.Header.Dimensions[0], .. sites], attributes).Storage = new([100, 100]);
        JsonObject recipe = JsonNode
            .Parse(File.ReadAllText(Path.Combine(Needs.Root, "examples", "station", "recipe.json")))!
            .AsObject()
            .With("""{"variables": [{"table": "Aday", "variable": "tas", "from": "t", "inputs": "sites.nc"}]}""");
        here.Write("sites.nc", raw);

        AssertRefused("sites.nc: .*over 1 GiB", "rewrite", here.Write("sites.json", recipe.ToJsonString()));
    }

    [Theory]
    [InlineData("time", 10_000_001)]
    [InlineData("time", 3_000_000_000)]
    [InlineData("lat", LongestDimension + 1)]
    [InlineData("lon", 3_000_000_000)]
    public void The_length_of_a_dimension_is_limited(string name, long length)
    {
        string path = Hollow(name, length),
            expected = $"(?s)(?=.*{Path.GetFileName(path)}).*the limit is [12]0000000";

        AssertRefused(expected, "rewrite", "recipe.json", path, "--from", "tos");
        AssertRefused(expected, "init", path, "--standard", "obs4MIPs-2.5", "--no-input");
        AssertRefused(expected, "check", path, "--data");
        AssertRefused(expected, "fix", path, "--out", "mended");
        AssertRefused(expected, "organize", path, "--root", "tree");
    }

    [Fact]
    public void A_file_may_hold_ten_million_time_steps()
    {
        const int Steps = 10_000_000;
        here.Variables["DOTNET_GCHeapHardLimit"] = $"{2048L * MiB:X}";

        string written = AssertDone(HourlyRain(Steps));

        Assert.Equal((Steps - 0.5) / 24, Values(written, "time")[^1], precision: 6);
        Assert.Equal(999e-6, Values(written, "pr")[^1], precision: 9);
    }

    [Fact]
    public void The_last_index_of_the_longest_dimension_can_be_selected()
    {
        MemoryDataset raw = Sst.Year(2000, rows: 9, NcFormat.NetCdf4);
        NcVariable sst = raw.Header.Variable("sst")!;
        NcDimension[] dimensions = [raw.Dimension("run", LongestDimension), .. sst.Dimensions];
        NcVariable runs = raw.Add("runs", NcType.Float, dimensions, sst.Attributes);
        runs.Storage = new([1, .. sst.Shape], DeflateLevel: 1);
        static void Fill(long[] start, long[] count, Span<byte> values) =>
            MemoryMarshal.Cast<byte, float>(values).Fill(17);
        using (ChunkWriter writer = new(here.Write("runs.nc", raw), runs, threads: 1, () => Fill))
        {
            writer.Write(LongestDimension - 1, 1, _ => { }, default);
            writer.Complete();
        }

        string entry = $$"""  "inputs": "runs.nc", "select": {"run": {{LongestDimension - 1}} }  """;
        string written = AssertDone(here.Write("runs.json", Sst.Recipe(entry).ToJsonString()), "--from", "runs");

        Assert.Equal([17], Values(written).Distinct());
    }

    [Fact]
    public void The_values_of_a_coordinate_are_limited()
    {
        MemoryDataset raw = new Raw().Axis("time", "days since 2000-01-01", [15]).Dataset;
        NcDimension[] map = [raw.Dimension("y", 16_384), raw.Dimension("x", 16_385)];
        raw.Add("lat", NcType.Float, map, new() { { "units", "degrees_north" } }).Storage = new([100, 100]);
        raw.Add("lon", NcType.Float, map, new() { { "units", "degrees_east" } }).Storage = new([100, 100]);
        NcAttributes attributes = new() { { "units", "K" }, { "coordinates", "lat lon" } };
        raw.Add("sst", NcType.Float, [raw.Header.Dimensions[0], .. map], attributes).Storage = new([1, 100, 100]);

        AssertRefused(
            "grid.nc: .*limit for a coordinate is 268435456",
            "rewrite",
            "recipe.json",
            here.Write("grid.nc", raw)
        );
    }

    [Fact]
    public void A_job_within_the_limits_that_runs_out_of_memory_says_so()
    {
        string path = Hollow("lat", LongestDimension / 2);
        const string Expected = "(?s)^(?!.*damaged)(?!.*fault of MipKit).*not enough memory";

        AssertRefused(Expected, "rewrite", "recipe.json", path, "--from", "tos");
        AssertRefused(Expected, "check", path);
        AssertRefused(Expected, "fix", path, "--out", "mended");
        AssertRefused(Expected, "organize", path, "--root", "tree");
    }

    [Fact]
    public void A_variable_may_have_1024_dimensions()
    {
        MemoryDataset raw = Sst.Year(2000, rows: 9);
        NcVariable sst = raw.Header.Variable("sst")!;
        IEnumerable<NcDimension> more = Enumerable.Range(3, 1021).Select(axis => raw.Dimension($"d{axis}", 1));
        raw.Add("wide", NcType.Float, [.. sst.Dimensions, .. more], sst.Attributes, raw.ReadNumbers(sst));
        Assert.Equal(
            Values(AssertDone("recipe.json")),
            Values(AssertDone("recipe.json", here.Write("wide.nc", raw), "--from", "wide"))
        );

        // A netCDF-3 header, by the format's specification: one dimension, and a byte variable that has it 1025 times.
        const int Rank = 1025,
            Name = 'x' << 24;
        int[] header =
        [
            0x43444601,
            0,
            10,
            1,
            1,
            Name,
            1,
            0,
            0,
            11,
            1,
            1,
            Name,
            Rank,
            .. new int[Rank],
            0,
            0,
            1,
            4,
            4 * (Rank + 19),
            0,
        ];
        File.WriteAllBytes(
            here["rank.nc"],
            [.. header.SelectMany(word => BitConverter.GetBytes(IPAddress.HostToNetworkOrder(word)))]
        );
        AssertRefused("rank.nc: .*(limit is 1024|NC_MAX)", "rewrite", "recipe.json", "rank.nc");
    }

    [SkippableFact]
    public void Groups_may_be_nested_32_deep()
    {
        const string Field = """
            dimensions: time = 1; lat = 2; lon = 2;
            variables:
              double time(time); time:units = "days since 2000-01-01";
              double lat(lat); lat:units = "degrees_north";
              double lon(lon); lon:units = "degrees_east";
              float sst(time, lat, lon); sst:units = "degC";
            data: time = 15; lat = -45, 45; lon = 90, 270; sst = 11, 12, 13, 14;
            """;
        string[] Job(int depth)
        {
            here.Write("deep.cdl", $"netcdf deep {{ {Repeated("group: g { ", depth)}{Field}{Repeated("}", depth)} }}");
            here.Run(Needs.Program("ncgen"), "-k", "nc4", "-o", "deep.nc", "deep.cdl").Exits(0);
            return ["recipe.json", "deep.nc", "--from", Repeated("g/", depth) + "sst"];
        }

        Assert.Equal([11, 12, 13, 14], Values(AssertDone(Job(32))));
        AssertRefused("deep.nc: .*limit of 32", ["rewrite", .. Job(33)]);
    }

    [Fact]
    public async Task The_size_of_a_request_is_limited()
    {
        here.MipKit("rewrite", "recipe.json", "--out", "made").Exits(0);
        here.MipKit("catalog", "made", "--db", "a.db").Exits(0);
        using Server server = new(here);
        const string Search = "/esg-search/search?query=";
        async Task<HttpStatusCode> Status(
            int urlBytes = 100,
            int headerBytes = 100,
            int headers = 2,
            HttpContent? body = null
        )
        {
            // The headers are "Host: ..." and "X: ...", each with two bytes at its end.
            int padding = headerBytes - $"Host: {server.Client.BaseAddress!.Authority}..X: ..".Length;
            string url = Search.PadRight(urlBytes, 'x');
            using HttpRequestMessage request = new(body is null ? HttpMethod.Get : HttpMethod.Post, url)
            {
                Content = body,
            };
            request.Headers.Add("X", new string('x', padding));
            Enumerable.Range(0, headers - 2).ToList().ForEach(index => request.Headers.Add($"X{index}", "x"));
            using HttpResponseMessage response = await server.Client.SendAsync(request);
            return response.StatusCode;
        }

        Assert.Equal(HttpStatusCode.RequestUriTooLong, await Status(urlBytes: 16_385));
        Assert.Equal(HttpStatusCode.RequestHeaderFieldsTooLarge, await Status(headerBytes: 32_769));
        Assert.Equal(HttpStatusCode.RequestHeaderFieldsTooLarge, await Status(headers: 101));
        Assert.Equal(HttpStatusCode.OK, await Status(headers: 100));
        Assert.Equal(HttpStatusCode.MethodNotAllowed, await Status(body: new StringContent("x")));
        Assert.Equal(HttpStatusCode.OK, await Status(urlBytes: 16_384, headerBytes: 32_768));
    }

    private static string Repeated(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    /// <summary>A JSON object with one more member, whose arrays make it so deep.</summary>
    private static string Nested(string json, int depth) =>
        $"{{\"#note\": {Repeated("[", depth - 1)}{Repeated("]", depth - 1)}, {json.TrimStart()[1..]}";

    /// <summary>ASCII text of exactly so many bytes, made so by items after a mark and by blanks at the end.</summary>
    private static string Grown(string text, string mark, int bytes, Func<int, string> item)
    {
        Assert.Contains(mark, text, StringComparison.Ordinal);
        StringBuilder items = new();
        for (int index = 0; text.Length + items.Length + item(index).Length <= bytes; index++)
        {
            items.Append(item(index));
        }

        return text.Insert(text.IndexOf(mark, StringComparison.Ordinal) + mark.Length, items.ToString())
            .PadRight(bytes);
    }

    private static double[] Values(string path, string variable = "tos")
    {
        using NetCdfFile file = NetCdfFile.Open(path);
        return file.ReadNumbers(file.Header.Variable(variable)!);
    }

    /// <summary>The arguments of a CMIP6 job whose tables are a copy, in the folder "tables".</summary>
    private string[] HourlyRain(int steps)
    {
        foreach (string table in Directory.GetFiles(SmallTables.Of("CMIP6")))
        {
            here.Write("tables/" + Path.GetFileName(table), File.ReadAllText(table));
        }

        Raw raw = new Raw().Axis("time", "hours since 2000-01-01", Raw.Ramp(0.5, 1, steps));
        raw.Axis("lat", "degrees_north", [-45, 45]).Axis("lon", "degrees_east", [90, 270]);
        here.Write("rain.nc", raw.Field("kg m-2 s-1", at => at[0] % 1000 / 1e6));
        here.Write("rain.json", SampleAttributes.For("CMIP6").ToJsonString());
        return ["rain.json", "rain.nc", "--tables", "tables", "--table", "E1hr", "--variable", "pr", "--from", "field"];
    }

    /// <summary>A written file with one dimension stretched. Chunks that were never written take no room.</summary>
    private string Hollow(string name, long length)
    {
        string made = AssertDone("recipe.json");
        MemoryDataset hollow = new("hollow");
        using (NetCdfFile model = NetCdfFile.Open(made))
        {
            model.Header.Attributes.ToList().ForEach(hollow.Header.Attributes.Add);
            foreach (NcVariable variable in model.Header.Variables)
            {
                NcDimension[] dimensions =
                [
                    .. variable.Dimensions.Select(dimension =>
                        hollow.Dimension(dimension.Name, dimension.Name == name ? length : dimension.Length)
                    ),
                ];
                hollow.Add(variable.Name, variable.Type, dimensions, variable.Attributes).Storage = new([
                    .. dimensions.Select(dimension => Math.Min(dimension.Length, 1000)),
                ]);
            }
        }

        return here.Write(Path.GetFileName(made), hollow);
    }

    private Ran Capped(string[] arguments) =>
        here.Run("prlimit", ["--cpu=120", "--core=0", Scratch.Command, .. arguments]);

    /// <summary>Rewrites, and returns the one file written.</summary>
    private string AssertDone(params string[] arguments) =>
        Assert.Single(Capped(["rewrite", .. arguments, "--out", $"out-{Guid.NewGuid()}"]).Exits(0).Lines);

    private void AssertRefused(string pattern, params string[] command)
    {
        Ran ran = Capped(command);
        Assert.True(
            System.Text.RegularExpressions.Regex.IsMatch(
                ran.Exits(ran.Status == 2 ? 2 : 1).Error + ran.Output,
                pattern
            ),
            $"{command[0]}: {ran}"
        );
    }
}
