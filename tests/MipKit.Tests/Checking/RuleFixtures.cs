using MipKit.NetCdf;
using static MipKit.Tests.Checking.Fixture;
using static MipKit.Tests.Checking.NewerSpecimens;
using static MipKit.Tests.Checking.Sound;

namespace MipKit.Tests.Checking;

/// <summary>Every fixture, with those for a file's format, global attributes, name and dataset.</summary>
internal static class RuleFixtures
{
    private const string Uuid = "02d9e6d5-9467-482e-8f9b-9300a64ac3cd";
    private const string Observed = "obs4MIPs/LAB/SAT-1-0/mon/tas/";

    public static IReadOnlyList<Fixture> All { get; } =
    [
        .. Packing(),
        .. Regions(),
        .. Files(),
        .. Attributes(),
        .. Names(),
        .. FieldFixtures.Variables(),
        .. FieldFixtures.Coordinates(),
        .. FieldFixtures.Times(),
        .. Datasets(),
        .. FieldFixtures.Values(),
        .. PublishedFixtures.All(),
    ];

    private static Fixture[] Packing() =>
        [
            Error(
                "FIL010",
                "after the first chunk",
                () => Cmip7().Chunked("time", 3).Chunked("tas", 3, 6, 12),
                file => file.With(each => each.IndexesFirst = false)
            ),
            Error("FIL010", "netCDF-3", Cmip7, file => file.With(each => each.Format = NcFormat.Classic)),
            Error(
                "FIL011",
                "'time' is stored in 3 chunks",
                () => Cmip7().Chunked("time", 3),
                file => file.Chunked("time", 1)
            ),
            Error(
                "FIL012",
                "'time_bnds' is stored in 2 chunks",
                () => Cmip7().Chunked("time_bnds", 3, 2),
                file => file.Chunked("time_bnds", 2, 2)
            ),
            Error(
                "FIL013",
                "hold only 288 bytes",
                () => Cmip7().Chunked("tas", 3, 6, 12),
                file => file.Chunked("tas", 1, 6, 12)
            ),
            Warning("FIL013", "hold only 576 bytes", Cordex, file => file.Chunked("tas", 2, 6, 12)),
        ];

    private static Fixture[] Regions() =>
        [
            Warning("FIL004", "without deflate level 1", Cordex, file =>
                file.With(each => each["tas"].Storage = each["tas"].Storage with { DeflateLevel = 4 })
            ),
            Warning("COO020", "the Earth's shape", Rotated, file => file.Set("crs:earth_radius", null)),
            Warning("COO020", "is called 'pole'", Rotated, file =>
                file.Rename("crs", "pole").Set("tas:grid_mapping", "pole")
            ),
            Error("COO021", "must run from -2.75 to 2.75", Rotated, file =>
                file.Map("lon", east => (east + 360) % 360).Map("vertices_lon", east => (east + 360) % 360)
            ),
            Warning("COO022", "its pole is at", Rotated, file => file.Set("crs:grid_north_pole_latitude", 89.99)),
            Warning("COO022", "not 6 from 40.25 to 42.75", Cordex, file =>
                file.Cells("lat", 41, 41.5, 42, 42.5, 43, 43.5, 44)
            ),
            Warning("COO022", "lacks the final i", Cordex, file =>
                file.InName("TOY-50i", "TOY-50").Set(":domain_id", "TOY-50")
            ),
            Error("TIM020", "'days since 1950-01-01' or", Cordex, file =>
                file.Set("time:units", "days since 2000-01-01").Cells("time", 0, 31, 59, 90)
            ),
            Warning("TIM021", "should end with 2000", Cordex, file =>
                file.Cells("time", 18554, 18584, 18615, 18646).InName("200001-200003", "200011-200101")
            ),
        ];

