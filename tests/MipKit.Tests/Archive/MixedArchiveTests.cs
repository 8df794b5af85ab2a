using System.Text.Json.Nodes;
using MipKit.Tests.Checking;
using MipKit.Tests.Rewriting;

namespace MipKit.Tests.Archive;

/// <summary>A folder such as a download gives: several standards, faulty files, and files that have no DRS.</summary>
public sealed class MixedArchiveTests : ArchiveTest
{
    [Fact]
    [Trait("Speed", "Medium")]
    public async Task What_has_a_DRS_is_organised_mapped_verified_catalogued_and_served()
    {
        Here.Variables["MIPKIT_TABLES"] = Sound.Tables;
        string shared = Sound
            .Cmip6()
            .Of("piClim-aer", "aerosols alone")
            .Set(":activity_id", "RFMIP AerChemMIP")
            .WriteTo(Here);
        string[] placed =
        [
            shared,
            Sound.Cmip6().Set(":branch_time_in_parent", "3650.0D").WriteTo(Here),
            Sound.Cmip5().WriteTo(Here),
            Sound.Cmip5().Cells("time", 59, 90, 120).InName("200001-200003", "200003-200004").WriteTo(Here),
            Sound.Obs25().WriteTo(Here),
        ];
        string[] refused =
        [
            RawParts.January().Globe().Field("time lat lon", "K", 280).WriteTo(Here),
            Sound
                .Cmip5()
                .Set(":project_id", "obs4MIPs")
                .With(file => file.Name = "obs4MIPS_SAT_L3_tas.nc")
                .WriteTo(Here),
            Sound.Obs21().Set(":source_id", "SAT-1.0").WriteTo(Here),
        ];

        Ran organized = Organize(Here["in"], "v20250101", "--allow-errors").Exits(1);

        Assert.All(refused, path => Assert.Contains(path, organized.Error, StringComparison.Ordinal));
        Assert.Equal(placed.Select(Sha256).Order(), organized.Lines.Select(Sha256).Order());

        string[] mapped =
        [
            .. Here.MipKit("mapfile", "a", "--out", "maps").Exits(0).Lines.SelectMany(File.ReadAllLines),
        ];
        Assert.Equal(organized.Lines.Order(), mapped.Select(line => line.Split(" | ")[1]).Order());
        Here.MipKit("mapfile", "a", "--verify", "maps").Exits(0);

        Catalog().Exits(0);
        Assert.Equal(organized.Lines.Order(), Found().Order());
        Assert.Equal(
            [Path.GetFileName(shared)],
            Found("project_id=AerChemMIP", "activity_id=RFMIP").Select(Path.GetFileName)
        );

        using Server server = new(Here);
        string reply = await server.Client.GetStringAsync(
            "esg-search/search?format=application%2Fsolr%2Bjson&project=CMIP5&model=Model-1&facets=experiment"
        );
        JsonNode found = JsonNode.Parse(reply)!;
        Assert.Equal("""["historical",1]""", found["facet_counts"]["facet_fields"]["experiment"].ToJsonString());
        Assert.Equal(
            "cmip5.output1.LAB.Model-1.historical.mon.atmos.Amon.r1i1p1.v20250101|127.0.0.1",
            (string)Assert.Single(found["response"]["docs"].AsArray())["id"]
        );
    }
}
