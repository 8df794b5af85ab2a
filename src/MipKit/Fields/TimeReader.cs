using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Fields;

internal sealed class CalendarConflictException(string own, string expected)
    : FormatException($"The input's calendar is {own}, but the recipe's is {expected}.")
{
    public string Own { get; } = own;

    public string Expected { get; } = expected;
}

/// <summary>The part of <see cref="FieldReader"/> that finds a time coordinate and turns it into dates.</summary>
internal static class TimeReader
{
    /// <summary>From here on, single precision no longer holds every whole number.</summary>
    private const int LargestExactFloat = 1 << 24;

    /// <summary>The domain with its time coordinate and time dimension.</summary>
    public static Domain Locate(Domain domain, string? named)
    {
        NcVariable? time = domain.Policy == Policy.Strict ? Declared(domain) : Likeliest(domain, named);
        NcDimension? dimension = time is null
            ? domain.Variable.Dimensions.FirstOrDefault(each =>
                each.IsUnlimited || CoordinateKinds.ByName(each.Name) == CoordinateKind.Time
            )
            : domain.Along(time).MinBy(each => each.Length == 1);
        return domain with { Time = time, TimeDimension = dimension?.Name };
    }

    public static string? OwnCalendar(NcVariable time) =>
        time.Attributes.Text("calendar") ?? time.Attributes.Text("calendar_type");

    /// <exception cref="FormatException">Its message is a clause that says what is invalid.</exception>
    public static TimeCoordinate Read(Domain domain, Statements stated) =>
        domain.Policy == Policy.Strict ? ReadAsDeclared(domain, domain.Time!) : ReadRaw(domain, domain.Time!, stated);

    /// <summary>The start dates that a forecast's input holds, to the minute, and their variable.</summary>
    /// <exception cref="MipKitException">They cannot be read.</exception>
    public static (NcVariable? Variable, List<CfDate> Dates) ForecastStarts(Domain domain)
    {
        NcVariable? variable = domain
            .OfKind(CoordinateKind.ReferenceTime)
            .FirstOrDefault(each => each.Type.IsNumeric() && TimeUnits.HasEpoch(each.Attributes.Text("units")));
        if (variable is null)
        {
            return (null, []);
        }

        try
        {
            CfCalendar calendar = CfCalendar.Parse(variable.Attributes.Text("calendar") ?? "") ?? CfCalendar.Standard;
            TimeUnits units = TimeUnits.Parse(variable.Attributes.Text("units")!, calendar);
            CfDate Start(double value) =>
                CfDate.Parse(units.ToDate(value).RoundTo(CfDate.Minute).ToIso(), CfCalendar.Standard);
            return (variable, [.. domain.Values(variable).Select(Start)]);
        }
        catch (FormatException error)
        {
            throw new MipKitException(
                $"{domain.Path}: the forecast's start date cannot be read: {error.Message}. Mend it in the input.",
                error
            );
        }
    }

    private static NcVariable? Declared(Domain domain)
    {
        NcVariable? named = domain.Dataset.Header.Variable("time");
        return domain.OfKind(CoordinateKind.Time).MaxBy(each => each.Dimensions.Count)
            ?? (named?.Dimensions is [var only] && domain.Variable.Dimensions.Contains(only) ? named : null);
    }

    private static NcVariable? Likeliest(Domain domain, string? named)
    {
        if (named is not null)
        {
            return domain.Resolve(named) is { } time && domain.Spans(time) && time.Type.IsNumeric() ? time : null;
        }

        return domain
            .OfKind(CoordinateKind.Time)
            .Concat(domain.OfKind(CoordinateKind.LeadTime))
            .Where(each => each.Type.IsNumeric() && each.Dimensions.Count(dimension => dimension.Length != 1) <= 1)
            .MinBy(each => (each.Length == 1, !each.Attributes.Has("units"), !HasBounds(each)));
    }

    private static bool HasBounds(NcVariable time) =>
        time.Attributes.Has("bounds") || time.Attributes.Has("climatology");

    // Bounds that are absent or of the wrong shape are left out.
    private static TimeCoordinate ReadAsDeclared(Domain domain, NcVariable time)
    {
        Known<string> name = FieldReader.Choose(null, time.Attributes.Text("calendar"), "standard")!;
        CfCalendar calendar = CfCalendar.Parse(name.Value)
            ?? throw new FormatException($"'{name.Value}' is not a CF calendar");
        string text = time.Attributes.Text("units") ?? throw new FormatException($"'{time.Name}' has no units");
        TimeUnits units = TimeUnits.Parse(text, calendar);
        DateList Dates(NcVariable variable) =>
            variable.Type.IsNumeric()
                ? DateList.Of(calendar, domain.Values(variable), units.ToDate)
                : throw new FormatException($"'{variable.Name}' is not numeric");

        NcVariable? bounds = domain.Resolve(CoordinateKinds.BoundsName(time), time);
        return new(domain.Path, units, name, Dates(time), bounds?.Length == time.Length * 2 ? Dates(bounds) : null)
        {
            UnitsText = new(text, Basis.Input),
            IsClimatology = time.Attributes.Text("climatology") is not null,
        };
    }

