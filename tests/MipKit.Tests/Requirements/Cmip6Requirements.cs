using MipKit.Tests.Checking;
using static MipKit.Tests.Checking.Sound;
using static MipKit.Tests.Checking.Variants;
using static MipKit.Tests.Requirements.Case;
using static MipKit.Tests.Requirements.Requirement;

namespace MipKit.Tests.Requirements;

internal static class Cmip6Requirements
{
    private const string Id = "tracking_id=hdl:21.14100/02d9e6d5-9467-482e-8f9b-9300a64ac3cd";
    private const string Terms = " is free under CC-BY-4.0 (see the terms).";

    public static Specification All { get; } =
        new(
            "CMIP6 Global Attributes, DRS, Filenames, Directory Structure and CVs, 6.2.6",
            new() { ["CMIP6"] = Cmip6 },
            [.. Attributes(), .. Parent(), .. Grid(), .. Names()]
        )
        {
            Preface =
                "No text specifies CMIP6Plus, so these hold for it too, with its own tables and vocabulary, "
                + "and without `further_info_url`.",
        };

    private static Requirement[] Attributes() =>
        [
            Present(
                "Table 1",
                "activity_id Conventions creation_date data_specs_version experiment experiment_id forcing_index frequency "
                    + "further_info_url grid grid_label initialization_index institution institution_id license mip_era "
                    + "nominal_resolution physics_index product realization_index realm source source_id source_type "
                    + "sub_experiment sub_experiment_id table_id tracking_id variable_id variant_label"
            ),
            Shown(
                "Table 3",
                "`comment`, `contact`, `history`, `references`, `title` and `variant_info` are optional text",
                Legal("comment=a", "contact=b", "history=c", "references=d", "title=e", "variant_info=f"),
                Error("ATT002", file => file.Set(":comment", 1)),
                Error("ATT002", file => file.Set(":variant_info", 1))
            ),
            Shown(
                "Table 3",
                "`activity_id` is registered, and is the experiment's",
                Error("ATT004", "activity_id=NoMIP"),
                Error("ATT005", "activity_id=DCPP")
            ),
            Shown(
                "Table 1, notes 3 and 14",
                "Several activities, realms or source types are separated by single spaces",
                Legal(file => file.Of("piClim-aer", "aerosols alone").Edit("activity_id=RFMIP AerChemMIP")),
                Warning("ATT010", file =>
                    file.Of("piClim-aer", "aerosols alone").Edit("activity_id=RFMIP  AerChemMIP")
                ),
                Warning("ATT010", "source_type=AOGCM\tAER")
            ),
            Shown(
                "Table 1",
                "`Conventions` is `CF-1.7 CMIP-6.2`, optionally with `UGRID-1.0`",
                Legal("Conventions=CF-1.7 CMIP-6.2 UGRID-1.0"),
                Error("ATT003", "Conventions=CF-1.8 CMIP-6.2"),
                Error("ATT003", "Conventions=CF-1.7 CMIP-6.2 ACDD-1.3"),
                Warning("ATT010", "Conventions=CF-1.7 CMIP-6.0")
            ),
            Shown(
                "Note 7",
                "`creation_date` is a valid time of the prescribed form",
                Legal("creation_date=2010-03-23T05:56:23Z"),
                Error("ATT003", "creation_date=2010-03-23 05:56:23"),
                Error("ATT003", "creation_date=2010-02-30T05:56:23Z")
            ),
            Shown(
                    "Table 3",
                    "`data_specs_version` is a release of the data request",
                    Legal("data_specs_version=01.00.01"),
                    Error("ATT003", "data_specs_version=1.0")
                )
                .But("Only its form is checked, since the tables do not list the releases"),
            Shown(
                "Table 3",
                "`experiment_id` is registered, and `experiment` is its text",
                Error("ATT004", file => file.Of("future", "the past")),
                Warning("ATT007", "experiment=the future")
            ),
            Shown(
                "Table 3",
                "`external_variables` lists the cell measures that the file does not hold",
                Error("ATT011", "external_variables"),
                Warning("ATT011", "external_variables=areacella banana")
            ),
            Shown(
                "Table 3",
                "`frequency` and `realm` are terms, and the table entry's",
                Error("ATT004", "frequency=monthly"),
                Error("ATT007", "frequency=day"),
                Error("ATT007", "realm=ocean")
            ),
            Shown(
                "Note 8",
                "The four indices are integers from 1",
                Error("ATT002", "realization_index=1"),
                Error("ATT003", file => file.Set(":forcing_index", 0))
            ),
            Shown(
                "Note 8",
                "`initialization_index` is 1, except in DCPP",
                Legal(file => SecondMethod(file.Hindcast(), "dcppA-hindcast.s1960")),
                Warning("ATT010", file => SecondMethod(file, "historical.none"))
            ),
            Unshown("Note 8", "The indices are used alike across a model's runs", "Only the modellers know the runs"),
            Shown(
                "Appendix 1",
                "`variant_label` is made of the four indices",
                Error("ATT003", "variant_label=f1i2p223f3"),
                Error("ATT007", file => file.Set(":physics_index", 3))
            ),
            Shown(
                "Note 9",
                "`further_info_url` follows its template",
                Error(
                    "ATT007",
                    "further_info_url=https://furtherinfo.es-doc.org/CMIP6.LAB_Model-1.historical.none.r1i1p1f1"
                )
            ),
            Shown(
                "Table 3",
                "`institution_id` is registered for the source, and `institution` is its text",
                Error("ATT004", "institution_id=NOWHERE"),
                Error("ATT005", "institution_id=OTHER"),
                Warning("ATT007", "institution=A lab")
            ),
            Shown(
                "Note 12",
                "`license` has the prescribed wording, with the centre's name and without square brackets",
                Error("ATT008", "license=Free for all"),
                Warning("ATT010", "license=Data of <Your Centre Name>" + Terms),
                Warning("ATT010", "license=Data of LAB [NonCommercial-]" + Terms),
                Warning("ATT010", "license=Data of LAB[ and at https://example.org]" + Terms),
                Warning("ATT010", "license=Data of data produced by  is licensed, and" + Terms)
            ),
            Shown(
                "Table 3",
                "`mip_era` is `CMIP6`, and `product` is `model-output`",
                Error("ATT004", "mip_era=CMIP5"),
                Error("ATT004", "product=output")
            ),
            Shown(
                    "Note 13",
                    "`source_id` is registered, and `source` is its text",
                    Error("ATT004", "source_id=Model-2"),
                    Warning("ATT007", "source=Model 1")
                )
                .But(
                    "The limit of 16 characters is a warning only for an id that is not registered, since longer ones are"
                ),
            Shown(
                "Note 14",
                "`source_type` holds terms that suit the experiment, in any order",
                Legal("source_type=BGC AOGCM AER"),
                Error("ATT004", "source_type=AOGCM ESM"),
                Error("ATT006", "source_type=AGCM"),
                Error("ATT006", "source_type=AOGCM ISM")
            ),
            Shown(
                "Table 3",
                "`sub_experiment_id` is one of the experiment's, and `sub_experiment` is its text",
                Legal(Variants.Hindcast),
                Error("ATT004", "sub_experiment_id=s1"),
                Error("ATT005", "sub_experiment_id=s1960"),
                Warning("ATT007", "sub_experiment=from 1960")
            ),
            Shown(
                "Tables 1 and 3",
                "`table_id` is a table's bare name, and `variable_id` is its entry and the field's name",
                Error("VAR001", file => file.InTable("Bmon")),
                Error("VAR001", "table_id=Table Amon"),
                Error("VAR001", file => file.As("banana")),
                Error("ATT007", "variable_id=ts")
            ),
            Shown(
                "Note 15",
                "`tracking_id` is the handle prefix and a version 4 UUID",
                Error("ATT003", "tracking_id=02d9e6d5-9467-482e-8f9b-9300a64ac3cd"),
                Warning("ATT010", "tracking_id=hdl:21.14100/02d9e6d5-9467-382e-8f9b-9300a64ac3cd")
            ),
            Shown("Note 15", "It is unique", Error("SET004", Id).Beside(_ => Sequel().Edit(Id)))
                .But("Only files that are checked together are compared"),
            Unshown(
                "Notes 10 and 16",
                "`grid` describes the grid, and `variant_info` the variant",
                "They are free text"
            ),
        ];

