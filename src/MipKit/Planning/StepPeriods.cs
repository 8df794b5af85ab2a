using MipKit.Cf;
using MipKit.Findings;
using MipKit.Recipes;

namespace MipKit.Planning;

/// <summary>Gives each step of one input its period: from its bounds, or from its stamp and the calendar.</summary>
internal sealed class StepPeriods(PlanContext context, InputTimes times, int input, Period period)
{
    private readonly Report report = context.Report;

    /// <summary>How far a stored time may be from the instant that it means.</summary>
    private readonly double tolerance = Math.Max(times.Precision, Math.Clamp(period.MeanMilliseconds / 500, CfDate.Second, CfDate.Minute));

    public IEnumerable<Step> Instants() =>
        times.Stamps.Select(Snapped).Select((stamp, index) => new Step(stamp, stamp, stamp, new(input, index)) { Original = times.Stamps[index] });

    public IEnumerable<Step> Intervals() => times.Bounds is { } bounds ? FromBounds(bounds) : FromStamps();

    /// <summary>A running total ends at its upper bound or its stamp. Totals inside a period are passed over, since the one at its end includes them.</summary>
    public IEnumerable<Step> RunningTotals(CfDate? start)
    {
        long offset = period.Months == 0 ? start?.TimeOfDay ?? 0 : 0;
        return from index in Enumerable.Range(0, times.Stamps.Count)
               let end = Snapped(times.Bounds?[(2 * index) + 1] ?? times.Stamps[index])
               where period.StartOf(end - offset) == end - offset && end != start
               select Step.Over(period.After(end, -1), end, new(input, index)) with { Original = times.Stamps[index] };
    }

    public IEnumerable<Step> Climatology()
    {
        if (context.Settings.Climatology is not var (first, last))
        {
            if (times.Bounds is null)
            {
                report.Error(
                    Codes.Time,
                    times.Path,
                    $"{context.Entry} is a climatology, but the input has no climatology bounds to give its years.",
                    Remedy.Set("climatology", "[<first year>, <last year>]"));
            }

            return times.Bounds is not { } bounds ? []
                : times.Stamps.Select((stamp, index) => new Step(stamp, Snapped(bounds[2 * index]), Snapped(bounds[(2 * index) + 1]), new(input, index)));
        }

        report.Changed($"made the climatology bounds for {first} to {last}");
        return FromStamps().Select(step =>
        {
            CfDate MonthIn(int year) => CfDate.Of(step.Start.Calendar, year, step.Start.Date.Month);
            (long from, long length) = period.Months > 0 ? (0, CfDate.Day) : (step.Start.TimeOfDay, step.End - step.Start);
            CfDate start = MonthIn(first) + from, end = MonthIn(last).AddMonths(1) - CfDate.Day + from + length;
            CfDate middle = CfDate.Midpoint(MonthIn((first + last) / 2), MonthIn((first + last) / 2).AddMonths(1));
            return step with { Start = start, End = end, Stamp = period.Months > 0 ? middle : middle.FloorTo(CfDate.Day) + from + (length / 2) };
        });
    }

    private List<Step> FromBounds(IReadOnlyList<CfDate> bounds)
    {
        List<Step> steps = [];
        for (int index = 0; index < times.Stamps.Count; index++)
        {
            (CfDate a, CfDate b) = (Snapped(bounds[2 * index]), Snapped(bounds[(2 * index) + 1]));
            steps.Add(Step.Over(a < b ? a : b, a < b ? b : a, new(input, index)) with { Original = times.Stamps[index] });
        }

        int wrong = steps.FindIndex(step => period.After(step.Start) != step.End || (period.Months > 0 && period.StartOf(step.Start) != step.Start));
        if (wrong < 0)
        {
            return steps;
        }

        double ratio = steps.Average(step => step.End - step.Start) / period.MeanMilliseconds;
        Remedy remedy = steps.Count > 1 && steps.All(step => step.Start == steps[0].Start)
            ? Remedy.Set("accumulation", "\"since_start\"", "If the values are running totals")
            : ratio is > 1.5 or (> 0 and < 0.55)
                ? "MipKit does not resample in time: choose a table of the input's frequency, or average it first. "
                    + Remedy.Set("time_bounds", "\"rebuild\"", "If it is the bounds that are wrong")
            : Remedy.Set("time_bounds", "\"rebuild\"", "If each value stands for the period that holds its stamp");
        report.Error(
            Codes.Time,
            times.Path,
            $"Step {wrong}, stamped {times.Stamps[wrong]}, has the bounds {steps[wrong].Start} to {steps[wrong].End}. "
                + $"That is not {period} of the {times.CalendarName} calendar, as the frequency {context.Entry.Frequency} needs.",
            remedy);
        return [];
    }

    private List<Step> FromStamps()
    {
        StampPosition? position = context.Settings.TimeStamps;
        string stamping = position is null ? "" : $", with each stamp at the {position.ToString()!.ToLowerInvariant()} of its period";
        report.Changed($"made the time bounds from the calendar{stamping}");
        List<CfDate> stamps = [.. times.Stamps.Select(Snapped)];
        if (times.NamedPeriod is { } named && named != period)
        {
            report.Error(
                Codes.Time,
                times.Path,
                $"Each time value names a period of {named}, but the frequency {context.Entry.Frequency} needs {period}.",
                "MipKit does not resample in time: choose a table of the input's frequency.");
            return [];
        }

        if (position is null && times.NamedPeriod is null && stamps.Exists(stamp => period.StartOf(stamp) == stamp) && period.Months <= 12)
        {
            report.Warn(
                Codes.Time,
                null,
                $"The time stamps lie on the edges of their periods, and there are no bounds to use. Each is taken as the start of its {period}.",
                Remedy.Set("time_stamps", "\"end\"", "If they mark the end") + Remedy.Offer("time_stamps", "\"start\"", " (\"start\" confirms this reading)"));
        }

        return [.. stamps
            .Select(stamp => StartOf(stamp, position))
            .Select((start, index) => Step.Over(start, period.After(start), new(input, index)) with { Original = times.Stamps[index] })];
    }

    private CfDate StartOf(CfDate stamp, StampPosition? position) => (position, period.Months) switch
    {
        (StampPosition.Start, 0) => stamp,
        (StampPosition.Middle, 0) => stamp - (long)(period.Milliseconds / 2),
        (StampPosition.End, 0) => period.After(stamp, -1),
        (StampPosition.End, _) => period.After(Period.OfMonths(Math.Min(period.Months, 12)).After(period.StartOf(stamp - 1)), -1),

        // A decade may start in any year, so a stamp is its middle unless the recipe says otherwise.
        (null or StampPosition.Middle, > 12) => period.StartOf(stamp.AddMonths(6 - (period.Months / 2))),
        _ => period.StartOf(stamp),
    };

    // Times are often stored with too few digits, or as the last second of a period.
    private CfDate Snapped(CfDate time)
    {
        long halfStep = (long)Math.Clamp(period.MeanMilliseconds / 2, CfDate.Second, CfDate.Day / 2);
        long[] grids = [CfDate.Day % halfStep == 0 ? halfStep : CfDate.Second, CfDate.Hour / 2, CfDate.Minute];
        return grids.Select(time.RoundTo).Where(near => Math.Abs(near - time) <= tolerance).DefaultIfEmpty(time.RoundTo(CfDate.Second)).First();
    }
}
