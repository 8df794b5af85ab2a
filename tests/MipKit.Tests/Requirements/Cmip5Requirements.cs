using MipKit.Tests.Checking;
using static MipKit.Tests.Checking.Sound;
using static MipKit.Tests.Requirements.Case;
using static MipKit.Tests.Requirements.Requirement;

namespace MipKit.Tests.Requirements;

internal static class Cmip5Requirements
{
    private const string Run = "LAB/Model-1/historical";
    private const string Dataset = "cmip5.output1.MOHC.HadCM3.decadal1990";

    public static Specification All { get; } =
        new(
            "CMIP5 Data Reference Syntax 1.3.1",
            new() { ["CMIP5"] = Cmip5 },
            [.. Components(), .. ExtendedPath(), .. Names(), .. Attributes()]
        );

    private static Requirement[] Components() =>
        [
            Shown(
                "2.1, 2.2",
                "An atomic dataset is one variable over the whole period, though only some intervals may be published",
                Legal().Beside(file => file.Cells("time", 90, 120).InName("200001-200003", "200004-200004")),
                Warning("SET001").Beside(file => file.Cells("time", 120, 151).InName("200001-200003", "200005-200005")),
                Error("SET002").Beside(file => file.Cells("time", 59, 90, 120).InName("200001-200003", "200003-200004"))
            ),
            Shown(
                "2.3",
                "`project_id`, `product`, `experiment_id`, `frequency` and `modeling_realm` are terms",
                Legal("project_id=TAMIP", "product=output2"),
                Error("ATT004", "project_id=CMIP3"),
                Error("ATT004", "product=derived"),
                Error("ATT004", "experiment_id=future"),
                Error("ATT004", "frequency=mo"),
                Error("ATT004", "modeling_realm=sky")
            ),
            Shown(
                "2.3",
                "A variable is one of its table, unless the product is `unsolicited`",
                Legal(file => file.As("mine").Edit("product=unsolicited")),
                Error("VAR001", file => file.As("mine"))
            ),
            Unshown("2.3", "Which variables are `output1`, and which `output2`", "The tables do not say"),
            Shown(
                "2.3",
                "The frequency is the table's, and `monClim` for a climatology in a monthly table",
                Legal(Variants.Climatology),
                Warning("ATT007", file => file.Climatology().Edit("frequency=mon")),
                Error("ATT007", "frequency=monClim"),
                Error("ATT007", "frequency=day"),
                WrongName(Dataset + ".day.atmos.Amon.r3i2p1")
            ),
            Shown(
                "2.3",
                "The institute and the model are `institute_id` and `model_id` without forbidden characters",
                Legal("model_id=Model.1"),
                Error("NAM002", "model_id=Model 2"),
                Error("NAM004", file => file.In("CMIP5/output/OTHER/Model-1/historical/mon/atmos/tas/r1i1p1"))
            ),
            Unshown("2.3", "PCMDI has authorized those names", "The tables have no registry of them"),
            Shown(
                "2.3",
                "`realization`, `initialization_method` and `physics_version` are positive integers, and 0 for fixed fields alone",
                Legal(Variants.Fixed),
                ValidName("orog_fx_HadCM3_historical_r0i0p0.nc"),
                Error("ATT002", "realization=1"),
                Error("ATT003", file => file.Set(":physics_version", 0).InName("p1", "p0")),
                Error("ATT007", file => file.Fixed().Set(":realization", 1).InName("r0", "r1")),
                WrongName("tas_Amon_HadCM3_historical_r0i0p0_185001-200512.nc"),
                WrongName("orog_fx_HadCM3_historical_r1i1p1.nc")
            ),
            Unshown(
                "2.3",
                "They are used alike across an ensemble, and an RCP run takes its historical run's number",
                "Only the modellers know the runs"
            ),
            Shown(
                "2.3",
                "A version is `v` and an integer",
                Legal(file => file.In($"cmip5/output1/{Run}/mon/atmos/Amon/r1i1p1/v3/tas")),
                Error("NAM004", file => file.In($"cmip5/output1/{Run}/mon/atmos/Amon/r1i1p1/v1.1/tas"))
            ),
            Unshown(
                "2.3",
                "It changes whenever a file does",
                "One version does not show it; `mipkit organize` sees to it"
            ),
        ];