    private static TimeCoordinate ReadRaw(Domain domain, NcVariable time, Statements stated)
    {
        Known<string>? text = FieldReader.Choose(stated.TimeUnits ?? stated.StampUnits, time.Attributes.Text("units"));
        Known<string> name = RawCalendar(time, text?.Value, stated);
        CfCalendar calendar = CfCalendar.Parse(name.Value)!;
        if (text is null)
        {
            throw new FormatException("it has no units");
        }

        double[] values = domain.Values(time);
        if (Array.FindIndex(values, double.IsNaN) is >= 0 and int missing)
        {
            throw new FormatException($"its value at index {missing} is missing");
        }

        if (DigitDates.Of(text.Value, calendar, stated.ClimatologyYear) is { } digits)
        {
            DateList dates = DateList.Of(calendar, values, digits.ToDate);
            CfDate epoch = CfDate.Of(calendar, dates.Count > 0 ? dates.Min().Date.Year : 1);
            return new(domain.Path, new(Period.Of(CfDate.Day), epoch, epoch.ToString()), name, dates, null)
            {
                UnitsText = text,
                NamedPeriod = values.All(double.IsInteger) ? digits.Period : null,
            };
        }

        TimeUnits units = RawUnits(text.Value, calendar, stated.ForecastStart?.Value);
        NcVariable? bounds = domain.Resolve(stated.TimeBoundsVariable ?? CoordinateKinds.BoundsName(time), time);
        double[]? edges = stated.IgnoresTimeBounds ? null : domain.Bounds(bounds, time, values.Length);

        // CF has bounds share their coordinate's units, but some files give them their own.
        string? ownUnits = stated.TimeUnits is null ? bounds?.Attributes.Text("units") : null;
        TimeUnits edgeUnits = TimeUnits.HasEpoch(ownUnits) ? TimeUnits.Parse(ownUnits!, calendar) : units;
        DateList stamps = DateList.Of(units.Calendar, values, units.ToDate);
        bool hasEdges = edges is not null && !Array.Exists(edges, double.IsNaN);
        bool isSingle = time.Type == NcType.Float || (edges is not null && bounds!.Type == NcType.Float);
        return new(
            domain.Path,
            units,
            name,
            stamps,
            hasEdges ? DateList.Of(edgeUnits.Calendar, edges!, edgeUnits.ToDate) : null
        )
        {
            UnitsText = text,
            IsClimatology = time.Attributes.Has("climatology"),
            Precision = isSingle ? SinglePrecision(values, edges ?? []) * units.Unit.MeanMilliseconds : 0,
        };
    }

    private static Known<string> RawCalendar(NcVariable time, string? units, Statements stated)
    {
        static CfCalendar Parse(string text) =>
            CfCalendar.Parse(text)
            ?? throw new FormatException($"'{text}' is not one of CF's calendars ({CfCalendar.Names.Listed()})");

        string? own = OwnCalendar(time);
        Known<string> name = FieldReader.Choose(
            stated.Calendar ?? (own is null ? stated.ExpectedCalendar : null),
            own,
            "standard"
        )!;
        CfCalendar calendar = Parse(name.Value);
        if (name.Basis == Basis.Input && stated.ExpectedCalendar is { } expected && Parse(expected) != calendar)
        {
            bool agree =
                calendar.IsGregorian
                && Parse(expected).IsGregorian
                && TimeUnits.HasEpoch(units)
                && TimeUnits.Parse(units!, calendar).Epoch.Date.Year >= CfCalendar.FirstGregorianYear;
            if (!agree)
            {
                throw new CalendarConflictException(name.Value, expected);
            }
        }

        string spelling = name.Value.ToLowerInvariant();
        return name with { Value = CfCalendar.Names.Contains(spelling) ? spelling : calendar.Name };
    }

    // A bare unit, as a lead time has, counts from the forecast's start.
    private static TimeUnits RawUnits(string text, CfCalendar calendar, CfDate? forecastStart) =>
        forecastStart is { } start && !TimeUnits.HasEpoch(text) && TimeUnits.ParseUnit(text) is { } unit
            ? new(unit, start, start.ToString())
            : TimeUnits.Parse(text, calendar);

    // Small whole numbers and their halves, quarters and eighths are stored exactly.
    private static double SinglePrecision(double[] values, double[] edges)
    {
        float largest = (float)values.Select(Math.Abs).DefaultIfEmpty().Max();
        bool isExact = largest < LargestExactFloat && values.Concat(edges).All(value => double.IsInteger(value * 8));
        return isExact ? 0 : float.BitIncrement(largest) - largest;
    }
}
