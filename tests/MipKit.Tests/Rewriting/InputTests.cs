using MipKit.NetCdf;

namespace MipKit.Tests.Rewriting;

/// <summary>Raw files in the forms that providers have, made by netCDF4-python where our own writer cannot.</summary>
public sealed class InputTests : RewriteTest
{
    private const string Stated = """{"experiment": "AMIP", "institution": "Example", "source": "Toy (2020): toy"}""";

    private const string Preamble = """
        import netCDF4, numpy as np
        def create(path, times, units='days since 2000-01-01', form='NETCDF4'):
            file = netCDF4.Dataset(path, 'w', format=form)
            for name, unit, values in [('time', units, times), ('lat', 'degrees north', [-45, 45]), ('lon', 'degree_E', [90, 270])]:
                file.createDimension(name, None if name == 'time' else 2)
                file.createVariable(name, 'f8', (name,))[:] = values
                file[name].units = unit
            return file
        def field(parent, kind, values, **storage):
            variable = parent.createVariable('field', kind, ('time', 'lat', 'lon'), **storage)
            variable[:len(values)] = np.reshape(values, (-1, 2, 2))
            variable.units = 'K'
            return variable

        """;

    [SkippableTheory]
    [InlineData("field(create('raw.nc', [0.5]).createGroup('a').createGroup('b'), 'u8', [[200, 210, 220, 230]])")]
    [InlineData("field(create('raw.nc', [0.5], form='NETCDF3_64BIT_DATA'), 'i8', [[200, 210, 220, 230]])")]
    [InlineData(
        "field(create('raw.nc', [0.5], form='NETCDF3_CLASSIC'), 'i1', [[-56, -46, -36, -26]])._Unsigned = 'true'"
    )]
    [InlineData("field(create('raw.nc', [0.5]), '>f4', [[200, 210, 220, 230]], endian='big')")]
    public void Any_format_type_and_group_is_read(string code)
    {
        Scratch.Python(Preamble + code);

        Assert.Equal([200, 210, 220, 230], Numbers(Daily("raw.nc"), "tas"));
    }

    [SkippableFact]
    public void Many_files_of_every_storage_and_their_own_time_units_are_joined_in_time_order()
    {
        Scratch.Python(
            Preamble
                + """
                for day in range(30):
                    storage = [{}, {'zlib': True}, {'fletcher32': True, 'chunksizes': (1, 1, 1)}, {'zlib': True, 'least_significant_digit': 3}][day % 4]
                    form = 'NETCDF3_CLASSIC' if day % 8 == 0 else 'NETCDF4'
                    with create(f'{day * 7 % 30:02}.nc', [12], f'hours since 2000-01-{day + 1}', form) as file:
                        field(file, 'f4', [] if day == 5 else [250 + day + np.arange(4) / 4], **storage)
                """
        );

        string path = Daily("*.nc");

        Assert.Equal(
            Raw.Ramp(250, 0.25, 120).Select((value, index) => index / 4 == 5 ? 1e20f : value),
            Numbers(path, "tas")
        );
        Assert.Equal(Raw.Ramp(0.5, 1, 30), Numbers(path, "time"));
    }

    [Theory]
    [InlineData(
        new[] { 0.0, 90, 180, 270, 360 },
        new[] { 0.0, 90, 180, 270 },
        new[] { -45.0, 45, 45, 135, 135, 225, 225, 315 }
    )]
    [InlineData(new[] { 170.0, -180, -170 }, new[] { 170.0, 180, 190 }, new[] { 165.0, 175, 175, 185, 185, 195 })]
    [InlineData(new[] { 10.0, 0, -10 }, new[] { 0.0, 10, 350 }, new[] { -5.0, 5, 5, 15, 345, 355 })]
    public void Longitudes_rise_from_zero_and_take_their_values_along(
        double[] given,
        double[] expected,
        double[] bounds
    )
    {
        double At(double longitude) => 250 + ((longitude + 360) % 360 / 10);
        Scratch.Write(
            "raw.nc",
            new Raw()
                .Axis("time", "days since 2000-01-01", [0.5])
                .Axis("lat", "degrees_north", [0, 10])
                .Axis("lon", "degrees_east", given)
                .Field("K", at => At(given[at[2]]))
        );

        string path = Daily("raw.nc");

        Assert.Equal(expected, Numbers(path, "lon"));
        Assert.Equal(bounds, Numbers(path, "lon_bnds"));
        Assert.Equal(expected.Concat(expected).Select(At), Numbers(path, "tas"));
    }

    [Fact]
    public void Gaps_and_repeats_are_refused_by_date_until_the_recipe_pads_and_drops()
    {
        string raw = Scratch.Write(
            "raw.nc",
            new Raw()
                .Axis("time", "YYYYMMDD", [20000227, 20000228, 20000228, 20000301])
                .Grid(90)
                .Field("K", at => 250 + at[0])
        );

        string refusal = Rewrite("CMIP6", Entry(""), raw, Stated).Exits(1).Error;
        string path = Daily(raw, """, "gaps": "pad", "duplicates": "drop" """);

        Assert.All(["2000-02-28", "2000-02-29", "\"gaps\": \"pad\"", "\"duplicates\": \"drop\""], part =>
            Assert.Contains(part, refusal)
        );
        Assert.Equal([250, 251, 1e20f, 253], Numbers(path, "tas").Distinct());
        Assert.EndsWith("_20000227-20000301.nc", path);
    }

