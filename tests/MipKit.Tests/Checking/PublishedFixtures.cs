using MipKit.NetCdf;
using static MipKit.Tests.Checking.Fixture;
using static MipKit.Tests.Checking.Sound;

namespace MipKit.Tests.Checking;

/// <summary>The fixtures of the faults that are known from published files, which no specification names.</summary>
internal static class PublishedFixtures
{
    public static IEnumerable<Fixture> All() => [.. Values(), .. Coordinates(), .. BetweenFiles()];

    /// <summary>A field of the made-up table, whose values run from <paramref name="least"/> to about twice that.</summary>
    public static Specimen Field(string name, string standardName, string units, double least) =>
        Cmip6()
            .As(name)
            .Describe(name, "standard_name=" + standardName, "long_name=" + name, "units=" + units)
            .Map(name, kelvin => least * (1 + ((kelvin - 270) / 27)));

    public static Specimen Photosynthesis() =>
        Field("gpp", "gross_primary_productivity_of_biomass_expressed_as_carbon", "kg m-2 s-1", 4e-8);

    public static Specimen Trees() =>
        Field("treeFrac", "area_fraction", "%", 40)
            .Dimension("strlen", 5)
            .Add("type", NcType.Char, "strlen", _ => 0, "standard_name=area_type")
            .With(file => file["type"].Text = "trees")
            .Set("treeFrac:coordinates", "type");

    private static Specimen Salinity() => Field("sos", "sea_surface_salinity", "0.001", 18);

    private static Specimen SoilWater() => Field("mrso", "mass_content_of_water_in_soil", "kg m-2", 300);

    /// <summary>Gives the first quarter of every step one value.</summary>
    private static Specimen WithRegion(Specimen file, string name, double value)
    {
        Func<int, double> before = file[name].Value;
        file[name].Value = index => index % StepLength < StepLength / 4 ? value : before(index);
        return file;
    }

    private static Specimen WithCopy(Specimen file, string name, int copy, int original)
    {
        Func<int, double> before = file[name].Value;
        file[name].Value = index =>
            before(index / StepLength == copy ? index + ((original - copy) * StepLength) : index);
        return file;
    }

    /// <summary>Bands of 30 degrees cover (sin north - sin south) / 2 of a sphere of 5.1e14 m2.</summary>
    private static Specimen Areas()
    {
        double[] shares = [0.0670, 0.1830, 0.25, 0.25, 0.1830, 0.0670];
        return Cmip6()
            .As("areacella")
            .Unbound("time")
            .Remove("time")
            .Add(
                "areacella",
                NcType.Float,
                "lat lon",
                index => 5.1e14 * shares[index / 12] / 12,
                "standard_name=cell_area",
                "long_name=Cell Area",
                "units=m2",
                "cell_methods=area: sum"
            )
            .Set("areacella:_FillValue", 1e20f)
            .Set("areacella:missing_value", 1e20f)
            .Describe("", "table_id=fx", "frequency=fx")
            .Set(":external_variables", null)
            .InName("Amon", "fx")
            .InName("_200001-200003", "");
    }

    private static Specimen Hybrid() =>
        OnModelLevels()
            .Remove("ptop")
            .Cells("lev", 1, 0.7, 0.3, 0)
            .Describe(
                "lev",
                "standard_name=atmosphere_hybrid_sigma_pressure_coordinate",
                "formula_terms=ap: ap b: b ps: ps"
            )
            .Set("lev_bnds:formula_terms", "ap: ap_bnds b: b_bnds ps: ps")
            .Add("ap", NcType.Double, "lev", _ => 0, "units=Pa")
            .Values("ap", 5000, 15000, 10000)
            .Add("ap_bnds", NcType.Double, "lev bnds", _ => 0, "units=Pa")
            .Values("ap_bnds", 0, 10000, 10000, 20000, 20000, 0)
            .Add("b", NcType.Double, "lev", _ => 0)
            .Values("b", 0.8, 0.35, 0.05)
            .Add("b_bnds", NcType.Double, "lev bnds", _ => 0)
            .Values("b_bnds", 1, 0.6, 0.6, 0.1, 0.1, 0);

