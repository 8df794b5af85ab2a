using System.Buffers.Binary;
using System.Text.Json.Nodes;

namespace MipKit.Tests.Grib;

public sealed class GribFieldTests : GribTest
{
    private const string C3s = "C3S-0.3";

    [SkippableTheory]
    [InlineData("\"shortName=t,typeOfLevel=heightAboveGround\"")]
    [InlineData("""{"shortName": "t", "level:i": [3, 4]}""")]
    [InlineData("\"t, typeOfLevel!=isobaricInhPa\"")]
    public void Keys_choose_among_fields_of_one_name(string from)
    {
        Small(
            2,
            "a.grb",
            Flat("shortName='t' typeOfLevel='isobaricInhPa' level=850", 270),
            Flat("typeOfLevel='heightAboveGround' level=3", 290)
        );

        Refuses(
            """ "table": "3hr", "variable": "tas", "from": "t" """,
            "'shortName=t,typeOfLevel=isobaricInhPa'",
            "'shortName=t,typeOfLevel=heightAboveGround'"
        );
        var file = Write($""" "table": "3hr", "variable": "tas", "from": {from} """);

        Assert.Equal([290], Firsts(file.Values));
        Assert.Equal([3], Numbers(file.Path, "height"));
    }

    [SkippableFact]
    public void Two_messages_for_one_place_are_refused_with_the_key_that_tells_them_apart()
    {
        Small(1, "a.grb", Flat("shortName='2t' expver='0001'", 280), Flat("expver='0005'", 290));

        Refuses(Tas, "message 1 of", "message 2 of", "\"from\": \"2t,expver=0001\"");
        Assert.Equal([290], Firsts(Write(Tas.Replace("2t", "2t,expver=0005")).Values));
    }

    [SkippableFact]
    public void Files_that_overlap_are_joined_only_if_the_recipe_says_which_to_keep()
    {
        Small(2, "a.grb", Flat("shortName='2t' step=0", 280), Flat("step=3", 281));
        Small(2, "b.grb", Flat("shortName='2t' step=3", 291), Flat("step=6", 292));

        Refuses(Tas, "a.grb", "b.grb", "duplicates");
        Assert.Equal([280, 291, 292], Firsts(Write(Tas + """, "duplicates": "keep_last" """).Values));
    }

    [SkippableFact]
    public void A_level_that_one_step_lacks_is_refused()
    {
        Small(
            1,
            "a.grb",
            Flat("shortName='gh' typeOfLevel='isobaricInhPa' level=850", 1500),
            Flat("level=500", 5500),
            Flat("level=50", 20000),
            Flat("step=6", 20001),
            Flat("level=850", 1501)
        );

        Refuses(""" "table": "6hrPlevPt", "variable": "zg3", "from": "gh" """, "2000-01-01 06:00", "500 hPa");
    }

    [SkippableFact]
    public void Hybrid_levels_get_their_coefficients_and_their_surface_pressure()
    {
        const string Month = "stepType='avg' stepRange='0-744' typeOfLevel='hybrid' PVPresent=1";
        Small(
            1,
            "a.grb",
            Set($"shortName='cc' {Month}"),
            "set pv={0,20000,0,0,0.25,1};",
            Flat("level=1", 0.25),
            Flat("level=2", 0.5),
            Flat("shortName='lnsp' level=1", 11.5)
        );

        var file = Write(""" "table": "Amon", "variable": "cl", "from": "cc" """);

        Assert.Equal([50, 25], Firsts(file.Values));
        Holds(file.Path, "ap", 10000, 10000);
        Holds(file.Path, "b_bnds", 1, 0.25, 0.25, 0);
        Holds(file.Path, "ps", Enumerable.Repeat(Math.Exp(11.5), 6));
    }

