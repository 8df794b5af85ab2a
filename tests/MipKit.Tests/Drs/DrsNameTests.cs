using CsCheck;
using MipKit.Drs;
using MipKit.Standards;

namespace MipKit.Tests.Drs;

public class DrsNameTests
{
    private const string Folder = "CMIP6/CMIP/NCAR/CESM2/historical/r1i1p1f1/Amon/tas/gn";
    private const string Name = "tas_Amon_CESM2_historical_r1i1p1f1_gn_185001-201412.nc";
    private const string Seed = "0N0XIzNsQ0O2";

    private static readonly Gen<string> Word = Gen.String[Gen.Char.AlphaNumeric, 1, 8];
    private static readonly Gen<string> Label = Word.Array[1, 3].Select(words => string.Join('-', words));
    private static readonly Gen<string> Day = Gen.Select(
        Gen.Int[1000, 9999],
        Gen.Int[1, 12],
        Gen.Int[1, 28],
        (year, month, day) => $"{year}{month:00}{day:00}"
    );
    private static readonly Gen<string> Member = Gen.Int[1, 300]
        .Array[3]
        .Select(index => $"r{index[0]}i{index[1]}p{index[2]}");
    private static readonly Gen<string> Realm = AnyOf("atmos", "seaIce", "ocnBgchem");

    public static TheoryData<string> Standards => [.. StandardCatalog.Names];

    [Theory]
    [MemberData(nameof(Standards))]
    public void Parsing_undoes_formatting(string name)
    {
        Standard standard = StandardCatalog.Named(name);
        foreach (DrsForm form in DrsForm.Of(standard))
        {
            form.Slots.Where(slot => slot.Facet is not null)
                .Aggregate(Gen.Const(() => new Dictionary<string, string>()), (facets, slot) =>
                    Gen.Select(facets, Values(standard.Project, slot.Facet), Gen.Bool, (known, value, isKept) =>
                        isKept || !slot.IsOptional || slot.Facet == "time_range"
                            ? new Dictionary<string, string>(known) { [slot.Facet] = value }
                            : known
                    )
                )
                .Sample(
                    facets =>
                    {
                        DrsName read = DrsName.Parse(DrsName.Format(name, form.Name, facets), name);
                        Assert.Empty(read.Faults);
                        Assert.Equal(form.Kind, read.Kind);
                        Assert.Equal(
                            facets,
                            facets.Keys.ToDictionary(facet => facet, facet => read.Facets.GetValueOrDefault(facet))
                        );
                    },
                    seed: Seed,
                    iter: 100,
                    threads: 1
                );
        }
    }

    [Fact]
    public void Damaged_text_is_answered_with_faults_and_never_an_exception()
    {
        Random random = new(6);
        string[] starts =
        [
            $"https://node.example/data/{Folder}/v20190308/{Name}",
            "tas_Amon_M_rcp45_r1i1p1_1971-1972-avg_g-lat20S20Nlon1p5W3E-lnd.nc",
            "C3S.egrr.GC3.2-v20200929.forecast.S2023030100#20240101",
        ];
        for (int trial = 0; trial < 600; trial++)
        {
            string text = starts[trial % starts.Length];
            for (int edits = random.Next(1, 6); edits > 0; edits--)
            {
                int at = random.Next(text.Length);
                text =
                    text[..at]
                    + "_./-#|%9g \n\0é"[random.Next(13)]
                    + text[Math.Min(text.Length, at + random.Next(12))..];
            }

            DrsName read = DrsName.Parse(text);
            Assert.True(
                read.Faults.Count > 0
                    || read.Facets.Values.All(value =>
                        !value.Any(letter => "_/#|%\n\0é".Contains(letter, StringComparison.Ordinal))
                    ),
                text
            );
        }
    }

