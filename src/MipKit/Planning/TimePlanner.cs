using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Findings;
using MipKit.Recipes;
using MipKit.Tables;

namespace MipKit.Planning;

/// <summary>Joins the inputs' steps into one time axis of the table's frequency, without gaps or repeats.</summary>
internal sealed partial class TimePlanner(PlanContext context, AxisEntry axis, IReadOnlyList<InputTimes> inputs, CfDate? start)
{
    /// <summary>A thousand years of hours.</summary>
    public const int MostSteps = NetCdf.ShapeLimits.MostSteps;

    private readonly Report report = context.Report;
    private readonly VariableRecipe settings = context.Settings;

    private bool IsRunningTotal => settings.Accumulation == Accumulation.SinceStart;

    public TimePlan? Plan()
    {
        int errors = report.ErrorCount;
        if (InOneCalendar() is not { } all || ChoosePeriod(all) is not { } period)
        {
            return null;
        }

        List<Step> steps = [.. all.SelectMany((times, index) => StepsOf(new(context, times, index, period)))];
        if (report.ErrorCount > errors)
        {
            return null;
        }

        if (steps.Zip(steps.Skip(1)).Any(pair => pair.First.Source?.Input == pair.Second.Source?.Input && pair.First.Stamp > pair.Second.Stamp))
        {
            report.Changed("put the steps in time order");
        }

        steps = [.. steps.OrderBy(step => step.Stamp)];
        StepSequence sequence = new(context, all, period, hasBounds: axis.MustHaveBounds);
        steps = axis.IsClimatology ? sequence.WithoutRepeats(steps)
            : IsRunningTotal ? InPeriod(WithBaselines(sequence.Complete(steps)))
            : sequence.Complete(InPeriod(steps));
        if (steps.Count == 0 && report.ErrorCount == errors)
        {
            report.Error(
                Codes.Steps,
                all[0].Path,
                $"No step is left that covers a whole period of {period}.",
                "Check the input's time values, and the table's frequency.");
        }

        if (report.ErrorCount > errors)
        {
            return null;
        }

        RecordMoves(steps);
        InputTimes earliest = all[steps.Select(step => step.Source?.Input).FirstOrDefault(input => input is not null) ?? 0];
        return new(steps, OutputUnits(earliest.Units), earliest.CalendarName);
    }

    // The reference date keeps its text, as with CMOR, unless some readers would misread it.
    private static TimeUnits OutputUnits(TimeUnits units) =>
        new(Period.Of(CfDate.Day), units.Epoch, PlainDate().IsMatch(units.EpochText) ? units.EpochText : units.Epoch.ToString());

    private IEnumerable<Step> StepsOf(StepPeriods periods) =>
        axis.IsClimatology ? periods.Climatology()
        : !axis.MustHaveBounds ? periods.Instants()
        : IsRunningTotal ? periods.RunningTotals(start)
        : periods.Intervals();

    private List<InputTimes>? InOneCalendar()
    {
        CfCalendar calendar = start?.Calendar ?? inputs[0].Units.Calendar;
        string name = start is null ? inputs[0].CalendarName : "gregorian";
        List<InputTimes> all = [];
        foreach (InputTimes times in inputs)
        {
            if (times.Units.Calendar != calendar
                && !(InputTimes.AreGregorian(times.Units.Calendar, calendar) && times.Stamps.All(stamp => stamp.Date.Year >= 1583)))
            {
                string other = start is null ? $"{inputs[0].Path} has {name}" : $"{context.Standard} has {name} dates";
                report.Error(
                    Codes.Time,
                    times.Path,
                    $"The calendar is {times.CalendarName}, but {other}.",
                    Remedy.Set("calendar", $"\"{name}\"", "If the input's calendar is mislabelled"));
                return null;
            }

            CfDate Moved(CfDate date) => date with { Calendar = calendar };
            all.Add(times.Units.Calendar == calendar ? times : times with
            {
                Stamps = [.. times.Stamps.Select(Moved)],
                Bounds = times.Bounds?.Select(Moved).ToList(),
                CalendarName = name,
                Units = times.Units with { Epoch = Moved(times.Units.Epoch), EpochText = Moved(times.Units.Epoch).ToString() },
            });
        }

        return all;
    }

    private Period? ChoosePeriod(List<InputTimes> all)
    {
        List<CfDate> stamps = [.. all.SelectMany(times => times.Stamps).Distinct().Order()];
        if (stamps.Count == 0)
        {
            report.Error(Codes.Steps, all[0].Path, "The time axis is empty.", "Check that the input was written completely.");
            return null;
        }

        if (context.Entry.Frequency is not { IsFixed: false } frequency)
        {
            report.Error(
                Codes.TableEntry,
                context.Entry.Table.Origin,
                $"The table is at fault: {context.Entry} has a time axis, but its frequency is '{context.Entry.Properties["frequency"]}'.",
                "Correct the entry.");
            return null;
        }

        long spacing = stamps.Zip(stamps.Skip(1), (a, b) => b - a).DefaultIfEmpty(CfDate.Hour / 2).Min();
        Period period = frequency.Step ?? Period.Of(Math.Max(1, Math.Round(spacing / (double)CfDate.Second)) * CfDate.Second);
        if (all.Find(times => times.Precision > period.MeanMilliseconds / 4) is { } coarse)
        {
            report.Error(
                Codes.Time,
                coarse.Path,
                $"Time is stored in single precision, which rounds these values to {Period.Of(coarse.Precision)}: "
                    + $"too coarse for steps of {period}.",
                "Write the input again with time as double.");
            return null;
        }

        if (frequency.Step is null && period.Milliseconds >= CfDate.Hour)
        {
            report.Error(
                Codes.Steps,
                all[0].Path,
                $"The steps are {period} apart, but the frequency {frequency} is for steps of under an hour.",
                "Choose a table of the input's frequency.");
            return null;
        }

        return period;
    }

