using MipKit.Cf;
using MipKit.Checking;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Planning;

/// <summary>Holds the input's own time bounds against the table's periods, and against its stamps.</summary>
internal static class BoundsReview
{
    /// <summary>Bounds that average so much longer or shorter than the period are of another frequency.</summary>
    public const double MuchLonger = 1.5;
    private const double MuchShorter = 0.55;

    /// <summary>
    /// A stamp that lies outside its bounds by no more than this share of them is only a little late.
    /// </summary>
    private const double SlightShare = 0.05;

    /// <summary>A model's first record may hold its initial state, between bounds of no length.</summary>
    public static Field WithoutInitialRecord(PlanContext context, Field field)
    {
        (Timeline time, IReadOnlyList<Step> steps) = (field.Time!, field.Steps);
        bool? IsEmpty(Step step) =>
            step.Source is var (input, index) && (time.Sources[input].Bounds ?? time.Sources[input].Coverage) is { } own
                ? own[2 * index] == own[(2 * index) + 1]
                : null;
        int first = Enumerable.Range(0, Math.Min(2, steps.Count)).FirstOrDefault(at => IsEmpty(steps[at]) == true, -1);
        if (first < 0 || steps.Count < 2 || steps.Count(step => IsEmpty(step) != false) > 1)
        {
            return field;
        }

        context.Report.Changed($"left out the record of {steps[first].Original}, whose time bounds have no length");
        return field.WithSteps(steps.At(Indices.Where(steps.Count, at => at != first)));
    }

    /// <summary>False, with an error, unless each step that has bounds is one of the table's periods.</summary>
    public static bool ArePeriods(PlanContext context, Timeline time, Period period)
    {
        if (
            time.Sources.All(source => source.Bounds is null)
            || time.Steps.FirstOrDefault(step => !IsPeriod(step, period)) is not { Source: var (input, index) } wrong
        )
        {
            return true;
        }

        context.Report.Error(
            Codes.Time,
            time.Sources[input].Path,
            $"Step {index}, stamped {wrong.Original}, has the bounds {wrong.Start} to {wrong.End}. "
                + $"That is not {period} of the {time.Sources[input].CalendarName.Value} calendar, "
                + $"as the frequency {context.Entry.Frequency} needs.",
            RemedyFor(context, wrong, time.Steps, period)
        );
        return false;
    }

    /// <summary>False, with an error, where what the input says of its periods rules out those of the stamps.</summary>
    /// <param name="covered">The steps by the input's bounds, which are otherwise not used.</param>
    /// <param name="stamped">The same steps by their stamps.</param>
    public static bool AgreeWithStamps(
        PlanContext context,
        TimeCoordinate time,
        IReadOnlyList<Step> covered,
        IReadOnlyList<Step> stamped,
        Period period
    )
    {
        if (context.Settings.TimeStamps is not { } position)
        {
            double periods =
                covered.Select(own => (double)(own.End - own.Start)).DefaultIfEmpty().Average()
                / period.MeanMilliseconds;
            bool fits = periods <= MuchLonger && !(period.Months > 0 && periods is > 0 and < SlightShare);
            if (!fits)
            {
                context.Report.Error(
                    Codes.Time,
                    time.Path,
                    $"The data covers {covered[0].Start} to {covered[0].End}, "
                        + $"but the frequency {context.Entry.Frequency} has steps of {period}.",
                    StepPeriods.OtherFrequency(context, periods < 1)
                        + ". "
                        + Remedy.Set("time_bounds", "\"rebuild\"", "If that coverage is wrong")
                );
            }

            return fits;
        }

        foreach ((Step own, Step made) in covered.Zip(stamped))
        {
            bool isSound = own.Original >= own.Start && own.Original <= own.End && IsNearly(own, period);
            if (isSound && Math.Abs(own.Stamp - made.Stamp) >= period.MeanMilliseconds * 0.45)
            {
                context.Report.Error(
                    Codes.Time,
                    time.Path,
                    $"By its bounds, the step stamped {own.Original} runs from {own.Start} to {own.End}. "
                        + $"With the stamp at its {position.ToString().ToLowerInvariant()}, as the recipe says, "
                        + $"it would run from {made.Start} to {made.End}.",
                    Remedy.Offer("time_stamps", "null", "If the bounds are right, remove \"time_stamps\". ")
                        + Remedy.Set("time_bounds", "\"rebuild\"", "If they are wrong")
                );
                return false;
            }
        }

        return true;
    }

