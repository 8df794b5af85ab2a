using MipKit.Checking;
using MipKit.NetCdf;
using MipKit.Tests.Checking;
using static MipKit.Tests.Checking.Sound;
using static MipKit.Tests.Requirements.Case;
using static MipKit.Tests.Requirements.Requirement;

namespace MipKit.Tests.Requirements;

internal static class C3SRequirements
{
    private const string Draft = "C3S-0.1-draft",
        V01 = "C3S-0.1",
        V03 = "C3S-0.3";

    public static Specification All { get; } =
        new(
            "C3S seasonal forecast encoding",
            new()
            {
                [Draft] = () => C3S().Drafted(),
                [V01] = () => C3S().Released01(),
                [V03] = C3S,
            },
            [.. Storage(), .. Attributes(), .. Coordinates(), .. Variables()]
        );

    private static Requirement[] Storage() =>
        [
            Shown(
                    "Format",
                    "The file is netCDF-4 classic with one data variable, compressed, and has a `.sha256` file",
                    Error("FIL004", file => file.With(each => each.Format = NcFormat.NetCdf4)),
                    Warning("FIL004", file => file.With(each => each["lwepr"].Storage = NcStorage.Contiguous)),
                    Error("FIL005", WithoutChecksum)
                )
                .In(V01, V03),
            Shown(
                    "Format",
                    "The draft names no format and no checksum, so the release's are only advised",
                    Warning("FIL004", file =>
                        file.With(each =>
                            (each.Format, each["lwepr"].Storage) = (NcFormat.Classic, NcStorage.Contiguous)
                        )
                    ),
                    Warning("FIL005", WithoutChecksum)
                )
                .In(Draft),
            Shown(
                "File name",
                "The name follows from the content",
                Error("NAM002", file => file.InName("_forecast_", "_hindcast_")),
                Error("NAM002", file => file.InName("r01", "r02"))
            ),
        ];

    private static Requirement[] Attributes() =>
        [
            Present("Attributes", "Conventions creation_date forecast_reference_time forecast_type project source"),
            Present("Attributes", "frequency institute_id level_type modeling_realm").In(V01, V03),
            Present("Attributes", "contact institution keywords summary title").In(Draft),
            Present(
                    "Attributes",
                    "comment commit contact history institution keywords references summary title",
                    Severity.Warning
                )
                .In(V01),
            Shown(
                    "Attributes",
                    "`Conventions` names the version, and perhaps further conventions",
                    Legal("Conventions=CF-1.6 C3S-0.1 ACDD-1.3"),
                    Error("ATT003", "Conventions=CF-1.6")
                )
                .In(Draft, V01),
            Shown(
                "Attributes",
                "`forecast_reference_time` is in UTC, and `forecast_type` is `forecast` or `hindcast`",
                Error("ATT003", "forecast_reference_time=2023-03-01T00:00:00+02:00"),
                Error("ATT004", "forecast_type=guess")
            ),
            Shown(
                    "Attributes",
                    "`creation_date` has the extended form of ISO 8601, with its zone",
                    Legal("creation_date=2011-06-24T02:53:46+02:00"),
                    Error("ATT003", "creation_date=2011-06-24T02:53:46+0200"),
                    Error("ATT003", "creation_date=2011-06-24T02:53:46")
                )
                .In(Draft),
            Unshown(
                "Attributes",
                "`creation_date` dates the last change to the values",
                "A file does not show its past"
            ),
            Shown(
                "Attributes",
                "`project` and `contact` have their fixed values",
                Error("ATT007", "project=C3S"),
                Error("ATT007", "contact=data@example.org")
            ),
            Shown(
                    "Attributes",
                    "`source` is free text, and the model's id is in the file's name",
                    Legal("source=world model v.0.1"),
                    Legal("source=model-generated, GloSea5-GC2"),
                    Legal(
                        "source=IPSL-CM5A-LR (2010) : atmos : LMDZ4 (LMDZ4_v5, 96x95x39); ocean : ORCA2 (NEMOV2_3, 2x2L31)"
                    ),
                    Error("NAM002", file => file.InName("_System-v20200101", ""))
                )
                .In(Draft),
            Shown(
                    "Attributes",
                    "`source` starts with the model's id, of the form `<name>-v<YYYYMMDD>`",
                    Error("ATT003", "source=world model v.0.1")
                )
                .But("The components that follow may be left out")
                .In(V01, V03),
            Shown(
                    "Attributes",
                    "`history`, `commit`, `iso_lineage` or `lineage` traces the software",
                    Legal("commit", "history=2016-06-01T00:00:00Z CDS Toolbox v1.0"),
                    Legal("commit", "iso_lineage=Produced using CDS Toolbox v1.0"),
                    Legal("commit", "lineage=Produced using CDS Toolbox v1.0"),
                    Error("ATT001", "commit")
                )
                .But("Whether the text gives a version cannot be told")
                .In(Draft),
            Shown(
                    "Attributes",
                    "Each line of `history` should begin with a timestamp",
                    Legal("history=2011-07-17T15:14:45Z written\nMon Jul 18 09:00:00 2011: ncks"),
                    Warning("ATT010", "history=2011-07-17T15:14:45Z written\nthen changed")
                )
                .In(Draft),
            Shown("Attributes", "`history` is empty", Error("ATT003", "history=2011-07-17T15:14:45Z written"))
                .In(V01, V03),
            Shown(
                "Attributes",
                "`institute_id`, `modeling_realm`, `frequency` and `level_type` are terms, and the last three are the variable's",
                Error("ATT004", "institute_id=none"),
                Error("ATT007", "modeling_realm=ocean"),
                Error("ATT007", "frequency=mon"),
                Error("ATT007", "level_type=soil")
            ),
            Shown(
                    "Attributes",
                    "`institution`, `title`, `summary` and `keywords` have their fixed values",
                    Warning("ATT007", "institution=ECMWF"),
                    Warning("ATT007", "title=A forecast"),
                    Warning("ATT007", "summary=A forecast"),
                    Warning("ATT007", "keywords=forecast")
                )
                .In(V01),
        ];

