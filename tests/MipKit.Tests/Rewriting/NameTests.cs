namespace MipKit.Tests.Rewriting;

/// <summary>The specifications' examples of names and paths, and CMIP6's Table 2, from raw input.</summary>
public sealed class NameTests : RewriteTest
{
    private const string Historical = """
        {"experiment_id": "historical", "institution_id": "NOAA-GFDL", "source_id": "GFDL-CM4", "source_type": "AOGCM", "parent_experiment_id": "piControl",
         "parent_activity_id": "CMIP", "parent_mip_era": "CMIP6", "parent_source_id": "GFDL-CM4", "parent_variant_label": "r1i1p1f1",
         "parent_time_units": "days since 0001-01-01", "branch_method": "standard", "branch_time_in_child": 0, "branch_time_in_parent": "36500.0D0"}
        """;

    private const string Hindcast = """
        {"activity_id": "DCPP", "experiment_id": "dcppA-hindcast", "sub_experiment_id": "s1960", "institution_id": "CNRM-CERFACS", "source_id": "CNRM-CM6-1",
         "source_type": "AOGCM", "variant_label": "r2i1p1f1"}
        """;

    [Theory]
    [InlineData(
        "CMIP6",
        Historical,
        "Amon tas K",
        "months since 1960-01-01",
        480,
        "CMIP6/CMIP/NOAA-GFDL/GFDL-CM4/historical/r1i1p1f1/Amon/tas/gn/v20150322/tas_Amon_GFDL-CM4_historical_r1i1p1f1_gn_196001-199912.nc"
    )]
    [InlineData(
        "CMIP6",
        Hindcast,
        "day pr mm/day",
        "days since 1980-01-01",
        1827,
        "CMIP6/DCPP/CNRM-CERFACS/CNRM-CM6-1/dcppA-hindcast/s1960-r2i1p1f1/day/pr/gn/v20150322/pr_day_CNRM-CM6-1_dcppA-hindcast_s1960-r2i1p1f1_gn_19800101-19841231.nc"
    )]
    [InlineData(
        "CMIP5",
        """{"model_id": "HADCM3", "institute_id": "MOHC", "experiment_id": "historical", "initialization_method": 1, "physics_version": 1}""",
        "Amon tas K",
        "months since 1850-01-01",
        1872,
        "CMIP5/output/MOHC/HADCM3/historical/mon/atmos/tas/r1i1p1/tas_Amon_HADCM3_historical_r1i1p1_185001-200512.nc"
    )]
    [InlineData(
        "CMIP5",
        """{"model_id": "HADCM3", "institute_id": "MOHC", "experiment_id": "decadal1990", "realization": 3, "physics_version": 1}""",
        "Amon tas K",
        "months since 1990-01-01",
        12,
        "CMIP5/output/MOHC/HADCM3/decadal1990/mon/atmos/tas/r3i2p1/tas_Amon_HADCM3_decadal1990_r3i2p1_199001-199012.nc"
    )]
    [InlineData(
        "obs4MIPs-2.5",
        """{"institution_id": "NASA-LaRC", "source_id": "CERES-EBAF-4-2"}""",
        "Amon rlut W/m2",
        "months since 2000-03-01",
        281,
        "obs4MIPs/NASA-LaRC/CERES-EBAF-4-2/mon/rlut/10000km/v20150322/rlut_mon_CERES-EBAF-4-2_RSS_gn_200003-202307.nc"
    )]
    public void An_example_is_written_under_its_name(
        string standard,
        string attributes,
        string variable,
        string units,
        int steps,
        string expected
    ) =>
        Assert.Equal(Scratch["out/" + expected], Write(standard, attributes, variable, units, Raw.Ramp(0.5, 1, steps)));

    [Theory]
    [InlineData("CMIP6", "Eyr cLitter kg/m2", "years", 0.5, 1, "2000-2001")]
    [InlineData("CMIP6", "Odec tos degC", "years", 5, 10, "2004-2015")]
    [InlineData("CMIP6", "SImon sidivvel s-1", "months", 0.5, 1, "200001-200002")]
    [InlineData("CMIP6", "day tas K", "days", 0.5, 1, "20000101-20000102")]
    [InlineData("CMIP6", "6hrPlev tas K", "hours", 3, 6, "200001010300-200001010900")]
    [InlineData("CMIP6", "3hr tas K", "hours", 3, 3, "200001010300-200001010600")]
    [InlineData("CMIP6", "E1hr pr mm/day", "hours", 0.5, 1, "200001010030-200001010130")]
    [InlineData("CMIP6", "Esubhr tas K", "seconds", 450, 450, "20000101000730-20000101001500")]
    [InlineData("CMIP5", "3hr tas K", "hours", 3, 3, "200001010300-200001010600")]
    [Trait("Speed", "Medium")]
    public void The_time_range_has_the_precision_of_its_frequency(
        string standard,
        string variable,
        string unit,
        double first,
        double step,
        string expected
    ) =>
        Assert.EndsWith(
            $"_{expected}.nc",
            Write(standard, "{}", variable, unit + " since 2000-01-01", [first, first + step])
        );

    [Fact]
    public void CMIP6_attributes_are_derived_and_typed()
    {
        var attributes = HeaderOf(
            Write("CMIP6", Historical, "Amon tas K", "months since 1960-01-01", [0.5], grid: 1)
        ).Attributes;

        Assert.Equal(
            "https://furtherinfo.es-doc.org/CMIP6.NOAA-GFDL.GFDL-CM4.historical.none.r1i1p1f1",
            attributes.Text("further_info_url")
        );
        Assert.StartsWith("CMIP6 model data produced by NOAA-GFDL is licensed under", attributes.Text("license"));
        Assert.Equal(
            ("areacella", "1x1 degree", "CMIP"),
            (
                attributes.Text("external_variables"),
                attributes.Text("nominal_resolution"),
                attributes.Text("parent_activity_id")
            )
        );
        Assert.Equal(
            (MipKit.NetCdf.NcType.Int, MipKit.NetCdf.NcType.Double, 36500),
            (
                attributes["forcing_index"]!.Type,
                attributes["branch_time_in_parent"]!.Type,
                attributes.Number("branch_time_in_parent")
            )
        );
    }

    [Fact]
    public void An_experiment_with_a_parent_needs_its_branch_attributes()
    {
        string raw = Scratch.Write(
            "raw.nc",
            new Raw().Axis("time", "days since 2000-01-01", [15]).Grid(90).Field("K", _ => 280)
        );

        Ran ran = Rewrite(
                "CMIP6",
                """{"table": "Amon", "variable": "tas", "from": "field"}""",
                raw,
                """{"experiment_id": "historical", "source_type": "AOGCM", "parent_experiment_id": "piControl"}""",
                Small("CMIP6")
            )
            .Exits(1);

        Assert.All(["\"branch_time_in_parent\"", "\"parent_time_units\"", "\"parent_variant_label\""], key =>
            Assert.Contains(key, ran.Error)
        );
    }

    private string Write(
        string standard,
        string attributes,
        string variable,
        string timeUnits,
        double[] times,
        double grid = 90
    )
    {
        string[] words = variable.Split(' ');
        string raw = Scratch.Write(
            "raw.nc",
            new Raw().Axis("time", timeUnits, times).Grid(grid).Field(words[2], _ => 1)
        );
        string entry = $$"""{"table": "{{words[0]}}", "variable": "{{words[1]}}", "from": "field"}""";
        return Written(
            Rewrite(standard, entry, raw, attributes, [.. Small(standard), "--dataset-version", "v20150322"]),
            Small(standard)
        );
    }
}
