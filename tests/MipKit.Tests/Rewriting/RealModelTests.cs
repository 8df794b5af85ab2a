namespace MipKit.Tests.Rewriting;

/// <summary>Published model files as input: the values and positions must come out as they went in.</summary>
[Trait("Speed", "Medium")]
public sealed class RealModelTests : RewriteTest
{
    private const string Zonal = """{"grid_label": "gnz", "nominal_resolution": "100 km"}""";

    [SkippableTheory]
    [InlineData(
        "CMIP6",
        "pbo_Omon_BCC-ESM1_",
        "{}",
        "same(out['latitude'][:], raw['latitude'][:]); same(out['longitude'][:], raw['longitude'][:].astype('f8') % 360)"
    )]
    [InlineData(
        "CMIP5",
        "zos_Omon_bcc-csm1-1_",
        "{}",
        "same(out['lat'][:], raw['lat'][:]); assert out['lat_vertices'].shape == (232, 360, 4)"
    )]
    [InlineData(
        "CMIP6",
        "tas_Amon_ICON-ESM-LR_",
        "{}",
        "same(out['vertices_latitude'][:], raw['latitude_bnds'][:]); assert out.nominal_resolution == raw.nominal_resolution"
    )]
    [InlineData(
        "CMIP6",
        "o3_AERmon_MPI-ESM1-2-LR_",
        "{}",
        "for name in 'lev ap b ap_bnds b_bnds ps'.split(): same(out[name][:], raw[name][:])"
    )]
    [InlineData(
        "CMIP6",
        "tnhusscpbl_CFmon_",
        "{}",
        "for name in 'lev a b a_bnds b_bnds p0 ps'.split(): same(out[name][:], raw[name][:])"
    )]
    [InlineData(
        "CMIP6",
        "msftmz_Omon_MPI-ESM1-2-HR_",
        Zonal,
        "assert list(netCDF4.chartostring(out['sector'][:])) == [label.strip() for label in netCDF4.chartostring(raw['sector'][:])]"
    )]
    [InlineData(
        "CMIP6",
        "mrsofc_fx_MPI-ESM1-2-LR_",
        "{}",
        "assert 'time' not in out.dimensions and sys.argv[2].endswith('_r1i1p1f1_gn.nc')"
    )]
    [InlineData(
        "CMIP5",
        "areacella_fx_GFDL-CM3_",
        "{}",
        "assert sys.argv[2].endswith('/fx/atmos/areacella/r0i0p0/areacella_fx_Toy-1_amip_r0i0p0.nc')"
    )]
    [InlineData(
        "CMIP5",
        "tas_Amon_CanESM2_",
        "{}",
        "assert sys.argv[2].endswith('/tas_Amon_Toy-1_amip_r1i2p3_200612-200711.nc')"
    )]
    public void A_published_file_keeps_its_values(string standard, string start, string attributes, string assertions)
    {
        string raw = Real(start);
        string[] name = start.Split('_');

        string path = Written(
            Rewrite(
                standard,
                $$"""{"table": "{{name[1]}}", "variable": "{{name[0]}}"}""",
                raw,
                attributes,
                Official(standard)
            ),
            Official(standard)
        );

        Compare(
            raw,
            path,
            $"""
            same(out['{name[0]}'][:], raw['{name[0]}'][:])
            if 'time' in raw.dimensions: assert dates(out, out['time_bnds'][:]) == dates(raw, raw['time_bnds'][:])
            {assertions}
            """
        );
    }

    // Its name says 1800 to 2799, but its bounds cover 1800 alone.
    [SkippableFact]
    public void A_climatology_keeps_its_values_and_its_bounds()
    {
        string raw = Real("tas_Aclim_IPSL-CM5A-LR_");
        Scratch.Write(
            "own/CMIP5_Aclim",
            """
            table_id: Table Aclim
            modeling_realm: atmos
            frequency: monClim

            axis_entry: time2
            standard_name: time
            units: days since ?
            axis: T
            out_name: time
            must_have_bounds: yes
            climatology: yes

            variable_entry: tas
            standard_name: air_temperature
            long_name: Air Temperature
            units: K
            cell_methods: time: mean within years time: mean over years
            dimensions: longitude latitude time2
            type: real
            """
        );
        string[] tables = ["--tables", Scratch["own"], .. Official("CMIP5")];

        string path = Written(
            Rewrite("CMIP5", """{"table": "Aclim", "variable": "tas"}""", raw, flags: tables),
            tables
        );

        Assert.EndsWith("/tas_Aclim_Toy-1_amip_r1i2p3_180001-180012-clim.nc", path);
        Compare(
            raw,
            path,
            """
            same(out['tas'][:], raw['tas'][:][:, np.argsort(raw['lat'][:])][:, :, np.argsort(raw['lon'][:] % 360)])
            assert dates(out, out['climatology_bnds'][:]) == dates(raw, raw['climatology_bnds'][:])
            """
        );
    }

    private static string Real(string start) =>
        Directory
            .GetFiles(Needs.Shared("real"), start + "*.nc", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .First();
}