    private static Requirement[] Coordinates() =>
        [
            Shown(
                    "Coordinates",
                    "The grid is the common one of one degree",
                    Error("COO009", file => file.Map("lon", east => east - 0.25))
                )
                .In(Draft, V01),
            Shown(
                    "Coordinates",
                    "The grid is the common one, unless that has been waived",
                    Warning("COO009", file => file.Cells("lon", Edges(-0.5, 1, 360)))
                )
                .In(V03),
            Shown(
                    "Bounds",
                    "Bounds are named `lat_bounds` and so on, along the dimension `bounds`",
                    Warning("COO011", file => file.Rename("lat_bounds", "lat_bnds").Edit("lat:bounds=lat_bnds")),
                    Warning("COO011", file => file.Rename("time_bounds", "time_bnds").Edit("time:bounds=time_bnds")),
                    Warning("COO011", file =>
                        file.Dimension("nv", 2).With(each => each["lon_bounds"].Dimensions = "lon nv")
                    )
                )
                .In(Draft),
            Shown(
                    "Bounds",
                    "Bounds are named `lat_bnds` and so on, along the dimension `bnds`",
                    Warning("COO011", file => file.Rename("lat_bnds", "lat_bounds").Edit("lat:bounds=lat_bounds"))
                )
                .In(V01, V03),
            Shown(
                "Bounds",
                "Latitude, longitude, and the time of a sum or a mean have bounds",
                Error("COO006", "lat:bounds"),
                Error("COO006", "time:bounds")
            ),
            Shown(
                    "Bounds",
                    "The bounds of soil layers span their full extent",
                    Legal(file => file.InSoil(0, 0.1, 0.1, 0.3)),
                    Warning("COO012", file => file.InSoil(0, 0.1, 0.15, 0.3))
                )
                .In(V01, V03),
            Shown(
                    "Bounds",
                    "`depth_bounds` spans the full extent of the soil layers",
                    Legal(_ => DraftedSoil(0, 0.1, 0.1, 0.3)),
                    Warning("COO012", _ => DraftedSoil(0, 0.1, 0.15, 0.3))
                )
                .In(Draft),
            Shown(
                "Coordinates",
                "`realization` holds the member's label in 31 characters",
                Error("COO010", file => file.Dimension("str31", 9))
            ),
            Shown(
                "Time",
                "`time` is `reftime` plus `leadtime`, and `reftime` is `forecast_reference_time`",
                Error("TIM005", file => file.Map("leadtime", hours => hours + 1)),
                Error("TIM005", file =>
                    file.Edit("forecast_reference_time=2023-03-02T00:00:00Z").InName("S20230301", "S20230302")
                )
            ),
            Shown(
                    "Time",
                    "A sum or a mean covers one day, and its time is the midpoint",
                    Error("TIM003", file =>
                        file.Values("time_bnds", 0, 24, 0, 48).Values("leadtime_bnds", 0, 24, 0, 48)
                    ),
                    Error("TIM004", file => file.Values("time", 24, 48).Values("leadtime", 24, 48))
                )
                .But("Values that accumulate from the start under such bounds cannot be told apart")
                .In(V01, V03),
            Shown(
                    "Time",
                    "The time of a sum may lie anywhere in its bounds, which may be those of six hours",
                    Legal(file => file.Values("time", 24, 48).Values("leadtime", 24, 48)),
                    Warning("TIM006", Variants.SixHourly)
                )
                .In(Draft),
        ];

