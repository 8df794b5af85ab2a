using MipKit.NetCdf;

namespace MipKit.Tests.Providing;

/// <summary>From CF's time series, in each layout of its appendix H.2, to a file for each site.</summary>
public sealed class NetCdfStationTests : IDisposable
{
    private const double Gap = double.NaN;
    private const string Hourly = "hours since 2024-01-01";
    private readonly Provider provider = new();

    public NetCdfStationTests()
    {
        provider.Recipe["grid_label"] = "site";
        provider.Recipe["dataset_contributor"] = "RSS";
        provider.Recipe["site_location"] = "On a hill";
    }

    [Theory]
    [InlineData("time, station")]
    [InlineData("station, time")]
    [InlineData("incomplete")]
    [InlineData("incomplete, transposed")]
    [InlineData("contiguous")]
    [InlineData("indexed")]
    [InlineData("a file each")]
    public void Each_site_gets_a_file(string layout)
    {
        Write(layout);

        Outcome outcome = provider.Run("Aday.tas", """ "time_stamps": "start" """);

        Assert.Equal("", outcome.Errors);
        Written[] files = [.. outcome.Files.OrderBy(file => file.Name, StringComparer.Ordinal)];
        bool sharesTimes = layout.Contains("station", StringComparison.Ordinal);
        Assert.Equal(
            [
                $"tas_day_Test-Net-1-0_RSS_site-B2_2024010{(sharesTimes ? 1 : 2)}-20240103.nc",
                "tas_day_Test-Net-1-0_RSS_site-North-Ridge_20240101-20240103.nc",
            ],
            files.Select(file => file.Name)
        );
        files[0].Holds(sharesTimes ? [Gap, 293.15, 294.15] : [293.15, 294.15]);
        files[1].Holds(274.65, Gap, 270.65);
        Assert.Equal([-30, 150, 60.5, 350], files.SelectMany(file => file.Latitudes.Concat(file.Longitudes)));
        Assert.Empty(provider.Check());
    }

    [Fact]
    public void The_recipe_chooses_and_names_sites()
    {
        Write("indexed");

        Written file = provider.Run("Aday.tas", """ "station": {"sites": {"b2": {"site_id": "AU-Two"}}}""").File;

        Assert.Equal(("AU-Two", -30), (file["site_id"], file.Latitudes[0]));
        provider.Run("Aday.tas", """ "station": {"sites": ["B3"]}""").IsRefused("no site 'B3'", "B2");
    }

    [Fact]
    public void Files_are_joined_by_site_whatever_their_order_and_a_site_without_values_is_left_out()
    {
        Orthogonal("raw1.nc", ["A", "B", "C"], [1, 2, 3], [12], [100, 200, -999]);
        Orthogonal("raw2.nc", ["B", "A"], [2, 1], [36], [400, 300]);

        Outcome outcome = provider.Run("Aday.tas");

        Assert.Contains("no file at C", outcome.Warnings);
        Assert.Equal(2, outcome.Files.Length);
        outcome.Files.Single(file => file["site_id"] == "A").Holds(274.15, 276.15);
        outcome.Files.Single(file => file["site_id"] == "B").Holds(275.15, 277.15);

        Orthogonal("raw3.nc", ["A", "B"], [2, 1], [60], [1, 1]);
        provider.Run("Aday.tas").IsRefused("raw3.nc", "'A' is not where");
    }

    [Fact]
    public void Steps_are_moved_to_UTC_and_averaged_as_rows_are()
    {
        Orthogonal("raw.nc", ["A", "B"], [1, 2], [6, 18, 30, 42], [100, 0, 300, -999, 500, 200, 900, 400]);
        const string Keys =
            """ "time_stamps": "start", "station": {"utc_offset": 6, "average": true, "least_coverage": 1}""";

        Written[] files = provider.Run("Aday.tas", Keys).Files;

        files.Single(file => file["site_id"] == "A").Holds(275.15, 280.15);
        files.Single(file => file["site_id"] == "B").Holds(Gap, 276.15);
        Assert.Equal(["2024-01-01", "2024-01-02", "2024-01-02", "2024-01-03"], files[0].Edges);
    }