    // Without a known start, the first total has nothing to be subtracted from it, so it serves only as the next one's baseline.
    private List<Step> WithBaselines(List<Step> steps)
    {
        report.Changed("took the differences of the running totals");
        CfDate? origin = start ?? inputs
            .Select(times => times.Bounds is [var first, ..] && times.Bounds.Count > 2 && times.Bounds[2] == first ? first : (CfDate?)null)
            .Min();
        return [.. steps
            .Select((step, index) => index == 0 ? step
                : steps[index - 1].Source is { } before ? step with { Baseline = before }
                : step with { Source = null })
            .Skip(steps is [var first, ..] && first.Start != origin ? 1 : 0)];
    }

    private List<Step> InPeriod(List<Step> steps)
    {
        if (settings.Period is not var (first, last) || steps.Count == 0)
        {
            return steps;
        }

        try
        {
            (CfDate from, CfDate until) = (Span(first, steps[0].Stamp.Calendar).Start, Span(last, steps[0].Stamp.Calendar).End);
            List<Step> kept = steps.FindAll(step => step.Stamp >= from && step.Stamp < until);
            if (kept.Count == 0)
            {
                throw new FormatException($"no step lies in it, since the input runs from {steps[0].Start} to {steps[^1].End}");
            }

            report.Changed($"selected the period {first} to {last}");
            long uncovered = Math.Max(kept[0].Start - from, until - kept[^1].End);
            long spacing = kept.Count > 1 ? kept[1].Stamp - kept[0].Stamp + 1 : long.MaxValue;
            if (uncovered >= Math.Max(kept[0].End - kept[0].Start, spacing))
            {
                report.Warn(
                    Codes.Steps,
                    null,
                    $"The period is {first} to {last}, but the input covers only {kept[0].Start} to {kept[^1].End} of it.",
                    "Check that all the input files are there.");
            }

            return kept;
        }
        catch (FormatException error)
        {
            report.Error(
                Codes.RecipeValue,
                context.Recipe.Path,
                $"The period {first} to {last} cannot be used: {error.Message}.",
                "Write it as \"period\": [\"1990\", \"1999-06\"].");
            return [];
        }
    }

    /// <summary>The year, month, day or instant that a date names.</summary>
    private static (CfDate Start, CfDate End) Span(string text, CfCalendar calendar)
    {
        text = text.Length == 6 && text.All(char.IsAsciiDigit) ? $"{text[..4]}-{text[4..]}" : text;
        CfDate date = CfDate.Parse(text, calendar);
        int parts = text.Length == 8 && text.All(char.IsAsciiDigit) ? 3 : text.Split(['-', '/', ' ', 'T'], StringSplitOptions.RemoveEmptyEntries).Length;
        return (date, parts switch { 1 => date.AddMonths(12), 2 => date.AddMonths(1), 3 => date + CfDate.Day, _ => date + 1 });
    }

    private void RecordMoves(List<Step> steps)
    {
        long furthest = steps.Max(step => Math.Abs(step.Stamp - step.Original));
        if (furthest >= CfDate.Second)
        {
            string target = axis.MustHaveBounds ? "to the middle of their periods" : "to whole steps";
            report.Changed($"moved the time values {target}, by up to {Period.Of(furthest)}");
        }

        bool LiesOutsideItsBounds(Step step) => step.Source is { } source
            && inputs[source.Input].Bounds is not null
            && (step.Original < step.Start || step.Original > step.End);
        if (axis.MustHaveBounds && !axis.IsClimatology && !IsRunningTotal
            && steps.Find(LiesOutsideItsBounds) is { Source: { } outside } stray)
        {
            report.Warn(
                Codes.Time,
                inputs[outside.Input].Path,
                $"The stamp {stray.Original} lies outside its bounds, {stray.Start} to {stray.End}. The bounds are used.",
                Remedy.Set("time_bounds", "\"rebuild\"", "If it is the stamps that are right"));
        }

        if (inputs.Count > 1)
        {
            report.Changed($"joined {inputs.Count} files");
        }
    }

    [GeneratedRegex(@"^[0-9]{1,4}-[0-9]{1,2}-[0-9]{1,2}([ T][0-9]{1,2}:[0-9]{1,2}(:[0-9]{1,2}(\.0*)?)?Z?)?$")]
    private static partial Regex PlainDate();
}
