namespace MipKit.Tests.Rewriting;

/// <summary>Real raw files, whose output is compared with a calculation in numpy and cftime.</summary>
[Trait("Speed", "Medium")]
public sealed class RealObservationTests : RewriteTest
{
    private const string WaterVapour = """{"table": "Amon", "variable": "prw", "time_bounds": "rebuild"}""";

    [SkippableFact]
    public void RSS_water_vapour_gets_the_sample_header_of_ODS_2_1()
    {
        string raw = Raw("rss_ssmi_prw_v06.6-demo.nc");
        const string stated =
            """{"contact": "RSS (support@remss.com)", "title": "PRW v6.6.0 prepared for obs4MIPs (ODS-v2.1.0)", "variant_info": "Best Estimate"}""";

        string path = Written(
            Rewrite(
                "obs4MIPs-2.1",
                WaterVapour,
                raw,
                stated,
                [.. Official("obs4MIPs-2.1"), "--dataset-version", "20171108"]
            ),
            Official("obs4MIPs-2.1")
        );

        Assert.Equal(
            Scratch[
                "out/obs4MIPs/RSS/REMSS-PRW-6-6-0/mon/prw/gn/v20171108/prw_mon_REMSS-PRW-6-6-0_BE_gn_198701-198812.nc"
            ],
            path
        );
        var attributes = HeaderOf(path).Attributes;
        Assert.All(
            new Dictionary<string, string>
            {
                ["Conventions"] = "CF-1.7 ODS-2.1",
                ["activity_id"] = "obs4MIPs",
                ["contact"] = "RSS (support@remss.com)",
                ["data_specs_version"] = "2.1.0",
                ["frequency"] = "mon",
                ["further_info_url"] = "https://furtherinfo.es-doc.org/obs4MIPs.RSS.REMSS-PRW.REMSS-PRW-6-6-0.prw",
                ["grid"] = "2.5x2.5 degree latitude x longitude",
                ["grid_label"] = "gn",
                ["institution"] = "Remote Sensing Systems, Santa Rosa, CA 95401, USA",
                ["institution_id"] = "RSS",
                ["nominal_resolution"] = "250 km",
                ["product"] = "observations",
                ["realm"] = "atmos",
                ["region"] = "global",
                ["source"] = "REMSS-PRW 6.6.0 (2017): Water Vapor Path",
                ["source_id"] = "REMSS-PRW-6-6-0",
                ["source_label"] = "REMSS-PRW",
                ["source_type"] = "satellite_blended",
                ["source_version_number"] = "6.6.0",
                ["table_id"] = "obs4MIPs_Amon",
                ["title"] = "PRW v6.6.0 prepared for obs4MIPs (ODS-v2.1.0)",
                ["variable_id"] = "prw",
                ["variant_info"] = "Best Estimate",
                ["variant_label"] = "BE",
            },
            expected => Assert.Equal(expected.Value, attributes.Text(expected.Key))
        );
        Assert.Matches(@"^Creation Date:\(.+\) MD5:[0-9a-f]{32}$", attributes.Text("table_info"));
        Assert.Matches("^hdl:21.14102/[0-9a-f-]{36}$", attributes.Text("tracking_id"));
        Assert.False(attributes.Has("cmor_version"));
        Compare(
            raw,
            path,
            """
            same(out['prw'][:], raw['prw'][:][:, np.argsort(raw['latitude'][:])][:, :, np.argsort(raw['longitude'][:] % 360)])
            starts = [f'{1987 + month // 12}-{month % 12 + 1:02}-01 00:00:00' for month in range(25)]
            assert dates(out, out['time_bnds'][:, 0]) == starts[:-1] and dates(out, out['time_bnds'][:, 1]) == starts[1:]
            same(out['time'][:], out['time_bnds'][:].mean(axis=1))
            """
        );
    }

