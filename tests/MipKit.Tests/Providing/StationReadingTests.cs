using System.Text;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Inputs.Stations;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Tests.Providing;

/// <summary>From a table's bytes to the series that is planned, without writing files.</summary>
public sealed class StationReadingTests : IDisposable
{
    private const string Clean =
        "2024-01-12..2024-01-13 1.5; 2024-01-13..2024-01-14 -2.25; 2024-01-14..2024-01-15 1234.5";
    private const string Hours = "2024-01-13 16:00..2024-01-13 17:00 1.5; 2024-01-13 17:00..2024-01-13 18:00 2.5";
    private const string Local =
        """ "station": {"utc_offset": -5, "average": true, "least_coverage": 1}, "time_stamps": "start" """;
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("date,v\n2024-01-12,1.5\n2024-01-13,-2.25\n2024-01-14,1234.5\n")]
    [InlineData("date,v\r\n2024-01-12,1.5\r\n\r\n,\r\n2024-01-13,-2.25\r\n   \r\n2024-01-14,1234.5")]
    [InlineData("date,v\r2024-01-14,1234.5\r2024-01-12,1.5\r2024-01-13,-2.25\r")]
    [InlineData(
        "Rain, by the 5\" gauge,\n,\n# date, v: as measured\n DATE ,V ,\n,mm,\n2024-01-12, 1.5,\n# a gap, \"so to speak\n2024-01-13, -2.25,\n2024-01-14, 1234.5,\nTotal,1233.75,\n"
    )]
    [InlineData("# date,v\n2024-01-12,1.5\n2024-01-13,-2.25\ndate,v\n2024-01-14,1234.5\n")]
    [InlineData("sep=;\nDatum;V [mm]\n12.01.2024;1,5\n13.01.2024;\u22122,25\n14.01.2024;1.234,5\n")]
    [InlineData("date;v\n12/1/2024;1,5\n13/1/2024;-2,25\n14/1/2024;1\u00A0234,5\n")]
    [InlineData("v\tday\n1.5e0\t1/12/2024\n-2.25\t1/13/2024\n1234.5\t1/14/2024\n")]
    [InlineData(
        "\"when\",\"v\",\"note\"\n\"12 Jan 2024\",\"1.5\",\"two\nlines\"\n\"January 13, 2024\",\"-2.25\",\"a \"\"b\"\", c\"\n\"14-JAN-2024\",\"1,234.5\",\"\"\n"
    )]
    [InlineData("date,\"v\n(mm)\"\n20240112,1.5\n2024/01/13,-2.25\n20240114.0,1234.5\n")]
    [InlineData("v,day,month,year\n1.5,12,1,2024\n-2.25,13,Jan,2024.0\n1234.5,14,01,2024\n")]
    [InlineData("date;v\uFF08mm\uFF09\n20.240.112;1,5\n20.240.113;-2,25\n20.240.114;1234,5\n")]
    [InlineData(",v\n2024-01-12,1.5\n2024-01-13,-2.25\n2024-01-14,1234.5\n")]
    [InlineData("YEAR|DOY|v\n2024|12|1.5\n2024|13|-2.25\n2024|14|1234.5\n")]
    [InlineData("start,end,v\n2024-01-12,2024-01-13,1.5\n2024-01-13,2024-01-14,-2.25\n2024-01-14,2024-01-15,1234.5\n")]
    [InlineData("start,end,v\n2024-01-12,2024-01-12,1.5\n2024-01-13,2024-01-13,-2.25\n2024-01-14,2024-01-14,1234.5\n")]
    [InlineData(
        "start,end,v\n2024-01-12 00:00,2024-01-12 23:59,1.5\n2024-01-13 00:00,2024-01-13 23:59:59,-2.25\n2024-01-14 00:00,2024-01-14 24:00,1234.5\n"
    )]
    public void A_table_as_people_save_it_reads_as_the_clean_one(string text) => Assert.Equal(Clean, Read(text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("windows-1252", false)]
    public void Tables_and_recipes_are_read_in_every_usual_encoding(string name, bool hasMark)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] Bytes(string text) => [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];

        Assert.Equal(
            Clean,
            Read(
                Bytes("date,Température\n2024-01-12,1.5\n2024-01-13,-2.25\n2024-01-14,1234.5\n"),
                Bytes("{\r\n\"from\": \"température\"}"),
                "day",
                "time: mean"
            )
        );
    }

    [Theory]
    [InlineData("timestamp,v\n2024-01-13 11:00,1\n2024-01-13 11:30,2\n2024-01-13 12:00,2\n2024-01-13 12:30,3\n")]
    [InlineData(
        "date,time,v\n1/13/2024,11:00 AM,1\n1/13/2024,11:30 am,2\n1/13/2024,12:00 PM,2\n1/13/2024,12:30:00 PM,3\n"
    )]
    [InlineData("year,doy,hour,v\n2024,13,11,1\n2024,13,11.5,2\n2024,13,12,2\n2024,13,12.5,3\n")]
    [InlineData("date,hhmm,v\n20240113,1100,1\n20240113,1130,2\n20240113,1200,2\n20240113,1230,3\n")]
    [InlineData("YYYY,MM,DD,hh,mm,v\n2024,1,13,11,0,1\n2024,1,13,11,30,2\n2024,1,13,12,0,2\n2024,1,13,12,30,3\n")]
    [InlineData(
        "time,v\n2024-01-13T16:00Z,1\n2024-01-13T22:00+05:30,2\n2024-01-13T09:00:00-0800,2\n2024-01-13 17:30 UTC,3\n"
    )]
    [InlineData("TIMESTAMP_END,v\n202401131130,1\n202401131200,2\n202401131230,2\n202401131300,3\n")]
    public void Local_half_hours_become_hours_in_UTC(string text) => Assert.Equal(Hours, Read(text, Local, "1hr"));

    [Theory]
    [InlineData(
        "date,v\n01/02/2024,1\n02/02/2024,2\n",
        "",
        "line 2: The date '01/02/2024' is ambiguous",
        "\"date_order\""
    )]
    [InlineData("date,v\n13/02/2024,1\n02/14/2024,2\n", "", "line 3", "has the month first")]
    [InlineData("date,v\n13/02/2024,1\n30/02/2024,1\n02/14/2024,2\n", "", "line 4", "on line 2 has the day first")]
    [InlineData("date,v\n2024-01-12,x\n2024-02-30,1\n", "", "line 3", "not a date")]
    [InlineData("date,v\n13/02/24,1\n", "", "line 2", "four digits")]
    [InlineData("date,v\n2023-02-28,1\n2023-02-29,2\n", "", "line 3", "not a date")]
    [InlineData("date,v\n45303,1\n", "", "line 2", "days since 1899-12-30")]
    [InlineData("date,v\n2024-01-12,1\n,2\n2024-01-14,1\n", "", "line 3", "not a date")]
    [InlineData("date,v\n2024-01-12,\"1,234\"\n", "", "may be 1.234 or 1234", "\"decimal\"")]
    [InlineData("date;v\n2024-01-12;1,5\n2024-01-13;1.234\n", "", "line 3", "may be 1.234 or 1234")]
    [InlineData("date,v\n2024-01-12,1,5\n", "", "line 2", "3 cells")]
    [InlineData("date,v\n2024-01-12,T\n", "", "line 2: 'T'", "\"missing\": [\"T\"]")]
    [InlineData(
        "Title\n\ndate,v,n\n# note\n\n2024-01-12,1,\"two\nlines\"\n2024-01-13,x,\n",
        "",
        "line 8: 'x'",
        "not a number"
    )]
    [InlineData("date,v\n2024-01-12,1\ndate,v,flag\n2024-01-13,2,ok\n", "", "line 2", "above the header, on line 3")]
    [InlineData(
        "year,jan,feb,mar,apr,may,jun,jul,aug,sep,oct,nov,dec\n2024,1,2,3,4,5,6,7,8,9,10,11,12\n",
        "\"from\": \"jan\"",
        "a column for each month",
        "Reshape"
    )]
    [InlineData("date;v\n2024-01-12;998\n2024-01-13;1.012\n", "", "line 3", "may be 1.012 or 1012")]
    [InlineData("date,v\n2024-01-12,Infinity\n", "", "line 2", "not a number")]
    [InlineData("v,date\n1,2024-01-12\n#DIV/0!,2024-01-13\n", "", "line 3", "not a number")]
    [InlineData("date,v,n\n2024-01-12,1,5\" deep\n2024-01-13,2,\n2024-01-14,3,6\" deep\n", "", "line 2", "stray quote")]
    [InlineData("date,v,n\n2024-01-12,315.7,1\n2024-01-13,31", "", "line 3", "ends inside this row")]
    [InlineData(
        "date,v\n2024-01-12,410\n2024-01-13,-99.99\n2024-01-14,412\n",
        "",
        "line 3",
        "\"missing_values\": [-99.99]"
    )]
    [InlineData("date,v\n2024-01-12,1\n2024-01-12,2\n", "", "line 3", "repeats the time of")]
    [InlineData("date,v,V\n2024-01-12,1,2\n", ", \"from\": \"v_\"", "Columns 2 and 3", "different names")]
    [InlineData("date,value\n2024-01-12,1\n", "", "no column 'v'", "date, value")]
    [InlineData("date,v\n2024-01-12,NA\n", "", "all its values are missing", "'v'")]
    [InlineData("date,v\n", "", "no rows", "header")]
    [InlineData("", "", "empty", "Export")]
    [InlineData("time_utc,time_local,v\n2024-01-12,2024-01-11,1\n", "", "'time_utc', 'time_local'", "\"time\"")]
    [InlineData("time,v\n2024-01-12 00:00,1\n2024-01-12 01:00,2\n", "", "has no zone", "\"utc_offset\"")]
    [InlineData("time,v\n2024-01-12 00:00Z,1\n2024-01-12 01:00Z,2\n", "", "1 hour apart", "\"average\": true")]
    [InlineData("date,v\n2024-01-12,1\n", ", \"station\": {\"average\": true}", "least share", "\"least_coverage\"")]
    [InlineData(
        "date,v\n2024-01,1\n2024-02,2\n",
        ", \"station\": {\"average\": true, \"least_coverage\": 1}",
        "1 month apart",
        "cannot be averaged"
    )]
    [InlineData("date,lat,lon,v\n2024-01-12,1,2,1\n2024-01-13,1,3,1\n", "", "line 3", "is not where")]
    public void What_cannot_be_read_for_certain_is_refused_with_its_place_and_remedy(
        string text,
        string keys,
        string first,
        string second
    )
    {
        string message = Read(text, keys.TrimStart(','));

        Assert.Contains(first, message);
        Assert.Contains(second, message);
    }

    [Theory]
    [InlineData(
        "date,v\n01/02/2024,1\n",
        "\"station\": {\"date_order\": \"dmy\"}, \"time_stamps\": \"start\"",
        "2024-02-01..2024-02-02 1"
    )]
    [InlineData(
        "date,v\n01/02/2024,1\n",
        "\"station\": {\"date_order\": \"mdy\"}, \"time_stamps\": \"start\"",
        "2024-01-02..2024-01-03 1"
    )]
    [InlineData("date,v\n45303,1\n", "\"time_units\": \"days since 1899-12-30\"", "2024-01-12 1")]
    [InlineData(
        "date,v\n2024-01-12 23:00,\"1,234\"\n2024-01-13 23:00,M\n",
        "\"station\": {\"decimal\": \".\", \"missing\": \"m\", \"utc_offset\": -5}",
        "2024-01-12 23:00 1234; 2024-01-13 23:00 NaN"
    )]
    [InlineData(
        "J,M,v\n2024,1,-9999\n2024,2,-9998.5\n",
        "\"station\": {\"time\": [\"J\", \"M\"]}, \"missing_values\": -9999",
        "2024-01-01..2024-02-01 NaN; 2024-02-01..2024-03-01 -9998.5"
    )]
    [InlineData(
        "date,v\n2024-01-12,1\n2024-01-12,2\n2024-01-13,30\n",
        "\"duplicates\": \"keep_last\", \"scale_factor\": 0.5, \"valid_range\": [0, 10]",
        "2024-01-12..2024-01-13 1; 2024-01-13..2024-01-14 NaN"
    )]
    public void The_recipe_settles_what_the_table_leaves_open(string text, string keys, string expected) =>
        Assert.Equal(expected, Read(text, keys));

    [Theory]
    [InlineData("time: mean", "", 0.75, "2.5; 4; NaN; NaN; 8")]
    [InlineData("time: mean", "", 0.25, "2.5; 4; 7; NaN; 8")]
    [InlineData("time: maximum", "", 0.75, "4; 6; NaN; NaN; 8")]
    [InlineData("time: minimum", "", 1, "1; NaN; NaN; NaN; 8")]
    [InlineData("time: mean", ", \"accumulation\": \"per_step\"", 0.75, "10; 16; NaN; NaN; 32")]
    public void A_period_is_missing_below_the_least_coverage(
        string methods,
        string keys,
        double coverage,
        string expected
    )
    {
        string[] values = "1 2 3 4  2 -9999 4 6  7 NA NA NA  absent absent absent absent  8 8 8 8".Words();
        string text =
            "time,v\n"
            + string.Concat(
                values
                    .Index()
                    .Where(row => row.Item != "absent")
                    .Select(row => $"2024-01-0{1 + (row.Index / 4)} {6 + (row.Index % 4 * 6)}:00,{row.Item}\n")
            );

        string series = Read(
            text,
            $$""" "station": {"utc_offset": 0, "average": true, "least_coverage": {{coverage.Exact()}}}, "time_stamps": "end", "missing_values": -9999 {{keys}}""",
            "day",
            methods
        );

        Assert.StartsWith("2024-01-01..2024-01-02", series);
        Assert.Equal(expected, string.Join("; ", series.Split("; ").Select(step => step.Words()[^1])));
    }

    [Fact]
    public void Months_count_by_their_lengths_in_a_year() =>
        Assert.Equal(
            $"2024-01-01..2025-01-01 {(29.0 * 10 / 366).Show()}",
            Read(
                "date,v\n"
                    + string.Concat(
                        Enumerable.Range(1, 12).Select(month => $"2024-{month}-15,{(month == 2 ? 10 : 0)}\n")
                    ),
                """ "station": {"average": true, "least_coverage": 1} """,
                "yr"
            )
        );

    [Fact]
    public void A_monthly_mean_of_daily_maxima_takes_the_maxima_first() =>
        Assert.Equal(
            "2023-02-01..2023-03-01 14.5",
            Read(
                "time,v\n"
                    + string.Concat(
                        Enumerable.Range(1, 28).Select(day => $"2023-02-{day} 06:00Z,0\n2023-02-{day} 18:00Z,{day}\n")
                    ),
                """ "station": {"average": true, "least_coverage": 1}, "time_stamps": "middle" """,
                "mon",
                "time: maximum within days time: mean over days"
            )
        );

    [Fact]
    public void A_row_that_straddles_an_edge_counts_on_both_sides() =>
        Assert.Equal(
            "2024-01-13 06:00..2024-01-13 09:00 1.8; 2024-01-13 09:00..2024-01-13 12:00 NaN",
            Read(
                "time,v\n2024-01-13 12:00,1\n2024-01-13 13:00,2\n2024-01-13 14:00,3\n",
                """ "station": {"utc_offset": "+05:30", "average": true, "least_coverage": 0.5}, "time_stamps": "start" """,
                "3hr"
            )
        );

    // Rows of an odd length put the ends of the blocks in which a file is read at every place of a row.
    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("windows-1252", "\r")]
    public void A_long_table_keeps_its_line_numbers_and_its_encoding_to_the_end(string name, string lineEnd)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        string rows = string.Concat(Enumerable.Repeat("2024-01-12,10,\"a\nb\"\n# c\"d\n", 20_000));
        byte[] table = encoding.GetBytes($"date,v,note\n{rows}2024-01-13,gelé,\n".ReplaceLineEndings(lineEnd));

        Assert.Contains("line 60002: 'gelé'", Read(table, "{}"u8.ToArray(), "day", "time: mean"));
    }

    public void Dispose() => scratch.Dispose();

    private string Read(string text, string keys = "", string frequency = "day", string methods = "time: mean") =>
        Read(Encoding.UTF8.GetBytes(text), Encoding.UTF8.GetBytes($"{{{keys}}}"), frequency, methods);

    /// <summary>Each step's period and value, or the errors.</summary>
    private string Read(byte[] table, byte[] recipeText, string frequency, string methods)
    {
        File.WriteAllBytes(scratch["table.csv"], table);
        File.WriteAllBytes(scratch["recipe.json"], recipeText);
        Report report = new();
        Recipe recipe = RecipeReader.Read(scratch["recipe.json"], report);
        Standard standard = StandardCatalog.Named("obs4MIPs-2.6");
        PropertyList properties = new();
        properties.Set("frequency", frequency);
        properties.Set("cell_methods", methods);
        properties.Set("dimensions", "longitude1 latitude1 time");
        VariableEntry entry = new("v", properties, new("A", TableSet.BuiltIn));
        StationInputs inputs = new(
            new(recipe, recipe.Defaults, standard, new([], standard.Tables, standard.Vocabulary), entry, report)
        );
        if (inputs.Read([scratch["table.csv"]]) is not [var (settings, input)])
        {
            return string.Join('\n', report.Findings.Select(finding => $"{finding.Message} {finding.Remedy}"));
        }

        using OpenSource open = input.Open();
        TimeCoordinate time = FieldReader
            .Read(open.Dataset, open.Dataset.Header.Variable(settings.From), Policy.Strict)
            .Time.Sources[0];
        return string.Join(
            "; ",
            open.Dataset.ReadNumbers(open.Dataset.Header.Variable(settings.From)!)
                .Select(
                    (value, index) =>
                        $"{(time.Bounds is { } edges ? $"{edges[2 * index]}..{edges[(2 * index) + 1]}" : time.Stamps[index])} {value.Show()}"
                )
        );
    }
}
