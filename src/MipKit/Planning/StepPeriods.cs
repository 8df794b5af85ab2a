using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Planning;

/// <summary>Gives each step of one input its period: from its bounds, or from its stamp and the calendar.</summary>
internal sealed class StepPeriods(PlanContext context, TimeCoordinate times, int input, Period period)
{
    /// <summary>Bounds that average so much longer or shorter than the period are of another frequency.</summary>
    private const double MuchLonger = 1.5;
    private const double MuchShorter = 0.55;

    public const string NoResampling = "MipKit does not resample in time: choose a table of the input's frequency";

    private readonly Report report = context.Report;
    private readonly long[] roundTimes = [HalfStep(period), CfDate.Hour / 2, CfDate.Minute];

    /// <summary>How far a stored time may be from the instant that it means.</summary>
    private readonly double tolerance = Math.Max(
        times.Precision,
        Math.Clamp(period.MeanMilliseconds / 500, CfDate.Second, CfDate.Minute)
    );

    public IReadOnlyList<Step> Instants() =>
        EachStep(index =>
        {
            CfDate stamp = Snapped(times.Stamps[index]);
            return (stamp, stamp);
        });

    public IReadOnlyList<Step> Intervals() => times.Bounds is { } bounds ? FromBounds(bounds) : FromStamps();

    /// <summary>
    /// A running total ends at its upper bound or its stamp. Totals inside a period are passed over, since the one at
    /// its end includes them.
    /// </summary>
    public IReadOnlyList<Step> RunningTotals(CfDate? start)
    {
        long offset = period.Months == 0 ? start?.TimeOfDay ?? 0 : 0;
        CfDate End(int index) => Snapped(times.Bounds?[(2 * index) + 1] ?? times.Stamps[index]);
        bool ClosesPeriod(int index)
        {
            CfDate end = End(index);
            return period.StartOf(end - offset) == end - offset && end != start;
        }

        return EachStep(index => (period.After(End(index), -1), End(index)))
            .At(Indices.Where(times.Stamps.Count, ClosesPeriod));
    }

    public IReadOnlyList<Step> Climatology()
    {
        if (context.Settings.Climatology is var (first, last))
        {
            report.Changed($"made the climatology bounds for {first} to {last}");
            return FromStamps().View(step => OverYears(step, first, last));
        }

        if (times.Bounds is { } bounds)
        {
            return EachStep(index => (Snapped(bounds[2 * index]), Snapped(bounds[(2 * index) + 1])))
                .View(step => step with { Stamp = step.Original });
        }

        report.Error(
            Codes.Time,
            times.Path,
            $"{context.Entry} is a climatology, but the input has no climatology bounds to give its years.",
            Remedy.Set("climatology", "[<first year>, <last year>]")
        );
        return [];
    }

    private static long HalfStep(Period period)
    {
        long half = (long)Math.Clamp(period.MeanMilliseconds / 2, CfDate.Second, CfDate.Day / 2);
        return CfDate.Day % half == 0 ? half : CfDate.Second;
    }

    private IReadOnlyList<Step> EachStep(Func<int, (CfDate Start, CfDate End)> boundsAt) =>
        new ComputedList<Step>(times.Stamps.Count, index =>
        {
            (CfDate start, CfDate end) = boundsAt(index);
            return Step.Over(start, end, new(input, index)) with { Original = times.Stamps[index] };
        });

    // The step's month, or its time of day in that month, from the first year to the last (CF 7.4).
    private Step OverYears(Step step, int firstYear, int lastYear)
    {
        CfDate MonthIn(int year) => CfDate.Of(step.Start.Calendar, year, step.Start.Date.Month);
        (long from, long length) = period.Months > 0 ? (0, CfDate.Day) : (step.Start.TimeOfDay, step.End - step.Start);
        CfDate middleMonth = MonthIn((firstYear + lastYear) / 2);
        CfDate middle = CfDate.Midpoint(middleMonth, middleMonth.AddMonths(1));
        return step with
        {
            Start = MonthIn(firstYear) + from,
            End = MonthIn(lastYear).AddMonths(1) - CfDate.Day + from + length,
            Stamp = period.Months > 0 ? middle : middle.FloorTo(CfDate.Day) + from + (length / 2),
        };
    }