    private static Requirement[] Parent() =>
        [
            Shown(
                "Table 1, notes 4 and 5",
                "Where there is a parent, `branch_method`, `branch_time_in_child`, `branch_time_in_parent`, `parent_activity_id`, "
                    + "`parent_experiment_id`, `parent_mip_era`, `parent_source_id`, `parent_time_units` and "
                    + "`parent_variant_label` describe it",
                [
                    .. ParentTexts.Select(name => Error("ATT001", name)),
                    .. ParentTexts.Select(name => Error("ATT013", $"{name}={NoParent}")),
                    Error("ATT005", "parent_experiment_id"),
                    Error("ATT001", "parent_activity_id"),
                    Error("ATT001", "branch_time_in_child"),
                    Error("ATT001", "branch_time_in_parent"),
                ]
            ),
            Shown(
                "Table 1, note 4",
                "Where there is none, they are absent or `no parent`, and the parent's branch time is 0",
                Legal(Variants.Amip),
                Legal(file =>
                    file.Amip()
                        .Edit([.. ParentTexts.Append("parent_experiment_id").Select(name => $"{name}={NoParent}")])
                        .Set(":branch_time_in_parent", 0.0)
                ),
                Warning("ATT013", file => file.Amip().Edit("parent_source_id=Model-1")),
                Warning("ATT013", file =>
                    file.Amip().Edit("parent_experiment_id=no parent").Set(":branch_time_in_parent", 3650.0)
                )
            ),
            Shown(
                "Table 3",
                "`parent_experiment_id` is one of the experiment's parents, and `parent_activity_id` is that parent's activity",
                Legal(file => file.Of("hist-any", "either past")),
                Legal(file =>
                    file.Of("hist-any", "either past").Edit("parent_experiment_id=past1000", "parent_activity_id=PMIP")
                ),
                Error("ATT005", "parent_experiment_id=amip"),
                Error("ATT005", file => file.Of("hist-any", "either past").Edit("parent_activity_id=PMIP")),
                Error("ATT005", file => file.Of("hist-any", "either past").Edit("parent_experiment_id=past1000"))
            ),
            Shown(
                "Table 3",
                "`parent_source_id` is registered, and `parent_mip_era` and `parent_variant_label` have their forms",
                Legal("parent_variant_label=r1i2p223f3"),
                Error("ATT004", "parent_source_id=Model-2"),
                Error("ATT003", "parent_mip_era=CMIP3"),
                Error("ATT003", "parent_variant_label=r1i1p1")
            ),
            Shown(
                "Note 5",
                "The branch times are doubles, and `parent_time_units` are time units with a CF calendar",
                Legal("parent_time_units=days since 1850-1-1"),
                Error("ATT002", "branch_time_in_parent=3650.0D0"),
                Error("ATT009", "parent_time_units=days"),
                Error("ATT009", "parent_time_units=days since 1000-1-1 (lunar)")
            ),
            Unshown("Note 5", "The branch time in the parent is true", "That takes the parent's run"),
            Shown(
                "Note 5",
                "A run of ScenarioMIP counts time in its parent's units",
                Legal(Variants.Scenario),
                Warning("ATT009", file => file.Scenario().Edit("parent_time_units=days since 1850-1-1"))
            ),
            Shown(
                "Note 5",
                "A decadal prediction has its start as a scalar coordinate",
                Legal(Variants.Hindcast),
                Warning("VAR013", file => file.Hindcast().Remove("reftime").Edit("tas:coordinates=height"))
            ),
        ];

