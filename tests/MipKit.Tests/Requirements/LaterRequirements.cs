using MipKit.Tests.Checking;
using static MipKit.Tests.Requirements.Case;
using static MipKit.Tests.Requirements.Requirement;

namespace MipKit.Tests.Requirements;

/// <summary>The standards that followed CMIP6.</summary>
internal static class LaterRequirements
{
    private const string Cmip7Tree = "MIP-DRS7/CMIP7/CMIP/LAB/Model-1/amip/r1i1p1f1/glb/mon/tas/tavg-h2m-hxy-u/g100/";
    private const string CordexTree = "CORDEX-CMIP6/DD/TOY-50i/LAB/ERA5/evaluation/r1i1p1f1/Model-1/v1-r1/mon/tas/";

    public static Specification Cmip7 { get; } =
        new(
            "CMIP7 Global Attributes 1.1",
            new() { ["CMIP7"] = NewerSpecimens.Cmip7 },
            [
                Present(
                    "Attributes",
                    "activity_id area_label branded_variable branding_suffix Conventions creation_date data_specs_version drs_specs "
                        + "experiment_id forcing_index frequency grid_label horizontal_label initialization_index institution_id "
                        + "license_id mip_era nominal_resolution physics_index product realization_index realm region source_id "
                        + "temporal_label tracking_id variable_id variant_label vertical_label"
                ),
                Shown(
                    "Attributes",
                    "`Conventions`, `mip_era`, `drs_specs`, `product`, `activity_id`, `experiment_id`, `institution_id`, `source_id`, "
                        + "`frequency`, `region`, `realm`, `grid_label`, `nominal_resolution` and `license_id` are terms",
                    Unregistered(
                        "Conventions mip_era drs_specs product activity_id experiment_id institution_id source_id frequency region "
                            + "realm grid_label nominal_resolution license_id"
                    )
                ),
                Shown(
                    "Attributes",
                    "`data_specs_version`, `tracking_id`, `variant_label` and its four indices have their forms",
                    Error("ATT003", "data_specs_version=01.00.33"),
                    Error("ATT003", "tracking_id=hdl:21.14100/02d9e6d5-9467-482e-8f9b-9300a64ac3cd"),
                    Error("ATT003", "physics_index=1"),
                    Error("ATT007", "physics_index=p2")
                ),
                Shown(
                    "Attributes",
                    "The branded variable and its four labels are those of one table entry",
                    Error("ATT007", "temporal_label=tpt"),
                    Error("ATT007", "vertical_label=u")
                ),
                Shown(
                    "Attributes",
                    "The activity and the parent are those of the experiment, and a parent is described",
                    Legal(Historical),
                    Error("ATT005", "activity_id=DCPP"),
                    Error("ATT005", file => Historical(file).Edit("parent_experiment_id=amip")),
                    Error("ATT001", file => Historical(file).Edit("parent_source_id")),
                    Error("ATT009", file => Historical(file).Edit("parent_time_units=days"))
                ),
                Shown(
                    "Names",
                    "Names and folders follow the templates",
                    Legal(file => file.In(Cmip7Tree + "v20260101")),
                    Error("NAM002", file => file.InName("_glb_", "_")),
                    Error("NAM003", file => file.InName("200003", "200012")),
                    Error("NAM004", file => file.In(Cmip7Tree + "v20260231"))
                ),
                Shown("Packing", "The file is netCDF-4, with its chunk indexes before its data", Fixtures("FIL010")),
                Shown("Packing", "Time and its bounds are in one chunk each", Fixtures("FIL011", "FIL012")),
                Shown("Packing", "The field's chunks hold about 4 MiB or more", Fixtures("FIL013 hold only 288")),
                Unshown(
                    "Attributes",
                    "The grid is the one that `grid_label` registers",
                    "The vocabulary has only a sentence for each"
                ),
            ]
        );