    private static Fixture[] Files() =>
        [
            Error("FIL001", "is empty", Cmip6, file => file.Then(path => File.WriteAllText(path, ""))),
            Error("FIL001", "is not netCDF", Cmip6, file =>
                file.Then(path => File.WriteAllText(path, "<html>Not found</html>"))
            ),
            Error("FIL001", "is truncated", Cmip6, file =>
                file.Then(path => File.WriteAllBytes(path, File.ReadAllBytes(path)[..^100]))
            ),
            Error(
                "FIL001",
                "truncated: it has",
                () => Cmip6().With(file => file.Format = NcFormat.Classic),
                file => file.Then(path => File.WriteAllBytes(path, File.ReadAllBytes(path)[..^8]))
            ),
            Error("FIL003", "none of the standards", Cmip5, file =>
                file.Set(":project_id", null).Set(":model_id", null)
            ),
            Error("FIL003", "fit several standards", Obs25, file =>
                file.Set(":Conventions", "CF-1.7").Set(":data_specs_version", null)
            ),
            Error("FIL003", "ODS-1.0", Cmip5, file => file.Set(":project_id", "obs4MIPs")),
            Error("FIL003", "mip_era is 'CMIP8'", Cmip6, file => file.Set(":mip_era", "CMIP8")),
            Error("FIL003", "project_id is 'CORDEX'", Cmip5, file => file.Set(":project_id", "CORDEX")),
            Error("FIL004", "enhanced model", C3S, file => file.With(each => each.Format = NcFormat.NetCdf4)),
            Warning("FIL004", "without Fletcher-32", C3S, file =>
                file.With(each => each["lwepr"].Storage = each["lwepr"].Storage with { Fletcher32 = false })
            ),
            Error("FIL004", "several data variables", C3S, file =>
                file.Add("extra", NcType.Float, "lat lon", _ => 0, "coordinates=lat lon")
            ),
            Error("FIL005", "is absent", C3S, file =>
                file.Then(path => File.Delete(Path.ChangeExtension(path, ".sha256")))
            ),
            Error("FIL005", "does not hold", C3S, file => file.Then(path => File.AppendAllText(path, " "))),
        ];

