using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Operations;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Planning.Computing;

/// <summary>How a field that is to be resampled is sampled in time.</summary>
/// <param name="Step">Its usual step.</param>
/// <param name="AreInstants">Each step is the stretch of time that an instant stands for.</param>
internal sealed record Sampling(Period Step, bool AreInstants);

/// <summary>Gives an operand its time steps: the table's, or for resampling its own finer ones.</summary>
internal sealed class SourceSteps(PlanContext context)
{
    private readonly TimePlanner planner = new(context);
    private readonly VariableRecipe settings = context.Settings;

    public (Field Field, Sampling? Sampling) Plan(Field joined)
    {
        CfDate? start = joined.ForecastStart?.Value;
        string? method = StatisticReview.OverTime(joined.CellMethods).FirstOrDefault();
        if (
            !settings.Computation.Resample
            || context.Entry.Frequency?.Step is not { } period
            || joined.Time!.Sources[0].IsClimatology
        )
        {
            return AsTheyAre(joined);
        }

        List<TimeCoordinate> sources = planner.InOneCalendar(joined.Time.Sources, start)
            ?? throw new PlanStoppedException();
        if (
            (method == "point" && settings.Accumulation is null)
            || sources.TrueForAll(times => !HasLength(times.Bounds ?? times.Coverage))
        )
        {
            sources = sources.ConvertAll(times => times with { Bounds = null, Coverage = null });
        }

        double longest = period.MeanMilliseconds * (context.TimeAxis!.IsClimatology ? 1.1 : 0.9);
        if (OwnStep(sources) is not { } step || step.MeanMilliseconds > longest)
        {
            return AsTheyAre(joined);
        }

        bool hasPeriods =
            settings.Accumulation is not null
            || settings.TimeStamps is not null
            || sources.Exists(times => (times.Bounds ?? times.Coverage) is not null || times.NamedPeriod is not null);
        bool areInstants = !hasPeriods && (method == "point" || (method is null && step.MeanMilliseconds < CfDate.Day));
        Review(joined, sources, step, method);
        if (
            context.TimeAxis.MustHaveBounds
            && !settings.HasRunningTotals
            && settings.TimeStamps is null
            && step.Months == 0
            && sources.Exists(times => (times.Bounds ?? times.Coverage) is null && times.NamedPeriod is null)
            && IsOfForecastModel(joined)
        )
        {
            throw context.Stop(
                Codes.Time,
                joined.Path,
                $"'{joined.Name}' is a statistic over each step and has no time bounds. "
                    + "Forecast models stamp such a value at the step's end.",
                Remedy
                    .Set("time_stamps", "\"end\"", "If this one does")
                    .Or("time_stamps", "\"start\"")
                    .Or("time_stamps", "\"middle\"")
            );
        }

        TimeCoordinate? opening = sources.Where(times => times.Stamps.Count > 0).MinBy(times => times.Stamps[0]);
        IReadOnlyList<Step> StepsOf(TimeCoordinate times, int input)
        {
            StepPeriods periods = new(context, times, input, step)
            {
                ForecastStart = ReferenceEquals(times, opening) ? start : null,
            };
            return !context.TimeAxis.MustHaveBounds ? periods.Instants()
                : settings.HasRunningTotals ? periods.RunningTotals()
                : areInstants
                    ? periods
                        .Instants()
                        .View(instant =>
                            instant with
                            {
                                Start = step.StartOf(instant.Stamp),
                                End = step.After(step.StartOf(instant.Stamp)),
                            }
                        )
                : periods.Intervals();
        }

        Field field = joined with { Time = new(sources, sources.Select(StepsOf).Concatenated()) };
        context.StopIfFaulty();
        field = SortSteps.Apply(field, context.Report);
        TimeCoordinate earliest = OutputEpoch.For(context, field.Time!.Earliest);
        field =
            !context.TimeAxis.MustHaveBounds ? Picked(field, period)
            : settings.HasRunningTotals ? planner.InPeriod(new TotalsPlanner(context, step).Plan(field))
            : Unbroken(planner.InPeriod(BoundsReview.WithoutInitialRecord(context, field)), step);
        context.StopIfFaulty();
        if (field.Steps.Count == 0)
        {
            throw context.Stop(
                Codes.Steps,
                field.Path,
                "No step is left to resample.",
                "Check the input's time values."
            );
        }

        planner.ReviewLeadTimes(start, field);
        return (
            field with
            {
                Time = field.Time! with { Earliest = earliest },
            },
            context.TimeAxis.MustHaveBounds ? new(step, areInstants) : null
        );
    }

    private static bool IsOfForecastModel(Field field) =>
        field.Variable.Attributes.Text("GRIB_stepType") is "max" or "min" or "avg" or "accum"
        || field
            .Variable.Attributes.Text("long_name")
            ?.Contains("since previous post-processing", StringComparison.Ordinal) == true;

    private static bool HasLength(DateList? bounds) =>
        bounds is not null && Enumerable.Range(0, bounds.Count / 2).Any(at => bounds[2 * at] != bounds[(2 * at) + 1]);

