using MipKit.Cf;
using MipKit.Findings;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

/// <summary>Brings a site's rows to the table's frequency, by the statistic that the entry's cell methods name.</summary>
internal sealed class Averager(PlanContext context, string path, double leastCoverage)
{
    private static readonly Period OneDay = Period.Of(CfDate.Day);

    /// <param name="series">The rows.</param>
    /// <param name="position">Where a stamp lies in its row's period; null when nothing says.</param>
    /// <param name="areTotals">Each value is an amount gathered over its row's period.</param>
    public StationSeries Average(StationSeries series, StampPosition? position, bool areTotals)
    {
        Period period = TargetPeriod();
        Period step = series.Step ?? throw new RefusalException(
            Codes.StationTable,
            path,
            "This is the only row of its site, and alone it does not show how long a row lasts.",
            "Check the spelling of the site, or give the row's start and its end.");
        if (step.MeanMilliseconds > period.MeanMilliseconds)
        {
            throw new RefusalException(
                Codes.StationTable,
                path,
                $"The rows are {step} apart, so they cannot be averaged to the steps of {period} that {context.Entry} has.",
                "Choose a table of the rows' frequency, or a coarser one.");
        }

        List<CellMethod> methods = [.. (CellMethods.Parse(context.Entry.CellMethods) ?? []).Where(method => method.Names.Contains("time"))];
        IReadOnlyList<Sample> samples = series.HasBounds ? series.Samples : Intervals(series.Samples, step, period, position);
        if (methods is [{ Qualifier: "within days" } daily, _] && step.MeanMilliseconds < CfDate.Day)
        {
            samples = Reduce(samples, OneDay, Statistic(daily.Method, areTotals));
        }

        return new(Reduce(samples, period, Statistic(methods.LastOrDefault()?.Method, areTotals)), period);
    }

    private string Statistic(string? method, bool areTotals) => method switch
    {
        null or "mean" or "point" or "sum" => areTotals ? "sum" : "mean",
        "maximum" or "minimum" when !areTotals => method,
        _ => throw new RefusalException(
            Codes.StationTable,
            path,
            $"{context.Entry} is a {method} in time, which MipKit cannot make from these rows.",
            "Give rows of the table's frequency."),
    };

    private Period TargetPeriod()
    {
        string? obstacle = context.TimeAxis is not { MustHaveBounds: true, IsClimatology: false } || context.Entry.Frequency?.Step is not { Months: <= 12 }
            ? "has no plain periods of a year or less"
            : context.Settings.Accumulation == Accumulation.SinceStart ? "is given as running totals"
            : context.Entry.StandardName?.EndsWith("_direction", StringComparison.Ordinal) == true ? "is a direction"
            : context.Entry.Properties["flag_meanings"] is not null ? "holds flags"
            : context.Standard.Companions.EntriesNamed(context.Entry.Key, context.Entry.Frequency.Name, context.Tables).Any()
                || context.Entry.StandardName?.Contains(' ', StringComparison.Ordinal) == true ? "is an uncertainty or a count"
            : null;
        return obstacle is null ? context.Entry.Frequency!.Step!.Value
            : throw new RefusalException(
                Codes.StationTable,
                path,
                $"{context.Entry} {obstacle}, so a mean of rows would not be its value.",
                "Give rows of the table's frequency, and remove \"average\".");
    }

    // A row never reaches past its neighbour, so a spell of faster logging is not counted twice.
    private List<Sample> Intervals(IReadOnlyList<Sample> rows, Period step, Period period, StampPosition? position)
    {
        if (step.Months > 0)
        {
            return [.. rows.Select(row =>
            {
                CfDate start = step.StartOf(row.Start - (position == StampPosition.End ? 1 : 0));
                return new Sample(start, step.After(start), row.Value);
            })];
        }

        if (position is null && rows.Any(row => period.StartOf(row.Start) == row.Start))
        {
            context.Report.Warn(
                Codes.Time,
                path,
                "Some stamps lie on the edges of the periods. Each is taken as the start of its row.",
                Remedy.Set("time_stamps", "\"end\"", "If they mark the end") + Remedy.Offer("time_stamps", "\"start\"", " (\"start\" confirms this reading)"));
        }

        long length = (long)step.Milliseconds;
        return [.. rows.Select((row, index) =>
        {
            long before = Math.Min(length, index > 0 ? row.Start - rows[index - 1].Start : length);
            long after = Math.Min(length, index + 1 < rows.Count ? rows[index + 1].Start - row.Start : length);
            CfDate start = position switch
            {
                StampPosition.End => row.Start - before,
                StampPosition.Middle => row.Start - (before / 2),
                StampPosition.Start => row.Start,

                // The row counts wholly in the period that holds its stamp.
                _ => new[] { row.Start, period.After(period.StartOf(row.Start)) - after }.Min(),
            };
            CfDate end = position switch
            {
                StampPosition.End => row.Start,
                StampPosition.Middle => row.Start + (after / 2),
                _ => start + after,
            };
            return new Sample(start, end, row.Value);
        })];
    }

    private List<Sample> Reduce(IReadOnlyList<Sample> samples, Period period, string statistic)
    {
        CfDate first = period.StartOf(samples[0].Start), last = samples.Max(sample => sample.End);
        if ((last - first) / period.MeanMilliseconds > TimePlanner.MostSteps)
        {
            throw new RefusalException(
                Codes.StationTable,
                path,
                $"The rows run from {first} to {last}, which is more than {TimePlanner.MostSteps} steps.",
                "Correct the date that is wrong.");
        }

        string taken = statistic == "sum" ? "sum, scaled to the whole period," : statistic;
        context.Report.Changed($"took the {taken} of the rows in each {period}, where they cover at least {(leastCoverage * 100).Show()}% of it");
        List<Sample> reduced = [];
        int next = 0;
        for (CfDate start = first; start < last; start = period.After(start))
        {
            CfDate end = period.After(start);
            while (samples[next].End <= start)
            {
                next++;
            }

            reduced.Add(new(start, end, Within(samples, next, start, end, statistic)));
        }

        return reduced;
    }

    // A row that straddles an edge counts on each side by the time that it spends there.
    private double Within(IReadOnlyList<Sample> samples, int first, CfDate start, CfDate end, string statistic)
    {
        (long covered, double sum, double least, double most) = (0, 0, double.PositiveInfinity, double.NegativeInfinity);
        for (int index = first; index < samples.Count && samples[index].Start < end; index++)
        {
            Sample sample = samples[index];
            long overlap = (sample.End < end ? sample.End : end) - (sample.Start > start ? sample.Start : start);
            if (overlap > 0 && !double.IsNaN(sample.Value))
            {
                covered += overlap;
                sum += statistic == "sum" ? sample.Value * overlap / (sample.End - sample.Start) : sample.Value * overlap;
                (least, most) = (Math.Min(least, sample.Value), Math.Max(most, sample.Value));
            }
        }

        return covered < leastCoverage * (end - start) * (1 - 1e-9) ? double.NaN : statistic switch
        {
            "minimum" => least,
            "maximum" => most,
            "sum" => sum * ((end - start) / (double)covered),
            _ => sum / covered,
        };
    }
}
