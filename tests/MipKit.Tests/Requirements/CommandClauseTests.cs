using MipKit.Checking;
using MipKit.Tests.Checking;

namespace MipKit.Tests.Requirements;

public sealed class CommandClauseTests : IDisposable
{
    private static readonly string[] MakeCmip5 =
    [
        "drs",
        "--standard",
        "CMIP5",
        "variable=tas",
        "table=Amon",
        "model=HadCM3",
        "experiment_id=historical",
        "ensemble=r1i1p1",
        "product=output",
        "institute=MOHC",
        "frequency=mon",
        "realm=atmos",
        "--make",
    ];

    private readonly Scratch here = new();

    public void Dispose() => here.Dispose();

    [Fact]
    public void Drs_makes_a_name_with_the_specifications_word_for_a_facet() =>
        Assert.Equal(
            ["TAMIP/output/MOHC/HadCM3/historical/mon/atmos/tas/r1i1p1"],
            here.MipKit([.. MakeCmip5, "directory", "activity=TAMIP"]).Exits(0).Lines
        );

    [Fact]
    public void Drs_refuses_a_facet_that_it_would_leave_out() =>
        Assert.Contains("'time_range'", here.MipKit([.. MakeCmip5, "file", "timerange=199001-199012"]).Exits(2).Error);

    [Theory]
    [InlineData("mip_era", "CMIP8")]
    [InlineData("project_id", "CORDEX")]
    [InlineData("project_id", "ISIMIP")]
    public void A_file_of_an_unknown_era_or_project_gets_one_finding_and_no_fix(string attribute, string name)
    {
        Specimen file = (attribute == "mip_era" ? Sound.Cmip6() : Sound.Cmip5()).Set(":" + attribute, name);

        Finding finding = Assert.Single(Sound.Findings(file));

        Assert.Contains($"'{name}', an era or project that MipKit does not know", finding.Message);
        here.MipKit("fix", file.WriteTo(here), "--out", "fixed").Exits(1);
        Assert.Empty(here.Files("fixed"));
    }

    [Fact]
    public void A_sister_project_that_gives_CMIP6_as_its_era_is_not_judged_as_CMIP6()
    {
        Specimen file = Sound.Cmip6().Edit("Conventions=CF-1.7", "activity_id=input4MIPs", "experiment_id");

        Assert.Contains("'input4MIPs'", Assert.Single(Sound.Findings(file)).Message);
    }

    [Fact]
    public void A_higher_version_of_ODS_2_1_is_recognised() =>
        Assert.Empty(Sound.Breaches(Sound.Obs21().Edit("Conventions=CF-1.7 ODS-2.2")));
}