    private static Period? OwnStep(List<TimeCoordinate> sources)
    {
        IEnumerable<CfDate> dates = sources.SelectMany(times => times.Bounds ?? times.Stamps);
        Period? exact = StepCount.Usual(dates.Select(date => date.RoundTo(CfDate.Second)));
        return sources[0].NamedPeriod
            ?? (exact?.MeanMilliseconds > 5 * CfDate.Minute ? StepCount.UsualToTheMinute(dates) : exact);
    }

    private (Field, Sampling?) AsTheyAre(Field joined) =>
        (planner.Plan(joined) ?? throw new PlanStoppedException(), null);

    private void Review(Field field, List<TimeCoordinate> sources, Period step, string? method)
    {
        if (sources.Find(times => times.Precision > step.MeanMilliseconds / 4) is { } coarse)
        {
            throw context.Stop(
                Codes.Time,
                coarse.Path,
                $"Time is stored in single precision, which is too coarse for steps of {step}.",
                "Write the input again with time as double."
            );
        }

        if (!context.TimeAxis!.MustHaveBounds && (method is not (null or "point") || settings.Accumulation is not null))
        {
            throw context.Stop(
                Codes.Variable,
                field.Path,
                $"{context.Entry} has instants, "
                    + $"but each value of '{field.Name}' is a {method ?? "total"} over its step.",
                "Choose an entry for means. "
                    + Remedy.Set("cell_methods", "\"time: point\"", "If it is the input's label that is wrong")
            );
        }

        bool fitsCalendar = step.Months > 0 || CfDate.Day % step.Milliseconds == 0;
        if (
            !fitsCalendar
            && context.TimeAxis.MustHaveBounds
            && settings.TimeStamps is null
            && sources.Exists(times => times.Bounds is null)
        )
        {
            throw context.Stop(
                Codes.Time,
                field.Path,
                $"The steps are {step} apart and have no bounds, so the time that each stands for is not known.",
                Remedy
                    .Set("time_stamps", "\"middle\"", "For where each stamp lies in its step")
                    .Or("time_stamps", "\"start\"")
                    .Or("time_stamps", "\"end\"")
            );
        }
    }

    private Field Picked(Field field, Period period)
    {
        IReadOnlyList<Step> steps = field.Steps;
        List<int> kept = Indices.Where(steps.Count, at => period.StartOf(steps[at].Stamp) == steps[at].Stamp);
        if (kept.Count == 0)
        {
            throw context.Stop(
                Codes.Steps,
                field.Path,
                $"No instant of the input, whose first is {steps[0].Stamp}, lies at the start of a period of {period}.",
                "Choose a table of the input's frequency. MipKit does not interpolate in time."
            );
        }

        context.Report.Changed($"picked the instants at the start of each period of {period}");
        return new StepSequence(context, period).Complete(planner.InPeriod(field.WithSteps(steps.At(kept))));
    }

    private Field Unbroken(Field field, Period step)
    {
        Timeline time = field.Time!;
        foreach ((Step earlier, Step later) in field.Steps.Neighbours())
        {
            bool isRepeat =
                earlier.Start == later.Start
                && earlier.End == later.End
                && Math.Abs(later.Original - earlier.Original) < step.MeanMilliseconds / 10;
            if (later.Start < earlier.End && !isRepeat)
            {
                throw context.Stop(
                    Codes.Steps,
                    field.Path,
                    $"The steps stamped {earlier.Original} ({time.Where(earlier)}) and {later.Original} "
                        + $"({time.Where(later)}) stand for the same time, so their weights are not known.",
                    "Give the input time bounds that do not overlap. "
                        + Remedy.Set("accumulation", "\"since_start\"", "If the values are running totals")
                );
            }

            // A run that wrote no file set nothing aside, so its steps may be what is lacking here.
            bool wasCarried = earlier.Source is var (input, _) && CarriedFile.IsAt(time.Sources[input].Path);
            bool isNew = later.Source is var (next, _) && !CarriedFile.IsAt(time.Sources[next].Path);
            if (later.Start > earlier.End && wasCarried && isNew && !settings.PadGaps)
            {
                throw context.Stop(
                    Codes.Steps,
                    field.Path,
                    $"The steps that the last run set aside end at {earlier.End}, "
                        + $"and the input begins at {later.Start} ({time.Where(later)}).",
                    "Add the input that holds the time between, even if a run that wrote no file has read it. "
                        + Remedy.Set("gaps", "\"pad\"", "If there is no data for that time")
                );
            }

            if (later.Start > earlier.End && !settings.PadGaps && !(settings.Computation.LeastCoverage < 1))
            {
                throw context.Stop(
                    Codes.Steps,
                    field.Path,
                    $"The input has nothing from {earlier.End} to {later.Start}, before {time.Where(later)}.",
                    Remedy.Set("gaps", "\"pad\"", "Supply it; or to write the periods that it affects as missing")
                        + ". "
                        + Remedy.Set("least_coverage", "0.9", "To accept a period of which that share is there")
                );
            }
        }

        return new StepSequence(context, step).WithoutRepeats(field, each => each.Start);
    }
}