    /// <summary>A stamp outside its own bounds shows that one of the two is wrong.</summary>
    public static void ReportStrayStamp(PlanContext context, Timeline time, Period period)
    {
        static double Excess(Step step) => Math.Max(step.Start - step.Original, step.Original - step.End);
        if (context.Settings.RebuildTimeBounds == false || time.Sources.All(source => source.Bounds is null))
        {
            return;
        }

        Step stray = time
            .Steps.Where(step =>
                step.Source is { } source && time.Sources[source.Input].Bounds is not null && Excess(step) > 0
            )
            .DefaultIfEmpty()
            .MaxBy(step => step.Source is null ? 0 : Excess(step));
        if (stray.Source is not var (input, _))
        {
            return;
        }

        bool isSlight = Excess(stray) <= SlightShare * period.MeanMilliseconds;
        Finding finding = new(
            Codes.Time,
            isSlight ? Severity.Warning : Severity.Error,
            $"The stamp {stray.Original} lies outside its bounds, "
                + $"{stray.Start} to {stray.End}.{(isSlight ? " The bounds are used." : "")}"
        )
        {
            Resolution =
                Remedy.Set("time_bounds", "\"keep\"", "If the bounds are right")
                + ". "
                + Remedy.Set(
                    "time_bounds",
                    "\"rebuild\"",
                    $"If the step starts at {TimeBounds.Around(stray.Original, period).Start}"
                ),
        };
        context.Report.Add(finding, time.Sources[input].Path);
    }

    private static bool IsPeriod(Step step, Period period) =>
        period.After(step.Start) == step.End && (period.Months == 0 || period.StartOf(step.Start) == step.Start);

    private static bool IsNearly(Step step, Period period) =>
        (step.End - step.Start) / period.MeanMilliseconds is >= MuchShorter and <= MuchLonger;

    private static Remedy RemedyFor(PlanContext context, Step wrong, IReadOnlyList<Step> steps, Period period)
    {
        if (
            steps.Neighbours().Any(pair => pair.Earlier.Start == pair.Later.Start && pair.Earlier.End != pair.Later.End)
        )
        {
            return Remedy.Set("accumulation", "\"since_start\"", "If the values are running totals");
        }

        double periods = steps.Average(step => (double)(step.End - step.Start)) / period.MeanMilliseconds;
        if (periods is > MuchLonger or (> 0 and < MuchShorter))
        {
            return StepPeriods.OtherFrequency(context, periods < 1)
                + ". "
                + Remedy.Set("time_bounds", "\"rebuild\"", "If it is the bounds that are wrong");
        }

        if (wrong.Start == wrong.End)
        {
            return Remedy.Set("time_bounds", "\"rebuild\"", "If each value stands for the period that holds its stamp");
        }

        bool holdsStamp = wrong.Original >= wrong.Start && wrong.Original <= wrong.End;
        (CfDate start, CfDate end) = TimeBounds.Around(holdsStamp ? wrong.Stamp : wrong.Original, period);
        Remedy remedy = Remedy.Set("time_bounds", "\"rebuild\"", $"If it stands for {start} to {end}");
        List<int> whole = Indices.Where(steps.Count, at => IsPeriod(steps[at], period));
        return whole.Count > 0 && whole[^1] - whole[0] + 1 == whole.Count
            ? remedy
                + ". "
                + Remedy.Set(
                    "period",
                    $"[\"{steps[whole[0]].Stamp}\", \"{steps[whole[^1]].Stamp}\"]",
                    "To write only the whole periods"
                )
            : remedy;
    }
}