    [Fact]
    public void A_period_is_selected_and_split_by_years()
    {
        string raw = Scratch.Write(
            "raw.nc",
            new Raw()
                .Axis("time", "months since 1990-01-01", Raw.Ramp(0.5, 1, 120))
                .Grid(90)
                .Field("K", at => 200 + at[0])
        );

        string[] paths = Rewrite(
                "CMIP6",
                """{"table": "Amon", "variable": "tas", "from": "field", "period": ["1991-07", "1995"], "split_years": 2}""",
                raw,
                Stated
            )
            .Exits(0)
            .Lines;

        Assert.Equal(
            ["199107-199212.nc", "199301-199412.nc", "199501-199512.nc"],
            paths.Select(path => path.Split('_')[^1])
        );
        Assert.Equal(Raw.Ramp(218, 1, 54), paths.SelectMany(path => Numbers(path, "tas").Distinct()));
        Scratch.MipKit("check", Scratch["out"]).Exits(0);
    }

    [Fact]
    public void Geopotential_on_levels_in_hPa_becomes_height_on_the_tables_levels()
    {
        double[] levels = [1, 5, 10, 20, 30, 50, 70, 100, 150, 200, 250, 300, 400, 500, 600, 700, 800, 850, 925, 1000];
        string raw = Scratch.Write(
            "raw.nc",
            new Raw()
                .Axis("time", "days since 2000-01-01", [15])
                .Axis("level", "millibars", levels)
                .Grid(90)
                .Field("m**2 s**-2", at => 9.80665 * (2000 - levels[at[1]]))
        );

        string path = Written(
            Rewrite("CMIP6", """{"table": "Amon", "variable": "zg", "from": "field"}""", raw, Stated)
        );

        double[] expected = [.. levels.Reverse().Where(level => level != 800)];
        Assert.Equal(expected.Select(level => level * 100), Numbers(path, "plev"));
        Assert.Equal(expected.Select(level => 2000 - level), Numbers(path, "zg").Distinct());
    }

    [Fact]
    public void A_dry_run_writes_nothing_and_a_file_is_replaced_only_when_asked()
    {
        string Input(double value) =>
            Scratch.Write(
                "raw.nc",
                new Raw().Axis("time", "days since 2000-01-01", [0.5]).Grid(90).Field("degC", _ => value)
            );

        Ran plan = Rewrite("CMIP6", Entry(""), Input(1), Stated, "--dry-run").Exits(0);
        Assert.Empty(Scratch.Files("out"));
        string path = Daily("raw.nc");
        Assert.Equal([path, "  tas(time = 1, lat = 2, lon = 4)"], plan.Lines[..2]);

        Assert.Contains("--overwrite", Rewrite("CMIP6", Entry(""), Input(2), Stated).Exits(1).Error);
        Assert.Equal(274.15f, Numbers(path, "tas")[0]);
        Rewrite("CMIP6", Entry(""), "raw.nc", Stated, "--overwrite").Exits(0);
        Assert.Equal(275.15f, Numbers(path, "tas")[0]);
    }

    [SkippableFact]
    public void Storage_options_are_applied_and_bit_rounding_is_netCDFs()
    {
        string raw = Scratch.Write(
            "raw.nc",
            new Raw()
                .Axis("time", "days since 2000-01-01", [0.5, 1.5])
                .Grid(10)
                .Field("K", at => 250 + Math.Sqrt((at[1] * 36) + at[2]))
        );

        string path = Written(
            Rewrite(
                "CMIP6",
                Entry(""),
                raw,
                Stated,
                "--deflate-level",
                "5",
                "--chunk-shape",
                "1,7,20",
                "--significant-bits",
                "9"
            )
        );

        NcStorage storage = HeaderOf(path).Variable("tas")!.Storage;
        Assert.Equal([5, 1, 7, 20], [storage.DeflateLevel, .. storage.Chunks!]);
        Compare(
            raw,
            path,
            """
            with netCDF4.Dataset('peer.nc', 'w') as peer:
                peer.createDimension('n', raw['field'].size)
                peer.createVariable('v', 'f4', ('n',), significant_digits=9, quantize_mode='BitRound')[:] = raw['field'][:].astype('f4').ravel()
            same(out['tas'][:].ravel(), netCDF4.Dataset('peer.nc')['v'][:])
            assert out['tas'].quantization() == (9, 'BitRound') and 'BitRound' in out.history
            """
        );
    }

    private static string Entry(string more) => $$"""{"table": "day", "variable": "tas", "from": "field"{{more}}}""";

    private string Daily(string input, string more = "") => Written(Rewrite("CMIP6", Entry(more), input, Stated));
}
