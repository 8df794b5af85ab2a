using MipKit.Cf;
using MipKit.Checking;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Planning;

/// <summary>Gives each step of one input its period: from its bounds, or from its stamp and the calendar.</summary>
internal sealed class StepPeriods(PlanContext context, TimeCoordinate times, int input, Period period)
{
    private readonly Report report = context.Report;
    private readonly long[] roundTimes = [HalfStep(period), CfDate.Hour / 2, CfDate.Minute];

    /// <summary>How far a stored time may be from the instant that it means.</summary>
    private readonly double tolerance = Math.Max(
        times.Precision,
        Math.Clamp(period.MeanMilliseconds / 500, CfDate.Second, CfDate.Minute)
    );

    /// <summary>Set for a forecast's earliest input.</summary>
    public CfDate? ForecastStart { get; init; }

    /// <summary>For steps that are not the table's. Only finer ones can be resampled.</summary>
    public static Remedy OtherFrequency(PlanContext context, bool areFiner)
    {
        bool mayResample = areFiner && context.Settings is { Computation.Resample: false, Station: null };
        bool isOpen =
            context.Standard.OpenEntries is { } open && open.OnlyFrequency(context.Entry, context.Tables) is null;
        Remedy other = isOpen
            ? Remedy.Set("attributes", "{\"frequency\": \"<the input's>\"}", "To keep the input's steps")
            : $"{(mayResample ? "Or choose" : "Choose")} a table of the input's frequency";
        return mayResample
            ? Remedy.Set("resample", "true", "To reduce the steps to the table's") + ". " + other
            : other;
    }

    public IReadOnlyList<Step> Instants() =>
        EachStep(index =>
        {
            CfDate stamp = Snapped(times.Stamps[index]);
            return (stamp, stamp);
        });

    public IReadOnlyList<Step> Intervals() => times.Bounds is { } bounds ? Within(bounds) : FromStamps();

    /// <summary>
    /// Each running total, from its lower bound to its upper one; without bounds, at its stamp alone.
    /// </summary>
    public IReadOnlyList<Step> RunningTotals()
    {
        if (times.Bounds is { } bounds)
        {
            return Within(bounds);
        }

        // A total that is named for a day or a month runs to the end of it.
        return EachStep(index =>
        {
            CfDate end =
                times.NamedPeriod is { } named && named == period
                    ? named.After(times.Stamps[index])
                    : Snapped(times.Stamps[index]);
            bool isCovered =
                times.Coverage is { } own && !context.RebuildsTimeBounds && Snapped(own[(2 * index) + 1]) == end;
            return (isCovered ? Snapped(times.Coverage![2 * index]) : end, end);
        });
    }