    private IReadOnlyList<Step> FromBounds(DateList bounds)
    {
        IReadOnlyList<Step> steps = EachStep(index =>
        {
            (CfDate one, CfDate other) = (Snapped(bounds[2 * index]), Snapped(bounds[(2 * index) + 1]));
            return one < other ? (one, other) : (other, one);
        });
        bool IsNoPeriod(Step step) =>
            period.After(step.Start) != step.End || (period.Months > 0 && period.StartOf(step.Start) != step.Start);

        if (steps.FirstOrDefault(IsNoPeriod) is not { Source.Index: var index } wrong)
        {
            return steps;
        }

        report.Error(
            Codes.Time,
            times.Path,
            $"Step {index}, stamped {wrong.Original}, has the bounds {wrong.Start} to {wrong.End}. "
                + $"That is not {period} of the {times.CalendarName.Value} calendar, "
                + $"as the frequency {context.Entry.Frequency} needs.",
            RemedyForBounds(steps)
        );
        return [];
    }

    private Remedy RemedyForBounds(IReadOnlyList<Step> steps)
    {
        if (steps.Count > 1 && steps.All(step => step.Start == steps[0].Start))
        {
            return Remedy.Set("accumulation", "\"since_start\"", "If the values are running totals");
        }

        double periods = steps.Average(step => (double)(step.End - step.Start)) / period.MeanMilliseconds;
        if (periods is > MuchLonger or (> 0 and < MuchShorter))
        {
            return $"{NoResampling}, or average it first. "
                + Remedy.Set("time_bounds", "\"rebuild\"", "If it is the bounds that are wrong");
        }

        return Remedy.Set("time_bounds", "\"rebuild\"", "If each value stands for the period that holds its stamp");
    }

    private IReadOnlyList<Step> FromStamps()
    {
        StampPosition? position = context.Settings.TimeStamps;
        string stamping = position is null
            ? ""
            : $", with each stamp at the {position.ToString()!.ToLowerInvariant()} of its period";
        report.Changed($"made the time bounds from the calendar{stamping}");
        if (times.NamedPeriod is { } named && named != period)
        {
            report.Error(
                Codes.Time,
                times.Path,
                $"Each time value names a period of {named}, "
                    + $"but the frequency {context.Entry.Frequency} needs {period}.",
                $"{NoResampling}."
            );
            return [];
        }

        if (
            position is null
            && times.NamedPeriod is null
            && period.Months <= 12
            && times.Stamps.Select(Snapped).Any(stamp => period.StartOf(stamp) == stamp)
        )
        {
            report.Warn(
                Codes.Time,
                null,
                "The time stamps lie on the edges of their periods, and there are no bounds to use. "
                    + $"Each is taken as the start of its {period}.",
                StampsAtEnds
            );
        }

        return EachStep(index => TimeBounds.Around(Snapped(times.Stamps[index]), period, position));
    }

    /// <summary>For stamps on edges, which have been taken as starts.</summary>
    public static Remedy StampsAtEnds =>
        Remedy.Set("time_stamps", "\"end\"", "If they mark the end")
        + Remedy.Offer("time_stamps", "\"start\"", " (\"start\" confirms this reading)");

    // Times are often stored with too few digits, or as the last second of a period.
    private CfDate Snapped(CfDate time)
    {
        foreach (long unit in roundTimes)
        {
            CfDate near = time.RoundTo(unit);
            if (Math.Abs(near - time) <= tolerance)
            {
                return near;
            }
        }

        return time.RoundTo(CfDate.Second);
    }
}
