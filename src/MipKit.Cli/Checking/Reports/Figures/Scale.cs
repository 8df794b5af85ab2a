using MipKit.Cf;
using MipKit.Checking;

namespace MipKit.Cli.Checking.Reports.Figures;

internal readonly record struct Tick(double Value, string Label);

/// <summary>The values at the two ends of a figure's axis, and the round ones that are marked between them.</summary>
internal sealed record Scale(double From, double To, IReadOnlyList<Tick> Ticks)
{
    private const int MostTicks = 6,
        MostDigits = 15;

    private static readonly int[] DegreeSteps = [10, 15, 20, 30, 45, 60, 90];
    private static readonly int[] MonthSteps = [1, 2, 3, 6];
    private static readonly int[] DaySteps = [1, 2, 3, 5, 7, 10, 14, 20];
    private static readonly int[] MinuteSteps =
    [
        1,
        2,
        3,
        5,
        10,
        15,
        30,
        60,
        120,
        180,
        360,
        720,
        .. DaySteps.Select(days => days * 24 * 60),
    ];

    /// <summary>Where a value lies, from 0 at the start to 1 at the end.</summary>
    public double Share(double value) => From == To ? 0.5 : (value - From) / (To - From);

    public static Scale OfNumbers(double from, double to, int most = MostTicks)
    {
        double[] values = TwoOrMore(from, to, most, RoundStep);
        return new(from, to, [.. values.Zip(Labels(values), (value, label) => new Tick(value, label))]);
    }

    public static Scale OfDegrees(double from, double to, bool isLongitude, int most = MostTicks)
    {
        static double Step(double rough) =>
            rough > 5 ? DegreeSteps.FirstOrDefault(each => each >= rough, 180) : RoundStep(rough);
        string Label(double degrees)
        {
            double signed = Math.Round(isLongitude ? CellBounds.LongitudeNear(degrees, 0) : degrees, 6);
            string side = (signed, isLongitude) switch
            {
                (0 or 180 or -180, _) => "",
                (> 0, true) => "E",
                (_, true) => "W",
                (> 0, _) => "N",
                _ => "S",
            };
            return string.Create(CultureInfo.InvariantCulture, $"{Math.Abs(signed):0.######}°{side}");
        }

        return new(from, to, [.. TwoOrMore(from, to, most, Step).Select(value => new Tick(value, Label(value)))]);
    }

    /// <summary>Its values are <see cref="CfDate.Milliseconds"/>, and its ticks years, months, days or hours.</summary>
    public static Scale OfDates(CfDate from, CfDate to)
    {
        const int MostDates = 4;
        double years = Coverage.Year(to) - Coverage.Year(from);
        double minutes = (to - from) / (double)CfDate.Minute;
        IEnumerable<Tick> ticks;
        if (MinuteSteps.FirstOrDefault(step => minutes / step < MostDates) is > 0 and int stride)
        {
            // An hour is told by its day where that changes.
            CfDate[] dates =
            [
                .. Multiples(from.Milliseconds, to.Milliseconds, stride * CfDate.Minute)
                    .Select(time => new CfDate(from.Calendar, (long)time)),
            ];
            ticks = dates.Select(date => new Tick(
                date.Milliseconds,
                date.TimeOfDay == 0 || (date == dates[0] && dates.All(other => other.TimeOfDay != 0))
                    ? date.ToString()
                    : date.ToString().Split(' ')[^1]
            ));
        }
        else
        {
            double months = MonthSteps.FirstOrDefault(step => 12 * years / step < MostDates + 1) is > 0 and int few
                ? few
                : 12 * Math.Max(1, RoundStep(years / MostTicks));
            static double Month(CfDate date) => (12.0 * date.Date.Year) + date.Date.Month - 1;
            ticks = Multiples(Month(from), Month(to), months)
                .Select(month => CfDate.Of(from.Calendar, 1).AddMonths((long)month - 12))
                .Where(date => date >= from)
                .Select(date => new Tick(
                    date.Milliseconds,
                    date.ToString()[..^(months < 12 ? "-01" : "-01-01").Length]
                ));
        }

        return new(from.Milliseconds, to.Milliseconds, [.. ticks]);
    }

    /// <summary>The numbers with four digits, or with as many more as tell them apart.</summary>
    public static string[] Labels(params double[] values)
    {
        static string Show(double value, int digits)
        {
            double rounded = double.Parse(
                value.ToString($"e{digits - 1}", CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            );
            bool isPlain = rounded == 0 || Math.Abs(rounded) is >= 1e-3 and < 1e6;
            return (rounded + 0.0).ToString(
                isPlain ? "0.###############" : "0.##############e0",
                CultureInfo.InvariantCulture
            );
        }

        double[] ordered = [.. values.Order()];
        double closest = ordered
            .Zip(ordered.Skip(1), (one, next) => next - one)
            .Where(gap => gap > 0)
            .DefaultIfEmpty(double.MaxValue)
            .Min();
        double largest = values.Select(Math.Abs).DefaultIfEmpty().Max();
        int digits = (int)Math.Clamp(Math.Ceiling(Math.Log10(largest / closest)) + 2, 4, MostDigits);
        return [.. values.Select(value => Show(value, digits))];
    }

    /// <summary>The least of 1, 2 and 5 times a power of ten that is at least this.</summary>
    private static double RoundStep(double rough)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        int factor = (rough / power) switch
        {
            > 5 => 10,
            > 2 => 5,
            > 1 => 2,
            _ => 1,
        };
        return factor * power;
    }

    // One tick alone would not tell the scale.
    private static double[] TwoOrMore(double from, double to, int most, Func<double, double> round)
    {
        double[] values = [.. Multiples(from, to, round(Math.Abs(to - from) / most))];
        return values.Length >= 2 || most >= MostTicks ? values : TwoOrMore(from, to, most + 1, round);
    }

    private static IEnumerable<double> Multiples(double from, double to, double step)
    {
        (double low, double high) = (Math.Min(from, to), Math.Max(from, to));
        return double.IsNormal(step)
            ? Enumerable
                .Range(0, 2 * MostTicks)
                .Select(index => (Math.Ceiling(low / step) + index) * step)
                .Where(value => value <= high)
                .Distinct()
            : [low];
    }
}
