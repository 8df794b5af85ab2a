using MipKit.NetCdf;
using MipKit.Tests.Checking;
using static MipKit.Tests.Rewriting.RawParts;

namespace MipKit.Tests.Rewriting;

/// <summary>
/// The parametric levels of CF's Appendix D. Levels and latitudes are given the wrong way round, so that
/// a term which is not turned with the field puts it at another height.
/// </summary>
public sealed class ModelLevelTests : SmallTablesTest
{
    private const string Hybrid = "atmosphere_hybrid_sigma_pressure_coordinate";

    /// <summary>The terms that an input may name.</summary>
    private static readonly Dictionary<string, Term> Terms = new()
    {
        ["A"] = new("k", "1", [0.125, 0.0625], [0.0625, 0.125]) { Edges = [0, 0.25, 0.03125] },
        ["B"] = new("k", "1", [0.125, 0.6875], [0.6875, 0.125]) { Edges = [0, 0.25, 0.96875] },
        ["C"] = new("k", "1", [0.25, 0.5], [0.5, 0.25]) { Edges = [0.125, 0.375, 0.625] },
        ["AP"] = new("k", "hPa", [125, 62.5], [6250, 12_500]) { Edges = [0, 250, 31.25], Scale = 100 },
        ["Z"] = new("k", "m", [-75, -25], [-25, -75]) { Edges = [-100, -50, 0] },
        ["PS"] = new("time lat lon", "hPa", [1000, 1001, 1002, 1003], [100_200, 100_300, 100_000, 100_100]),
        ["ETA"] = new("time lat lon", "cm", [25, 50, 75, 100], [0.75, 1, 0.25, 0.5]),
        ["MAP"] = new("lat lon", "m", [100, 200, 300, 400], [300, 400, 100, 200]),
        ["MAP2"] = new("lat lon", "m", [10, 20, 30, 40], [30, 40, 10, 20]),
        ["P"] = new("", "hPa", [1000], [100_000]),
        ["TOP"] = new("", "Pa", [500], [500]),
        ["H"] = new("", "m", [50], [50]),
        ["ONE"] = new("", "1", [1], [1]),
        ["HALF"] = new("", "1", [0.5], [0.5]),
    };

    [Theory]
    [InlineData("CMIP6", Hybrid, "1", 0, 1, "p0: P a: A b: B ps: PS")]
    [InlineData("CMIP6", Hybrid, "1", 0, 1, "ap: AP b: B ps: PS")]
    [InlineData("CMIP6", "atmosphere_sigma_coordinate", "1", 0, 1, "ptop: TOP sigma: k ps: PS")]
    [InlineData("CMIP6", "atmosphere_hybrid_height_coordinate", "m", 800, 0, "a: k b: B orog: MAP")]
    [InlineData("CMIP6", "ocean_sigma_coordinate", "1", -1, 0, "sigma: k eta: ETA depth: MAP")]
    [InlineData(
        "CMIP6",
        "ocean_sigma_z_coordinate",
        "1",
        -1,
        0,
        "sigma: k eta: ETA depth: MAP depth_c: H nsigma: ONE zlev: Z"
    )]
    [InlineData("CMIP5", "atmosphere_ln_pressure_coordinate", "1", 0, 4, "p0: P lev: k")]
    [InlineData(
        "CMIP5",
        "atmosphere_sleve_coordinate",
        "m",
        800,
        0,
        "a: A b1: B b2: C ztop: H zsurf1: MAP zsurf2: MAP2"
    )]
    [InlineData("CMIP5", "ocean_s_coordinate", "1", -1, 0, "s: k eta: ETA depth: MAP a: ONE b: HALF depth_c: H")]
    public void Every_term_is_converted_and_turned_with_the_field(
        string standard,
        string kind,
        string units,
        double firstEdge,
        double lastEdge,
        string formula
    )
    {
        double[] edges = Raw.Ramp(firstEdge, (lastEdge - firstEdge) / 2, 3);
        double[] levels = [(edges[0] + edges[1]) / 2, (edges[1] + edges[2]) / 2];
        bool isOcean = kind.StartsWith("ocean", StringComparison.Ordinal);
        (string table, string name, string fieldUnits) = isOcean ? ("Omon", "thetao", "degC") : ("Amon", "cl", "%");
        Dictionary<string, string> given = Pairs(formula);
        Specimen raw = Input(kind, units, levels, formula)
            .Bounded("k", CellsOf(edges))
            .Set("k_edges:formula_terms", string.Join(' ', given.Select(pair => $"{pair.Key}: {EdgesOf(pair.Value)}")))
            .Field("time k lat lon", fieldUnits, 10);

        string path = Write(standard, $"{table} {name}", raw);

        double offset = isOcean && standard == "CMIP5" ? 273.15 : 0;
        Holds(path, name, new[] { 16, 17, 14, 15, 12, 13, 10, 11 }.Select(value => value + offset));
        Holds(path, "lev", levels.Reverse());
        Holds(path, "lev_bnds", CellsOf(edges).Reverse());
        Assert.Equal(kind, Attribute(path, "lev:standard_name"));
        Dictionary<string, string> written = Pairs(Attribute(path, "lev:formula_terms")!);
        Dictionary<string, string> writtenEdges = Pairs(Attribute(path, "lev_bnds:formula_terms")!);
        Assert.Equal(given.Keys.Order(), written.Keys.Order());
        foreach ((string role, string source) in given)
        {
            if (source == "k")
            {
                Assert.Equal(("lev", "lev_bnds"), (written[role], writtenEdges[role]));
                continue;
            }

            Term term = Terms[source];
            Holds(path, written[role], term.Expected);
            if (term.Edges is not null)
            {
                Holds(path, writtenEdges[role], CellsOf(term.Edges).Reverse().Select(edge => edge * term.Scale));
            }
        }
    }

