using System.Security.Cryptography;
using MipKit.Checking;
using MipKit.NetCdf;

namespace MipKit.Tests.Checking;

/// <summary>
/// Files without a fault, spelt out from the specifications. They follow the made-up vocabulary and tables in
/// <c>Tables</c>.
/// </summary>
internal static class Sound
{
    public const string Tree = "CMIP6/CMIP/LAB/Model-1/historical/r1i1p1f1/Amon/tas/gn/v20240101";
    public const int StepLength = 6 * 12;

    public static string Tables { get; } = Path.Combine(Needs.Root, "tests", "MipKit.Tests", "Checking", "Tables");

    /// <summary>January to March 2000 of monthly <c>tas</c>, on cells of 30 degrees.</summary>
    public static Specimen Cmip6() =>
        Monthly("tas_Amon_Model-1_historical_r1i1p1f1_gn_200001-200003.nc")
            .Describe(
                "",
                "Conventions=CF-1.7 CMIP-6.2",
                "activity_id=CMIP",
                "branch_method=standard",
                "data_specs_version=01.00.33",
                "experiment=the past",
                "experiment_id=historical",
                "external_variables=areacella",
                "further_info_url=https://furtherinfo.es-doc.org/CMIP6.LAB.Model-1.historical.none.r1i1p1f1",
                "grid=30 degrees",
                "grid_label=gn",
                "institution_id=LAB",
                "license=Data of LAB is free under CC-BY-4.0 (see the terms).",
                "mip_era=CMIP6",
                "nominal_resolution=5000 km",
                "parent_activity_id=CMIP",
                "parent_experiment_id=piControl",
                "parent_mip_era=CMIP6",
                "parent_source_id=Model-1",
                "parent_time_units=days since 1000-1-1 (noleap)",
                "parent_variant_label=r1i1p1f1",
                "product=model-output",
                "realm=atmos",
                "source=Model 1 (2020)",
                "source_id=Model-1",
                "source_type=AOGCM",
                "sub_experiment=none",
                "sub_experiment_id=none",
                "table_id=Amon",
                $"tracking_id=hdl:21.14100/{Guid.NewGuid()}",
                "variable_id=tas",
                "variant_label=r1i1p1f1"
            )
            .Set(":branch_time_in_child", 0.0)
            .Set(":branch_time_in_parent", 3650.0)
            .Set(":realization_index", 1)
            .Set(":initialization_index", 1)
            .Set(":physics_index", 1)
            .Set(":forcing_index", 1);

    /// <summary>April to June, which follow <see cref="Cmip6"/>.</summary>
    public static Specimen Sequel() =>
        Cmip6().Cells("time", 90, 120, 151, 181).InName("200001-200003", "200004-200006");

    public static Specimen Flux() =>
        Cmip6()
            .As("hfls")
            .Describe(
                "hfls",
                "standard_name=surface_upward_latent_heat_flux",
                "long_name=Latent Heat",
                "units=W m-2",
                "positive=up"
            )
            .Map("hfls", kelvin => kelvin - 200);

    public static Specimen OnPressures() =>
        Layered("ta", "plev", [85000, 50000, 25000], "standard_name=air_pressure", "units=Pa", "positive=down");

    public static Specimen OnHeights() =>
        Layered("taz", "height", [10e3, 30e3, 50e3], "standard_name=height", "units=m", "positive=up");

    public static Specimen OnModelLevels() =>
        Layered(
                "tal",
                "lev",
                [0.9, 0.5, 0.1],
                "standard_name=atmosphere_sigma_coordinate",
                "units=1",
                "positive=down",
                "formula_terms=sigma: lev ps: ps ptop: ptop"
            )
            .Add("ps", NcType.Float, "time lat lon", _ => 1e5, "units=Pa")
            .Add("ptop", NcType.Double, "", _ => 100, "units=Pa");

    /// <summary>Surface temperature of another table. The caller sets the times.</summary>
    public static Specimen OfTable(string table, string frequency, string range) =>
        Cmip6()
            .As("ts")
            .Describe("ts", "standard_name=surface_temperature", "long_name=Surface Temperature")
            .Describe("", "table_id=" + table, "frequency=" + frequency)
            .InName("Amon", table)
            .InName("200001-200003", range);

