namespace MipKit.Tests.Providing;

/// <summary>From station tables to files, through the command.</summary>
public sealed class StationFileTests : IDisposable
{
    private const string Entry =
        """{"table": "Aday", "variable": "tas", "from": "temp", "inputs": ["*.csv"], "units": "degC" """;
    private readonly Provider provider = new();

    public StationFileTests()
    {
        provider.Recipe["grid_label"] = "site";
        provider.Scratch.Write(
            "a.csv",
            "station,lat,lon,date,temp\nNorth Ridge,60.5,-10,2024-02-28,1.5\nB2,-30,150,2024-02-28,20\nnorth ridge,60.5,-10,2024-02-29,\nB2,-30,150,2024-02-29,21\nC,0,0,2024-02-29,NA\n"
        );
        provider.Scratch.Write("b.csv", "Temp;Date;Station;Lat;Lon\n-2,5;2024-03-01;North Ridge;60,5;-10\n");
    }

    [Fact]
    public void Each_site_gets_a_file_that_passes_the_check()
    {
        Written[] files = provider.Write(Entry + "}");

        Assert.Equal(
            [
                "tas_day_Test-Net-1-0_RSS_site-B2_20240228-20240229.nc",
                "tas_day_Test-Net-1-0_RSS_site-North-Ridge_20240228-20240301.nc",
            ],
            files.Select(file => file.Name)
        );
        files[0].Holds(293.15, 294.15);
        files[1].Holds(274.65, double.NaN, 270.65);
        Assert.Equal(
            ["2024-02-28", "2024-02-29", "2024-02-29", "2024-03-01", "2024-03-01", "2024-03-02"],
            files[1].Edges
        );
        Assert.Equal([-30, 150, 60.5, 350], files.SelectMany(file => file.Latitudes.Concat(file.Longitudes)));
        Assert.Equal(["B2", "North-Ridge"], files.Select(file => file["site_id"]));
        provider.Scratch.MipKit("check", "out", "--data").Exits(0);
    }

    [Fact]
    public void A_site_is_one_however_it_is_spelt_and_its_id_is_plain()
    {
        const string Keys = """ "inputs": "sites.tsv", "units": "K" """,
            Rows =
                "site\tlat\tlon\tdate\tv\nZÜRICH.\t47\t8\t2024-01-01\t270\nZürich\t47\t8\t2024-01-02\t271\nZu\u0308rich\t47\t8\t2024-01-03\t272\nZürich\t47\t8\t2024-01-04\t273\n";
        provider.Scratch.Write("sites.tsv", Rows);
        Written file = provider.Run("Aday.tas", Keys).File;
        file.Holds(270, 271, 272, 273);
        Assert.Equal("Zurich", file["site_id"]);

        provider.Scratch.Write("sites.tsv", Rows + "Омск\t55\t73\t2024-01-01\t250\n");

        provider.Run("Aday.tas", Keys).IsRefused("line 6", "\"sites\": {\"Омск\": {\"site_id\"");
        Assert.Equal(
            "Omsk",
            provider.Run("Aday.tas", Keys + """, "station": {"sites": {"Омск": {"site_id": "Omsk"}}}""").File["site_id"]
        );
    }

    [Fact]
    public void The_recipe_chooses_places_and_names_sites()
    {
        Written file = Assert.Single(
            provider.Write(
                Entry
                    + """, "station": {"sites": {"b2": {"latitude": -31, "longitude": 151, "site_id": "AU-Two", "site_location": "Hill {site}"}}}}"""
            )
        );

        Assert.Equal(
            ("site-AU-Two", "Hill AU-Two", -31),
            (file["grid_label"], file["site_location"], file.Latitudes[0])
        );
    }

    [Fact]
    public void Where_names_have_no_place_for_a_site_an_attribute_must_carry_it()
    {
        (provider.Recipe["standard"], provider.Recipe["grid_label"], provider.Recipe["nominal_resolution"]) = (
            "obs4MIPs-2.5",
            "gn",
            "0.5 km"
        );
        provider.Refuses(Entry + "}", "\"variant_label\": \"RSS-{site}\"");

        provider.Recipe["variant_label"] = "RSS-{site}";
        Assert.Equal(["RSS-B2", "RSS-North-Ridge"], provider.Write(Entry + "}").Select(file => file["variant_label"]));
    }

    [Fact]
    public void A_rerun_notices_a_change_of_recipe_that_alters_only_values()
    {
        provider.Rewrite(Entry + "}").Exits(0);
        Assert.Contains("2 files unchanged", provider.Rewrite(Entry + "}").Exits(0).Error);
        Assert.Contains(
            "was not made from this recipe",
            provider.Rewrite(Entry + """, "missing_values": [21]}""").Exits(1).Error
        );
    }

    [Theory]
    [InlineData("mm", 8 / 86400.0)]
    [InlineData("mm/hour", 4 / 3600.0)]
    [InlineData("mm/day", 4 / 86400.0)]
    public void Amounts_are_summed_and_rates_averaged(string units, double flux)
    {
        provider.Scratch.Write("rain.tsv", "time\tv\n2024-01-01 00:00Z\t2\n2024-01-01 12:00Z\t6\n");

        provider
            .Run(
                "Aday.pr",
                $$"""
                "inputs": "rain.tsv", "units": "{{units}}", "accumulation": "per_step", "time_stamps": "start",
                "site": {"latitude": 0, "longitude": 0}, "station": {"average": true, "least_coverage": 1}
                """
            )
            .File.Holds(flux);
    }

