using MipKit.Cf;

namespace MipKit.Tests.Cf;

public sealed class CalendarTests
{
    [SkippableFact]
    [Trait("Speed", "Medium")]
    public void Dates_agree_with_cftime_across_four_thousand_years()
    {
        using Scratch scratch = new();

        // Every 97th day, and every day around the Gregorian reform and the leap days that the calendars dispute.
        string[] lines = scratch
            .Python(
                """
                import cftime, numpy as np
                units = 'hours since 0001-01-01 06:00'
                for calendar in ['standard', 'gregorian', 'proleptic_gregorian', 'julian', 'noleap', '365_day', 'all_leap', '366_day', '360_day']:
                    marks = [cftime.date2num(cftime.datetime(year, month, 1, calendar=calendar), units, calendar) for year, month in [(1582, 10), (1500, 2), (1900, 2), (2000, 2)]]
                    hours = np.concatenate([np.arange(0, 4100 * 366 * 24, 97 * 24 + 5)] + [mark + 24 * np.arange(40) for mark in marks])
                    for hour, date in zip(hours, cftime.num2date(hours, units, calendar)):
                        print(calendar, hour, date.strftime('%Y-%m-%dT%H:%M:%SZ'))
                """
            )
            .Lines;

        Assert.True(lines.Length > 100_000);
        Dictionary<string, TimeUnits> units = CfCalendar.Names.ToDictionary(
            name => name,
            name => TimeUnits.Parse("hours since 0001-01-01 06:00", CfCalendar.Parse(name)!)
        );
        foreach (string[] words in lines.Select(line => line.Split(' ')))
        {
            double hours = double.Parse(words[1], CultureInfo.InvariantCulture);
            Assert.Equal(words[2], units[words[0]].ToDate(hours).ToIso());
            Assert.Equal(hours, units[words[0]].ToValue(CfDate.Parse(words[2], units[words[0]].Calendar)));
        }
    }

    [SkippableFact]
    [Trait("Speed", "Medium")]
    public void Dates_before_year_one_agree_with_cftime()
    {
        using Scratch scratch = new();
        string[] lines = scratch
            .Python(
                """
                import cftime, numpy as np, warnings
                warnings.simplefilter('ignore')
                hours = -np.concatenate([np.arange(0, 6 * 366 * 24, 6), np.arange(0, 22_000 * 366 * 24, 997 * 24 + 5)])
                for calendar in ['standard', 'proleptic_gregorian', 'julian', 'noleap', 'all_leap', '360_day']:
                    for hour, date in zip(hours, cftime.num2date(hours, 'hours since 0001-01-01', calendar, has_year_zero=True)):
                        print(calendar, hour, date.year, date.month, date.day, date.hour)
                """
            )
            .Lines;

        Assert.True(lines.Length > 100_000);
        foreach (string[] words in lines.Select(line => line.Split(' ')))
        {
            int[] numbers = [.. words.Skip(1).Select(word => int.Parse(word, CultureInfo.InvariantCulture))];
            CfDate date = CfDate.Of(CfCalendar.Parse(words[0])!, 1) + (numbers[0] * CfDate.Hour);
            Assert.Equal(((numbers[1], numbers[2], numbers[3]), numbers[4] * CfDate.Hour), (date.Date, date.TimeOfDay));
        }
    }

    [Theory]
    [InlineData("standard", "1582-10-10")]
    [InlineData("standard", "0000-01-01")]
    [InlineData("proleptic_gregorian", "1900-02-29")]
    [InlineData("noleap", "2000-02-29")]
    [InlineData("360_day", "2000-01-31")]
    public void A_day_that_the_calendar_lacks_is_refused(string calendar, string date) =>
        Assert.Throws<FormatException>(() => CfDate.Parse(date, CfCalendar.Parse(calendar)!));

    [Theory]
    [InlineData("months since 1987-1-1 0:0:0", 13, "1988-02-01T00:00:00Z")]
    [InlineData("months since 2000-01-01", 1.5, "2000-02-15T12:00:00Z")]
    [InlineData("seconds since 1992-10-8 15:15:42.5 -6:00", 0.5, "1992-10-08T21:15:43Z")]
    [InlineData("days since 1582-10-04", 1, "1582-10-15T00:00:00Z")]
    public void A_time_value_is_its_date(string units, double value, string expected) =>
        Assert.Equal(expected, TimeUnits.Parse(units, CfCalendar.Standard).ToDate(value).ToIso());
}
