using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;

namespace MipKit.Planning;

/// <summary>Tells what is wrong or doubtful in one input's time coordinate, for an entry that needs one.</summary>
internal static class InputTimeReview
{
    public static void Report(PlanContext context, Field field)
    {
        // A forecast's start that is not known has been reported.
        if (context.TimeAxis is null || (context.Encoding.Time.Forecast is not null && field.ForecastStart is null))
        {
            return;
        }

        if (field.Domain.Time is not { } variable)
        {
            context.AxisError(
                field.Domain,
                "time",
                $"No time coordinate of {field.Variable} was found, and {context.Entry} needs one.",
                "\"<variable>\"",
                "If the input has none, give it one, as with: "
                    + "cdo settaxis,2000-01-15,00:00:00,1mon INPUT OUTPUT. If it has"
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
        else if (field.TimeFault is { } fault)
        {
            Remedy units =
                Remedy.Set("time_units", "\"days since <date>\"", "If its units or calendar are wrong")
                + " (or \"YYYYMM\", \"YYYYMMDD\", and \"YYYY\" for decimal years)";
            context.Report.Error(
                Codes.Time,
                field.Path,
                $"The time coordinate '{variable.Name}' cannot be read: {fault.Message}.",
                units.Or("calendar", "\"<name>\"")
            );
        }
        else
        {
            ReportReading(context, field.Time!.Sources[0], TimeReader.OwnCalendar(variable));
        }
    }

    private static void ReportReading(PlanContext context, TimeCoordinate time, string? ownCalendar)
    {
        CfCalendar? calendar = CfCalendar.Parse(time.CalendarName.Value);
        if (
            time.CalendarName.Basis == Basis.Recipe
            && ownCalendar is not null
            && CfCalendar.Parse(ownCalendar) != calendar
        )
        {
            context.Report.Changed(
                $"read the times in the {context.Settings.Calendar} calendar instead of {ownCalendar}"
            );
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
            && time.NamedPeriod is null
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