    /// <summary>Cells of 30 degrees with two-dimensional coordinates. Beyond 12 columns they go round again.</summary>
    private static Specimen Curvilinear(int columns)
    {
        double North(int cell) => -75 + (cell / columns * 30);
        double East(int cell) => 15 + (cell % columns % 12 * 30);
        return Cmip6()
            .Unbound("lat")
            .Unbound("lon")
            .Dimension("j", 6)
            .Dimension("i", columns)
            .Dimension("vertices", 4)
            .Add("lat", NcType.Double, "j i", North, "standard_name=latitude", "units=degrees_north", "bounds=lat_v")
            .Add("lon", NcType.Double, "j i", East, "standard_name=longitude", "units=degrees_east", "bounds=lon_v")
            .Add("lat_v", NcType.Double, "j i vertices", at => North(at / 4) + (at % 4 < 2 ? -15 : 15))
            .Add("lon_v", NcType.Double, "j i vertices", at => East(at / 4) + (at % 4 is 0 or 3 ? -15 : 15))
            .With(file => file["tas"].Dimensions = "time j i")
            .Set("tas:coordinates", "height lat lon");
    }

    private static Specimen Site() =>
        Obs26()
            .Unbound("lat")
            .Unbound("lon")
            .Dimension("lat", 1)
            .Dimension("lon", 1)
            .Values("lat", -33.5)
            .Values("lon", 293.5)
            .Set("tas:cell_measures", null)
            .Set(":external_variables", null)
            .Describe("", "site_id=XX-One", "site_location=The first site", "grid_label=site-XX-One")
            .Describe("", "grid=site", "nominal_resolution=site")
            .InName("_gn_", "_site-XX-One_");

    private static Fixture[] Values() =>
        [
            Warning("DAT004", "100 times larger", Trees, file => file.Map("treeFrac", percent => percent / 100)),
            Warning("DAT004", "between 0 and 5e-06. Their sign looks reversed", Photosynthesis, file =>
                file.Map("gpp", flux => -flux)
            ),
            Warning("DAT004", "1000 times smaller", Photosynthesis, file => file.Map("gpp", flux => flux * 1000)),
            Warning("DAT004", "1000 times larger", Photosynthesis, file => file.Map("gpp", flux => flux / 1000)),
            Warning(
                "DAT030",
                "25% of the values of 'sos' are exactly 0 at every step",
                () => WithRegion(Salinity(), "sos", 1e20),
                file => WithRegion(file, "sos", 0)
            ),
            Warning("DAT030", "'tas' are exactly 0 at every step, and the rest run from 275 to 297", Cmip6, file =>
                WithRegion(file, "tas", 0)
            ),
            Warning(
                "DAT030",
                "'mrso' are exactly 0",
                () => WithRegion(SoilWater(), "mrso", 0).Put("mrso", 30..31, 2),
                file => file.Put("mrso", 30..31, 400)
            ),
            Warning("DAT031", "at the 3 steps from 2000-01-16 12:00 (index 0)", Cmip6, file =>
                WithCopy(WithCopy(file, "tas", 1, 0), "tas", 2, 0)
            ),
            Warning("DAT031", "(index 0) and 2000-03-16 12:00 (index 2)", Cmip6, file => WithCopy(file, "tas", 2, 0)),
            Warning(
                "DAT031",
                "'sos' is identical",
                () => WithCopy(Salinity(), "sos", 2, 0),
                file => WithCopy(file, "sos", 1, 0)
            ),
            Warning("DAT032", "are 1/9.81 of those", Areas, file => file.Map("areacella", area => area / 9.81)),
            Warning("DAT032", "do not follow", Areas, file =>
                file.With(each => each["areacella"].Value = index => 7e12 + (index * 1e9))
            ),
        ];