    public static Specimen Obs21() =>
        Obs(
            "BE",
            "Conventions=CF-1.7 ODS-2.1",
            "data_specs_version=2.1.0",
            "further_info_url=https://furtherinfo.es-doc.org/obs4MIPs.LAB.SAT.SAT-1-0.tas"
        );

    public static Specimen Obs25() =>
        Obs(
            "LAB",
            "Conventions=CF-1.11 ODS-2.5",
            "data_specs_version=2.5",
            "CMIP6_consistency_time=Y",
            "CMIP6_consistency_variable=Y",
            "exploratory_product=N",
            "obs4MIPs_GH_Commit_ID=https://example.org/code",
            "originData_URL=https://example.org/data"
        );

    public static Specimen Obs26() =>
        Obs(
            "LAB",
            "Conventions=CF-1.12 ODS-2.6.1",
            "data_specs_version=ODS-2.6.1",
            "dataset_contributor=The laboratory's data team",
            "has_aux_unc=FALSE",
            "references=none",
            "processing_code_location=https://example.org/code",
            "source_data_url=https://example.org/data"
        );

    public static Specimen Cmip5() =>
        Monthly("tas_Amon_Model-1_historical_r1i1p1_200001-200003.nc")
            .Set("tas:cell_methods", "time: mean")
            .Describe(
                "",
                "Conventions=CF-1.4",
                "contact=data@example.org",
                "experiment=historical",
                "experiment_id=historical",
                "forcing=GHG",
                "institute_id=LAB",
                "model_id=Model 1",
                "modeling_realm=atmos",
                "parent_experiment_id=piControl",
                "parent_experiment_rip=r1i1p1",
                "product=output",
                "project_id=CMIP5",
                "source=Model 1 (2010)",
                "table_id=Table Amon (17 July 2013)",
                $"tracking_id={Guid.NewGuid()}"
            )
            .Set(":branch_time", 0.0)
            .Set(":realization", 1)
            .Set(":initialization_method", 1)
            .Set(":physics_version", 1);

    /// <summary>Two days of a released C3S forecast, with its checksum file.</summary>
    public static Specimen C3S() =>
        Gridded(new("ecmf_System-v20200101_forecast_S2023030100_atmos_day_surface_lwepr_r01i00p00.nc"), 1)
            .Add("leadtime", NcType.Double, "leadtime", _ => 0, "standard_name=forecast_period", "units=hours")
            .Cells("leadtime", 0, 24, 48)
            .Add(
                "time",
                NcType.Double,
                "leadtime",
                _ => 0,
                "standard_name=time",
                "units=hours since 2023-03-01T00:00:00Z",
                "calendar=gregorian"
            )
            .Cells("time", 0, 24, 48)
            .Add(
                "reftime",
                NcType.Double,
                "",
                _ => 0,
                "standard_name=forecast_reference_time",
                "units=hours since 2023-03-01T00:00:00Z",
                "calendar=gregorian"
            )
            .Dimension("str31", 31)
            .Add("realization", NcType.Char, "str31", _ => 0, "standard_name=realization")
            .Add("hcrs", NcType.Char, "", _ => 0, "grid_mapping_name=latitude_longitude")
            .Add(
                "lwepr",
                NcType.Float,
                "leadtime lat lon",
                index => index % 49 * 1e-3,
                "standard_name=lwe_thickness_of_precipitation_amount",
                "units=m",
                "cell_methods=leadtime: sum",
                "long_name=Liquid Water Equivalent Thickness of Total Precipitation Amount",
                "grid_mapping=hcrs",
                "coordinates=reftime realization time leadtime lat lon"
            )
            .With(file =>
                (file["realization"].Text, file["lwepr"].Storage) = (
                    "r01i00p00",
                    new([1, 180, 360], 6, Shuffle: true, Fletcher32: true)
                )
            )
            .Describe(
                "",
                "Conventions=CF-1.11 C3S-0.3",
                "source=System-v20200101: atmos: a model",
                "institute_id=ecmf",
                "project=C3S Seasonal Forecast",
                "creation_date=2023-03-02T00:00:00Z",
                "forecast_reference_time=2023-03-01T00:00:00Z",
                "forecast_type=forecast",
                "modeling_realm=atmos",
                "frequency=day",
                "level_type=surface"
            )
            .Then(path =>
                File.WriteAllText(
                    Path.ChangeExtension(path, ".sha256"),
                    $"{Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)))}  {Path.GetFileName(path)}\n"
                )
            );