    private static Requirement[] Grid() =>
        [
            Shown(
                "Note 11",
                "`grid_label` is a term",
                Legal(file => file.OnGrid("gr9")),
                Error("ATT004", file => file.OnGrid("gr10"))
            ),
            Shown(
                "Note 11",
                "A zonal mean has `z` appended and a global mean is `gm`, and no other field has those labels",
                Legal(file => file.ZonalMean().OnGrid("gnz")),
                Legal(file => file.GlobalMean().OnGrid("gm")),
                Warning("ATT012", Variants.ZonalMean),
                Warning("ATT012", Variants.GlobalMean),
                Warning("ATT012", file => file.OnGrid("grz")),
                Warning("ATT012", file => file.OnGrid("gm"))
            ),
            Shown(
                    "Note 11",
                    "`g` marks a grid of Greenland, and `a` one of Antarctica",
                    Legal(file => file.Cells("lat", 55, 70, 85).Edit("nominal_resolution=2500 km").OnGrid("gng")),
                    Legal(file => file.Cells("lat", -85, -70, -55).Edit("nominal_resolution=2500 km").OnGrid("gra")),
                    Warning("ATT012", file => file.OnGrid("gng")),
                    Warning("ATT012", file => file.OnGrid("gra"))
                )
                .But("A grid of only those latitudes may be of another region, so the suffix is not demanded"),
            Shown(
                "Note 11",
                "Beside `gn`, regridded output is not labelled `gr`",
                Legal(file => file.OnGrid("gr1")).Beside(file => file),
                Warning("SET005", file => file.OnGrid("gr")).Beside(file => file)
            ),
            Shown(
                "Note 11",
                "Each of `gr1` to `gr9` means one grid throughout a model",
                Legal(file => file.OnGrid("gr1")).Beside(_ => Flux().OnGrid("gr1")),
                Warning("SET005", file => file.OnGrid("gr1").Cells("lon", Edges(0, 36, 10)))
                    .Beside(_ => Flux().OnGrid("gr1"))
            ),
            Unshown(
                "Note 11",
                "`gn` is the native grid, and every variable is on a primary grid",
                "A file does not show which grid is native, nor whether its variable is published on another"
            ),
            Shown(
                "Appendix 2",
                "`nominal_resolution` is a term, and that of the grid",
                Error("ATT004", "nominal_resolution=30 degrees"),
                Error("COO008", "nominal_resolution=100 km"),
                Warning("COO008", "nominal_resolution=2500 km")
            ),
            Shown(
                "Appendix 2",
                "On an ocean grid only sea cells count; the mask is read with `--data`",
                Legal(file => file.FineSea().Edit("nominal_resolution=50 km")).WithData(),
                Error("COO008", file => file.FineSea().Edit("nominal_resolution=1000 km")).WithData(),
                Warning("COO008", file => file.FineSea().Edit("nominal_resolution=50 km"))
            ),
            Shown(
                "Appendix 2",
                "`1x1 degree` is for the standard grid alone",
                Legal(file =>
                    file.Cells("lat", Edges(-90, 1, 180))
                        .Cells("lon", Edges(0, 1, 360))
                        .Edit("nominal_resolution=1x1 degree")
                ),
                Error("COO008", "nominal_resolution=1x1 degree")
            ),
        ];