    [Fact]
    public void Longitudes_that_count_westward_are_believed_only_from_the_recipe()
    {
        MemoryDataset file = Sites(["A", "B"], [1, 2], [105, 106]);
        file.Header.Variable("lon")!.Attributes.Add("units", "degrees_west");
        NcDimension time = file.Dimension("time", 1);
        AddSeries(file, [time], [12], [time, file.Header.Dimension("station")!], [100, 200]);
        provider.Scratch.Write("raw.nc", file);
        double[] Longitudes(string units) =>
            [
                .. provider
                    .Run("Aday.tas", $$""" "axes": {"longitude": {"units": "{{units}}"} }""")
                    .Files.Select(each => each.Longitudes[0])
                    .Order(),
            ];

        provider.Run("Aday.tas").IsRefused("often a slip", "degrees_east");
        Assert.Equal([254, 255], Longitudes("degrees_west"));
        Assert.Equal([105, 106], Longitudes("degrees_east"));
    }

    [Fact]
    public void One_site_may_be_computed_on()
    {
        Orthogonal("raw.nc", ["A", "B"], [1, 2], [6, 18], [100, 0, 300, 400]);
        const string Keys = """ "time_stamps": "middle", "resample": true""";

        provider.Run("Aday.tas", Keys).IsRefused("\"sites\"");
        Written file = provider.Run("Aday.tas", Keys + """, "station": {"sites": ["B"]}""").File;
        file.Holds(275.15);
        Assert.Equal([2], file.Latitudes);
    }

    [Fact]
    public void One_site_may_still_be_selected_by_its_index()
    {
        Write("time, station");

        provider.Run("Aday.tas", """ "select": {"station": 1}""").File.Holds(Gap, 293.15, 294.15);
    }

    [Theory]
    [InlineData("contiguous", new double[] { 3, 3 }, "add up to 6")]
    [InlineData("contiguous", new double[] { 2, 2 }, "Element 4")]
    [InlineData("indexed", new double[] { 1, 2, 1, 2, 1 }, "count from 0")]
    public void A_ragged_array_that_does_not_add_up_is_refused(string layout, double[] numbers, string words)
    {
        Write(layout, numbers);

        provider.Run("Aday.tas").IsRefused(words);
    }

    [Fact]
    public void A_key_for_tables_is_not_ignored()
    {
        Write("indexed");
        provider.Run("Aday.tas", """ "station": {"missing": ["20"]}""").IsRefused("\"missing\"", "missing_values");
        Assert.Contains("\"decimal\"", provider.Run("Aday.tas", """ "station": {"decimal": ","}""").Warnings);

        provider.Recipe["grid_label"] = "gn";
        provider
            .Run(new RawGrid().With("v", "K", [280]), "Amon.tas", """ "station": {"utc_offset": 1}""")
            .IsRefused("\"utc_offset\"", "time_units");
    }

    [Fact]
    public void Init_drafts_the_sites_of_a_ragged_array()
    {
        Write("contiguous");
        const string Answers = Draft.Source + """, "time_stamps": "start", "region": "global" """;

        string draft = provider.Scratch.MipKit("init", "raw.nc", "--standard", "obs4MIPs-2.6").Exits(0).Output;
        provider.Scratch.Write(
            "recipe.json",
            Draft.Filled(System.Text.Json.Nodes.JsonNode.Parse(draft)!, Answers).ToJsonString()
        );

        Assert.Equal(2, provider.Scratch.MipKit("rewrite", "recipe.json", "--out", "out").Exits(0).Lines.Length);
    }

    public void Dispose() => provider.Dispose();

