using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Findings;
using MipKit.Inputs;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Planning;

/// <summary>One input's time coordinate, as dates.</summary>
internal sealed partial record InputTimes(string Path, IReadOnlyList<CfDate> Stamps, IReadOnlyList<CfDate>? Bounds, string CalendarName, TimeUnits Units)
{
    /// <summary>The field's dimension along which time runs; null for a scalar time.</summary>
    public string? Dimension { get; private init; }

    /// <summary>The rounding error of the stored numbers, in milliseconds.</summary>
    public double Precision { get; private init; }

    /// <summary>For numbers such as YYYYMM: the period that each names.</summary>
    public Period? NamedPeriod { get; private init; }

    /// <summary>The input's own time coordinate, else its lead time; null when there is neither.</summary>
    public static NcVariable? Find(SourceField source, PlanContext context)
    {
        if (context.AxisSettings("time", context.TimeAxis?.Key).From is { } name)
        {
            return source.Resolve(name) is { } named && source.Spans(named) && named.Type.IsNumeric() ? named : null;
        }

        return source.OfKind(CoordinateKind.Time).Concat(source.OfKind(CoordinateKind.LeadTime))
            .Where(coordinate => coordinate.Type.IsNumeric() && coordinate.Dimensions.Count(dimension => dimension.Length != 1) <= 1)
            .OrderBy(coordinate => coordinate.Length == 1).ThenBy(coordinate => !coordinate.Attributes.Has("units"))
            .ThenBy(coordinate => !coordinate.Attributes.Has("bounds") && !coordinate.Attributes.Has("climatology")).FirstOrDefault();
    }

    public static NcDimension? DimensionOf(SourceField source, NcVariable time) =>
        source.DimensionsOf(time).OrderBy(dimension => dimension.Length == 1).FirstOrDefault();

    /// <param name="source">The input.</param>
    /// <param name="context">The recipe and the report.</param>
    /// <param name="start">The forecast's start, from which lead times count.</param>
    public static InputTimes? Read(SourceField source, PlanContext context, CfDate? start)
    {
        if (Find(source, context) is not { } time)
        {
            context.AxisError(
                source,
                "time",
                $"No time coordinate of {source.Variable} was found, and {context.Entry} needs one.",
                "\"<variable>\"",
                "If the input has none, give it one, as with: cdo settaxis,2000-01-15,00:00:00,1mon INPUT OUTPUT. If it has");
            return null;
        }

        string? units = context.Settings.TimeUnits ?? context.AxisSettings("time").Units ?? time.Attributes.Text("units");
        try
        {
            if (ChooseCalendar(source, time, units, context) is not var (calendar, calendarName))
            {
                return null;
            }

            InputTimes times = Decode(source, time, units ?? throw new FormatException("it has no units"), calendar, context, start);
            if (calendar == CfCalendar.Standard && times.Units.Epoch.Date.Year < 1583 && times.NamedPeriod is null)
            {
                context.Report.Warn(
                    Codes.Time,
                    source.Path,
                    $"Time counts from {times.Units.Epoch} in the mixed Julian and Gregorian calendar. "
                        + "Many programs mean the proleptic calendar by that, which moves every date by up to ten days.",
                    Remedy.Set("calendar", "\"proleptic_gregorian\"", "If the dates come out wrong"));
            }

            return times with { CalendarName = calendarName, Dimension = DimensionOf(source, time)?.Name };
        }
        catch (FormatException error)
        {
            context.Report.Error(
                Codes.Time,
                source.Path,
                $"The time coordinate '{time.Name}' cannot be read: {error.Message}.",
                Remedy.Set(
                    "time_units", "\"days since <date>\" (or \"YYYYMM\", \"YYYYMMDD\", and \"YYYY\" for decimal years) or \"calendar\": \"<name>\"",
                    "If its units or calendar are wrong"));
            return null;
        }
    }

    /// <summary>True for the two Gregorian calendars, which agree from 1583.</summary>
    public static bool AreGregorian(CfCalendar a, CfCalendar b) =>
        new[] { a, b }.All(calendar => calendar == CfCalendar.Standard || calendar == CfCalendar.Proleptic);

    private static (CfCalendar, string)? ChooseCalendar(SourceField source, NcVariable time, string? units, PlanContext context)
    {
        string? own = time.Attributes.Text("calendar") ?? time.Attributes.Text("calendar_type"), expected = context.Recipe.Calendar;
        string name = context.Settings.Calendar ?? own ?? expected ?? "standard";
        CfCalendar Parse(string text) => CfCalendar.Parse(text)
            ?? throw new FormatException($"'{text}' is not one of CF's calendars ({CfCalendar.Names.Listed()})");
        CfCalendar calendar = Parse(name);
        if (context.Settings.Calendar is not null && own is not null && CfCalendar.Parse(own) != calendar)
        {
            context.Report.Changed($"read the times in the {name} calendar instead of {own}");
        }
        else if (context.Settings.Calendar is null && expected is not null && Parse(expected) is var other && other != calendar
            && !(AreGregorian(calendar, other) && TimeUnits.HasEpoch(units) && TimeUnits.Parse(units!, calendar).Epoch.Date.Year >= 1583))
        {
            context.Report.Error(
                Codes.Time,
                source.Path,
                $"The input's calendar is {own}, but the recipe's is {expected}.",
                $"Set the recipe's \"calendar\" to \"{own}\". " + Remedy.Set("calendar", $"\"{expected}\"", "If it is the input that is wrong"));
            return null;
        }

        return (calendar, CfCalendar.Names.Contains(name.ToLowerInvariant()) ? name.ToLowerInvariant() : calendar.Name);
    }

