using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;

namespace MipKit.Checking.Rules;

internal sealed class TimeUnitsValid()
    : FileRule(
        "TIM001",
        "The time coordinate has valid units and a CF calendar",
        "Months and years are no units of time, since readers disagree on their length. A missing calendar, "
            + "another unit than the table's, and a reference date before 1582 in the mixed calendar are warnings.",
        "Write time as 'days since <date>', with a calendar attribute; 'mipkit rewrite' converts it."
    )
{
    // Absent time bounds are built before the time coordinate is judged.
    public override IReadOnlyList<Type> After => [typeof(BoundsPresent)];

    protected override string CommonClause => "CF 4.4";

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (file.Identity.TimeVariable is not { } variable)
        {
            yield break;
        }

        if (file.Identity.Time is not { Units: var units } time)
        {
            yield return Breach(
                variable.Name,
                $"'{variable.Name}' cannot be read as dates: {file.Identity.TimeFault}."
            );
            yield break;
        }

        string calendar = time.CalendarName.Value;
        string found = $"The units of '{variable.Name}' are {Quote(variable.Attributes.Text("units"))}";
        if (time.CalendarName.Basis == Basis.Assumed)
        {
            yield return Doubt(
                variable.Name + ":calendar",
                $"'{variable.Name}' has no calendar attribute, so the standard calendar is assumed."
            );
        }
        else if (!CfCalendar.Names.Contains(calendar.ToLowerInvariant()))
        {
            yield return Breach(
                variable.Name + ":calendar",
                $"The calendar {Quote(calendar)} is spelt '{units.Calendar}' in CF.",
                Mend.Set(units.Calendar.Name)
            );
        }

        if (file.BoundsOf(variable) is { } bounds && bounds.Attributes.Text("units") is { } own && Differs(own, units))
        {
            yield return Breach(variable.Name + ":bounds", $"{found}, but those of its bounds are {Quote(own)}.") with
            {
                Remedy = "Count the bounds in the coordinate's units, and give them none of their own.",
            };
        }

        if (units.Unit.Months > 0)
        {
            yield return Breach(variable.Name + ":units", $"{found}, which readers take in different ways.");
        }
        else if (
            !file.Standard.Checks.AnyTimeUnit
            && units.Unit != TimeUnits.ParseUnit(file.Standard.Encoding.Time.Unit)
        )
        {
            yield return Doubt(
                variable.Name + ":units",
                $"{found}, but the table has '{file.Standard.Encoding.Time.Unit} since'."
            );
        }
        else if (SpansReform(time))
        {
            Finding doubt = Doubt(
                variable.Name + ":units",
                $"{found}, before the calendar reform of 1582. "
                    + "If the times were counted in the proleptic calendar, the dates are off by days."
            );
            yield return doubt with
            {
                Remedy = "Use a later reference date, or the calendar proleptic_gregorian if that is meant.",
            };
        }
    }

    private static bool SpansReform(TimeCoordinate time)
    {
        CfDate reform = CfDate.Of(CfCalendar.Standard, 1582, 10, 15);
        return time.Units.Calendar == CfCalendar.Standard
            && time.Units.Epoch < reform
            && time.Stamps.Any(stamp => stamp >= reform);
    }

    // Some models give their bounds the units "days", which readers ignore.
    private static bool Differs(string text, TimeUnits units)
    {
        if (!TimeUnits.HasEpoch(text))
        {
            return false;
        }

        try
        {
            TimeUnits other = TimeUnits.Parse(text, units.Calendar);
            return (other.Unit, other.Epoch) != (units.Unit, units.Epoch);
        }
        catch (FormatException)
        {
            return true;
        }
    }
}