    [SkippableFact]
    public void Under_ODS_2_5_it_lands_in_the_folder_of_its_resolution() =>
        Assert.Matches(
            @"/out/obs4MIPs/RSS/RSS-PRW-6-6-0/mon/prw/250km/v\d{8}/prw_mon_RSS-PRW-6-6-0_RSS_gn_198701-198812\.nc$",
            Written(
                Rewrite(
                    "obs4MIPs-2.5",
                    WaterVapour,
                    Raw("rss_ssmi_prw_v06.6-demo.nc"),
                    flags: Official("obs4MIPs-2.5")
                ),
                Official("obs4MIPs-2.5")
            )
        );

    [SkippableFact]
    public void Bounds_from_mid_month_to_mid_month_are_refused_with_the_line_that_rebuilds_them()
    {
        Ran ran = Rewrite(
                "obs4MIPs-2.5",
                """{"table": "Amon", "variable": "prw"}""",
                Raw("rss_ssmi_prw_v06.6-demo.nc"),
                flags: Official("obs4MIPs-2.5")
            )
            .Exits(1);

        Assert.Contains("\"time_bounds\": \"rebuild\"", ran.Error);
        Assert.Empty(Scratch.Files("out"));
    }

    [SkippableFact]
    public void Packed_OISST_gives_daily_tos()
    {
        string raw = Raw("reduced.nc");

        string path = Written(
            Rewrite(
                "obs4MIPs-2.6",
                """{"table": "Oday", "variable": "tos", "from": "sst"}""",
                raw,
                flags: Official("obs4MIPs-2.6")
            ),
            Official("obs4MIPs-2.6")
        );

        Compare(
            raw,
            path,
            """
            raw.set_auto_maskandscale(False)
            stored = raw['sst'][:, 0]
            same(out['tos'][:], np.where(stored == -999, np.nan, stored * np.float64(raw['sst'].scale_factor)).astype('f4'))
            assert out['tos'].units == 'degC' and out['tos'].dimensions == ('time', 'lat', 'lon')
            assert dates(out, out['time_bnds'][:]) == ['1981-12-31 00:00:00', '1982-01-01 00:00:00']
            """
        );
    }

    [SkippableFact]
    public void ERA5_gives_six_hourly_instants_from_a_table_of_the_providers_own()
    {
        string raw = Raw("data_stream-oper_stepType-instant.nc");
        Scratch.Write(
            "own/obs4MIPs_A6hrPt.json",
            """
            {"Header": {"table_id": "Table obs4MIPs_A6hrPt", "realm": "atmos"},
             "variable_entry": {"uas": {"frequency": "6hrPt", "standard_name": "eastward_wind", "long_name": "Eastward Wind", "units": "m s-1", "type": "real",
                                        "cell_methods": "area: mean time: point", "dimensions": "longitude latitude time1 height10m", "out_name": "uas"}}}
            """
        );
        string[] tables = ["--tables", Scratch["own"], .. Official("obs4MIPs-2.6")];

        string path = Written(
            Rewrite("obs4MIPs-2.6", """{"table": "A6hrPt", "variable": "uas", "from": "u10"}""", raw, flags: tables),
            tables
        );

        Compare(
            raw,
            path,
            """
            east = np.argsort(raw['longitude'][:] % 360)
            same(out['uas'][:], raw['u10'][:][:, ::-1][:, :, east])
            same(out['lat'][:], raw['latitude'][::-1])
            same(out['lon'][:], (raw['longitude'][:] % 360)[east])
            assert dates(out, out['time'][:]) == dates(raw, raw['valid_time'][:], 'valid_time')
            assert set(np.diff(out['time'][:])) == {0.25} and 'time_bnds' not in out.variables and out['height'][:] == 10
            """
        );
    }