    [SkippableFact]
    public void Soil_layers_that_are_parameters_of_their_own_are_joined()
    {
        Small(
            1,
            "a.grb",
            Flat("shortName='swvl1' typeOfLevel='depthBelowLandLayer' topLevel=0 bottomLevel=7 step=24", 1),
            Flat("shortName='swvl2' topLevel=7 bottomLevel=28", 2),
            Flat("shortName='swvl3' topLevel=28 bottomLevel=100", 3),
            Flat("shortName='swvl4' topLevel=100 bottomLevel=255", 4)
        );

        string path = Assert.Single(
            Run(
                    """ "variable": "mrlsl", "from": "swvl1/swvl2/swvl3/swvl4", "units": "kg m-2", "common_grid": false """,
                    C3s
                )
                .Exits(0)
                .Lines
        );

        Holds(path, "depth_bnds", 0, 0.07, 0.07, 0.28, 0.28, 1, 1, 2.89);
        Assert.Equal([1, 2, 3, 4], Firsts(Numbers(path, "mrlsl")));
    }

    [SkippableTheory]
    [InlineData("hfss", "sshf", -86400 * 32, 32)]
    [InlineData("lwee", "e", -1 / 256.0, 1 / 256.0)]
    public void What_ECMWF_counts_downward_is_turned_upward(string variable, string name, double total, double expected)
    {
        Small(
            1,
            "a.grb",
            Flat($"shortName='{name}' stepType='accum' stepRange='0-24'", total),
            Flat("stepRange='0-48'", 3 * total)
        );

        string path = Assert.Single(
            Run($""" "variable": "{variable}", "from": "{name}", "common_grid": false """, C3s).Exits(0).Lines
        );

        Assert.Equal([expected, 2 * expected], Firsts(Numbers(path, variable)));
    }

    [SkippableFact]
    public void Units_that_differ_from_those_of_WMOs_table_are_not_trusted()
    {
        Small(
            1,
            "a.grb",
            Flat(
                "deleteLocalDefinition=1 centre=7 table2Version=2 indicatorOfParameter=90 stepType='accum' stepRange='0-24'",
                2
            )
        );
        const string Runoff = """ "variable": "mrroa", "from": "indicatorOfParameter=90", "common_grid": false """;

        Assert.Contains(
            "WMO's table gives parameter 90 in kg m-2",
            Run(Runoff, C3s).Exits(1).Error,
            StringComparison.Ordinal
        );
    }

    [SkippableFact]
    public void Each_start_of_a_lagged_ensemble_is_written_with_its_own_members()
    {
        Small(1, "a.grb", Flat("shortName='2t' number=0 step=6", 280), Flat("step=12", 281));
        Small(
            1,
            "b.grb",
            Flat("shortName='2t' number=1 step=6", 282),
            Flat("step=12", 283),
            Flat("dataDate=19991225 number=7 step=6", 284),
            Flat("step=12", 285)
        );

        string[] paths =
        [
            .. Run(""" "variable": "tas", "from": "t2m", "common_grid": false """, C3s)
                .Exits(0)
                .Lines.Order(StringComparer.Ordinal),
        ];

        Assert.Equal(
            ["S1999122500 r07i00p00.nc", "S2000010100 r00i00p00.nc", "S2000010100 r01i00p00.nc"],
            paths.Select(path => Path.GetFileName(path).Split('_')).Select(parts => $"{parts[3]} {parts[^1]}")
        );
        Assert.Equal([284, 285, 280, 281, 282, 283], paths.SelectMany(path => Firsts(Numbers(path, "tas"))));
        Assert.All(paths, path => Assert.Equal([6, 12], Numbers(path, "leadtime")));
    }

