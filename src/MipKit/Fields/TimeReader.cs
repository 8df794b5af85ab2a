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
    public static Domain Locate(Domain domain, Statements stated)
    {
        string? named = stated.TimeFrom is { Place: TimePlace.Variable } origin ? origin.Name : stated.TimeVariable;
        NcVariable? time = domain.Policy == Policy.Strict ? Declared(domain) : Likeliest(domain, named);
        NcVariable? dates = time ?? (stated.GivesTimes ? domain.Resolve(named) : null);
        IReadOnlyList<NcDimension> own = domain.Variable.Dimensions;
        NcDimension? dimension = dates is not null
            ? domain.Along(dates).MinBy(each => each.Length == 1)
            : own.FirstOrDefault(each => each.Name == named)
                ?? own.FirstOrDefault(each =>
                    each.IsUnlimited || CoordinateKinds.ByName(each.Name) == CoordinateKind.Time
                );
        return domain with { Time = time, TimeDimension = dimension?.Name };
    }

    public static int StepCountOf(Domain domain) =>
        (int)(domain.Variable.Dimensions.FirstOrDefault(each => each.Name == domain.TimeDimension)?.Length ?? 1);

    /// <summary>The calendars that the input states, and where: on time itself, on its bounds, or globally.</summary>
    public static List<(string Place, string Name)> OwnCalendars(Domain domain)
    {
        NcVariable? bounds = domain.Time is { } time ? domain.Resolve(CoordinateKinds.BoundsName(time), time) : null;
        IEnumerable<(string, string)> On(string? owner, NcAttributes? attributes) =>
            attributes
                ?.Where(each =>
                    each.Name.ToLowerInvariant() is "calendar" or "calendar_type" or "calender" or "time_calendar"
                    && each.Text.NullIfBlank() is not null
                )
                .OrderBy(each => each.Name != "calendar")
                .Select(each => ($"{owner}:{each.Name}", each.Text!.Trim()))
            ?? [];
        return
        [
            .. On(domain.Time?.Name, domain.Time?.Attributes),
            .. On(bounds?.Name, bounds?.Attributes),
            .. On(domain.Variable.Name, domain.Variable.Attributes),
            .. On("", domain.Dataset.Header.Attributes).Select(InCfsWords),
        ];
    }

    // A global attribute may be prose, such as "Gregorian calendar, UTC".
    private static (string Place, string Name) InCfsWords((string Place, string Name) stated) =>
        Patterns.MatchesWhole(@"(?i)(the )?(gregorian|standard) calendar[ ,;(]*(utc)?[).]*", stated.Name)
            ? (stated.Place, "standard")
            : stated;

    /// <exception cref="FormatException">Its message is a clause that says what is invalid.</exception>
    public static TimeCoordinate Read(Domain domain, Statements stated) =>
        domain.Policy == Policy.Strict ? ReadAsDeclared(domain, domain.Time!) : ReadRaw(domain, stated);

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
                $"{domain.Path}: the forecast's start date cannot be read: {error.Message}. Correct it in the input.",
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

    private static TimeCoordinate ReadRaw(Domain domain, Statements stated)
    {
        NcVariable? time = domain.Time;
        Known<string>? text = FieldReader.Choose(stated.TimeUnits ?? stated.StampUnits, time?.Attributes.Text("units"));
        Known<string> name = RawCalendar(domain, text?.Value, stated);
        if (stated.TimeFrom is { } origin && (origin.Place != TimePlace.Variable || time is null))
        {
            return WrittenDates.Read(domain, origin, name, stated.Step);
        }

        CfCalendar calendar = CfCalendar.Parse(name.Value)!;
        if (text is null)
        {
            throw new FormatException("it has no units");
        }

        double[] values = RawValues(domain, stated);
        (NcVariable? bounds, double[]? edges) = RawEdges(domain, stated, values.Length);
        if (DigitDates.Of(text.Value, calendar, stated.ClimatologyYear) is { } digits)
        {
            DateList dates = DateList.Of(calendar, values, digits.ToDate);
            CfDate epoch = CfDate.Of(calendar, dates.Count > 0 ? dates.Min().Date.Year : 1);
            return new(domain.Path, new(Period.Of(CfDate.Day), epoch, epoch.ToString()), name, dates, null)
            {
                UnitsText = text,
                NamedPeriod = digits.NamesPeriods && values.All(double.IsInteger) ? digits.Period : null,
                IsClimatology = digits.LacksYears,
                Coverage = digits.NamesPeriods ? null : DatesIfValid(calendar, edges, digits.ToDate),
            };
        }

        TimeUnits units = RawUnits(text.Value, calendar, stated.ForecastStart?.Value);

        // CF has bounds share their coordinate's units, but some files give them their own.
        string? ownUnits = stated.TimeUnits is null ? bounds?.Attributes.Text("units") : null;
        TimeUnits edgeUnits = TimeUnits.HasEpoch(ownUnits) ? TimeUnits.Parse(ownUnits!, calendar) : units;
        double[]? used = stated.IgnoresTimeBounds ? null : edges;
        bool isSingle =
            (stated.TimeValues is null && time!.Type == NcType.Float)
            || (used is not null && bounds?.Type == NcType.Float);
        return new(
            domain.Path,
            units,
            name,
            DateList.Of(units.Calendar, values, units.ToDate),
            used is null ? null : DateList.Of(edgeUnits.Calendar, used, edgeUnits.ToDate)
        )
        {
            UnitsText = text,
            Coverage = used is null ? DatesIfValid(edgeUnits.Calendar, edges, edgeUnits.ToDate) : null,
            IsClimatology =
                time is not null && (time.Attributes.Has("climatology") || time.Attributes.Has("climo_period")),
            Precision = isSingle ? SinglePrecision(values, used ?? []) * units.Unit.MeanMilliseconds : 0,
        };
    }

    private static double[] RawValues(Domain domain, Statements stated)
    {
        if (stated.TimeValues is { } given)
        {
            return given.Count == StepCountOf(domain)
                ? [.. given]
                : throw new FormatException(
                    $"the recipe gives {given.Count.Counted("value")} for {StepCountOf(domain).Counted("step")}"
                );
        }

        double[] values = domain.Values(domain.Time!);
        return Array.FindIndex(values, double.IsNaN) is >= 0 and int missing
            ? throw new FormatException($"its value at index {missing} is missing")
            : values;
    }

    // The input's bounds go with its own values, not with the recipe's.
    private static (NcVariable? Variable, double[]? Edges) RawEdges(Domain domain, Statements stated, int count)
    {
        if (stated.TimeEdges is { } given)
        {
            return (
                null,
                CellBounds.AsPairs(given, count)
                    ?? throw new FormatException($"the recipe's bounds are not {2 * count} or {count + 1} numbers")
            );
        }

        NcVariable? time = domain.Time;
        string? own = time is null || stated.TimeValues is not null ? null : CoordinateKinds.BoundsName(time);
        NcVariable? bounds = domain.Resolve(stated.TimeBoundsVariable ?? own, time);
        double[]? edges = domain.Bounds(bounds, time ?? domain.Variable, count);
        if (edges is null && stated.TimeBoundsVariable is { } named)
        {
            throw new FormatException(
                $"the input has no '{named}' of {2 * count} or {count + 1} numbers for its bounds"
            );
        }

        return (bounds, edges is null || Array.Exists(edges, double.IsNaN) ? null : edges);
    }

    private static DateList? DatesIfValid(CfCalendar calendar, double[]? numbers, Func<double, CfDate> toDate)
    {
        try
        {
            return numbers is null ? null : DateList.Of(calendar, numbers, toDate);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private static Known<string> RawCalendar(Domain domain, string? units, Statements stated)
    {
        static CfCalendar Parse(string text) =>
            CfCalendar.Parse(text)
            ?? throw new FormatException($"'{text}' is not one of CF's calendars ({CfCalendar.Names.Listed()})");

        string? own = OwnCalendars(domain).FirstOrDefault().Name;
        if (own is null && stated.Calendar is null && domain.Time?.Attributes.Has("month_lengths") == true)
        {
            throw new FormatException("its month_lengths define a calendar of its own");
        }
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
