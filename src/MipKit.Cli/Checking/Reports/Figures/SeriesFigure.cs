using MipKit.Cf;
using MipKit.Checking.Data;
using static MipKit.Cli.Checking.Reports.Figures.Panel;

namespace MipKit.Cli.Checking.Reports.Figures;

/// <summary>A dataset's mean along time, and below it the range of its values.</summary>
internal static class SeriesFigure
{
    private const int Height = 220,
        RangeHeight = 60,
        Gap = 16;

    private const double StepsOfAGap = 1.9;

    /// <summary>A first or last period with fewer of the usual steps would show a season, not a mean.</summary>
    private const double WholeEnough = 0.9;

    /// <summary>Empty where no file has a step with a value.</summary>
    public static string Of(IReadOnlyList<Picture> pictures)
    {
        List<TimeSeries> parts = [.. pictures.Select(picture => picture.Series).OfType<TimeSeries>()];
        if (!parts.Exists(part => part.Points.Any(point => point.Valid > 0)))
        {
            return "";
        }

        TimeSeries series = TimeSeries.Join(parts);
        List<SeriesPoint> points = WithoutPartialEnds(series);
        string quantity = pictures[0].Quantity;
        if (points is [var only])
        {
            return $"<p class=\"series note\">{Markup.Escape(Sentence(quantity, series, only))}</p>";
        }

        List<SeriesPoint> valid = points.FindAll(point => point.Valid > 0);
        bool hasRange = valid.Exists(point => point.Least < point.Most);
        Scale x = Scale.OfDates(series.Date(points[0]), series.Date(points[^1]));
        Scale means = Padded(valid.Min(Mean), valid.Max(Mean), 5);
        Scale extremes = Padded(valid.Min(point => point.Least), valid.Max(point => point.Most), 3);
        double left = RoomFor(means, extremes);
        Panel upper = new(
            x,
            means,
            left,
            Margin,
            FigureWidth - left - (2 * Margin),
            hasRange ? Height - RangeHeight - Gap : Height
        );
        Panel lower = upper with { Y = extremes, Top = upper.Bottom + Gap, Height = RangeHeight };
        List<List<SeriesPoint>> runs = Runs(points);
        string marks =
            upper.Axes(labelsX: !hasRange)
            + string.Concat(
                runs.Select(run => $"<polyline class=\"mean\" points=\"{Line(upper, [run[0], .. run], Mean)}\"/>")
            );
        if (hasRange)
        {
            marks += string.Concat(runs.Select(run => Band(lower, run))) + lower.Axes();
        }

        return Figure("series", Margin + Height + LineHeight + 4, marks, Caption(quantity, series, hasRange));
    }

    private static double Mean(SeriesPoint point) => point.Sum / point.Valid;

    // Sums of a constant field differ in their last digits, which is no variation.
    private static Scale Padded(double least, double most, int ticks)
    {
        double size = Math.Max(Math.Abs(least), Math.Abs(most));
        double padding =
            most - least > 1e-9 * size ? (most - least) / 20
            : size > 0 ? size / 100
            : 1;
        return Scale.OfNumbers(least - padding, most + padding, ticks);
    }

    private static string Line(Panel panel, IEnumerable<SeriesPoint> points, Func<SeriesPoint, double> value) =>
        string.Join(' ', points.Select(point => $"{N(panel.Across(point.Time))},{N(panel.Down(value(point)))}"));

    private static string Band(Panel panel, List<SeriesPoint> run) =>
        $"<polygon class=\"band\" points=\"{Line(panel, run, point => point.Most)} "
        + $"{Line(panel, Enumerable.Reverse(run), point => point.Least)}\"/>";

    private static string Caption(string quantity, TimeSeries series, bool hasRange)
    {
        string period = series.Period.ToString().ToLowerInvariant();
        string what = series.Period == Averaging.Step && series.Mean.Length == 0 ? "the value" : "the mean";
        return $"{quantity}: {what} of each {(series.Period == Averaging.Step ? "time step" : period)}"
            + (series.Mean.Length > 0 ? $", {series.Mean}." : ".")
            + (hasRange ? " Below, the least and the greatest value." : "");
    }

    private static string Sentence(string quantity, TimeSeries series, SeriesPoint point)
    {
        string[] numbers = Scale.Labels(Mean(point), point.Least, point.Most);
        string start = $"{quantity} has one time step, {series.Date(point).RoundTo(CfDate.Second)}. ";
        return point.Least == point.Most
            ? $"{start}Its value is {numbers[1]}."
            : $"{start}Its values run from {numbers[1]} to {numbers[2]}. Their mean, {series.Mean}, is {numbers[0]}.";
    }

    private static List<SeriesPoint> WithoutPartialEnds(TimeSeries series)
    {
        IReadOnlyList<SeriesPoint> all = series.Points;
        int usual = all.Select(point => point.Steps).Order().ElementAt(all.Count / 2);
        List<SeriesPoint> whole =
        [
            .. all.Where((point, index) => (index > 0 && index < all.Count - 1) || point.Steps >= WholeEnough * usual),
        ];
        return series.Period != Averaging.Step && whole.Count(point => point.Valid > 0) > 1 ? whole : [.. all];
    }

    /// <summary>The stretches between empty steps and gaps.</summary>
    private static List<List<SeriesPoint>> Runs(List<SeriesPoint> points)
    {
        long usual = points
            .Zip(points.Skip(1), (one, next) => next.Time - one.Time)
            .Order()
            .ElementAt((points.Count - 2) / 2);
        List<List<SeriesPoint>> runs = [];
        SeriesPoint last = default;
        foreach (SeriesPoint point in points)
        {
            if (point.Valid > 0)
            {
                if (last.Valid == 0 || point.Time - last.Time > StepsOfAGap * usual)
                {
                    runs.Add([]);
                }

                runs[^1].Add(point);
            }

            last = point;
        }

        return runs;
    }
}