    [Theory]
    [InlineData("tas_Amon_CESM2_historical_r1i1p1f1_gn_185013-201412.nc", "time_range", "no month 13")]
    [InlineData("tas_Amon_CESM2_historical_r1i1p1f1_gn_201412-185001.nc", "time_range", "ends before")]
    [InlineData("tas_Amon_CESM2_historical_r1i1p1f1_gn_1850-201412.nc", "time_range", "precision")]
    [InlineData("tas_Amon_CESM2_historical_r1i1p1f1_gn_185001-201412-avg.nc", "time_range", "-avg")]
    [InlineData("tas_Amon_CESM2.1_historical_r1i1p1f1_gn_185001-201412.nc", "source_id", "'.'")]
    [InlineData("t-as_Amon_CESM2_historical_r1i1p1f1_gn_185001-201412.nc", "variable_id", "'-'")]
    [InlineData("tas_Amon_CESM2_historical_r1i1p1f1_gn_185001-201412.nc4", null, "end in .nc")]
    [InlineData("prw_day_RSS-PRW-6-6-0_RSS_gn_198701-201612.nc", "time_range", "yyyyMMdd")]
    [InlineData("tas_Amon_M_rcp45_r1i1p1_200601-210012_g-lat95S20N.nc", "geography", "beyond 90")]
    [InlineData("tas_Amon_M_rcp45_r1i1p1_200601-210012_g-zonalavg-lnd.nc", "geography", "before zonalavg")]
    [InlineData("tas_Amon_M_rcp45_r1i1p1_200601-210012_g-lat20S.nc", "geography", "bounding box")]
    [InlineData("cmip5.output1.MOHC.HadCM3.rcp45.monthly.atmos.Amon.r1i1p1", "frequency", "one of yr")]
    [InlineData(Folder + "/v20191345", "version", "vYYYYMMDD")]
    [InlineData("/data/" + Folder + "/" + Name, null, "version is missing")]
    [InlineData("cmip6/CMIP/NCAR/CESM2/historical/r1i1p1f1/Amon/tas/gn/v20190308/" + Name, "mip_era", "expected CMIP6")]
    [InlineData("obs4MIPs/NASA-JPL/AIRS-2-1/ta/gn/v20201110", null, "frequency is missing")]
    [InlineData("lfpw_System8-v20210101_forecast_2023030100_land_day_soil_mrlsl_r10i00p00.nc", "start", "S<start>")]
    public void The_wrong_part_is_named(string text, string? part, string words)
    {
        var fault = Assert.Single(DrsName.Parse(text).Faults);
        Assert.Equal(part, fault.Part);
        Assert.Contains(words, fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        $"https://node.example/thredds/dodsC/a%20b/{Folder}/v20190308/{Name}.html?x=1",
        DrsKind.Url,
        "https://node.example/thredds/dodsC/a b/",
        "v20190308"
    )]
    [InlineData($"/pool/CMIP6/{Folder}/files/d20190308/{Name}", DrsKind.Path, "/pool/CMIP6/", "v20190308")]
    [InlineData($"{Folder}/latest/", DrsKind.Directory, "", "latest")]
    [InlineData("CMIP6.CMIP.NCAR.CESM2.historical.r1i1p1f1.Amon.tas.gn#20190308", DrsKind.DatasetId, "", "v20190308")]
    [InlineData(
        $"CMIP6.CMIP.NCAR.CESM2.historical.r1i1p1f1.Amon.tas.gn.v20190308.{Name}|node.example",
        DrsKind.DatasetId,
        "",
        "v20190308"
    )]
    public void The_forms_that_archives_use_are_read(string text, DrsKind kind, string prefix, string version)
    {
        DrsName read = DrsName.Parse(text);
        Assert.Empty(read.Faults);
        Assert.Equal(
            (kind, prefix, version, "CESM2"),
            (read.Kind, read.Prefix, read.Facets["version"], read.Facets["source_id"])
        );
    }