    /// <summary>Every finding on these files together, their values included.</summary>
    public static List<Finding> Findings(params Specimen[] files)
    {
        using Scratch here = new();
        Array.ForEach(files, file => file.WriteTo(here));
        return
        [
            .. Checker
                .Check([here["in"]], new() { Tables = [Tables], Data = true })
                .Files.SelectMany(file => file.Findings),
        ];
    }

    /// <summary>The errors and warnings.</summary>
    public static List<Finding> Breaches(params Specimen[] files) =>
        Findings(files).FindAll(finding => finding.Severity != Severity.Skipped);

    /// <summary>Another variable in place of <c>tas</c>, without a height.</summary>
    public static Specimen As(this Specimen file, string variable) =>
        file.Remove("height")
            .Set("tas:coordinates", null)
            .Rename("tas", variable)
            .Set(":variable_id", variable)
            .InName("tas_", variable + "_");

    /// <summary>The same run under another experiment, with the attributes that follow from its id.</summary>
    public static Specimen Of(this Specimen file, string experiment, string description) =>
        file.InName("historical", experiment)
            .Describe(
                "",
                "experiment_id=" + experiment,
                "experiment=" + description,
                $"further_info_url=https://furtherinfo.es-doc.org/CMIP6.LAB.Model-1.{experiment}.none.r1i1p1f1"
            );

    public static double[] Edges(double first, double step, int cells) => Rewriting.Raw.Ramp(first, step, cells + 1);

    private static Specimen Gridded(Specimen file, int degrees) =>
        file.Add("lat", NcType.Double, "lat", _ => 0, "standard_name=latitude", "units=degrees_north", "axis=Y")
            .Cells("lat", Edges(-90, degrees, 180 / degrees))
            .Add("lon", NcType.Double, "lon", _ => 0, "standard_name=longitude", "units=degrees_east", "axis=X")
            .Cells("lon", Edges(0, degrees, 360 / degrees));

    // It is warmer by 5 K with each row northwards, so that a map shows which way is up.
    public static Specimen Monthly(string name) =>
        Gridded(new(name), 30)
            .Add(
                "time",
                NcType.Double,
                "time",
                _ => 0,
                "standard_name=time",
                "units=days since 2000-01-01",
                "calendar=noleap",
                "axis=T"
            )
            .Cells("time", 0, 31, 59, 90)
            .Add("height", NcType.Double, "", _ => 2, "standard_name=height", "units=m", "positive=up", "axis=Z")
            .Add(
                "tas",
                NcType.Float,
                "time lat lon",
                index => 270 + (index % StepLength / 12 * 5) + (index / StepLength % 10),
                "standard_name=air_temperature",
                "long_name=Near-Surface Air Temperature",
                "units=K",
                "cell_methods=area: time: mean",
                "cell_measures=area: areacella",
                "coordinates=height"
            )
            .Set("tas:_FillValue", 1e20f)
            .Set("tas:missing_value", 1e20f)
            .Describe("", "creation_date=2024-01-01T00:00:00Z", "frequency=mon", "institution=A laboratory");

    private static Specimen Layered(string variable, string axis, double[] levels, params string[] attributes) =>
        Cmip6()
            .As(variable)
            .Set(variable + ":long_name", "Air Temperature")
            .Levels(axis, levels, [.. attributes, "axis=Z"])
            .With(file => file[variable].Dimensions = $"time {axis} lat lon");

    private static Specimen Obs(string variant, params string[] attributes) =>
        Monthly($"tas_mon_SAT-1-0_{variant}_gn_200001-200003.nc")
            .Describe("", attributes)
            .Describe(
                "",
                "activity_id=obs4MIPs",
                "contact=data@example.org",
                "external_variables=areacella",
                "grid=30 degrees",
                "grid_label=gn",
                "institution_id=LAB",
                "license=CC BY 4.0",
                "nominal_resolution=5000 km",
                "product=observations",
                "realm=atmos",
                "region=global",
                "source=SAT 1.0 (2020): A satellite",
                "source_id=SAT-1-0",
                "source_label=SAT",
                "source_type=satellite_retrieval",
                "source_version_number=1.0",
                "table_id=obs4MIPs_Amon",
                $"tracking_id=hdl:21.14102/{Guid.NewGuid()}",
                "variable_id=tas",
                "variant_label=" + variant
            );
}