    private static Fixture[] Coordinates() =>
        [
            Error("COO030", "'b' is 0.8 at index 0, outside its bounds [0, 0.1]", Hybrid, file =>
                file.Values("b_bnds", 0, 0.1, 0.1, 0.6, 0.6, 1)
            ),
            Error("COO030", "runs from 0.15 to 0.85 of that at the surface", Hybrid, file =>
                file.Values("b", 0.05, 0.35, 0.8)
                    .Values("b_bnds", 0, 0.1, 0.1, 0.6, 0.6, 1)
                    .Values("ap", 10000, 15000, 5000)
                    .Values("ap_bnds", 0, 20000, 20000, 10000, 10000, 0)
            ),
            Warning("COO030", "but its formula terms give 0.8", Hybrid, file =>
                file.Map("ap", pascals => pascals / 100).Map("ap_bnds", pascals => pascals / 100)
            ),
            Warning("COO031", "12, 13, repeat the columns 0, 1", () => Curvilinear(12), _ => Curvilinear(14)),
            Warning("COO031", "last column, 12 from 0", () => Curvilinear(12), _ => Curvilinear(13)),
            Warning("COO032", "XX-One is registered at -33.5 and -66.5", Site, file => file.Values("lon", 66.5)),
            Warning(
                "TIM030",
                "is 365, which means 2001-01-01",
                () => Cmip6().Set(":branch_time_in_child", 15.5),
                file => file.Set(":branch_time_in_child", 365.0)
            ),
            Error("VAR009", "'type' (trees) is absent", Trees, file => file.Remove("type")),
            Error(
                "VAR009",
                "'depth' (0.05 m) is absent",
                () =>
                    Field("mrsos", "mass_content_of_water_in_soil_layer", "kg m-2", 20)
                        .Add("depth", NcType.Double, "", _ => 0.05, "standard_name=depth", "units=m")
                        .Describe("depth", "positive=down", "axis=Z", "bounds=depth_bnds")
                        .Add("depth_bnds", NcType.Double, "bnds", index => index * 0.1)
                        .Set("mrsos:coordinates", "depth"),
                file => file.Remove("depth").Remove("depth_bnds").Set("mrsos:coordinates", null)
            ),
        ];

    private static Fixture[] BetweenFiles()
    {
        string next = Tree.Replace("v20240101", "v20240202", StringComparison.Ordinal);
        return
        [
            Error("SET003", "'lat = 6, lon = 10', but 'lat = 6, lon = 12'", Sequel, file =>
                file.Cells("lon", Edges(0, 36, 10))
            ) with
            {
                Earlier = Cmip6,
            },
            Error("SET003", "'lat' differs by about 3e-05. That is rounding", Sequel, file =>
                file.Map("lat", north => north + 3e-5).Map("lat_bnds", north => north + 3e-5)
            ) with
            {
                Earlier = Cmip6,
            },
            Warning("SET003", "'lon' differs by about 1e-09. That is rounding", Sequel, file =>
                file.Map("lon", east => east + 1e-9)
            ) with
            {
                Earlier = Cmip6,
            },
            Error("SET030", "'tas' has 6 x 10 cells, but the areacella", Cmip6, file =>
                file.Cells("lon", Edges(0, 36, 10))
            ) with
            {
                Earlier = Areas,
            },
            Warning("SET030", "'lon' differs by about 15 degrees", Cmip6, file =>
                file.Cells("lon", Edges(-15, 30, 12))
            ) with
            {
                Earlier = Areas,
            },
            Warning(
                "SET031",
                "v20240202, holds only 2000-04-01 to 2000-07-01, but v20240101 holds 2000-01-01 to 2000-04-01",
                () => Cmip6().Cells("time", 0, 31, 59, 90, 120).InName("200003", "200004").In(next),
                _ => Sequel().In(next)
            ) with
            {
                Earlier = () => Cmip6().In(Tree),
            },
        ];
    }
}