    [Theory]
    [InlineData("Lat (°N),Lon (°W),v", "40,105.25", 40, 254.75)]
    [InlineData("Lat,Lon,v\n,degrees_north,degrees_west,K", "40,105.25", 40, 254.75)]
    [InlineData("Latitude (deg S),Longitude (deg E),v", "33.5,151", -33.5, 151)]
    [InlineData("Latitude [degS],Longitude (positive west),v", "33.5,10", -33.5, 350)]
    [InlineData("Lat (degrees),Lon (W negative),v", "33.5,10", 33.5, 10)]
    [InlineData("Lat (N/S),Lon (E/W),v", "33.5,10", 33.5, 10)]
    [InlineData("Lat,Lon (°W),v", "40,-105.25", 40, 254.75)]
    public void A_position_is_counted_as_its_heading_says(string heading, string position, double north, double east)
    {
        provider.Scratch.Write("t.tsv", $"Date,{heading}\n2024-01-01,{position},270\n2024-01-02,{position},271\n");

        Written file = provider.Run("Aday.tas", """ "inputs": "t.tsv", "units": "K" """).File;

        Assert.Equal([north, east], [.. file.Latitudes, .. file.Longitudes]);
    }

    [Theory]
    [InlineData("Amon", "2024-01,1\n2024-02,2\n2024-03,3", "202401-202403")]
    [InlineData("Aday", "2024-01-01,1\n2024-01-02,2", "20240101-20240102")]
    [InlineData("Aday", "2024-01-05,1", "20240105-20240105")]
    public void A_period_that_is_given_by_name_is_not_moved(string table, string rows, string range)
    {
        const string Keys = """ "inputs": "t.tsv", "units": "degC", "site": {"latitude": 1, "longitude": 2} """;
        provider.Scratch.Write("t.tsv", $"Date,v\n{rows}\n");

        provider.Run($"{table}.tas", Keys + """, "time_stamps": "end" """).IsRefused("own period", "Remove");
        provider.Recipe["time_stamps"] = "end";
        Assert.EndsWith($"_{range}.nc", provider.Run($"{table}.tas", Keys).File.Name);
    }

    [Fact]
    public void Days_that_end_on_their_dates_are_moved_where_the_recipe_says_so()
    {
        const string Keys =
            """ "inputs": "t.tsv", "units": "degC", "site": {"latitude": 1, "longitude": 2}, "time_stamps": "end" """;
        provider.Scratch.Write("t.tsv", "Date,v\n2024-01-02,1\n2024-01-03,2\n");

        provider.Run("Aday.tas", Keys).IsRefused("is of 2024-01-01", "\"station\": {\"end\"");
        Assert.EndsWith(
            "_20240101-20240102.nc",
            provider.Run("Aday.tas", Keys + """, "station": {"end": "Date"}""").File.Name
        );
    }

    // The gauge gathers 0.6 mm an hour until 20:00, and then 1.2: 16.8 mm in all.
    [Theory]
    [InlineData("end", 0)]
    [InlineData("start", 1)]
    public void A_logger_that_slows_down_loses_and_gains_nothing(string stamps, int back)
    {
        IEnumerable<(int End, int Length, string Amount)> rows =
        [
            .. Enumerable.Range(1, 120).Select(row => (row * 10, 10, "0.1")),
            .. Enumerable.Range(1, 8).Select(row => (1200 + (row * 30), 30, "0.6")),
        ];
        IEnumerable<string> lines = rows.Select(row =>
            $"{new DateTime(2024, 1, 1).AddMinutes(row.End - (back * row.Length)):s}Z,{row.Amount}\n"
        );
        provider.Scratch.Write("t.tsv", "Time,v\n" + string.Concat(lines));

        provider
            .Run(
                "Aday.pr",
                $$"""
                "inputs": "t.tsv", "units": "mm", "accumulation": "per_step", "time_stamps": "{{stamps}}",
                "site": {"latitude": 0, "longitude": 0}, "station": {"average": true, "least_coverage": 0.75}
                """
            )
            .Warns("30 minutes apart")
            .Holds(16.8 / 86400);
    }

    [Theory]
    [InlineData(""" "station": {"least_coverage": 0.5}""", "least_coverage")]
    [InlineData(""" "station": {"utc_offset": 1}""", "utc_offset")]
    [InlineData(""" "station": {"date_order": "dmy"}""", "date_order")]
    [InlineData(""" "site": {"latitude": 1, "longitude": 2}""", "site")]
    [InlineData(""" "time_units": "days since 2000-01-01" """, "time_units")]
    [InlineData(""" "time_from": {"file_name": "YYYY"}""", "time_from")]
    public void A_key_that_cannot_apply_is_named(string keys, string key)
    {
        Outcome outcome = provider.Run("Aday.tas", """ "from": "temp", "inputs": "*.csv", "units": "degC", """ + keys);

        Assert.Matches($"\"{key}\"( of \"station\")? cannot apply", outcome.Errors + outcome.Warnings);
    }

    [Theory]
    [InlineData("raw.hdf", "\u000E\u0003\u0013\u0001", "h4tonccf_nc4")]
    [InlineData("raw.xlsx", "PK\u0003\u0004", "CSV")]
    [Trait("Speed", "Slow")]
    public void Other_formats_are_refused_with_the_way_to_convert_them(string name, string start, string remedy)
    {
        provider.Scratch.Write(name, start + new string('\0', 100));

        provider.Refuses($$"""{"table": "Aday", "variable": "tas", "inputs": ["{{name}}"]}""", name, remedy);
        Assert.Contains(remedy, provider.Scratch.MipKit("init", name, "--standard", "obs4MIPs-2.6").Exits(1).Error);
    }

    public void Dispose() => provider.Dispose();
}
