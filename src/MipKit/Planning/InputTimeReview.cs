using MipKit.Cf;
using MipKit.Checking;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Planning;

/// <summary>Tells what is wrong or doubtful in one input's time coordinate, for an entry that needs one.</summary>
internal static class InputTimeReview
{
    private const int MostCandidates = 4;

    public static Remedy GiveTimes =>
        Remedy.Set(
            "axes",
            "{\"time\": {\"values\": [<a number for each step>], \"units\": \"days since <date>\"}}",
            "To give the times yourself"
        );

    public static void Report(PlanContext context, Field field)
    {
        // A forecast's start that is not known has been reported.
        if (context.TimeAxis is null || (context.Encoding.Time.Forecast is not null && field.ForecastStart is null))
        {
            return;
        }

        if (field.Time is null && field.TimeFault is null)
        {
            context.Report.Error(
                Codes.Axis,
                field.Path,
                $"No time coordinate of {field.Variable} was found, and {context.Entry} needs one.",
                Elsewhere(field.Domain) + "\n" + Remedy.Set("axes", "{\"time\": \"<variable>\"}", "If it has one")
            );
        }
        else if (field.TimeFault is CalendarConflictException conflict)
        {
            context.Report.Error(
                Codes.Time,
                field.Path,
                conflict.Message,
                $"Set the recipe's \"calendar\" to \"{conflict.Own}\". "
                    + Remedy.Set("calendar", $"\"{conflict.Expected}\"", "If it is the input that is wrong")
            );
        }
        else if (
            field.TimeFault is { } unread
            && context.Settings.TimeFrom is { } origin
            && (origin.Place != TimePlace.Variable || field.Domain.Time is null)
        )
        {
            context.Report.Error(
                Codes.Time,
                field.Path,
                $"The date cannot be read from {origin}: {unread.Message}.",
                Elsewhere(field.Domain)
            );
        }
        else if (field.TimeFault is { } fault)
        {
            Remedy units =
                Remedy.Set("time_units", "\"days since <date>\"", "If its units or calendar are wrong")
                + " (or \"YYYYMM\", \"YYYYMMDD\", and \"YYYY\" for decimal years)";
            context.Report.Error(
                Codes.Time,
                field.Path,
                $"The time coordinate '{field.Domain.Time?.Name ?? "time"}' cannot be read: {fault.Message}.",
                units.Or("calendar", "\"<name>\"")
            );
        }
        else
        {
            ReportCalendar(context, field.Time!.Sources[0], TimeReader.OwnCalendars(field.Domain));
            ReportReading(context, field.Time.Sources[0]);
            RefuseClimatology(context, field);
        }
    }

    private static Remedy Elsewhere(Domain domain)
    {
        List<Remedy> found =
        [
            .. WrittenDates
                .Candidates(domain)
                .Take(MostCandidates)
                .Select(each => Remedy.Set("time_from", each.Origin.Json, $"If the data is of {each.First}")),
        ];
        return found.Count > 0 ? found.Aggregate((text, next) => text + "\n" + next) : GiveTimes;
    }

    // Its dates name only one of its years, or none.
    private static void RefuseClimatology(PlanContext context, Field field)
    {
        TimeCoordinate time = field.Time!.Sources[0];
        static bool IsOverYears(string? text) =>
            CellMethods.Parse(text)?.Any(method => method.Qualifier.Contains("over years")) == true;
        DateList? edges = time.Bounds ?? time.Coverage;
        bool hasPlainBounds =
            edges is [var start, var end, ..] && end - start < 1.5 * context.Entry.Frequency?.Step?.MeanMilliseconds;
        bool isClimatology =
            context.Settings.OwnKeys.Contains("climatology")
            || ((time.IsClimatology || IsOverYears(field.CellMethods)) && !hasPlainBounds);
        if (!isClimatology || context.TimeAxis!.IsClimatology || IsOverYears(context.Entry.CellMethods))
        {
            return;
        }

        List<string> others =
        [
            .. context
                .Tables.Tables.SelectMany(table => table.Variables.Values)
                .Where(other => other.StandardName == context.Entry.StandardName)
                .Where(other =>
                    other.Dimensions.Any(key => context.Tables.Axis(other.Table, key)?.IsClimatology == true)
                )
                .Select(other => other.ToString()),
        ];
        context.Report.Error(
            Codes.Time,
            field.Path,
            $"'{field.Name}' is a climatology, but {context.Entry} is a series of single periods.",
            (others.Count > 0 ? $"Choose an entry for a climatology: {others.Listed()}. Or give" : "Give")
                + " the variable a name and a \"definition\" of its own, "
                + "with the frequency monC and the dimension time2."
        );
    }

    private static void ReportCalendar(PlanContext context, TimeCoordinate time, List<(string Place, string Name)> own)
    {
        bool Differs((string Place, string Name) stated) => CfCalendar.Parse(stated.Name) != time.Units.Calendar;
        if (time.CalendarName.Basis == Basis.Assumed)
        {
            context.Report.Assumed("the standard calendar, since none is stated");
        }
        else if (time.CalendarName.Basis == Basis.Recipe && own is [var first, ..] && Differs(first))
        {
            context.Report.Changed(
                $"read the times in the {context.Settings.Calendar} calendar instead of {first.Name}"
            );
        }
        else if (
            time.CalendarName.Basis == Basis.Input
            && own.Find(each =>
                Differs(each)
                && CfCalendar.Parse(each.Name) is { } other
                && !(other.IsGregorian && time.Units.Calendar.IsGregorian)
            )
                is { Name: not null } rival
        )
        {
            Finding conflict = new(
                Codes.Time,
                own[0].Place.EndsWith(":calendar", StringComparison.Ordinal) ? Severity.Warning : Severity.Error,
                $"The calendar is {own[0].Name} by {own[0].Place}, but {rival.Name} by {rival.Place}."
            )
            {
                Resolution = Remedy
                    .Set("calendar", $"\"{own[0].Name}\"", "For the one that is right")
                    .Or("calendar", $"\"{rival.Name}\""),
            };
            context.Report.Add(conflict, time.Path);
        }
    }

    private static void ReportReading(PlanContext context, TimeCoordinate time)
    {
        CfCalendar? calendar = CfCalendar.Parse(time.CalendarName.Value);
        if (context.Settings.TimeFrom is { } origin)
        {
            context.Report.Changed($"took the dates from {origin}");
        }

        if (time.Units.Unit.Months is > 0 and int months)
        {
            context.Report.Changed(
                $"read '{time.UnitsText!.Value}' as whole {(months == 1 ? "months" : "years")} of the calendar"
            );
        }

        if (
            calendar == CfCalendar.Standard
            && time.Units.Epoch.Date.Year < CfCalendar.FirstGregorianYear
            && TimeUnits.HasEpoch(time.UnitsText?.Value)
        )
        {
            context.Report.Warn(
                Codes.Time,
                time.Path,
                $"Time counts from {time.Units.Epoch} in the mixed Julian and Gregorian calendar. "
                    + "Many programs mean the proleptic calendar by that, which moves every date by up to ten days.",
                Remedy.Set("calendar", "\"proleptic_gregorian\"", "If the dates come out wrong")
            );
        }
    }
}
