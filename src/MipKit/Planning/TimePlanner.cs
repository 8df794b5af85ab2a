using MipKit.Cf;
using MipKit.Checking;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Operations;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning;

/// <summary>Gives a joined field the time steps of the table's frequency, without gaps or repeats.</summary>
internal sealed class TimePlanner(PlanContext context)
{
    private readonly Report report = context.Report;
    private readonly VariableRecipe settings = context.Settings;
    private readonly AxisEntry axis = context.TimeAxis!;

    private bool IsRunningTotal => settings.HasRunningTotals && !axis.IsClimatology;

    private bool HasIntervals => axis is { MustHaveBounds: true, IsClimatology: false };

    /// <summary>Null after an error.</summary>
    public Field? Plan(Field joined)
    {
        int errors = report.ErrorCount;
        CfDate? start = joined.ForecastStart?.Value;
        if (InOneCalendar(joined.Time!.Sources, start) is not { } sources || ChoosePeriod(sources) is not { } period)
        {
            return null;
        }

        TimeCoordinate? opening = start is null
            ? null
            : sources.Where(times => times.Stamps.Count > 0).MinBy(times => times.Stamps[0]);
        IReadOnlyList<Step> steps = sources
            .Select(
                (times, input) =>
                    StepsOf(
                        new(context, times, input, period)
                        {
                            ForecastStart = ReferenceEquals(times, opening) ? start : null,
                        }
                    )
            )
            .Concatenated();

        if (report.ErrorCount > errors)
        {
            return null;
        }

        Field field = SortSteps.Apply(joined with { Time = new(sources, steps) }, report);
        TimeCoordinate earliest = field.Time!.Earliest;
        StepSequence sequence = new(context, period);
        if (IsRunningTotal)
        {
            // The total before the chosen period is the baseline of its first step.
            field = InPeriod(new TotalsPlanner(context, period).Plan(field));
        }
        else if (HasIntervals)
        {
            field = InPeriod(BoundsReview.WithoutInitialRecord(context, field));
            field = BoundsReview.ArePeriods(context, field.Time!, period) ? sequence.Complete(field) : field;
        }
        else
        {
            field = sequence.Complete(axis.IsClimatology ? field : InPeriod(field));
        }

        if (field.Steps.Count == 0 && report.ErrorCount == errors)
        {
            report.Error(
                Codes.Steps,
                sources[0].Path,
                $"No step is left that covers a whole period of {period}.",
                "Check the input's time values, and the table's frequency."
            );
        }

        if (report.ErrorCount == errors)
        {
            ReviewMoves(field.Time!, period);
            ReviewLeadTimes(start, field);
            field = field with { Time = field.Time! with { Earliest = OutputEpoch.For(context, earliest) } };
        }

        return report.ErrorCount == errors ? field : null;
    }

    private IReadOnlyList<Step> StepsOf(StepPeriods periods) =>
        axis.IsClimatology ? periods.Climatology()
        : !axis.MustHaveBounds ? periods.Instants()
        : IsRunningTotal ? periods.RunningTotals()
        : periods.Intervals();

    public List<TimeCoordinate>? InOneCalendar(IReadOnlyList<TimeCoordinate> sources, CfDate? start)
    {
        CfCalendar calendar = start?.Calendar ?? sources[0].Units.Calendar;
        string name = start is null ? sources[0].CalendarName.Value : "gregorian";
        List<TimeCoordinate> all = [];
        foreach (TimeCoordinate times in sources)
        {
            if (times.Units.Calendar == calendar)
            {
                all.Add(times);
                continue;
            }

            if (
                !times.Units.Calendar.IsGregorian
                || !calendar.IsGregorian
                || times.Stamps.Any(stamp => stamp.Date.Year < CfCalendar.FirstGregorianYear)
            )
            {
                string other = start is null ? $"{sources[0].Path} has {name}" : $"{context.Standard} has {name} dates";
                report.Error(
                    Codes.Time,
                    times.Path,
                    $"The calendar is {times.CalendarName.Value}, but {other}.",
                    Remedy.Set("calendar", $"\"{name}\"", "If the input's calendar is mislabelled")
                );
                return null;
            }

            CfDate epoch = times.Units.Epoch with { Calendar = calendar };
            all.Add(
                times with
                {
                    Stamps = times.Stamps.In(calendar),
                    Bounds = times.Bounds?.In(calendar),
                    Coverage = times.Coverage?.In(calendar),
                    CalendarName = times.CalendarName with { Value = name },
                    Units = times.Units with { Epoch = epoch, EpochText = epoch.ToString() },
                }
            );
        }

        return all;
    }