    [Theory]
    [InlineData("..")]
    [InlineData("../../x-v20210101")]
    [InlineData("/etc/x-v20210101")]
    public void No_value_can_leave_its_place_in_a_path(string model)
    {
        Dictionary<string, string> facets = new()
        {
            ["institute_id"] = "lfpw",
            ["model_id"] = model,
            ["forecast_type"] = "forecast",
            ["start"] = "2023030100",
        };
        Assert.Contains(
            "model_id",
            Assert.Throws<MipKitException>(() => DrsName.Format("C3S-0.3", "directory", facets)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_command_explains_names_and_makes_them()
    {
        using Scratch scratch = new();
        Ran explained = scratch
            .MipKit("drs", Name, Name.Replace("_gn_", "_native_", StringComparison.Ordinal), "--format", "json")
            .Exits(1);
        Assert.Equal("r1i1p1f1", (string)explained.Json[0]["facets"]["variant_label"]);
        Assert.Equal("grid_label", (string)explained.Json[1]["faults"][0]["part"]);

        string[] facets =
        [
            .. DrsName.Parse($"{Folder}/v20190308/{Name}").Facets.Select(facet => $"{facet.Key}={facet.Value}"),
        ];
        Ran made = scratch
            .MipKit(["drs", "--make", "url", "--standard", "CMIP6", "prefix=https://node.example/data/", .. facets])
            .Exits(0);
        Assert.Equal([$"https://node.example/data/{Folder}/v20190308/{Name}"], made.Lines);
        Assert.Contains(
            "table_id is not given",
            scratch.MipKit("drs", "--make", "file", "--standard", "CMIP6", "variable_id=tas").Exits(1).Error,
            StringComparison.Ordinal
        );
    }

    private static Gen<string> AnyOf(params string[] choices) =>
        Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    // Written from the specifications, apart from the descriptions under test. Time ranges are daily, as the frequency
    // is, and a name of that frequency must have one.
    private static Gen<string> Values(string project, string facet) =>
        (project, facet) switch
        {
            (_, "mip_era") or ("CORDEX-CMIP6", "project_id") => Gen.Const(project),
            ("CMIP6Plus", "table_id") => AnyOf("APday", "APdayLev", "OPday"),
            (_, "drs_specs") => Gen.Const("MIP-DRS7"),
            (_, "branding_suffix") => AnyOf("tavg-h2m-hxy-u", "tpt-850hPa-hy-air"),
            ("CMIP7", "grid_label") => Gen.Int[100, 999].Select(number => $"g{number}"),
            ("CMIP7", "variant_label") or (_, "driving_variant_label") => Member.Select(member => member + "f1"),
            (_, "version_realization") => AnyOf("v1-r1", "v2-r13"),
            (_, "project_id") => AnyOf("CMIP5", "TAMIP"),
            ("obs4MIPs", "activity_id") => Gen.Const("obs4MIPs"),
            (_, "product") => AnyOf("output", "output1", "output2", "unsolicited"),
            (_, "variable" or "variable_id") => Word,
            (_, "frequency") => Gen.Const("day"),
            (_, "realm" or "modeling_realm") => Realm,
            (_, "ensemble" or "realization") => Member,
            (_, "member_id") => Gen.Select(AnyOf("", "s1960-"), Member, (start, member) => $"{start}{member}f2"),
            (_, "grid_label") => AnyOf("gn", "gr", "gr3", "gnz", "gr1g", "gm"),
            (_, "resolution") => AnyOf("0.5km", "250km", "1x1degree"),
            ("CMIP5", "version") => Gen.Int[0, int.MaxValue].Select(number => $"v{number}"),
            (_, "version") => Day.Select(day => "v" + day),
            (_, "time_range") => Gen.Select(
                Day.Array[2],
                project == "CMIP5" ? AnyOf("", "-clim", "-avg")
                    : project == "CMIP7" ? AnyOf("")
                    : AnyOf("", "-clim"),
                (days, suffix) => string.Join('-', days.Order(StringComparer.Ordinal)) + suffix
            ),
            (_, "geography") => Gen.Select(
                Gen.Int[0, 89],
                AnyOf("", "lon170p5W130E"),
                AnyOf("", "-lnd", "-areaavg", "-ocn-zonalavg"),
                (edge, longitudes, mean) => $"g-lat{edge}S{edge}p25N{longitudes}{mean}"
            ),
            (_, "model_id") => Gen.Select(Label.Array[1, 3], Day, (words, day) => $"{string.Join('.', words)}-v{day}"),
            (_, "forecast_type") => AnyOf("forecast", "hindcast"),
            (_, "level_type") => AnyOf("surface", "pressure", "soil", "ocean2d"),
            (_, "start") => Day.Select(day => day + "12"),
            (_, "processing_level") => AnyOf("L3", "L3B", "L4"),
            _ => Label,
        };
}
