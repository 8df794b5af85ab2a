using MipKit.Checking;
using MipKit.Tests.Checking;
using static MipKit.Tests.Checking.Sound;
using static MipKit.Tests.Requirements.Case;
using static MipKit.Tests.Requirements.Requirement;

namespace MipKit.Tests.Requirements;

internal static class Obs4MipsRequirements
{
    private const string V21 = "obs4MIPs-2.1",
        V25 = "obs4MIPs-2.5",
        V26 = "obs4MIPs-2.6";
    private const string Id = "tracking_id=hdl:21.14102/02d9e6d5-9467-382e-8f9b-9300a64ac3cd";
    private const string Above = "obs4MIPs/LAB/SAT-1-0/mon/tas/";
    private const string Gate = "The obs4MIPs checker";

    public static Specification All { get; } =
        new(
            "obs4MIPs Data Specifications",
            new()
            {
                [V21] = Obs21,
                [V25] = Obs25,
                [V26] = Obs26,
            },
            [.. Attributes(), .. OfOneVersion(), .. Names()]
        )
        {
            Preface =
                "The clauses are those of ODS-2.1 and ODS-2.5. "
                + "Version 2.6 is checked by its official vocabulary, and for what the obs4MIPs checker requires.",
        };

    private static Requirement[] Attributes() =>
        [
            Present(
                "Table 1",
                "activity_id contact Conventions creation_date data_specs_version frequency grid grid_label institution "
                    + "institution_id license nominal_resolution product realm region source source_id source_type "
                    + "source_version_number tracking_id variable_id variant_label"
            ),
            Shown(
                "Table 1",
                "`comment`, `history`, `title` and `variant_info` are optional text",
                Legal("comment=a", "history=b", "title=c", "variant_info=Best Estimate"),
                Error("ATT002", file => file.Set(":title", 1))
            ),
            Shown(
                "Table 1",
                "`activity_id`, `product`, `region` and `source_type` are terms",
                Legal("product=reanalysis"),
                Error("ATT004", "activity_id=CMIP"),
                Error("ATT004", "product=model-output"),
                Error("ATT004", "region=global moon"),
                Error("ATT004", "source_type=AGCM")
            ),
            Shown(
                "Note 5",
                "`creation_date` and `data_specs_version` have their forms",
                Error("ATT003", "creation_date=2010-03-23"),
                Error("ATT003", "data_specs_version=01.00.33")
            ),
            Shown(
                "Table 1",
                "`external_variables` lists cell measures, and no other names",
                Warning("ATT011", "external_variables=areacella banana")
            ),
            Shown(
                "Table 1",
                "`frequency` and `realm` are terms, and the table entry's",
                Error("ATT004", "realm=sky"),
                Warning("ATT007", "realm=ocean"),
                Error("ATT007", "frequency=day")
            ),
            Shown(
                "Note 8",
                "`grid_label` is a term that does not contradict the grid",
                Legal(file => file.OnGrid("gr1")),
                Error("ATT004", file => file.OnGrid("native")),
                Warning("ATT012", file => file.OnGrid("gnz"))
            ),
            Shown(
                "Table 1",
                "`institution_id` and `source_id` are registered, and `institution` and `source` are their texts",
                Error("ATT004", "institution_id=NOWHERE"),
                Error("ATT004", "source_id=SAT-9"),
                Warning("ATT007", "institution=A lab"),
                Warning("ATT007", "source=SAT 1.0")
            ),
            Shown(
                "Appendix 2",
                "`source_label`, `source_version_number`, `region` and `source_type` are as registered for the source",
                Warning(
                    "ATT005",
                    "source_label=Other",
                    "further_info_url=https://furtherinfo.es-doc.org/obs4MIPs.LAB.Other.SAT-1-0.tas"
                ),
                Warning("ATT005", "source_version_number=2.0"),
                Warning("ATT005", "region=global_ocean"),
                Warning("ATT005", "source_type=reanalysis")
            ),
            Unshown(
                "Appendix 2",
                "The source's name is unique, and its region is the smallest that fits",
                "These are settled when it is registered; `mipkit source` checks the name"
            ),
            Shown(
                "Note 13",
                "`license` has no placeholder left in",
                Warning("ATT010", "license=Produced by <Your Centre Name> under CC BY 4.0")
            ),
            Shown(
                "Table 1",
                "`nominal_resolution` is a term, and that of the grid",
                Error("ATT004", "nominal_resolution=5000km"),
                Error("COO008", "nominal_resolution=100 km")
            ),
            Shown(
                "Note 14",
                "`tracking_id` is the handle prefix and a UUID, and is unique among the files that are checked",
                Legal(Id),
                Error("ATT003", "tracking_id=hdl:21.14100/02d9e6d5-9467-382e-8f9b-9300a64ac3cd"),
                Error("SET004", Id).Beside(file => file.OnGrid("gr1").Edit(Id))
            ),
            Shown("Table 1", "`variable_id` is the field's name", Error("ATT007", "variable_id=ts")),
            Shown(
                "Sample header",
                "The field has the table's standard name, or one of CF's aliases for it",
                Legal(file => Vapour(file)),
                Warning("VAR005", file => Vapour(file, "atmosphere_water_vapor_content")),
                Error("VAR005", file => Vapour(file, "atmosphere_mass_content_of_cloud_ice"))
            ),
            Unshown(
                "Notes 7 and 15",
                "`grid` describes the grid, and `variant_info` the variant",
                "They are free text"
            ),
            Shown(
                "Appendix 1",
                "Latitude and longitude should have bounds",
                Warning("COO006", file => file.Unbound("lat"))
            ),
        ];