    [SkippableFact]
    public void Each_field_of_a_multi_field_message_is_read_with_the_bitmap_that_they_share()
    {
        byte[] first = File.ReadAllBytes(
            Small(2, "1.part", Message("shortName='2t' bitmapPresent=1 step=0", 281, 9999, 283, 284, 285, 286))
        );
        byte[] second = File.ReadAllBytes(
            Small(2, "2.part", Message("shortName='2t' bitmapPresent=1 step=3", 291, 9999, 293, 294, 295, 296))
        );
        byte[] Section(int number)
        {
            int at = 16;
            int Length() => BinaryPrimitives.ReadInt32BigEndian(second.AsSpan(at));
            for (; second[at + 4] != number; at += Length()) { }

            return second[at..(at + Length())];
        }

        byte[] both = [.. first[..^4], .. Section(4), .. Section(5), 0, 0, 0, 6, 6, 254, .. Section(7), .. "7777"u8];
        BinaryPrimitives.WriteInt64BigEndian(both.AsSpan(8), both.Length);
        File.WriteAllBytes(Scratch["a.grb"], [.. "\u0001\r\r\nHTXA85 ECMF 010000\r\r\n"u8, .. both, .. new byte[3000]]);

        Write(Tas).Holds(284, 285, 286, 281, double.NaN, 283, 294, 295, 296, 291, double.NaN, 293);
    }

    [SkippableFact]
    public void A_rerun_notices_that_one_of_the_files_has_changed()
    {
        Small(2, "a.grb", Flat("shortName='2t' step=0", 280));
        Small(2, "b.grb", Flat("shortName='2t' step=3", 281));
        Ran Again() =>
            Rewrite("CMIP6", $"{{{Tas}}}", "*.grb", "{}", [.. Small("CMIP6"), "--dataset-version", "v20200101"]);
        string path = Assert.Single(Again().Exits(0).Lines);
        DateTime written = File.GetLastWriteTimeUtc(path);

        Again().Exits(0);
        Assert.Equal(written, File.GetLastWriteTimeUtc(path));
        Small(2, "b.grb", Flat("shortName='2t' step=3", 282));
        Ran changed = Again();
        Assert.True(changed.Status == 1 || Firsts(Numbers(path, "tas")) is [280, 282], changed.ToString());
    }

    [SkippableFact]
    public void Init_drafts_the_fields_that_it_knows_and_lists_the_others()
    {
        Small(
            1,
            "a.grb",
            Flat("shortName='2t' step=0", 280),
            Flat("step=3", 281),
            Flat("shortName='pv' typeOfLevel='isobaricInhPa' level=500", 0),
            Flat("typeOfLevel='theta' level=320", 0),
            Flat("paramId=228 typeOfLevel='surface' level=0 stepType='accum' stepRange='0-1'", 0.001),
            Flat("stepRange='0-2'", 0.002)
        );

        Scratch
            .MipKit(["init", "a.grb", "--standard", "CMIP6", "--out", "draft.json", "--no-input", .. Small("CMIP6")])
            .Exits(0);

        JsonNode draft = JsonNode.Parse(File.ReadAllText(Scratch["draft.json"]))!;
        Assert.Contains("shortName=pv,typeOfLevel=theta", (string)draft["#variables"]!, StringComparison.Ordinal);
        Assert.Equal(
            ["2t 3hr tas", "tp E1hr pr"],
            draft["variables"]!.AsArray().Select(entry => $"{entry!["from"]} {entry["table"]} {entry["variable"]}")
        );
        Assert.All(draft["variables"]!.AsArray(), entry => Write(entry!.ToJsonString()[1..^1]));
    }

    [SkippableFact]
    public void Without_ecCodes_only_GRIB_is_refused_and_with_the_way_to_install_it()
    {
        Small(2, "a.grb", Flat("shortName='2t'", 280));
        Scratch.Variables["MIPKIT_ECCODES"] = Scratch["nothing"];

        Assert.Contains(
            "apt-get install libeccodes0",
            Rewrite("CMIP6", $"{{{Tas}}}", "a.grb", "{}", Small("CMIP6")).Exits(2).Error,
            StringComparison.Ordinal
        );
        Scratch.MipKit("rewrite", Path.Combine(Needs.Root, "examples/sst/recipe.json"), "--out", "sst").Exits(0);
    }
}