    private static InputTimes Decode(SourceField source, NcVariable time, string units, CfCalendar calendar, PlanContext context, CfDate? start)
    {
        double[] values = source.Unpacked(time);
        if (Array.FindIndex(values, double.IsNaN) is >= 0 and int missing)
        {
            throw new FormatException($"its value at index {missing} is missing");
        }

        if (DigitCount(units) is { } digits)
        {
            return FromDigits(source.Path, values, digits, calendar, context.Settings);
        }

        TimeUnits parsed = TimeUnits.HasEpoch(units) || start is not { } origin || TimeUnits.ParseUnit(units) is not { } unit
            ? TimeUnits.Parse(units, calendar)
            : new(unit, origin, origin.ToString());
        if (parsed.Unit.Months > 0)
        {
            context.Report.Changed($"read '{units}' as whole {(parsed.Unit.Months == 1 ? "months" : "years")} of the calendar");
        }

        NcVariable? bounds = source.Resolve(
            context.AxisSettings("time").BoundsFrom ?? time.Attributes.Text("climatology") ?? time.Attributes.Text("bounds"), time);
        bool ignoresBounds = context.Settings.RebuildTimeBounds
            || context.AxisSettings("time").RebuildBounds
            || context.Settings.TimeStamps is not null
            || context.TimeAxis?.MustHaveBounds == false;
        double[]? edges = ignoresBounds || bounds?.Type.IsNumeric() != true
            ? null
            : SourceField.AsBounds(source.Unpacked(bounds), values.Length, SourceField.IsTransposed(bounds, time));

        // CF has bounds share their coordinate's units, but some files give them their own.
        TimeUnits edgeUnits = context.Settings.TimeUnits is null && bounds?.Attributes.Text("units") is { } own && TimeUnits.HasEpoch(own)
            ? TimeUnits.Parse(own, calendar)
            : parsed;
        double largest = values.Select(Math.Abs).DefaultIfEmpty().Max();
        bool isSingle = time.Type == NcType.Float || (edges is not null && bounds!.Type == NcType.Float);
        bool isCoarse = isSingle && (largest >= 1 << 24 || !values.Concat(edges ?? []).All(value => double.IsInteger(value * 8)));
        return new(
            source.Path,
            [.. values.Select(parsed.ToDate)],
            edges is null || edges.Any(double.IsNaN) ? null : [.. edges.Select(edgeUnits.ToDate)],
            "",
            parsed)
        {
            Precision = isCoarse ? (float.BitIncrement((float)largest) - (float)largest) * parsed.Unit.MeanMilliseconds : 0,
        };
    }

    // "YYYYMM" and its kin, and CDO's "day as %Y%m%d.%f".
    private static int? DigitCount(string units) => units.Trim().ToLowerInvariant() switch
    {
        "mm" => 2,
        "day as %y%m%d.%f" => 8,
        "month as %y%m.%f" => 6,
        var text => DigitUnits().IsMatch(text) ? text.Length : null,
    };

    private static InputTimes FromDigits(string path, double[] values, int digits, CfCalendar calendar, VariableRecipe settings)
    {
        Period? period = digits switch { 4 => Period.OfMonths(12), 2 or 6 => Period.OfMonths(1), 8 => Period.Of(CfDate.Day), _ => null };
        CfDate Date(double value)
        {
            string text = Math.Floor(value).ToString(new string('0', digits), CultureInfo.InvariantCulture);
            if (value < 0 || text.Length != digits || (digits == 2 && settings.Climatology is null))
            {
                throw new FormatException(digits == 2
                    ? "months without years need \"climatology\": [<first year>, <last year>]"
                    : $"{value.Exact()} does not have {digits} digits");
            }

            text = digits == 2 ? $"{settings.Climatology!.Value.First:0000}{text}" : text;
            text += "00000101000000"[text.Length..];
            CfDate date = CfDate.Parse($"{text[..8]}T{text[8..]}", calendar);
            return date + (long)Math.Round((value - Math.Floor(value)) * ((period?.After(date) ?? date) - date));
        }

        CfDate[] stamps = [.. values.Select(Date)];
        CfDate epoch = CfDate.Of(calendar, stamps.Length > 0 ? stamps.Min().Date.Year : 1);
        return new(path, stamps, null, "", new(Period.Of(CfDate.Day), epoch, epoch.ToString())) { NamedPeriod = values.All(double.IsInteger) ? period : null };
    }

    [GeneratedRegex("^yyyy(mm(dd(hh(mm(ss)?)?)?)?)?$")]
    private static partial Regex DigitUnits();
}