    private static Requirement[] Variables() =>
        [
            Shown(
                "Grid mapping",
                "The field names the grid mapping `hcrs`, or in the draft `latitude_longitude`",
                Error("VAR011", "lwepr:grid_mapping")
            ),
            Shown(
                "Variables",
                "The field's name, units, standard name and cell method are the table's",
                Error("VAR001", file => file.Rename("lwepr", "rain").InName("lwepr", "rain")),
                Error("VAR004", "lwepr:units=mm"),
                Error("VAR005", "lwepr:standard_name=precipitation_amount"),
                Error("VAR006", "lwepr:cell_methods")
            ),
            Shown(
                "Variables",
                "`coordinates` names every coordinate",
                Error("VAR012", "lwepr:coordinates=reftime realization time leadtime lon")
            ),
            Shown(
                    "Variables",
                    "A mean states its sampling interval, as a number and a unit of time",
                    [
                        Legal(file => Flux(file, " (interval: 0.5 hour)")),
                        Error("VAR006", file => Flux(file, "")),
                        .. new[] { "<value> <unit>", "1", "hour", "1 kg" }.Select(interval =>
                            Error("VAR006", file => Flux(file, $" (interval: {interval})"))
                        ),
                    ]
                )
                .In(Draft),
            Shown(
                    "Variables",
                    "`_FillValue` and `missing_value` come as a pair",
                    Error("VAR008", file => file.Set("lwepr:_FillValue", 1e20f))
                )
                .In(V01),
            Shown(
                    "Variables",
                    "`_FillValue` and `missing_value` should come as a pair",
                    Warning("VAR008", file => file.Set("lwepr:_FillValue", 1e20f))
                )
                .In(V03),
            Shown(
                    "Variables",
                    "They are present only where data is missing",
                    Warning("DAT003", file => file.Set("lwepr:_FillValue", 1e20f).Set("lwepr:missing_value", 1e20f))
                        .WithData()
                )
                .In(V01, V03),
            Shown(
                    "Variables",
                    "The draft leaves the fill attributes open, so the release's are only advised",
                    Warning("VAR008", file => file.Set("lwepr:_FillValue", 1e20f)),
                    Warning("VAR008", file => file.Set("lwepr:_FillValue", -9999f).Set("lwepr:missing_value", -9999f))
                )
                .In(Draft),
        ];

    private static Specimen WithoutChecksum(Specimen file) =>
        file.Then(path => File.Delete(Path.ChangeExtension(path, ".sha256")));

    private static Specimen DraftedSoil(params double[] bounds) =>
        C3S().InSoil(bounds).Drafted("mrlsl", "point").Edit("mrlsl:standard_name=mass_content_of_water_in_soil_layer");

    private static Specimen Flux(Specimen file, string interval) =>
        file.Rename("lwepr", "hfls")
            .InName("lwepr", "hfls")
            .Edit(
                "hfls:standard_name=surface_upward_latent_heat_flux",
                "hfls:long_name=Surface Upward Latent Heat Flux"
            )
            .Edit("hfls:units=W m-2", "hfls:cell_methods=time: mean" + interval);
}