    private static Fixture[] Attributes() =>
        [
            Error("ATT001", "'grid' is absent. The file has 'gird'", Cmip6, file =>
                file.Set(":grid", null).Set(":gird", "30 degrees")
            ),
            Error("ATT001", "'branch_method' is absent", Cmip6, file => file.Set(":branch_method", null)),
            Error("ATT001", "'contact' is empty", Obs21, file => file.Set(":contact", " ")),
            Warning("ATT001", "'exploratory_product' is absent", Obs25, file => file.Set(":exploratory_product", null)),
            Error("ATT001", "'aux_uncertainty_id' is absent", Obs26, file => file.Set(":has_aux_unc", "TRUE")),
            Error("ATT002", "stored as text ('3650.0D')", Cmip6, file => file.Set(":branch_time_in_parent", "3650.0D")),
            Error("ATT002", "stored as float", Cmip6, file => file.Set(":branch_time_in_child", 0f)),
            Error("ATT002", "must be one int", Cmip6, file => file.Set(":forcing_index", 1.0)),
            Error("ATT002", "must be a finite number", Cmip6, file => file.Set(":branch_time_in_child", double.NaN)),
            Error("ATT003", "hdl:21.14102/", Obs25, file => file.Set(":tracking_id", Uuid)),
            Error("ATT003", "no date of the calendar", Cmip6, file =>
                file.Set(":creation_date", "2023-02-30T00:00:00Z")
            ),
            Error("ATT003", "'Conventions' is 'CF-1.6'", Cmip6, file => file.Set(":Conventions", "CF-1.6")),
            Error("ATT003", "'variant_label' is 'f1i2p223f3'", Cmip6, file => file.Set(":variant_label", "f1i2p223f3")),
            Error("ATT003", "an integer from 1", Cmip6, file => file.Set(":physics_index", 0)),
            Error("ATT003", "must be empty", C3S, file => file.Set(":history", "ncks was here")),
            Warning("ATT003", "spaces around", Cmip6, file => file.Set(":institution_id", "LAB ")),
            Error("ATT004", "Did you mean 'historical'?", Cmip6, file => file.Set(":experiment_id", "histroical")),
            Error("ATT004", "'Model-2' is not registered", Cmip6, file => file.Set(":source_id", "Model-2")),
            Error("ATT004", "region 'moon'", Obs26, file => file.Set(":region", "global moon")),
            Error("ATT004", "forecast_type 'guess'", C3S, file => file.Set(":forecast_type", "guess")),
            Error(
                "ATT005",
                "'activity_id' is 'CMIP', but experiment_id 'ssp126'",
                () => Cmip6().Scenario(),
                file => file.Set(":activity_id", "CMIP")
            ),
            Error("ATT005", "'institution_id' is 'OTHER'", Cmip6, file => file.Set(":institution_id", "OTHER")),
            Warning("ATT005", "source_id 'SAT-1-0' is registered with 'LAB'", Obs25, file =>
                file.Describe("", "institution_id=OTHER", "institution=Another laboratory")
            ),
            Warning("ATT005", "'source_label' is 'SATELLITE'", Obs25, file => file.Set(":source_label", "SATELLITE")),
            Error("ATT005", "'parent_experiment_id' is 'amip'", Cmip6, file =>
                file.Set(":parent_experiment_id", "amip")
            ),
            Error("ATT005", "'sub_experiment_id' is 's1960'", Cmip6, file => file.Set(":sub_experiment_id", "s1960")),
            Error("ATT006", "requires AOGCM", Cmip6, file => file.Set(":source_type", "AGCM")),
            Error(
                "ATT006",
                "'AOGCM ISM'",
                () => Cmip6().Set(":source_type", "BGC AOGCM"),
                file => file.Set(":source_type", "AOGCM ISM")
            ),
            Error("ATT007", "should be 'r2i1p1f1'", Cmip6, file => file.Set(":realization_index", 2)),
            Error("ATT007", "'frequency' is 'day'", Cmip6, file => file.Set(":frequency", "day")),
            Error("ATT007", "'realm' is 'ocean'", Cmip6, file => file.Set(":realm", "ocean")),
            Error("ATT007", "'further_info_url'", Obs21, file => file.Set(":further_info_url", "https://example.org")),
            Warning("ATT007", "should be 'Model 1 (2020)'", Cmip6, file => file.Set(":source", "Model 1 (2019)")),
            Error(
                "ATT008",
                "at character 16: after 'Data of LAB is ' it has 'open",
                () => Cmip6().Set(":license", "Data of LAB is free under CC-BY-SA-4.0 (see the terms)."),
                file => file.Set(":license", "Data of LAB is open under CC-BY-4.0 (see the terms).")
            ),
            Error("ATT009", "not a CF calendar", Cmip6, file =>
                file.Set(":parent_time_units", "days since 1000-1-1 (lunar)")
            ),
            Error("ATT009", "'<unit> since <date>'", Cmip6, file => file.Set(":parent_time_units", "days")),
            Warning("ATT010", "version 4", Cmip6, file =>
                file.Set(":tracking_id", "hdl:21.14100/02d9e6d5-9467-382e-8f9b-9300a64ac3cd")
            ),
            Warning("ATT010", "a space alone", Obs25, file => file.Set(":Conventions", "CF-1.11; ODS-2.5")),
            Warning("ATT010", "placeholders", Obs26, file => file.Set(":license", "CC BY 4.0, by <Your Centre Name>")),
            Warning(
                "ATT010",
                "spaces alone",
                () => Cmip6().Of("piClim-aer", "aerosols alone").Set(":activity_id", "RFMIP AerChemMIP"),
                file => file.Set(":activity_id", "RFMIP, AerChemMIP")
            ),
            Error("ATT011", "not in the file: areacella", Cmip6, file => file.Set(":external_variables", null)),
            Warning("ATT011", "no cell measure of the field", Cmip6, file =>
                file.Set(":external_variables", "areacella volcello")
            ),
            Warning("ATT012", "marks a zonal mean", Cmip6, file =>
                file.Set(":grid_label", "gnz").InName("_gn_", "_gnz_")
            ),
            Error("ATT013", "there is a parent to describe", Cmip6, file => file.Set(":branch_method", "no parent")),
            Warning(
                "ATT014",
                "without its version: 'RADAR-NET'",
                () => Obs25().OfRadar(),
                file => file.Set(":source_label", "Other")
            ),
            Warning("ATT015", "the obs4MIPs checker requires", Obs26, file => file.Set(":dataset_contributor", null)),
        ];

