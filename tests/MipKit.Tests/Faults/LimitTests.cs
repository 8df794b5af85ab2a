using System.Net;
using MipKit.NetCdf;
using MipKit.Tests.Archive;

namespace MipKit.Tests.Faults;

/// <summary>Past a limit, the refusal names the file and the limit, and needs no more than 512 MiB of heap.</summary>
[Trait("Speed", "Slow")]
public sealed class LimitTests : IDisposable
{
    private readonly Scratch here = new() { Variables = { ["DOTNET_GCHeapHardLimit"] = "20000000" } };

    public LimitTests() => Sst.Prepare(here, years: 1, rows: 9);

    public void Dispose() => here.Dispose();

    [Fact]
    public void The_size_and_nesting_of_a_recipe_are_limited()
    {
        AssertRefused("/dev/zero: .*limit of 16 MiB", "rewrite", "/dev/zero");
        AssertRefused("deep.json, line 1, .*depth of 32", "rewrite", here.Write("deep.json", "{\"a\": " + new string('[', 1_000_000)));
    }

    [Fact]
    public void The_size_and_nesting_of_a_table_are_limited()
    {
        here.Write("deep/CMIP6_CV.json", new string('[', 1_000_000));
        AssertRefused("CMIP6_CV.json: .*line 1", "check", "raw", "--standard", "CMIP6", "--tables", "deep");
        here.Run("truncate", "--size=10G", here.Write("large/CMIP6_Amon.json", "{")).Exits(0);
        AssertRefused("CMIP6_Amon.json: .*limit of 64 MiB", "tables", "list", "--standard", "CMIP6", "--tables", "large");
    }

    [Fact]
    public void The_size_of_a_station_table_is_limited()
    {
        here.Run("truncate", "--size=10G", here.Write("large.csv", "time,sst\n" + string.Concat(Enumerable.Repeat("2000-01-01,1\n", 10_000)))).Exits(0);
        AssertRefused("large.csv: .*limit of 512 MiB", "rewrite", "recipe.json", "large.csv");
    }

    [Theory]
    [InlineData("time", 100_000_000)]
    [InlineData("time", 3_000_000_000)]
    [InlineData("lat", 250_000_000)]
    [InlineData("lon", 3_000_000_000)]
    public void The_length_of_a_dimension_is_limited(string name, long length)
    {
        // Chunks that were never written take no room, so a small file can claim any shape.
        string made = here.MipKit("rewrite", "recipe.json", "--out", "made").Exits(0).Lines.Single();
        MemoryDataset hollow = new("hollow");
        using (NetCdfFile model = NetCdfFile.Open(made))
        {
            model.Header.Attributes.ToList().ForEach(hollow.Header.Attributes.Add);
            foreach (NcVariable variable in model.Header.Variables)
            {
                NcDimension[] dimensions = [.. variable.Dimensions.Select(dimension =>
                    hollow.Dimension(dimension.Name, dimension.Name == name ? length : dimension.Length))];
                hollow.Add(variable.Name, variable.Type, dimensions, variable.Attributes).Storage = new([.. dimensions.Select(dimension =>
                    Math.Min(dimension.Length, 1000))]);
            }
        }

        string path = here.Write(Path.GetFileName(made), hollow), expected = $"(?s)(?=.*{Path.GetFileName(made)}).*the limit is [12]0000000";
        AssertRefused(expected, "rewrite", "recipe.json", path, "--from", "tos");
        AssertRefused(expected, "init", path, "--standard", "obs4MIPs-2.5", "--no-input");
        AssertRefused(expected, "check", path, "--data");
        AssertRefused(expected, "fix", path, "--out", "mended");
        AssertRefused(expected, "organize", path, "--root", "tree");
    }

    [Fact]
    public void The_rank_of_a_variable_is_limited()
    {
        // A netCDF-3 header, by the format's specification: one dimension, and a byte variable that has it 1100 times.
        const int Rank = 1100, Name = 'x' << 24;
        int[] header = [0x43444601, 0, 10, 1, 1, Name, 1, 0, 0, 11, 1, 1, Name, Rank, .. new int[Rank], 0, 0, 1, 4, 4 * (Rank + 19), 0];
        File.WriteAllBytes(here["rank.nc"], [.. header.SelectMany(word => BitConverter.GetBytes(IPAddress.HostToNetworkOrder(word)))]);
        AssertRefused("rank.nc: .*(limit is 1024|NC_MAX)", "rewrite", "recipe.json", "rank.nc");
    }

    [SkippableFact]
    public void The_nesting_of_groups_is_limited()
    {
        here.Write("deep.cdl", $"netcdf deep {{ {string.Concat(Enumerable.Repeat("group: g { ", 40))}{new string('}', 41)}");
        here.Run(Needs.Program("ncgen"), "-k", "nc4", "-o", "deep.nc", "deep.cdl").Exits(0);
        AssertRefused("deep.nc: .*limit of 32", "rewrite", "recipe.json", "deep.nc");
    }

    [Fact]
    public async Task The_size_of_a_request_is_limited()
    {
        here.MipKit("rewrite", "recipe.json", "--out", "made").Exits(0);
        here.MipKit("catalog", "made", "--db", "a.db").Exits(0);
        using Server server = new(here);
        async Task<HttpStatusCode> Status(string query, string header = "x")
        {
            using HttpRequestMessage request = new(HttpMethod.Get, "/esg-search/search?" + query) { Headers = { { "X-Padding", header } } };
            using HttpResponseMessage response = await server.Client.SendAsync(request);
            return response.StatusCode;
        }

        Assert.Equal(HttpStatusCode.RequestUriTooLong, await Status("query=" + new string('x', 17_000)));
        Assert.Equal(HttpStatusCode.RequestHeaderFieldsTooLarge, await Status("limit=1", new string('x', 33_000)));
        Assert.Equal(HttpStatusCode.OK, await Status("limit=1"));
    }

    private void AssertRefused(string pattern, params string[] command)
    {
        Ran ran = here.MipKit(command);
        Assert.True(System.Text.RegularExpressions.Regex.IsMatch(ran.Exits(ran.Status == 2 ? 2 : 1).Error + ran.Output, pattern), $"{command[0]}: {ran}");
    }
}