    private static Requirement[] OfOneVersion() =>
        [
            Present("Table 1", "further_info_url source_label").In(V21),
            Shown(
                    "Table 1",
                    "`Conventions` is `CF-1.7 ODS-2.1` or higher, perhaps with further conventions",
                    Legal("Conventions=CF-1.7 ODS-2.2"),
                    Legal("Conventions=CF-1.10 ODS-2.1 ACDD-1.3"),
                    Error("ATT003", "Conventions=CF-1.7"),
                    Warning("ATT010", "Conventions=CF-1.4 ODS-2.1"),
                    Warning("ATT010", "Conventions=CF-1.7 ODS-2.0")
                )
                .In(V21),
            Shown("Note 6", "`further_info_url` follows its template", Error("ATT007", "further_info_url=.")).In(V21),
            Shown(
                    "Note 16",
                    "`variant_label` is `BE`, or `r1`, `r2` and so on",
                    Legal(file => file.Relabel("variant_label", "BE", "r123")),
                    Warning("ATT010", file => file.Relabel("variant_label", "BE", "r0"))
                )
                .In(V21),
            Shown(
                    "Table 1",
                    "Without a cell measure in the table, `external_variables` may name only CMIP's areas and volumes",
                    Legal(file => Vapour(file).Edit("prw:cell_measures", "external_variables=volcello")),
                    Warning("ATT011", file => Vapour(file).Edit("prw:cell_measures", "external_variables=banana"))
                )
                .In(V21),
            Present("Table 1", "originData_URL obs4MIPs_GH_Commit_ID").In(V25),
            Present(
                    "Table 1",
                    "CMIP6_consistency_variable CMIP6_consistency_time exploratory_product source_label",
                    Severity.Warning
                )
                .In(V25),
            Shown(
                    "Table 1",
                    "`Conventions` is `CF-1.1 ODS-2.5` or higher, perhaps with further conventions",
                    Legal("Conventions=CF-1.1 ODS-2.5"),
                    Legal("Conventions=CF-1.12 ODS-2.6 ACDD-1.3"),
                    Error("ATT003", "Conventions=CF-1.7 ODS-2.1"),
                    Warning("ATT010", "Conventions=CF-1.0 ODS-2.5"),
                    Warning("ATT010", "Conventions=CF-1.11; ODS-2.5")
                )
                .In(V25),
            Shown(
                    "Table 1",
                    "The three flags are `Y` or `N`, and `CMIP6_consistency_variable` is `Y` only for a variable of CMIP6",
                    Legal("CMIP6_consistency_variable=N", "CMIP6_consistency_time=N", "exploratory_product=Y"),
                    Error("ATT003", "exploratory_product=yes"),
                    Warning("ATT010", file => file.As("tlt"))
                )
                .In(V25),
            Shown(
                    "Table 1",
                    "`originData_notes` and `originData_retrieved` are optional text",
                    Legal("originData_notes=None", "originData_retrieved=20230209"),
                    Error("ATT002", file => file.Set(":originData_retrieved", 20230209))
                )
                .In(V25),
            Shown(
                    "Appendix 2",
                    "Where none is registered, `source_label` is `source_id` without its version",
                    Legal(Variants.OfRadar),
                    Legal(file => file.OfRadar().Edit("source_label=RADAR-NET-2-0")),
                    Warning("ATT014", file => file.OfRadar().Edit("source_label=Other")),
                    Warning("ATT014", file => file.OfRadar().Edit("source_label=RADAR NET (x)"))
                )
                .In(V25),
            Shown(
                    "Note 16",
                    "`variant_label` is an institution's id, then optionally `-BE`, or `-r1`, `-r2` and so on",
                    [
                        .. new[] { "OTHER", "LAB-BE", "LAB-r1" }.Select(label =>
                            Legal(file => file.Relabel("variant_label", "LAB", label))
                        ),
                        .. new[] { "NotAnInstitution", "LAB-best", "LAB-r0", "r1i1p1f1", "BE" }.Select(label =>
                            Warning("ATT010", file => file.Relabel("variant_label", "LAB", label))
                        ),
                    ]
                )
                .In(V25, V26),
            Unshown("What is new", "The processing code is in the obs4MIPs repository", "The checker uses no network")
                .In(V25),
            Unshown("Global attributes", "The file was written with CMOR 3", "An attribute cannot prove it").In(V25),
            Present("Vocabulary", "has_aux_unc processing_code_location references source_data_url table_id").In(V26),
            Shown(
                    "Vocabulary",
                    "`has_aux_unc` is `TRUE` or `FALSE`, and where it is true `aux_uncertainty_id` lists terms",
                    Legal("has_aux_unc=TRUE", "aux_uncertainty_id=stderr nobs"),
                    Error("ATT004", "has_aux_unc=yes"),
                    Error("ATT001", "has_aux_unc=TRUE"),
                    Error("ATT004", "has_aux_unc=TRUE", "aux_uncertainty_id=guess")
                )
                .In(V26),
            Shown(
                    Gate,
                    "`dataset_contributor` is present, there is one `realm`, and `license` names CC BY 4.0 or CC BY-SA 4.0",
                    Legal("license=Creative Commons Attribution-ShareAlike 4.0 International License"),
                    Warning("ATT015", "dataset_contributor"),
                    Warning("ATT015", "realm=atmos land"),
                    Warning("ATT015", "license=CC0 1.0")
                )
                .In(V26),
            Shown(
                    Gate,
                    "`source_id` is the label, a hyphen and the version",
                    Legal(Variants.OfRadar),
                    Warning("ATT015", file => file.OfRadar().Edit("source_label=RADAR"))
                )
                .In(V26),
            Shown(
                    Gate,
                    "An anomaly has `units_metadata` that marks it as a difference",
                    Legal(file => file.As("tasanom").Edit("tasanom:units_metadata=temperature: difference")),
                    Warning("ATT015", file => file.As("tasanom"))
                )
                .In(V26),
            Shown(
                    Gate,
                    "A site has `site_id`, `site_location` and the grid label `site-<site_id>`",
                    Legal(file => AtSite(file, "site-XX-One")),
                    Warning("ATT015", file => AtSite(file, "site")),
                    Warning("ATT015", file => AtSite(file, "site-XX-One").Edit("site_location"))
                )
                .In(V26),
        ];