    private Period? ChoosePeriod(List<TimeCoordinate> sources)
    {
        if (sources.TrueForAll(times => times.Stamps.Count == 0))
        {
            report.Error(
                Codes.Steps,
                sources[0].Path,
                "The time axis is empty.",
                "Check that the input was written completely."
            );
            return null;
        }

        if (context.Entry.Frequency is not { IsFixed: false } frequency)
        {
            report.Error(
                Codes.TableEntry,
                context.Entry.Table.Origin,
                $"The table is at fault: {context.Entry} has a time axis, "
                    + $"but its frequency is '{context.Entry.Properties["frequency"]}'.",
                "Correct the entry."
            );
            return null;
        }

        Period period = SingleMean.LengthOf(context, sources, frequency.Step)
            ?? frequency.Step
            ?? ShortestSpacing(sources);
        if (sources.Find(times => times.Precision > period.MeanMilliseconds / 4) is { } coarse)
        {
            report.Error(
                Codes.Time,
                coarse.Path,
                $"Time is stored in single precision, which rounds these values to {Period.Of(coarse.Precision)}: "
                    + $"too coarse for steps of {period}.",
                "Write the input again with time as double."
            );
            return null;
        }

        if (frequency.Step is null && period.Milliseconds >= CfDate.Hour)
        {
            report.Error(
                Codes.Steps,
                sources[0].Path,
                $"The steps are {period} apart, but the frequency {frequency} is for steps of under an hour.",
                "Choose a table of the input's frequency."
            );
            return null;
        }

        return period;
    }

    // Below an hour, each model has its own step. A single stamp does not show it, and is given half an hour.
    private static Period ShortestSpacing(List<TimeCoordinate> sources)
    {
        long spacing = StepCount
            .Spacings(sources.SelectMany(times => times.Stamps))
            .DefaultIfEmpty(CfDate.Hour / 2)
            .Min();
        return Period.Of(Math.Max(1, Math.Round(spacing / (double)CfDate.Second)) * CfDate.Second);
    }

    public Field InPeriod(Field field)
    {
        if (settings.Period is not var (first, last) || field.Steps.Count == 0)
        {
            return field;
        }

        try
        {
            return SelectPeriod.Apply(field, first, last, report);
        }
        catch (FormatException error)
        {
            context.RecipeError(
                Codes.RecipeValue,
                $"The period {first} to {last} cannot be used: {error.Message}.",
                "Write it as \"period\": [\"1990\", \"1999-06\"]."
            );
            return field.WithSteps([]);
        }
    }

    private void ReviewMoves(Timeline time, Period period)
    {
        long furthest = time.Steps.Max(step => Math.Abs(step.Stamp - step.Original));

        if (furthest >= CfDate.Second)
        {
            string target = axis.MustHaveBounds ? "to the middle of their periods" : "to whole steps";
            report.Changed($"moved the time values {target}, by up to {Period.Of(furthest)}");
        }

        if (HasIntervals && !IsRunningTotal)
        {
            BoundsReview.ReportStrayStamp(context, time, period);
        }

        if (time.Sources.Count > 1)
        {
            report.Changed($"joined {time.Sources.Count} files");
        }
    }

    public void ReviewLeadTimes(CfDate? forecastStart, Field field)
    {
        if (forecastStart is not { } start)
        {
            return;
        }

        CfDate first = field.Steps[0].Start;
        if (first > start.AddMonths(1) && settings.Period is null)
        {
            Finding late = new(
                Codes.Time,
                first >= start.AddMonths(12) ? Severity.Error : Severity.Warning,
                $"The forecast starts at {start}, but its first step begins {Period.Of(first - start)} later, "
                    + $"at {first}."
            )
            {
                Resolution =
                    "Check the start date. "
                    + Remedy.Set(
                        "period",
                        $"[\"{field.Steps[0].Stamp}\", \"{field.Steps[^1].Stamp}\"]",
                        "If only these lead times are meant"
                    ),
            };
            report.Add(late, field.Path);
        }

        if (first < start)
        {
            report.Error(
                Codes.Time,
                field.Path,
                $"The first step begins at {field.Steps[0].Start}, before the forecast starts at {start}.",
                "Check the start date, and what the time stamps mark."
            );
        }
    }
}