    [Fact]
    public void Levels_at_the_interfaces_have_no_bounds()
    {
        Specimen raw = Input(Hybrid, "1", [0.25, 0.75], "p0: P a: A b: B ps: PS")
            .Field("time k lat lon", "kg m-2 s-1", 0);

        string path = Write("CMIP6", "Amon mc", raw);

        Assert.Equal((null, null), (Shape(path, "lev_bnds"), Shape(path, "a_bnds")));
        Holds(path, "a", Terms["A"].Expected);
        Holds(path, "b", Terms["B"].Expected);
        Holds(path, "mc", 6, 7, 4, 5, 2, 3, 0, 1);
    }

    [Fact]
    public void Profiles_at_sites_have_a_surface_pressure_for_each_site()
    {
        Specimen raw = At("minutes since 2000-01-01", 30)
            .Dimension("site", 2)
            .Holding("lat", "site", [10, -20], "units=degrees_north")
            .Holding("lon", "site", [200, 15], "units=degrees_east")
            .Levels("k", [0.25, 0.75], "standard_name=atmosphere_sigma_coordinate", "units=1")
            .Set("k:formula_terms", "sigma: k ps: PS ptop: TOP")
            .Bounded("k", 0, 0.5, 0.5, 1)
            .Holding("PS", "time site", [1000, 900], "units=hPa")
            .Holding("TOP", "", [500], "units=Pa")
            .Field("time k site", "%", 10, "coordinates=lat lon");

        string path = Write("CMIP6", "CFsubhr cl", raw, attributes: NoMap);

        Assert.Equal(("cl(time, site, lev)", "ps(time, site)"), (Shape(path, "cl"), Shape(path, "ps")));
        Holds(path, "cl", 12, 10, 13, 11);
        Holds(path, "ps", 100_000, 90_000);
    }

    private static Specimen Input(string kind, string units, double[] levels, string formula)
    {
        Specimen raw = January()
            .Latitudes(45, -45)
            .Longitudes(90, 270)
            .Dimension("two", 2)
            .Levels("k", levels, "standard_name=" + kind, "units=" + units, "formula_terms=" + formula);
        foreach (string name in Pairs(formula).Values.Where(Terms.ContainsKey))
        {
            Term term = Terms[name];
            raw.Add(name, NcType.Double, term.Dimensions, index => term.Given[index], "units=" + term.Units);
            if (term.Edges is not null)
            {
                raw.Holding(EdgesOf(name), "k two", CellsOf(term.Edges), "units=" + term.Units);
            }
        }

        return raw;
    }

    private static string EdgesOf(string name) => name == "k" || Terms[name].Edges is not null ? name + "_edges" : name;

    private static double[] CellsOf(double[] edges) => [edges[0], edges[1], edges[1], edges[2]];

    private static Dictionary<string, string> Pairs(string formula) =>
        formula.Split(' ').Chunk(2).ToDictionary(pair => pair[0].TrimEnd(':'), pair => pair[1]);

    private sealed record Term(string Dimensions, string Units, double[] Given, double[] Expected)
    {
        public double[]? Edges { get; init; }

        /// <summary>Takes the edges to the table's units.</summary>
        public double Scale { get; init; } = 1;
    }
}