    private static Requirement[] Names() =>
        [
            Shown(
                "File name",
                "The name follows the template, in permitted characters, with CMIP6's time range",
                ValidName("siconc_mon_OSI-SAF-450-a-3-0_PCMDI-BE_gr1_185001-202301.nc"),
                ValidName("sftlf_fx_GPCP-2-3_BE_gn.nc"),
                Error("NAM001", "variant_label=my_run"),
                Error("NAM002", file => file.InName("_mon_", "_Amon_")),
                Error("NAM003", file => file.InName("200003", "200012")),
                WrongName("pr_mon_GPCP-2-3_BE_gn.nc"),
                WrongName("sftlf_fx_GPCP-2-3_BE_gn_185001-202301.nc")
            ),
            Shown(
                "Directory",
                "The folders follow the template, and the version is a date of the form `vYYYYMMDD`",
                Legal(file => file.In(Above + "gn/v20170921")),
                Error("NAM004", file => file.In("obs4MIPs/LAB/SAT-1-0/day/tas/gn/v20170921")),
                Error("NAM004", file => file.In(Above + "gn/v20200231"))
            ),
            Shown(
                    "Directory",
                    "The folder above the version is the grid label or the resolution",
                    Legal(file => file.In(Above + "5000km/v20170921")),
                    Error("NAM004", file => file.In(Above + "250km/v20170921"))
                )
                .In(V25, V26),
            Shown(
                    "ESGF's publisher",
                    "A folder holds one dataset",
                    Legal(file => file.In(Above + "gn/v20170921"))
                        .Beside(file => file.OnGrid("gr1").In(Above + "gr1/v20170921")),
                    Warning("SET006", file => file.In(Above + "5000km/v20170921"))
                        .Beside(file => file.OnGrid("gr1").In(Above + "5000km/v20170921"))
                )
                .In(V25, V26),
        ];

    private static Specimen Vapour(Specimen file, string standardName = "atmosphere_mass_content_of_water_vapor") =>
        file.As("prw")
            .Edit("prw:standard_name=" + standardName, "prw:long_name=Water Vapor Path", "prw:units=kg m-2")
            .Edit("further_info_url=https://furtherinfo.es-doc.org/obs4MIPs.LAB.SAT.SAT-1-0.prw");

    private static Specimen AtSite(Specimen file, string label) =>
        file.Cells("lat", -34, -33)
            .Cells("lon", 293, 294)
            .OnGrid(label)
            .Edit("nominal_resolution=site", "grid=site", "product=site-observations")
            .Edit("site_id=XX-One", "site_location=The first site");
}