    private static Fixture[] Names() =>
        [
            Error("NAM001", "holds ' ', '_'", Obs25, file => file.Set(":variant_label", "my run_1")),
            Error("NAM005", "marks a mean over 'lon'", Cmip5, file => file.Within("g-zonalavg")),
            Error("NAM002", "swapped", Cmip6, file => file.InName("Model-1_historical", "historical_Model-1")),
            Error("NAM002", "has 'gr' where the file's grid_label is 'gn'", Cmip6, file => file.InName("_gn_", "_gr_")),
            Error("NAM002", "It lacks the file's frequency 'mon'", Obs25, file => file.InName("_mon_", "_")),
            Error("NAM002", "does not end in .nc", Cmip5, file => file.InName(".nc", ".nc4")),
            Error("NAM002", "'r02i00p00'", C3S, file => file.InName("r01", "r02")),
            Error("NAM003", "gives '200001-200003'", Cmip6, file => file.InName("200003", "200012")),
            Error("NAM003", "is '20000116-20000316'", Cmip6, file => file.InName("200001-200003", "20000116-20000316")),
            Error(
                "NAM003",
                "is '2000-2000'",
                () => Cmip5().InName("200001-200003", "20000116-20000316"),
                file => file.InName("20000116-20000316", "2000-2000")
            ),
            Error(
                "NAM004",
                "'gr' where the file's grid_label is 'gn'",
                () => Cmip6().In(Tree),
                file => file.In(Tree.Replace("/gn/", "/gr/", StringComparison.Ordinal))
            ),
            Error("NAM004", "'tas' besides", () => Cmip6().In("downloads/tas"), file => file.In(Tree + "/tas")),
            Error(
                "NAM004",
                "no folder for",
                () => Obs25().In("obs4MIPs/LAB/SAT-1-0/mon/tas/5000km/v20240101"),
                file => file.In("obs4MIPs/NASA/SAT/tas/gn/v20240101")
            ),
            Warning(
                "SET006",
                "shares its folder",
                () => Obs25().OnGrid("gr1").In(Observed + "gr1/v20240101"),
                file => file.In(Observed + "5000km/v20240101")
            ) with
            {
                Earlier = () => Obs25().In(Observed + "5000km/v20240101"),
            },
            Error(
                "NAM004",
                "'day' where",
                () => Cmip5().In("cmip5/output1/LAB/Model-1/historical/mon/atmos/Amon/r1i1p1/v1/tas"),
                file => file.In("cmip5/output1/LAB/Model-1/historical/day/atmos/Amon/r1i1p1/v1/tas")
            ),
        ];

    private static IEnumerable<Fixture> Datasets() =>
        new[]
        {
            Error("SET001", "gap of 1 step", Sequel, file =>
                file.Cells("time", 120, 151, 181).InName("200004", "200005")
            ),
            Error("SET002", "both cover 2000-03-01 to 2000-04-01", Sequel, file =>
                file.Cells("time", 59, 90, 120, 151, 181).InName("200004", "200003")
            ),
            Error("SET003", "'lon' differs by about 15", Sequel, file => file.Cells("lon", Edges(-15, 30, 12))),
            Error("SET003", "The calendar is '360_day'", Sequel, file =>
                file.Set("time:calendar", "360_day").Cells("time", 90, 120, 150, 180)
            ),
            Warning("SET003", "'days since 2000-04-01'", Sequel, file =>
                file.Set("time:units", "days since 2000-04-01").Cells("time", 0, 30, 61, 91)
            ),
            Warning(
                "SET005",
                "on its native grid too",
                () => Cmip6().OnGrid("gr1"),
                file => file.Relabel("grid_label", "gr1", "gr")
            ),
            Error("SET004", "is also that of", Sequel, file => file.Set(":tracking_id", "hdl:21.14100/" + Uuid)),
        }.Select(fixture => fixture with { Earlier = () => Cmip6().Set(":tracking_id", "hdl:21.14100/" + Uuid) });
}