    private static Requirement[] ExtendedPath() =>
        [
            Shown(
                "2.4",
                "The time range has both ends and resolves the step, and a fixed field has none",
                Legal(file => file.InName("200001-200003", "20000116-20000316")),
                Error("NAM003", file => file.InName("200001-200003", "2000-2000")),
                Error("NAM003", file => file.Fixed().InName("r0i0p0", "r0i0p0_200001-200003")),
                WrongName("tas_Amon_HadCM3_historical_r1i1p1_199001.nc"),
                WrongName("tas_Amon_HadCM3_historical_r1i1p1_1990-1990.nc"),
                WrongName("tas_Amon_HadCM3_historical_r1i1p1.nc"),
                WrongName("orog_fx_HadCM3_historical_r0i0p0_199001-199012.nc")
            ),
            Shown(
                "2.4",
                "`-clim` marks a climatology, and may be left out",
                Legal(Variants.Climatology).Beside(file => file),
                Warning("NAM003", file => file.Climatology().InName("-clim", "")),
                Error("NAM003", file => file.InName("200003", "200003-clim"))
            ),
            Shown(
                "2.4",
                "`-avg` marks a single time mean, which keeps its samples' frequency and may lie beside its series",
                Legal(Variants.Fortnight).Beside(Days),
                Warning("NAM003", file => file.Fortnight().InName("-avg", "")),
                Error("NAM003", file => Days(file).InName("20000203", "20000203-avg"))
            ),
            Shown(
                "2.4",
                "A geographical indicator has its form, and comes last",
                ValidName("tas_Amon_HadCM3_historical_r1i1p1_199001-199012_g-lat20S20Nlon170p5W130p5W.nc"),
                Error("NAM002", file => file.Within("g-lat20X20N")),
                Error("NAM002", file => file.InName("_200001", "_g-ocn_200001")),
                WrongName("tas_Amon_HadCM3_historical_r1i1p1_199001-199012_g.nc")
            ),
            Shown(
                    "2.4",
                    "The field is the subset or the spatial mean that its indicator names",
                    Legal(file =>
                            file.Without("tas", "lat", "lon")
                                .Edit("tas:cell_methods=time: mean area: mean where sea")
                                .Within("g-ocn-areaavg")
                        )
                        .Beside(file => file),
                    Legal(file =>
                        file.Without("tas", "lon").Cells("lat", -20, 0, 20).Within("g-lat20S20N-lnd-zonalavg")
                    ),
                    Legal(file =>
                        file.Cells("lat", -20, 0, 20).Cells("lon", 190, 210, 229).Within("g-lat20S20Nlon170p5W130p5W")
                    ),
                    Error("NAM005", file => file.Within("g-ocn-areaavg")),
                    Error("NAM005", file => file.Within("g-lat20S20N"))
                )
                .But(
                    "No gazetteer of named regions was ever chosen, and a file does not hold the mask of `lnd` or `ocn`"
                ),
        ];

    private static Requirement[] Names() =>
        [
            Shown(
                "2.5",
                "Components hold only letters, digits and hyphens, and a variable's name no hyphen",
                Error("NAM002", file => file.InName("Model-1", "Model.1")),
                WrongName("tas_Amon_HadCM3(a)_historical_r1i1p1_185001-200512.nc"),
                WrongName("tas-2m_Amon_HadCM3_historical_r1i1p1_185001-200512.nc")
            ),
            Shown(
                "3.1, 3.2",
                "The folders follow CMOR's layout or the data node's",
                Legal(file => file.In($"CMIP5/output/{Run}/mon/atmos/tas/r1i1p1")),
                Legal(file => file.In($"CMIP5/output1/{Run}/mon/atmos/Amon/r1i1p1/v20100105/tas")),
                Legal(file => file.Climatology().In($"CMIP5/output/{Run}/monClim/atmos/tas/r1i1p1")),
                Error("NAM004", file => file.In($"CMIP5/output/{Run}/mon/ocean/tas/r1i1p1")),
                WrongName($"CMIP5/output1/{Run}/day/atmos/Amon/r1i1p1/v20100105/tas")
            ),
            Shown(
                "3.3",
                "The name follows the template",
                ValidName("tas_Amon_HADCM3_historical_r1i1p1_185001-200512.nc"),
                Error("NAM002", file => file.InName("tas_Amon", "Amon_tas"))
            ),
            Shown(
                    "3.3",
                    "A `gridspec` file has a name of its own",
                    Legal(file => GridSpec(file, "atmos")),
                    ValidName("gridspec_atmos_fx_IPSL-CM5_historical_r0i0p0.nc"),
                    Error("NAM002", file => GridSpec(file, "ocean")),
                    WrongName("gridspec_atmos_fx_IPSL-CM5_historical_r1i1p1.nc")
                )
                .But("No table describes its variables, so they are not checked"),
            Shown(
                "3.4, 3.5",
                "Dataset ids and URLs follow their templates",
                ValidName(Dataset + ".mon.atmos.Amon.r3i2p1.v20100105"),
                ValidName(
                    $"https://example.org/data/CMIP5/output1/{Run}/mon/atmos/Amon/r1i1p1/v1/tas/tas_Amon_Model-1_historical_r1i1p1_199001-199012.nc"
                ),
                WrongName(Dataset + ".mon.Amon.atmos.r3i2p1.v20100105")
            ),
        ];

    private static Requirement[] Attributes() =>
        [
            Present(
                "Tables",
                "branch_time contact Conventions creation_date experiment experiment_id forcing frequency "
                    + "initialization_method institute_id institution model_id modeling_realm parent_experiment_id "
                    + "parent_experiment_rip physics_version product project_id realization source table_id tracking_id"
            ),
            Shown(
                "Tables",
                "`Conventions`, `creation_date`, `tracking_id` and `parent_experiment_rip` have their forms, and `branch_time` is a double",
                Error("ATT003", "Conventions=COARDS"),
                Error("ATT003", "creation_date=today"),
                Error("ATT003", "tracking_id=1"),
                Error("ATT003", "parent_experiment_rip=1"),
                Error("ATT002", "branch_time=0")
            ),
            Shown(
                "Tables",
                "`forcing` and `parent_experiment_id` are terms, and `experiment` is the id's text",
                Legal("forcing=GHG, Nat", "parent_experiment_id=N/A", "parent_experiment_rip=N/A"),
                Error("ATT004", "forcing=Moon"),
                Error("ATT004", "parent_experiment_id=future"),
                Warning("ATT007", "experiment=the past")
            ),
        ];

    private static Specimen Days(Specimen file) =>
        file.Fortnight().Cells("time", 31, 32, 33, 34).InName("20000214-avg", "20000203");

    private static Specimen GridSpec(Specimen file, string realm) =>
        file.Fixed().Rename("orog", "corners").InName("orog_", $"gridspec_{realm}_");
}