    private static Requirement[] Names() =>
        [
            Shown(
                "File name",
                "The name follows the template, in permitted characters",
                ValidName("tas_Amon_GFDL-CM4_historical_r1i1p1f1_gn_196001-199912.nc"),
                Error("NAM002", file => file.InName("Model-1_historical", "historical_Model-1")),
                WrongName("tas-2m_Amon_GFDL-CM4_historical_r1i1p1f1_gn_196001-199912.nc")
            ),
            Shown(
                "File name",
                "`member_id` has the sub-experiment before the variant label, unless that is `none`",
                ValidName("pr_day_CNRM-CM6-1_dcppA-hindcast_s1960-r2i1p1f1_gn_198001-198412.nc"),
                Error("NAM002", file => file.Hindcast().InName("s1960-", "")),
                Error("NAM002", file => file.InName("r1i1", "none-r1i1")),
                WrongName("tas_Amon_GFDL-CM4_historical_none-r1i1p1f1_gn_196001-199912.nc")
            ),
            Shown(
                "Table 2",
                "The time range is that of the time axis, at the frequency's precision, and a fixed field has none",
                ValidName("orog_fx_GFDL-CM4_historical_r1i1p1f1_gn.nc"),
                Error("NAM003", file => file.InName("200003", "200004")),
                Error("NAM003", file => file.InName("200001-200003", "2000-2000")),
                Error("NAM003", file => file.InName("_200001-200003", "")),
                WrongName("tas_Amon_GFDL-CM4_historical_r1i1p1f1_gn.nc"),
                WrongName("tas_Amon_GFDL-CM4_historical_r1i1p1f1_gn_1990-1990.nc"),
                WrongName("orog_fx_GFDL-CM4_historical_r1i1p1f1_gn_196001-199912.nc")
            ),
            Shown(
                "Table 2",
                "It ends in `-clim` for a climatology, and only then",
                Legal(Climatology),
                Error("NAM003", file => Climatology(file).InName("-clim", "")),
                Error("NAM003", file => file.InName("200003", "200003-clim"))
            ),
            Shown(
                "Directory",
                "The folders follow the template, with the first activity",
                Legal(file => file.In(Tree)),
                ValidName("CMIP6/DCPP/CNRM-CERFACS/CNRM-CM6-1/dcppA-hindcast/s1960-r2i1p1f3/day/pr/gn/v20160215"),
                Error("NAM004", file => file.In(Tree.Replace("/gn/", "/gr/", StringComparison.Ordinal))),
                Error("NAM004", file =>
                    file.Of("piClim-aer", "aerosols alone")
                        .Edit("activity_id=RFMIP AerChemMIP")
                        .In("CMIP6/AerChemMIP/LAB/Model-1/piClim-aer/r1i1p1f1/Amon/tas/gn/v20240101")
                )
            ),
            Shown(
                "Directory",
                "The version is a date of the form `vYYYYMMDD`",
                Legal(file => file.In(Tree.Replace("20240101", "20200229", StringComparison.Ordinal))),
                Error("NAM004", file => file.In(Tree.Replace("20240101", "20200231", StringComparison.Ordinal))),
                WrongName(Tree.Replace("20240101", "20200231", StringComparison.Ordinal))
            ),
            Shown(
                    "Directory",
                    "A version's folder holds the whole series",
                    Legal().Beside(_ => Sequel()),
                    Error("SET001", file => file.Cells("time", 120, 151, 181).InName("200001-200003", "200005-200006"))
                        .Beside(file => file)
                )
                .But("A file does not show where the run began and ended"),
        ];

    private static string[] ParentTexts =>
        ["branch_method", "parent_mip_era", "parent_source_id", "parent_time_units", "parent_variant_label"];

    private static Specimen Climatology(Specimen file) =>
        Variants.Climatology(file).InTable("Emon").Edit("frequency=monC");

    private static Specimen SecondMethod(Specimen file, string experiment) =>
        file.InName("r1i1", "r1i2")
            .Set(":initialization_index", 2)
            .Edit("variant_label=r1i2p1f1")
            .Edit($"further_info_url=https://furtherinfo.es-doc.org/CMIP6.LAB.Model-1.{experiment}.r1i2p1f1");
}
