using MipKit.NetCdf;

namespace MipKit.Tests.Rewriting;

public sealed class GridKindTests : RewriteTest
{
    private const string Temperature = """{"table": "Amon", "variable": "tas", "from": "field"}""";

    [Fact]
    public void A_rotated_pole_gives_true_positions_and_keeps_its_mapping()
    {
        Raw raw = Monthly()
            .Axis("rlat", "degrees", [-23.21, 0, 21.67], new() { { "standard_name", "grid_latitude" } })
            .Axis("rlon", "degrees", [-28.21, 0, 17.99], new() { { "standard_name", "grid_longitude" } });
        NcAttributes pole = new()
        {
            { "grid_mapping_name", "rotated_latitude_longitude" },
            { "grid_north_pole_latitude", NcType.Double, 39.25 },
            { "grid_north_pole_longitude", NcType.Double, -162 },
        };
        raw.Dataset.Add("pole", NcType.Int, [], pole, [0]);

        string path = Written(
            Rewrite(
                "obs4MIPs-2.5",
                Temperature,
                Scratch.Write("raw.nc", raw.Field("K", at => 280 + at[1], new() { { "grid_mapping", "pole" } })),
                Unregistered
            )
        );

        // The centre and two corners of CORDEX's EUR-44 domain, as its definition gives them.
        (double[] north, double[] east) = (Numbers(path, "latitude"), Numbers(path, "longitude"));
        Assert.Equal(
            [22.20, 350.02, 50.75, 18, 66.65, 64.40],
            new[] { north[0], east[0], north[4], east[4], north[8], east[8] },
            (a, b) => Math.Abs(a - b) < 0.02
        );
        NcHeader header = HeaderOf(path);
        Assert.Equal("tas(time, rlat, rlon)", header.Variable("tas")!.ToString());
        Assert.Equal(
            39.25,
            header
                .Variable(header.Variable("tas")!.Attributes.Text("grid_mapping"))!
                .Attributes.Number("grid_north_pole_latitude")
        );
    }

    [Fact]
    public void Vertices_are_estimated_from_the_centres_across_the_date_line()
    {
        Raw raw = Monthly().Axis("y", null, [0, 1, 2]).Axis("x", null, [0, 1, 2]);
        NcDimension[] cells = [raw.Dataset.Dimension("y", 3), raw.Dataset.Dimension("x", 3)];
        raw.Dataset.Add(
            "nav_lat",
            NcType.Double,
            cells,
            new() { { "units", "degrees_north" } },
            [-1, -1, -1, 0, 0, 0, 1, 1, 1]
        );
        raw.Dataset.Add(
            "nav_lon",
            NcType.Double,
            cells,
            new() { { "units", "degrees_east" } },
            [179, 180, -179, 179, 180, -179, 179, 180, -179]
        );

        string path = Written(
            Rewrite("obs4MIPs-2.5", Temperature, Scratch.Write("raw.nc", raw.Field("K", _ => 280)), Unregistered)
        );

        Assert.Equal([-0.5, -0.5, 0.5, 0.5], Numbers(path, "vertices_latitude")[16..20], (a, b) =>
            Math.Abs(a - b) < 1e-3
        );
        Assert.Equal([179.5, 180.5, 180.5, 179.5], Numbers(path, "vertices_longitude")[16..20], (a, b) =>
            Math.Abs(a - b) < 1e-3
        );
        Assert.Equal("100 km", HeaderOf(path).Attributes.Text("nominal_resolution"));
    }

