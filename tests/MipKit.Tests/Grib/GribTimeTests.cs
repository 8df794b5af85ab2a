namespace MipKit.Tests.Grib;

public sealed class GribTimeTests : GribTest
{
    private const string Rain = """ "table": "E1hr", "variable": "pr", "from": "tp" """;
    private const string DailyTas = """ "table": "day", "variable": "tas", "from": "2t" """;

    [SkippableTheory]
    [InlineData(1)]
    [InlineData(2)]
    public void An_instant_is_dated_by_its_reference_time_and_its_step(int edition)
    {
        Small(
            edition,
            "b.grb",
            Flat("shortName='2t' dataDate=20000228 dataTime=1200 step=303", 282),
            Flat("step=300", 281)
        );
        Small(edition, "a.grb", Flat("shortName='2t' dataDate=20000312 dataTime=600 step=0", 283));

        var file = Write(Tas);

        Assert.Equal(["2000-03-12", "2000-03-12 03:00", "2000-03-12 06:00"], file.Stamps);
        Assert.Equal([281, 282, 283], Firsts(file.Values));
    }

    [SkippableTheory]
    [InlineData(1, "0-1 1-2 2-3 3-4", new[] { 1, 2, 3, 4 })]
    [InlineData(2, "0-1 1-2 2-3 3-4", new[] { 1, 2, 3, 4 })]
    [InlineData(1, "0-1 0-2 0-3 0-4", new[] { 1, 3, 6, 10 })]
    [InlineData(2, "0-0 0-1 0-2 0-3 0-4", new[] { 0, 1, 3, 6, 10 })]
    [InlineData(2, "0-1 0-2 2-3 2-4", new[] { 1, 3, 3, 7 })]
    [InlineData(2, "0-1 0-2 2-3 3-4", new[] { 1, 3, 3, 4 })]
    public void The_step_ranges_say_how_an_amount_was_accumulated(int edition, string ranges, int[] totals)
    {
        Small(
            edition,
            "a.grb",
            [
                Set("stepType='accum' paramId=228 stepType='accum'"),
                .. ranges.Split(' ').Zip(totals, (range, total) => Flat($"stepRange='{range}'", total / 1024.0)),
            ]
        );

        var file = Write(Rain);

        file.Holds([
            .. Enumerable.Range(1, 4).SelectMany(amount => Enumerable.Repeat(amount / 1024.0 * 1000 / 3600, 6)),
        ]);
        Assert.Equal(("2000-01-01", "2000-01-01 04:00"), (file.Edges[0], file.Edges[^1]));
    }

    [SkippableFact]
    public void Totals_that_are_coded_as_instants_need_the_recipes_word_and_restart_with_each_forecast()
    {
        Small(
            1,
            "a.grb",
            Flat("paramId=228 step=1", 1 / 64.0),
            Flat("step=2", 3 / 64.0),
            Flat("dataTime=200 step=1", 3 / 64.0),
            Flat("step=2", 7 / 64.0)
        );

        Refuses(Rain, "give only one time each", "since_start");
        Write(Rain + """, "accumulation": "since_start" """)
            .Holds([.. Enumerable.Range(1, 4).SelectMany(amount => Enumerable.Repeat(amount / 64.0 * 1000 / 3600, 6))]);
    }

    [SkippableFact]
    [Trait("Speed", "Medium")]
    public void A_run_is_continued_from_its_last_total_after_the_earlier_file_is_deleted()
    {
        void Continue() => Rewrite("CMIP6", $"{{{Rain}}}", "*.grb", "{}", [.. Small("CMIP6"), "--continue"]).Exits(0);
        Small(
            2,
            "a.grb",
            Flat("stepType='accum' paramId=228 stepRange='0-1'", 1 / 64.0),
            Flat("stepRange='0-2'", 3 / 64.0)
        );
        Continue();
        File.Delete(Scratch["a.grb"]);
        Small(2, "b.grb", Flat("stepType='accum' paramId=228 stepRange='0-3'", 6 / 64.0));

        Continue();

        Assert.Equal(
            [1, 2, 3],
            Scratch
                .Files("out/CMIP6")
                .SelectMany(path => Firsts(Numbers(path, "pr")))
                .Select(rate => Math.Round(rate * 3.6 * 64, 4))
        );
    }