    public static Specification Cordex { get; } =
        new(
            "CORDEX-CMIP6 Archiving Specifications, version 3",
            new() { ["CORDEX-CMIP6"] = NewerSpecimens.Cordex },
            [
                Present(
                    "2",
                    "activity_id contact Conventions creation_date domain domain_id driving_experiment driving_experiment_id "
                        + "driving_institution_id driving_source_id driving_variant_label frequency grid institution institution_id "
                        + "license mip_era product project_id source source_id source_type tracking_id variable_id version_realization"
                ),
                Shown(
                    "2",
                    "`project_id`, `activity_id`, `domain_id`, `driving_experiment_id`, `institution_id`, `source_id`, "
                        + "`source_type` and `license` are terms",
                    Unregistered(
                        "project_id activity_id domain_id driving_experiment_id institution_id source_id source_type license"
                    )
                ),
                Shown(
                    "2",
                    "`domain`, `driving_experiment`, `driving_institution_id`, `institution` and `source` are as registered",
                    Warning("ATT007", "domain=Elsewhere"),
                    Warning("ATT007", "driving_experiment=another"),
                    Error("ATT005", "driving_institution_id=LAB"),
                    Warning("ATT007", "institution=A lab"),
                    Warning("ATT007", "source=Another model")
                ),
                Shown(
                    "1, 2",
                    "`driving_variant_label` and `version_realization` have their forms, and ERA5 drives only the evaluation",
                    Error("ATT003", "driving_variant_label=r0i0p0f0"),
                    Error("ATT003", "version_realization=v1"),
                    Error("ATT005", "driving_experiment_id=historical")
                ),
                Shown(
                    "3, 4",
                    "Names and folders follow the templates",
                    Legal(file => file.In(CordexTree + "v20260101")),
                    Error("NAM002", file => file.InName("_ERA5_", "_")),
                    Error("NAM003", file => file.InName("200003", "200012")),
                    Error("NAM004", file => file.In(CordexTree + "v20260231"))
                ),
                Shown(
                    "5",
                    "Deflate level 1 and CMIP7's packing are advised",
                    Fixtures("FIL004 without deflate", "FIL013 hold only 576")
                ),
                Shown("6", "A projected grid has `crs`, with the Earth's shape", Fixtures("COO020")),
                Shown("6", "Longitudes are not wrapped", Fixtures("COO021")),
                Shown("6", "The grid is the domain's", Fixtures("COO022"))
                    .But("Only regular and rotated grids are compared"),
                Shown("7", "Time counts days from 1950 or 1850", Fixtures("TIM020")),
                Shown("8", "A file holds ten, five or one of the prescribed years", Fixtures("TIM021")),
                Unshown(
                    "6",
                    "Winds point to true north and east, and the relaxation zone is cut off",
                    "The values do not show it"
                ),
            ]
        );

    private static Case[] Unregistered(string attributes) =>
        [.. attributes.Split(' ').Select(name => Error("ATT004", name + "=unheard"))];

    /// <summary>The passing and the failing files of the rules' fixtures whose names start so.</summary>
    private static Case[] Fixtures(params string[] names) =>
        [
            .. from name in names
            from fixture in RuleFixtures.All
            where fixture.Name.StartsWith(name, StringComparison.Ordinal)
            let breach = Error(fixture.Rule, _ => fixture.Spoil(fixture.Passing())) with
            {
                Severity = fixture.Severity,
            }
            from each in new[] { Legal(_ => fixture.Passing()), breach }
            select each,
        ];

    private static Specimen Historical(Specimen file) =>
        file.Relabel("experiment_id", "amip", "historical")
            .Edit("parent_activity_id=CMIP", "parent_experiment_id=piControl", "parent_mip_era=CMIP7")
            .Edit(
                "parent_source_id=Model-1",
                "parent_time_units=days since 1000-01-01",
                "parent_variant_label=r1i1p1f1"
            )
            .Set(":branch_time_in_child", 0.0)
            .Set(":branch_time_in_parent", 0.0);
}