    private static MemoryDataset Sites(string[] names, double[] north, double[] east, bool isSingle = false)
    {
        MemoryDataset file = new("raw.nc");
        NcDimension[] sites = isSingle ? [] : [file.Dimension("station", names.Length)];
        file.Header.Attributes.Add("featureType", "timeSeries");
        file.AddText(
            "name",
            [.. sites, file.Dimension("letters", 12)],
            new() { { "cf_role", "timeseries_id" } },
            names
        );
        file.Add("lat", NcType.Double, sites, new() { { "units", "degrees_north" } }, north);
        file.Add("lon", NcType.Double, sites, new() { { "units", "degrees_east" } }, east);
        return file;
    }

    // Hundredths of a degree, as shorts.
    private static void AddSeries(
        MemoryDataset file,
        NcDimension[] ofTime,
        double[] hours,
        NcDimension[] ofValues,
        double[] values
    )
    {
        file.Add(
            "time",
            NcType.Double,
            ofTime,
            new() { { "units", Hourly }, { "missing_value", NcType.Double, -1 } },
            hours
        );
        NcAttributes attributes = new()
        {
            { "units", "degC" },
            { "standard_name", "air_temperature" },
            { "coordinates", "time lat lon name" },
            { "scale_factor", NcType.Double, 0.01 },
            { "_FillValue", NcType.Short, -999 },
        };
        file.Add("v", NcType.Short, ofValues, attributes, values);
    }

    private void Orthogonal(string name, string[] sites, double[] north, double[] hours, double[] values)
    {
        MemoryDataset file = Sites(sites, north, north);
        NcDimension time = file.Dimension("time", hours.Length);
        AddSeries(file, [time], hours, [time, file.Header.Dimension("station")!], values);
        provider.Scratch.Write(name, file);
    }

    private void Write(string layout, double[]? ragged = null)
    {
        if (layout == "a file each")
        {
            void Single(string site, double north, double east, double[] hours, double[] values)
            {
                MemoryDataset one = Sites([site], [north], [east], isSingle: true);
                NcDimension[] time = [one.Dimension("time", hours.Length)];
                AddSeries(one, time, hours, time, values);
                provider.Scratch.Write($"raw{north}.nc", one);
            }

            Single("North Ridge", 60.5, -10, [0, 24, 48], [150, -999, -250]);
            Single("B2", -30, 150, [24, 48], [2000, 2100]);
            return;
        }

        MemoryDataset file = Sites(["North Ridge", "B2"], [60.5, -30], [-10, 150]);
        NcDimension site = file.Header.Dimension("station")!;
        NcDimension obs = file.Dimension(
            layout.Contains("time", StringComparison.Ordinal) ? "time" : "obs",
            layout is "contiguous" or "indexed" ? 5 : 3
        );
        switch (layout)
        {
            case "time, station":
                AddSeries(file, [obs], [0, 24, 48], [obs, site], [150, -999, -999, 2000, -250, 2100]);
                break;
            case "station, time":
                AddSeries(file, [obs], [0, 24, 48], [site, obs], [150, -999, -250, -999, 2000, 2100]);
                break;
            case "incomplete":
                AddSeries(file, [site, obs], [0, 24, 48, 24, 48, -1], [site, obs], [150, -999, -250, 2000, 2100, -999]);
                break;
            case "incomplete, transposed":
                AddSeries(file, [obs, site], [0, 24, 24, 48, 48, -1], [obs, site], [150, 2000, -999, 2100, -250, -999]);
                break;
            case "contiguous":
                file.Add("row_size", NcType.Int, [site], new() { { "sample_dimension", "obs" } }, ragged ?? [3, 2]);
                AddSeries(file, [obs], [0, 24, 48, 24, 48], [obs], [150, -999, -250, 2000, 2100]);
                break;
            default:
                file.Add(
                    "index",
                    NcType.Int,
                    [obs],
                    new() { { "instance_dimension", "station" } },
                    ragged ?? [0, 1, 0, 1, 0]
                );
                AddSeries(file, [obs], [0, 48, 48, 24, 24], [obs], [150, 2100, -250, 2000, -999]);
                break;
        }

        provider.Scratch.Write("raw.nc", file);
    }
}