    public IReadOnlyList<Step> Climatology()
    {
        if (context.Settings.Climatology is var (first, last))
        {
            report.Changed($"made the climatology bounds for {first} to {last}");
            return FromStamps().View(step => OverYears(step, period, first, last));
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
            times.Stamps.Count > 12 && period.Months == 1 && !context.Settings.Computation.Resample
                ? Remedy.Set("resample", "true", "To make it from the input's years")
                : Remedy.Set("climatology", "[<first year>, <last year>]")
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
    public static Step OverYears(Step step, Period period, int firstYear, int lastYear)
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

    private IReadOnlyList<Step> Within(DateList bounds) =>
        EachStep(index =>
        {
            (CfDate one, CfDate other) = (Snapped(bounds[2 * index]), Snapped(bounds[(2 * index) + 1]));
            return one < other ? (one, other) : (other, one);
        });

    private IReadOnlyList<Step> FromStamps()
    {
        StampPosition? position = context.Settings.TimeStamps;
        if (times.NamedPeriod is { } named && named.MeanMilliseconds >= period.MeanMilliseconds)
        {
            return ByName(named, position);
        }

        string stamping = position is null
            ? ""
            : $", with each stamp at the {position.ToString()!.ToLowerInvariant()} of its period";
        report.Changed($"made the time bounds from the calendar{stamping}");
        IReadOnlyList<Step> steps = EachStep(index =>
            TimeBounds.Around(Snapped(times.Stamps[index]), period, position)
        );
        IReadOnlyList<Step>? covered =
            times.Coverage is { } coverage && !context.TimeAxis!.IsClimatology ? Within(coverage) : null;
        if (
            covered is not null
            && !context.RebuildsTimeBounds
            && !BoundsReview.AgreeWithStamps(context, times, covered, steps, period)
        )
        {
            return [];
        }

        if (position is not null)
        {
            return steps;
        }

        // Bounds that are not quite the period's still say on which side of an edge the period lies.
        bool IsSettled(int index) =>
            covered?[index] is { } own
            && own.End > own.Start
            && own.End - own.Start < BoundsReview.MuchLonger * period.MeanMilliseconds
            && Snapped(own.Original) >= own.Start
            && Snapped(own.Original) <= own.End
            && !Straddles(own);
        position = times.MarkedAs == StampPosition.End ? StampPosition.End : null;
        IEnumerable<int> unsettled = Enumerable
            .Range(0, steps.Count)
            .Where(index =>
                !IsSettled(index)
                && !(
                    covered?[index] is { } own && own.Start == own.End && index == 0 && steps.Count > 1 && IsSettled(1)
                )
            );
        ReviewUnsettled(unsettled.Select(index => Snapped(times.Stamps[index])));
        return EachStep(index =>
            IsSettled(index)
                ? TimeBounds.Around(covered![index].Stamp, period, period.Months > 12 ? StampPosition.Middle : null)
                : TimeBounds.Around(Snapped(times.Stamps[index]) - (position is null ? 0 : 1), period)
        );
    }

    // Bounds that were put halfway between stamps on edges lie in two periods alike.
    private bool Straddles(Step own)
    {
        (CfDate start, CfDate end) = TimeBounds.Around(own.Stamp, period);
        return period.Months <= 12 && Math.Min(own.Stamp - start, end - own.Stamp) < (own.End - own.Start) / 5;
    }

    private IReadOnlyList<Step> ByName(Period named, StampPosition? position)
    {
        if (named != period)
        {
            report.Error(
                Codes.Time,
                times.Path,
                $"Each time value names a period of {named}, "
                    + $"but the frequency {context.Entry.Frequency} needs {period}.",
                OtherFrequency(context, named.MeanMilliseconds < period.MeanMilliseconds) + "."
            );
            return [];
        }

        if (
            position == StampPosition.End
            && context.Settings.OwnKeys.Contains("time_stamps")
            && times.Stamps is [var first, ..]
        )
        {
            // The number of a day may also be meant as its first instant, at which the day before ends.
            bool mayBeInstant = period.Months == 0 && times.UnitsText is not null;
            Finding unused = new(
                Codes.Time,
                mayBeInstant ? Severity.Error : Severity.Warning,
                $"Each time value names its own period, the first from {first}, so \"time_stamps\" cannot move it."
            )
            {
                Resolution =
                    Remedy.Offer("time_stamps", "null", "Remove \"time_stamps\".")
                    + (
                        mayBeInstant
                            ? " "
                                + Remedy.Set(
                                    "time_units",
                                    "\"day as %Y%m%d.%f\"",
                                    $"If the first day is {period.After(first, -1)}"
                                )
                            : ""
                    ),
            };
            report.Add(unused, times.Path);
        }

        report.Changed("made the time bounds from the calendar");
        return EachStep(index => TimeBounds.Around(times.Stamps[index], period));
    }

    private void ReviewUnsettled(IEnumerable<CfDate> stamps)
    {
        if (times.MarkedAs is not null || !stamps.Any())
        {
            return;
        }

        if (period.Months > 12 || !stamps.Any(stamp => period.StartOf(stamp) == stamp))
        {
            report.Assumed("that each value stands for the period that holds its stamp");
            return;
        }

        report.Assumed("that a stamp on the edge of two periods marks the start of the later one");
        CfDate first = Snapped(times.Stamps[0]);

        // Forecast models stamp a mean or an extreme when it is complete.
        if (ForecastStart is { } start && first > start && (period.Months == 0 || first == period.After(start)))
        {
            report.Error(
                Codes.Time,
                null,
                $"The forecast starts at {start}, and its first stamp, {first}, has no bounds. "
                    + $"It may mark either end of its {period}.",
                Remedy.Set("time_stamps", "\"end\"", $"If the first step runs from {period.After(first, -1)}")
                    + ". "
                    + Remedy.Set("time_stamps", "\"start\"", $"If it runs to {period.After(first)}")
            );
            return;
        }

        report.Warn(
            Codes.Time,
            null,
            "The time stamps lie on the edges of their periods, and there are no bounds to use. "
                + $"Each is taken as the start of its {period}.",
            StampsAtEnds
        );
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
