using MipKit.NetCdf;

namespace MipKit.Tests.Checking;

/// <summary>Files of CMIP7 and CORDEX-CMIP6 without a fault, spelt out from the specifications.</summary>
internal static class NewerSpecimens
{
    /// <summary>January to March 2000 of monthly <c>tas</c>, on cells of 30 degrees.</summary>
    public static Specimen Cmip7() =>
        Sound
            .Monthly("tas_tavg-h2m-hxy-u_mon_glb_g100_Model-1_amip_r1i1p1f1_200001-200003.nc")
            .With(file => file.IndexesFirst = true)
            .Describe(
                "",
                "Conventions=CF-1.12",
                "activity_id=CMIP",
                "area_label=u",
                "branded_variable=tas_tavg-h2m-hxy-u",
                "branding_suffix=tavg-h2m-hxy-u",
                "data_specs_version=MIP-DS7.1.0.0",
                "drs_specs=MIP-DRS7",
                "experiment_id=amip",
                "external_variables=areacella",
                "forcing_index=f1",
                "grid_label=g100",
                "horizontal_label=hxy",
                "initialization_index=i1",
                "institution_id=LAB",
                "license_id=CC-BY-4.0",
                "mip_era=CMIP7",
                "nominal_resolution=5000 km",
                "physics_index=p1",
                "product=model-output",
                "realization_index=r1",
                "realm=atmos",
                "region=glb",
                "source_id=Model-1",
                "temporal_label=tavg",
                $"tracking_id=hdl:21.14107/{Guid.NewGuid()}",
                "variable_id=tas",
                "variant_label=r1i1p1f1",
                "vertical_label=h2m"
            );

    /// <summary>The same months on the regular grid of the made-up domain that <c>Tables</c> has.</summary>
    public static Specimen Cordex() =>
        Sound
            .Monthly("tas_TOY-50i_ERA5_evaluation_r1i1p1f1_LAB_Model-1_v1-r1_mon_200001-200003.nc")
            .With(file => file.IndexesFirst = true)
            .Cells("lat", 40, 40.5, 41, 41.5, 42, 42.5, 43)
            .Cells("lon", [.. Enumerable.Range(0, 13).Select(edge => (edge / 2.0) - 3)])
            .Set("time:units", "days since 1950-01-01")
            .Cells("time", 18250, 18281, 18309, 18340)
            .Chunked("tas", 3, 6, 12)
            .Describe(
                "",
                "Conventions=CF-1.11",
                "activity_id=DD",
                "contact=data@example.org",
                "domain=Toyland",
                "domain_id=TOY-50i",
                "driving_experiment=reanalysis simulation of the recent past",
                "driving_experiment_id=evaluation",
                "driving_institution_id=ECMWF",
                "driving_source_id=ERA5",
                "driving_variant_label=r1i1p1f1",
                "external_variables=areacella",
                "grid=half a degree",
                "institution_id=LAB",
                "license=https://cordex.org/data-access/cordex-cmip6-data/cordex-cmip6-terms-of-use",
                "mip_era=CMIP6",
                "product=model-output",
                "project_id=CORDEX-CMIP6",
                "source=Model 1",
                "source_id=Model-1",
                "source_type=ARCM",
                $"tracking_id=hdl:21.14103/{Guid.NewGuid()}",
                "variable_id=tas",
                "version_realization=v1-r1"
            );

    /// <summary>The same on the domain's rotated grid. Its pole is the true one, so the positions are the axes'.</summary>
    public static Specimen Rotated() =>
        Cordex()
            .InName("TOY-50i", "TOY-50")
            .Set(":domain_id", "TOY-50")
            .Unbound("lat")
            .Unbound("lon")
            .Rename("lat", "rlat")
            .Rename("lon", "rlon")
            .Describe("rlat", "standard_name=grid_latitude", "units=degrees")
            .Describe("rlon", "standard_name=grid_longitude", "units=degrees")
            .Add(
                "lat",
                NcType.Double,
                "rlat rlon",
                cell => 40.25 + (cell / 12 / 2.0),
                "standard_name=latitude",
                "units=degrees_north",
                "bounds=vertices_lat"
            )
            .Add(
                "lon",
                NcType.Double,
                "rlat rlon",
                cell => (cell % 12 / 2.0) - 2.75,
                "standard_name=longitude",
                "units=degrees_east",
                "bounds=vertices_lon"
            )
            .Dimension("vertices", 4)
            .Add("vertices_lat", NcType.Double, "rlat rlon vertices", at => 40 + (((at / 48) + (at % 4 / 2)) / 2.0))
            .Add("vertices_lon", NcType.Double, "rlat rlon vertices", at =>
                (((at / 4 % 12) + ((at + 1) % 4 / 2)) / 2.0) - 3
            )
            .Add("crs", NcType.Int, "", _ => 0, "grid_mapping_name=rotated_latitude_longitude")
            .Set("crs:grid_north_pole_latitude", 90.0)
            .Set("crs:grid_north_pole_longitude", -180.0)
            .Set("crs:earth_radius", 6371229.0)
            .Describe("tas", "grid_mapping=crs", "coordinates=height lat lon");

    public static Specimen Chunked(this Specimen file, string variable, params long[] chunk) =>
        file.With(each => each[variable].Storage = new(chunk, DeflateLevel: 1, Shuffle: true));
}