    [Fact]
    public void Numbered_hybrid_levels_from_the_top_are_turned_with_their_terms_and_interfaces()
    {
        const string hybrid = "atmosphere_hybrid_sigma_pressure_coordinate";
        Raw raw = Monthly()
            .Axis(
                "lev",
                "level",
                [200, 900],
                new() { { "standard_name", hybrid }, { "formula_terms", "a: hyam b: hybm p0: P0 ps: PS" } }
            )
            .Grid(90);
        MemoryDataset data = raw.Field("%", at => 10 + at[1]);
        NcDimension[] field = [.. data.Header.Variable("field")!.Dimensions],
            interfaces = [data.Dimension("ilev", 3)];
        data.Add(
            "ilev",
            NcType.Double,
            interfaces,
            new() { { "standard_name", hybrid }, { "formula_terms", "a: hyai b: hybi p0: P0 ps: PS" } },
            [0, 500, 1000]
        );
        data.Add("hyam", NcType.Double, [field[1]], [], [0.125, 0.0625]);
        data.Add("hybm", NcType.Double, [field[1]], [], [0.125, 0.75]);
        data.Add("hyai", NcType.Double, interfaces, [], [0, 0.25, 0]);
        data.Add("hybi", NcType.Double, interfaces, [], [0, 0.25, 1]);
        data.Add("P0", NcType.Double, [], new() { { "units", "Pa" } }, [100_000]);
        data.Add(
            "PS",
            NcType.Float,
            [field[0], field[2], field[3]],
            new() { { "units", "hPa" } },
            Raw.Ramp(1000, 1, 8)
        );

        string path = Written(
            Rewrite(
                "CMIP6",
                """{"table": "Amon", "variable": "cl", "from": "field"}""",
                Scratch.Write("raw.nc", data),
                flags: Small("CMIP6")
            ),
            Small("CMIP6")
        );

        Assert.Equal([0.8125, 0.25], Numbers(path, "lev"));
        Assert.Equal([1, 0.5, 0.5, 0], Numbers(path, "lev_bnds"));
        Assert.Equal([0.75, 0.125], Numbers(path, "b"));
        Assert.Equal([1, 0.25, 0.25, 0], Numbers(path, "b_bnds"));
        Assert.Equal(Raw.Ramp(100_000, 100, 8), Numbers(path, "ps"));
        Assert.Equal([11, 10], Numbers(path, "cl").Distinct());
    }

    [Fact]
    public void Sites_that_move_are_refused()
    {
        MemoryDataset raw = new Raw()
            .Axis("time", "minutes since 2000-01-01", [30, 60])
            .Axis("site", null, [1, 2])
            .Field("K", _ => 280, new() { { "coordinates", "lat lon" } });
        raw.Add("lat", NcType.Double, raw.Header.Dimensions, new() { { "units", "degrees_north" } }, [1, 2, 3, 4]);
        raw.Add("lon", NcType.Double, raw.Header.Dimensions, new() { { "units", "degrees_east" } }, [5, 6, 7, 8]);

        Ran ran = Rewrite(
                "CMIP6",
                """{"table": "CFsubhr", "variable": "tas", "from": "field"}""",
                Scratch.Write("raw.nc", raw),
                flags: Small("CMIP6")
            )
            .Exits(1);

        Assert.Contains("stay the same in time", ran.Error);
    }

    [Fact]
    public void A_diurnal_climatology_gets_its_bounds_from_the_years()
    {
        string raw = Scratch.Write(
            "raw.nc",
            new Raw()
                .Axis("time", "hours since 2000-02-01", Raw.Ramp(0.5, 1, 24), new() { { "calendar", "noleap" } })
                .Grid(90)
                .Field("W m-2", at => 200 + at[0])
        );

        string path = Written(
            Rewrite(
                "CMIP6",
                """{"table": "E1hrClimMon", "variable": "rlut", "from": "field", "climatology": [2000, 2000]}""",
                raw,
                flags: Small("CMIP6")
            ),
            Small("CMIP6")
        );

        Assert.EndsWith("_200002010000-200003010000-clim.nc", path);
        Assert.Equal(
            [0, 27 + (1 / 24.0), 23 / 24.0, 28],
            [.. Numbers(path, "climatology_bnds")[..2], .. Numbers(path, "climatology_bnds")[^2..]],
            (a, b) => Math.Abs(a - b) < 1e-9
        );
    }

    private static string Unregistered =>
        """{"source": "Toy 1 (2020): test", "source_type": "reanalysis", "region": "global", "source_version_number": "1", "institution": "Example"}""";

    private static Raw Monthly() => new Raw().Axis("time", "days since 2000-01-01", [15]);
}
