using MipKit.NetCdf;
using static MipKit.Tests.Checking.Fixture;
using static MipKit.Tests.Checking.Sound;

namespace MipKit.Tests.Checking;

/// <summary>Faults in a field: its attributes, its coordinates, its times and its values.</summary>
internal static class FieldFixtures
{
    public static Fixture[] Variables() =>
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

    public static Fixture[] Coordinates() =>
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

    public static Fixture[] Times() =>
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

    public static Fixture[] Values() =>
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
