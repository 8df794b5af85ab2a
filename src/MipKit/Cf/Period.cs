using MipKit.Support;

namespace MipKit.Cf;

/// <summary>A length of time: either so many calendar months, or a fixed number of milliseconds.</summary>
internal readonly record struct Period(int Months, double Milliseconds)
{
    private const double MeanMonth = 365.2425 / 12 * CfDate.Day;

    public double MeanMilliseconds => Milliseconds + (Months * MeanMonth);

    public static Period OfMonths(int months) => new(months, 0);

    public static Period Of(double milliseconds) => new(0, milliseconds);

    /// <summary>The start of the period that holds a date, where periods begin with the year or at midnight.</summary>
    public CfDate StartOf(CfDate date) =>
        Months switch
        {
            0 => date.FloorTo((long)Milliseconds),
            < 12 => CfDate.Of(date.Calendar, date.Date.Year, date.Date.Month - ((date.Date.Month - 1) % Months)),
            _ => CfDate.Of(date.Calendar, date.Date.Year),
        };

    public CfDate After(CfDate date, long periods = 1) =>
        Months > 0 ? date.AddMonths(Months * periods) : date + (long)(Milliseconds * periods);

    public override string ToString()
    {
        (double count, string unit) =
            Months > 0 ? (Months % 12 == 0 ? (Months / 12, "year") : (Months, "month"))
            : Math.Abs(Milliseconds) >= CfDate.Day ? (Milliseconds / CfDate.Day, "day")
            : Math.Abs(Milliseconds) >= CfDate.Hour ? (Milliseconds / CfDate.Hour, "hour")
            : Math.Abs(Milliseconds) >= CfDate.Minute ? (Milliseconds / CfDate.Minute, "minute")
            : (Milliseconds / CfDate.Second, "second");
        return $"{count.Show()} {unit}{(count == 1 ? "" : "s")}";
    }
}