    [SkippableFact]
    public void A_recipe_that_contradicts_the_step_ranges_is_refused()
    {
        Small(1, "a.grb", Flat("paramId=228 stepType='accum' stepRange='0-1'", 0.001), Flat("stepRange='1-2'", 0.002));

        Refuses(Rain + """, "accumulation": "since_start" """, "a step range of its own");
    }

    [SkippableTheory]
    [InlineData(1, "stepType='avg'", "0-24", "0-48", "their periods overlap")]
    [InlineData(2, "stepType='sd'", "0-24", "24-48", "standard deviation")]
    [InlineData(2, "stepType='max'", "0-24", "24-48", "maximum")]
    [InlineData(2, "stepType='avg'", "0-12", "12-24", "has the bounds")]
    public void Another_statistic_or_period_is_not_written_as_a_daily_mean(
        int edition,
        string statistic,
        string first,
        string second,
        string words
    )
    {
        Small(
            edition,
            "a.grb",
            Flat($"shortName='2t' {statistic} stepRange='{first}'", 280),
            Flat($"stepRange='{second}'", 281)
        );

        Refuses(""" "table": "day", "variable": "tas", "from": "dataDate=20000101" """, words);
    }

    [SkippableTheory]
    [InlineData(1, "localDefinitionNumber=16 marsType='fcmean' verifyingMonth=200002 forecastMonth=2 step=1440")]
    [InlineData(1, "dataDate=20000201 timeRangeIndicator=123 P1=0 P2=6 numberIncludedInAverage=116")]
    [InlineData(1, "timeRangeIndicator=3 unitOfTimeRange=3 P1=1 P2=2")]
    [InlineData(2, "stepType='avg' stepRange='744-1440'")]
    public void A_monthly_mean_has_the_bounds_of_its_month(int edition, string keys)
    {
        Small(edition, "a.grb", Flat($"shortName='2t' {keys}", 280));

        Assert.Equal(
            ["2000-02-01", "2000-03-01"],
            Write(""" "table": "Amon", "variable": "tas" , "from": "edition!=0" """).Edges
        );
    }

    [SkippableFact]
    public void A_range_whose_two_ends_disagree_is_refused()
    {
        Small(2, "a.grb", Flat("shortName='2t' stepType='avg' stepRange='0-24' dayOfEndOfOverallTimeInterval=9", 280));

        Refuses(""" "table": "day", "variable": "tas", "from": "stepType=avg" """, "ends at 2000-01-02", "2000-01-09");
    }

    [SkippableFact]
    public void Totals_of_different_forecasts_are_never_subtracted()
    {
        Small(
            1,
            "a.grb",
            Flat("paramId=228 stepType='accum' stepRange='0-1'", 0.001),
            Flat("stepRange='0-2'", 0.002),
            Flat("dataTime=100 stepRange='0-2'", 0.003)
        );
        Refuses(Rain, "one cannot be taken from the other");

        Small(1, "a.grb", Flat("paramId=228 step=1", 0.001), Flat("dataTime=100", 0.002));
        Refuses(Rain + """, "accumulation": "since_start" """, "a forecast of its own");
    }

    [SkippableFact]
    public void The_recipes_calendar_counts_the_steps()
    {
        Small(
            1,
            "a.grb",
            Flat("shortName='2t' dataDate=20000228 stepType='avg' stepRange='24-48'", 280),
            Flat("stepRange='48-72'", 281)
        );

        Assert.Equal(
            ["2000-02-29", "2000-02-30", "2000-02-30", "2000-03-01"],
            Write(DailyTas + """, "calendar": "360_day" """).Edges
        );
    }
}
