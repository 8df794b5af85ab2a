using MipKit.NetCdf;
using MipKit.Tests.Checking;

namespace MipKit.Tests.Archive;

public sealed class EveryStandardTests : ArchiveTest
{
    private const string Cmip5Folder = "CMIP5/output1/LAB/Model-1/historical/mon/atmos/Amon/r1i1p1/v20240101/tas",
        Cmip5Id = "cmip5.output1.LAB.Model-1.historical.mon.atmos.Amon.r1i1p1";
    private const string ObsId = "obs4MIPs.LAB.SAT-1-0.mon.tas.gn";

    private static readonly Dictionary<string, Func<Specimen>> Specimens = new()
    {
        ["obs4MIPs-2.1"] = Sound.Obs21,
        ["obs4MIPs-2.5"] = Sound.Obs25,
        ["obs4MIPs-2.6"] = Sound.Obs26,
        ["CMIP5"] = Sound.Cmip5,
        ["CMIP5 over land"] = () => Sound.Cmip5().InName(".nc", "_g-lat90S90N-lnd.nc"),
        ["CMIP5 as one mean"] = () => Sound.Cmip5().Cells("time", 0, 90).InName(".nc", "-avg.nc"),
        ["CMIP5 grid"] = Gridspec,
        ["C3S"] = Sound.C3S,
    };

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("obs4MIPs-2.1", "obs4MIPs/LAB/SAT-1-0/mon/tas/gn/v20240101", ObsId, "region=global")]
    [InlineData("obs4MIPs-2.5", "obs4MIPs/LAB/SAT-1-0/mon/tas/5000km/v20240101", ObsId, "source_label=SAT")]
    [InlineData("obs4MIPs-2.6", "obs4MIPs/LAB/SAT-1-0/mon/tas/gn/v20240101", ObsId, "project_id=obs4MIPs")]
    [InlineData("CMIP5", Cmip5Folder, Cmip5Id, "ensemble=r1i1p1")]
    [InlineData("CMIP5 over land", Cmip5Folder, Cmip5Id, "cmor_table=Amon")]
    [InlineData("CMIP5 as one mean", Cmip5Folder, Cmip5Id, "model=Model-1")]
    [InlineData(
        "CMIP5 grid",
        "CMIP5/output1/LAB/Model-1/historical/fx/atmos/fx/r0i0p0/v20240101/gridspec",
        "cmip5.output1.LAB.Model-1.historical.fx.atmos.fx.r0i0p0",
        "variable=gridspec"
    )]
    [InlineData(
        "C3S",
        "C3S/ecmf/System-v20200101/forecast/S2023030100/v20240101",
        "C3S.ecmf.System-v20200101.forecast.S2023030100",
        "forecast_start=2023030100"
    )]
    public void A_sound_file_is_placed_passes_there_and_is_mapped_and_found(
        string specimen,
        string folder,
        string id,
        string term
    )
    {
        Here.Variables["MIPKIT_TABLES"] = Sound.Tables;
        Specimens[specimen]().WriteTo(Here);
        string placed = Here[$"a/{folder}/{Path.GetFileName(Here.Files("in")[0])}"];
        Assert.Contains(placed, Organize("in", "v20240101", "--move").Exits(0).Lines);
        Assert.Empty(Here.Files("in"));
        Here.MipKit("check", "a").Exits(0);

        Assert.Equal([Here[$"maps/{id}.v20240101.map"]], Here.MipKit("mapfile", "a", "--out", "maps").Exits(0).Lines);
        Catalog().Exits(0);
        Assert.Equal([placed], Found(term, $"instance_id={id}.v20240101", "check!=error"));
    }

    [Fact]
    public void A_gridspec_name_must_agree_with_the_attributes_and_only_avg_excuses_long_bounds()
    {
        Assert.Equal(["NAM002"], Sound.Breaches(Gridspec().InName("atmos", "ocean")).Select(finding => finding.Rule));
        Assert.Equal(["NAM003"], Sound.Breaches(Sound.Cmip5().Cells("time", 0, 90)).Select(finding => finding.Rule));
        Assert.Contains("TIM003", Sound.Breaches(Sound.Cmip6().Cells("time", 0, 90)).Select(finding => finding.Rule));
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void Intake_esm_loads_every_standard_from_one_export()
    {
        Array.ForEach([Sound.Obs25(), Sound.Cmip5(), Sound.Cmip6(), Sound.Sequel(), Sound.C3S()], specimen =>
            specimen.WriteTo(Here)
        );
        Here.MipKit("catalog", "in", "--db", "a.db", "--intake", "esm.json").Exits(0);
        Assert.Equal(
            ["C3S 2", "CMIP5 3", "CMIP6 6", "obs4MIPs 3"],
            Here.Python(
                """
                import intake
                store = intake.open_esm_datastore("esm.json")
                for project in sorted(store.df.project.unique()):
                    print(project, store.search(project=project).to_dask(progressbar=False).time.size)
                """
            ).Lines
        );
    }

    private static Specimen Gridspec() =>
        Sound
            .Cmip5()
            .Remove("tas")
            .Remove("height")
            .Unbound("time")
            .Remove("time")
            .Add("cell_area", NcType.Float, "lat lon", _ => 1e12, "units=m2")
            .Describe("", "frequency=fx", "table_id=Table fx (17 July 2013)")
            .Set(":realization", 0)
            .Set(":initialization_method", 0)
            .Set(":physics_version", 0)
            .With(file => file.Name = "gridspec_atmos_fx_Model-1_historical_r0i0p0.nc");
}