    [SkippableFact]
    public void A_station_series_gives_hourly_site_precipitation()
    {
        string raw = Raw("sample_in-situ1.nc");
        const string site = """
            {"source_id": "ARMBE-atm-c1-1-8", "institution_id": "DOE-ARM", "variant_label": "DOE-ARM", "grid_label": "site", "product": "site-observations", "site_id": "US-ARM-SGP"}
            """;

        string path = Written(
            Rewrite(
                "obs4MIPs-2.6",
                """{"table": "A1hrPt", "variable": "pr", "from": "precip_rate_sfc"}""",
                raw,
                site,
                Official("obs4MIPs-2.6")
            ),
            Official("obs4MIPs-2.6")
        );

        Compare(
            raw,
            path,
            """
            same(out['pr'][:, 0, 0], (raw['precip_rate_sfc'][:].astype('f8') / 3600).astype('f4'))
            assert f"{out['pr'][:].max():.6g}" == '0.0134092' and out['pr'].units == 'kg m-2 s-1'
            assert dates(out, out['time'][:]) == dates(raw, raw['time'][:])
            """
        );
    }

    [SkippableFact]
    public void Sea_ice_on_an_equal_area_grid_of_25_km_has_the_nominal_resolution_50_km()
    {
        string raw = Raw("ice_conc_nh_ease2-250_cdr-v3p1_202002.nc");

        string path = Written(
            Rewrite(
                "obs4MIPs-2.6",
                """{"table": "SImon", "variable": "siconc", "from": "ice_conc"}""",
                raw,
                flags: Official("obs4MIPs-2.6")
            ),
            Official("obs4MIPs-2.6")
        );

        Assert.Equal("50 km", HeaderOf(path).Attributes.Text("nominal_resolution"));
        Compare(
            raw,
            path,
            """
            same(out['siconc'][:], raw['ice_conc'][:].astype('f4'))
            same(out['latitude'][:], raw['lat'][:])
            same(out['longitude'][:], raw['lon'][:].astype('f8') % 360)
            assert out[out['siconc'].grid_mapping].latitude_of_projection_origin == 90
            north, east = np.radians(out['vertices_latitude'][:]), np.radians(out['vertices_longitude'][:])
            corners = np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
            diagonals = 6371 * np.linalg.norm(corners[..., :2] - corners[..., 2:], axis=0).max(axis=-1)
            assert round(diagonals.mean()) == 37, diagonals.mean()
            """
        );
    }

    [SkippableFact]
    public void The_output_opens_in_ncdump_and_xarray_and_NCO_can_edit_it()
    {
        string path = Assert.Single(
            Scratch
                .MipKit("rewrite", Path.Combine(Needs.Root, "examples", "sst", "recipe.json"), "--out", Scratch["out"])
                .Exits(0)
                .Lines
        );

        string header = Scratch.Run(Needs.Peer("ncdump"), "-hs", path).Exits(0).Output;
        Scratch.Run(Needs.Peer("ncrcat"), path, path, Scratch["twice.nc"]).Exits(0);
        Scratch.Run(Needs.Peer("ncatted"), "-a", "comment,global,o,c,edited", path).Exits(0);
        Scratch.Run(Needs.Peer("ncrcat"), "--rec_apn", Scratch["twice.nc"], path).Exits(0);

        Assert.All(["_Format = \"netCDF-4 classic model\"", "tos:_Shuffle = \"true\"", "tos:_DeflateLevel = 1"], line =>
            Assert.Contains(line, header)
        );
        Scratch.Python(
            """
            import sys, numpy as np, xarray
            edited, raw = xarray.open_dataset(sys.argv[1]), xarray.open_dataset(sys.argv[2], decode_times=False)
            steps = raw['sst'].shape[0]
            assert edited['tos'].shape[0] == 3 * steps and np.isnan(edited['tos']).any()
            np.testing.assert_array_equal(edited['tos'][:steps], edited['tos'][2 * steps:])
            """,
            path,
            Path.Combine(Needs.Root, "examples", "sst", "raw_sst.nc")
        );
    }

    private static string Raw(string name) => Needs.Shared("real", "raw", name);
}
