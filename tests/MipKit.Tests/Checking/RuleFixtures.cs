using MipKit.Checking;
using MipKit.NetCdf;
using static MipKit.Tests.Checking.NewerSpecimens;
using static MipKit.Tests.Checking.Sound;

namespace MipKit.Tests.Checking;

/// <summary>A file that passes, one fault that is put into it, and the one finding that the fault must give.</summary>
/// <param name="Rule">The finding's rule.</param>
/// <param name="Severity">Its severity.</param>
/// <param name="Says">A part of its message.</param>
/// <param name="Passing">The file without the fault.</param>
/// <param name="Spoil">Puts the fault in.</param>
internal sealed record Fixture(
    string Rule,
    Severity Severity,
    string Says,
    Func<Specimen> Passing,
    Func<Specimen, Specimen> Spoil
)
{
    /// <summary>An earlier file of the same dataset, which is checked with it.</summary>
    public Func<Specimen>? Earlier { get; init; }

    public string Name => $"{Rule} {Says}";
}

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
        .. Variables(),
        .. Coordinates(),
        .. Times(),
        .. Datasets(),
        .. Values(),
        .. PublishedFixtures.All(),
    ];

    public static Fixture Error(string rule, string says, Func<Specimen> passing, Func<Specimen, Specimen> spoil) =>
        new(rule, Severity.Error, says, passing, spoil);

    public static Fixture Warning(string rule, string says, Func<Specimen> passing, Func<Specimen, Specimen> spoil) =>
        new(rule, Severity.Warning, says, passing, spoil);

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

    private static Fixture[] Variables() =>
        [
            Error("VAR001", "'tass' is not in the table Amon. Did you mean", Cmip6, file => file.As("tass")),
            Error("VAR001", "no table 'Amom'", Cmip6, file => file.Set(":table_id", "Amom").InName("Amon", "Amom")),
            Warning("VAR001", "holds pr(time, lat, lon) too", Cmip6, file =>
                file.Add("pr", NcType.Float, "time lat lon", _ => 0)
            ),
            Error("VAR002", "of type double", Cmip6, file =>
                file.With(each => each["tas"].Type = NcType.Double)
                    .Set("tas:_FillValue", 1e20)
                    .Set("tas:missing_value", 1e20)
            ),
            Error("VAR003", "tas(time, lon, lat)", Cmip6, file =>
                file.With(each => each["tas"].Dimensions = "time lon lat")
            ),
            Error("VAR003", "'time1' must be named 'time'", Cmip6, file => file.Rename("time", "time1")),
            Error("VAR004", "are 'degC'", Cmip6, file =>
                file.Set("tas:units", "degC").Map("tas", kelvin => kelvin - 273.15)
            ),
            Warning("VAR004", "spelt 'W/m2'", Flux, file => file.Set("hfls:units", "W/m2")),
            Error("VAR004", "positive 'down'", Flux, file => file.Set("hfls:positive", "down")),
            Error("VAR005", "standard_name of 'tas'", Cmip6, file =>
                file.Set("tas:standard_name", "surface_temperature")
            ),
            Warning("VAR005", "long_name of 'tas'", Cmip6, file => file.Set("tas:long_name", "T2m")),
            Error(
                "VAR006",
                "'area: mean time: point'",
                () => Cmip6().Set("tas:cell_methods", "area: mean time: mean (interval: 1 hour)"),
                file => file.Set("tas:cell_methods", "area: mean time: point")
            ),
            Warning("VAR007", "are absent", Cmip6, file => file.Set("tas:cell_measures", null)),
            Error("VAR008", "is '-999', but must be 1e+20", Cmip6, file =>
                file.Set("tas:_FillValue", -999f).Set("tas:missing_value", -999f)
            ),
            Error("VAR008", "no missing_value", Cmip6, file => file.Set("tas:missing_value", null)),
            Error("VAR009", "'height' (2 m) is absent", Cmip6, file => file.Remove("height")),
            Error(
                "VAR009",
                "outside the table's range",
                () => Cmip6().Values("height", 1.5),
                file => file.Values("height", 50)
            ),
            Error("VAR009", "does not name 'height'", Cmip6, file => file.Set("tas:coordinates", null)),
            Error("VAR010", "name ptop, which the file does not hold", OnModelLevels, file => file.Remove("ptop")),
            Error("VAR010", "lack ps", OnModelLevels, file => file.Set("lev:formula_terms", "sigma: lev ptop: ptop")),
            Error("VAR010", "'ps' are 'hPa'", OnModelLevels, file => file.Set("ps:units", "hPa")),
            Error("VAR011", "must be 'hcrs'", C3S, file => file.Set("lwepr:grid_mapping", null)),
            Error("VAR011", "no variable 'crs'", Cmip6, file => file.Set("tas:grid_mapping", "crs")),
            Warning(
                "VAR013",
                "no coordinate 'reftime'",
                () => Cmip6().Hindcast(),
                file => file.Remove("reftime").Set("tas:coordinates", "height")
            ),
            Warning("VAR012", "names ghost", Cmip6, file => file.Set("tas:coordinates", "height ghost")),
            Error("VAR012", "does not name lat", C3S, file =>
                file.Set("lwepr:coordinates", "reftime realization time leadtime lon")
            ),
        ];

    private static Fixture[] Coordinates() =>
        [
            Error("COO001", "is 'hPa'", OnPressures, file =>
                file.Set("plev:units", "hPa").Map("plev", pascals => pascals / 100)
            ),
            Error("COO001", "'plev' has no coordinate variable", OnPressures, file => file.Remove("plev")),
            Error("COO001", "is 'degrees', but", Cmip6, file => file.Set("lat:units", "degrees")),
            Warning("COO001", "is 'degree_N'", Cmip6, file => file.Set("lat:units", "degree_N")),
            Warning("COO001", "_FillValue is set on lat", Cmip6, file => file.Set("lat:_FillValue", double.NaN)),
            Error("COO002", "must increase", Cmip6, file => file.Cells("lat", Edges(90, -30, 6))),
            Error("COO002", "not strictly monotonic", Cmip6, file => file.Put("lon", 3..4, 15)),
            Error("COO002", "must decrease", OnPressures, file => file.Values("plev", 25000, 50000, 85000)),
            Error("COO003", "between 0 and 360", Cmip6, file => file.Cells("lon", Edges(-180, 30, 12))),
            Error("COO003", "a meridian twice", Cmip6, file => file.Cells("lon", Edges(-15, 30, 13))),
            Error("COO004", "1000 times smaller", OnHeights, file => file.Map("height", metres => metres * 1000)),
            Error("COO005", "requests: 50000", OnPressures, file => file.Values("plev", 85000, 60000, 25000)),
            Error("COO006", "'time' has no bounds", Cmip6, file => file.Unbound("time")),
            Error("COO006", "'lat_bnds' as its bounds", Cmip6, file => file.Remove("lat_bnds")),
            Warning("COO006", "'lon' has no bounds", Obs25, file => file.Unbound("lon")),
            Error("COO007", "outside its bounds", Cmip6, file => file.Put("lat", 0..1, -55)),
            Error("COO007", "beyond the pole", Cmip6, file => file.Put("lat_bnds", 0..1, -105)),
            Warning("COO007", "do not meet", Cmip6, file => file.Put("lat_bnds", 1..2, -70)),
            Warning("COO007", "run against their coordinate", Cmip6, file =>
                file.With(each => each["lat_bnds"].Value = index => -60 + (30 * ((index / 2) - (index % 2))))
            ),
            Error("COO008", "is '1 km'", Cmip6, file => file.Set(":nominal_resolution", "1 km")),
            Warning("COO008", "which is '5000 km'", Cmip6, file => file.Set(":nominal_resolution", "2500 km")),
            Warning("COO009", "'lon' has 180 values", C3S, file =>
                file.Cells("lon", Edges(0, 2, 180))
                    .With(each => each["lwepr"].Storage = each["lwepr"].Storage with { Chunks = [1, 180, 180] })
            ),
            Error("COO010", "must be 31 characters", C3S, file => file.Dimension("str31", 9)),
            Warning("COO011", "should be named 'lat_bnds'", C3S, file =>
                file.Rename("lat_bnds", "lat_bounds").Set("lat:bounds", "lat_bounds")
            ),
            Warning(
                "COO012",
                "starts at 0.15, not at 0.1",
                () => C3S().InSoil(0, 0.1, 0.1, 0.3),
                file => file.Put("depth_bnds", 2..3, 0.15)
            ),
        ];

    private static Fixture[] Times() =>
        [
            Error("TIM001", "cannot be read as dates", Cmip6, file => file.Set("time:units", "days")),
            Error("TIM001", "readers take in different ways", Cmip6, file =>
                file.Set("time:units", "months since 2000-01-01").Cells("time", 0, 1, 2, 3)
            ),
            Error(
                "TIM001",
                "those of its bounds",
                () => Cmip6().Set("time_bnds:units", "days since 2000-1-1 00:00:00"),
                file => file.Set("time_bnds:units", "days since 1900-01-01")
            ),
            Error(
                "TIM001",
                "'360' is spelt '360_day'",
                () => Cmip6().Set("time:calendar", "360_day").Cells("time", 0, 30, 60, 90),
                file => file.Set("time:calendar", "360")
            ),
            // 1 January 2000 is day 730119 of the proleptic calendar, and day 730121 of the mixed one.
            Warning(
                "TIM001",
                "calendar reform",
                () =>
                    Cmip6()
                        .Describe("time", "units=days since 0001-01-01", "calendar=proleptic_gregorian")
                        .Cells("time", 730119, 730150, 730179, 730210),
                file => file.Set("time:calendar", "gregorian").Cells("time", 730121, 730152, 730181, 730212)
            ),
            Error("TIM002", "gap of 1 step at index 2", Cmip6, file =>
                file.Put("time", 2..3, 105).Values("time_bnds", 0, 31, 31, 59, 90, 120).InName("200003", "200004")
            ),
            Error("TIM002", "repeats 2000-01-16 12:00 at index 1", Cmip6, file => file.Put("time", 1..2, 15.5)),
            Error("TIM002", "usually 1 day apart", Cmip6, file =>
                file.Cells("time", 0, 1, 2, 3).InName("200003", "200001")
            ),
            Error(
                "TIM003",
                "[2000-01-01, 2000-02-02] at index 0 are not a whole period of the frequency 'mon' in the 360_day",
                Cmip6,
                file => file.Set("time:calendar", "360_day")
            ),
            Error("TIM003", "[1999-12-16 12:00, 2000-01-16 12:00]", Cmip6, file =>
                file.Cells("time", -15.5, 15.5, 45, 74.5).Values("time", 0, 31, 59)
            ),
            Error("TIM004", "lies outside its bounds", Cmip6, file =>
                file.Values("time_bnds", 31, 59, 59, 90, 90, 120)
            ),
            Warning("TIM004", "is on the end of", Cmip6, file =>
                file.Values("time", 31, 59, 90).InName("200001-200003", "200002-200004")
            ),
            Error("TIM004", "not the midpoint", C3S, file => file.Values("time", 24, 48).Values("leadtime", 24, 48)),
            Warning("TIM006", "frequency '6hr'", () => C3S().Drafted(), file => file.SixHourly()),
            Error("TIM005", "'reftime' + 'leadtime' is 36", C3S, file => file.Cells("leadtime", 24, 48, 72)),
            Error("TIM005", "but 'reftime' is 2023-03-02T00:00:00Z", C3S, file =>
                file.Values("reftime", 24).Cells("time", 24, 48, 72)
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

    private static Fixture[] Values() =>
        [
            Error(
                "DAT001",
                "cannot be read",
                () =>
                    Cmip6()
                        .Put("tas", 5..6, 281.125)
                        .With(file => file["tas"].Storage = new([1, 6, 12], Fletcher32: true)),
                file => file.Then(path => Overwrite(path, 281.125f, 282))
            ),
            Error(
                "DAT002",
                "2 values that are NaN or infinite, the first at 2000-02-15",
                () => Cmip6().Put("tas", 80..82, 1e20),
                file =>
                    file.Put("tas", 80..81, double.NaN)
                        .Put("tas", 81..82, 281.125)
                        .Then(path => Overwrite(path, 281.125f, float.PositiveInfinity))
            ),
            Error("DAT003", "holds -1e+30", Obs25, file => file.Put("tas", 3..9, -1e30)),
            Error("DAT003", "holds -9999", Cmip6, file => file.Put("tas", 200..201, -9999)),
            Warning("DAT003", "no point is missing", C3S, file =>
                file.Set("lwepr:_FillValue", 1e20f).Set("lwepr:missing_value", 1e20f)
            ),
            Warning("DAT004", "degrees Celsius declared as kelvin", Cmip6, file =>
                file.Map("tas", kelvin => kelvin - 273.15)
            ),
            Warning("DAT004", "1000000 times smaller", Cmip6, file => file.Map("tas", kelvin => kelvin * 1e6)),
            Warning("DAT005", "sign looks reversed", Flux, file => file.Map("hfls", flux => -flux)),
            Warning("DAT006", "wholly missing at 2000-02-15", Cmip6, file =>
                file.Put("tas", StepLength..(2 * StepLength), 1e20)
            ),
            Warning("DAT007", "is 280 everywhere at 2000-03-16", Cmip6, file =>
                file.Put("tas", (2 * StepLength).., 280)
            ),
            Warning(
                "DAT008",
                "outside the range",
                () => Cmip6().Set("tas:valid_max", 350f),
                file => file.Set("tas:valid_max", 280f)
            ),
        ];

    private static void Overwrite(string path, float old, float now)
    {
        byte[] bytes = File.ReadAllBytes(path);
        BitConverter.GetBytes(now).CopyTo(bytes, bytes.AsSpan().IndexOf(BitConverter.GetBytes(old)));
        File.WriteAllBytes(path, bytes);
    }
}
