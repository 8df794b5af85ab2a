using System.Text.Json.Nodes;
using MipKit.Inputs.Grib;

namespace MipKit.Tests.Grib;

/// <summary>Real files of four centres, beside what grib_get_data and grib_get say of them.</summary>
[Trait("Speed", "Medium")]
public sealed class RealGribTests : GribTest
{
    private protected override string Tables => Needs.Shared("tables", "CMIP6");

    [SkippableFact]
    public void ECMWFs_reduced_Gaussian_grid_keeps_its_cells()
    {
        string raw = Input("reduced_gg.grib");

        var file = Write(""" "table": "3hr", "variable": "uas", "from": "10u" """);

        SameAsEcCodes(raw, file);
        Assert.Equal(["2017-10-18 12:00"], file.Stamps);
    }

    [SkippableTheory]
    [InlineData("6hrPlevPt", "tas", "2t", "")]
    [InlineData("6hrPlevPt", "ts", "shortName=t,typeOfLevel=surface", "")]
    [InlineData("6hrPlev", "pr", "prate", "")]
    [InlineData("6hrPlevPt", "mrsos", "indicatorOfParameter=144,topLevel=0", """, "units": "kg m-2" """)]
    public void NCEPs_flux_file_has_instants_means_and_a_land_mask(
        string table,
        string variable,
        string from,
        string keys
    )
    {
        string raw = Input("flxf2006040100.grb");

        var file = Write($""" "table": "{table}", "variable": "{variable}", "from": "{from}"{keys} """);

        SameAsEcCodes(raw, file, from.Contains('=') ? from : $"shortName={from}");
        Assert.Equal(
            table == "6hrPlev" ? ["2006-03-31 18:00", "2006-04-01"] : ["2006-04-01"],
            file.Edges.Length > 0 ? file.Edges : file.Stamps
        );
    }

    [SkippableFact]
    public void Each_of_the_flux_files_messages_is_in_one_field_that_its_name_selects()
    {
        IReadOnlyList<GribMessage> all = GribIndex.Of(Input("flxf2006040100.grb"), new(_ => { }, () => { })).Messages;

        List<GribField> fields = GribFields.Of(all);

        Assert.Equal(96, fields.Sum(field => field.Messages.Count));
        Assert.All(fields, field => Assert.Equal(field.Messages, new GribSelector(field.From).Choose(all, () => { })));
    }

    [SkippableFact]
    public void The_Met_Offices_lagged_ensemble_gives_monthly_means_for_each_member()
    {
        string raw = Input("forecast_monthly_ukmo.grib");
        const string Entry = """ "table": "Amon", "variable": "tas" """;
        JsonArray labels = [.. Enumerable.Range(1, 28).Select(member => (JsonNode)$"r{member}i1p1f1")];

        Refuses(Entry + """, "from": "2t" """, "2t,indexingDate=20160101");
        string[] paths = Run(
                $$"""{{Entry}}, "from": "2t,indexingDate=20160101", "members": {{labels.ToJsonString()}}"""
            )
            .Exits(0)
            .Lines;

        Assert.Equal(28, paths.Length);
        foreach (int member in (int[])[0, 9, 27])
        {
            var file = Providing.Written.Read(
                paths.Single(path => path.Contains($"_r{member + 1}i1", StringComparison.Ordinal))
            );
            Assert.Equal(
                ["2016-01-01", "2016-02-01", "2016-02-01", "2016-03-01", "2016-03-01", "2016-04-01"],
                file.Edges
            );
            file.Holds([
                .. Points(raw, $"indexingDate=20160101,number={member}")
                    .Chunk(66)
                    .SelectMany(map => map.OrderBy(point => point.North).ThenBy(point => point.East))
                    .Select(point => point.Value),
            ]);
        }
    }

    [SkippableFact]
    public void IFSs_hybrid_levels_need_a_surface_pressure()
    {
        string raw = Input("regular_gg_ml_g2.grib");
        const string Entry = """ "table": "6hrLev", "variable": "ta", "from": "t" """;

        Refuses(Entry, "ps");
        Scratch
            .Run(
                Needs.Program("grib_set"),
                "-S",
                "-w",
                "level=1",
                "-s",
                "shortName=lnsp",
                "-d",
                "11.5",
                raw,
                "lnsp.grb"
            )
            .Exits(0);
        var file = Write(Entry);

        Assert.Equal(["2018-04-06"], file.Stamps);
        file.Holds([
            .. Points(raw)
                .Chunk(51200)
                .Reverse()
                .SelectMany(map => map.OrderBy(point => point.North).ThenBy(point => point.East))
                .Select(point => point.Value),
        ]);
        Assert.Equal(2.00037 / 2, Numbers(file.Path, "ap")[^1], 1e-5);
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void EC_Earths_spectral_output_is_written_after_the_command_that_its_refusal_gives()
    {
        string raw = Input("ICMSHECE3+199001");
        const string Entry = """ "table": "3hr", "variable": "ps", "from": "sp" """;

        string said = Run(Entry).Exits(1).Error;
        Needs.Program("cdo");
        Scratch
            .Run("/bin/sh", "-ec", said[said.IndexOf("cdo sp2gp", StringComparison.Ordinal)..].Split('\n')[0])
            .Exits(0);
        File.Delete(raw);
        var file = Write(Entry);

        Assert.Equal((248, "1990-01-01 03:00", "1990-02-01"), (file.Stamps.Length, file.Stamps[0], file.Stamps[^1]));
        int length = file.Values.Length / 248;
        SameAsEcCodes($"{raw}.gp.grb", file with { Values = file.Values[^length..] }, "shortName=sp,dataDate=19900201");
    }

    private string Input(string name) =>
        File.CreateSymbolicLink(Scratch["raw.grb"], Needs.Shared("models", "grib", name)).FullName;
}
