using MipKit.Cf;
using MipKit.Findings;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

/// <summary>A row's time by the table's own clock.</summary>
/// <param name="Named">The year, month or day that a date without a time of day names.</param>
/// <param name="Offset">The cell's own zone, in milliseconds ahead of UTC.</param>
internal readonly record struct LocalTime(CfDate Local, Period? Named, long? Offset);

/// <summary>The times of many rows, in ten bytes each: most rows share what their dates name, and their zone.</summary>
internal sealed class LocalTimes(int count, CfCalendar calendar)
{
    private readonly long[] milliseconds = new long[count];
    private readonly ushort[] formOfRow = new ushort[count];
    private readonly List<(Period? Named, long? Offset)> forms = [];

    public LocalTime this[int row]
    {
        get
        {
            (Period? named, long? offset) = forms[formOfRow[row]];
            return new(new(calendar, milliseconds[row]), named, offset);
        }
        set
        {
            int form = forms.IndexOf((value.Named, value.Offset));
            if (form < 0)
            {
                form = forms.Count;
                forms.Add((value.Named, value.Offset));
            }

            (milliseconds[row], formOfRow[row]) = (value.Local.Milliseconds, (ushort)form);
        }
    }
}

/// <summary>Reads the dates in one column or in several. Every row is observed before any is read.</summary>
/// <param name="units">For a column of numbers that count from a date.</param>
internal sealed class DateReader(
    StationTable table,
    IReadOnlyList<TimePart> parts,
    CfCalendar calendar,
    TimeUnits? units,
    DateOrder? statedOrder
)
{
    private const int MonthsInYear = 12;
    private readonly TimePart[] fromDateDown =
    [
        .. parts.OrderBy(part => part.Role != ColumnRole.Date).ThenBy(part => part.Role),
    ];
    private readonly TimePart[] clocks = parts.Any(part => part.Role == ColumnRole.Minute)
        ? []
        : [.. parts.Where(part => part.Role is ColumnRole.Hour or ColumnRole.Clock)];
    private bool hoursHaveMinutes;
    private DateOrder? seenOrder;

    public bool AreCounted { get; private set; } = units is not null && parts.Count == 1;

    /// <summary>Of the dates read so far, some may have the day or the month first.</summary>
    public bool HasOpenDates { get; private set; }

    public void Observe(TableRow row)
    {
        AreCounted = AreCounted && NumberColumn.IsNumber(row[parts[0].Column]);
        foreach (TimePart clock in clocks)
        {
            // 30 is half past midnight in a column that also holds 1330.
            hoursHaveMinutes |= row[clock.Column].Length is 3 or 4 && row[clock.Column].All(char.IsAsciiDigit);
        }
    }

    /// <param name="all">Every row, for a date that leaves open whether the day or the month comes first.</param>
    public LocalTime Read(TableRow row, IEnumerable<TableRow> all)
    {
        if (AreCounted)
        {
            return Counted(row, units!);
        }

        DateText date = Assemble(row) ?? throw NoDate(row);
        HasOpenDates |= date.IsOrderOpen;
        if (
            date.IsOrderOpen
            && (statedOrder ?? (seenOrder ??= OrderOf(all, stopsAtFirstSign: true))) == DateOrder.MonthFirst
        )
        {
            date = date.Swapped();
        }

        if (!calendar.Contains(date.Year, date.Month ?? 1, date.Day ?? 1))
        {
            // The cause may be that the rows disagree on the order, which is then what is refused.
            OrderOf(all, stopsAtFirstSign: false);
            throw NoDate(row);
        }

        Period? named = date switch
        {
            { Month: null } => Period.OfMonths(MonthsInYear),
            { Day: null } => Period.OfMonths(1),
            { Clock: null } => Period.Of(CfDate.Day),
            _ => null,
        };
        return new(CfDate.Of(calendar, date.Year, date.Month ?? 1, date.Day ?? 1, date.Clock ?? 0), named, date.Offset);
    }

    public bool IsDated(TableRow row) =>
        parts is [var only] && NumberColumn.IsNumber(row[only.Column]) || Assemble(row) is not null;

    private static double? Number(string cell) => PlainText.Of(cell).Replace(',', '.').ToNumber();

    private static int? Whole(string cell, int least, int most) =>
        Number(cell) is { } number && double.IsInteger(number) && number >= least && number <= most
            ? (int)number
            : null;

    private string Text(TableRow row) => string.Join(' ', parts.Select(part => row[part.Column]));

    private LocalTime Counted(TableRow row, TimeUnits counting)
    {
        try
        {
            // A spreadsheet's serial numbers are rounded, so 00:30 comes as 00:29:59.997.
            return new(counting.ToDate(Number(Text(row)) ?? double.NaN).RoundTo(CfDate.Second), null, null);
        }
        catch (FormatException)
        {
            throw NoDate(row);
        }
    }

    private DateText? Assemble(TableRow row)
    {
        DateText? date = new(0, null, null);
        foreach (TimePart part in fromDateDown)
        {
            date = date is { } known ? With(known, part.Role, row[part.Column]) : null;
        }

        return date is { Month: null, Day: not null } or { Day: null, Clock: not null } ? null : date;
    }

    private DateText? With(DateText date, ColumnRole role, string cell)
    {
        switch (role)
        {
            case ColumnRole.Date:
                return DateText.Parse(cell);
            case ColumnRole.Year when Whole(cell, 1000, 9999) is { } year:
                return date with { Year = year };
            case ColumnRole.Month when (Whole(cell, 1, 12) ?? DateText.MonthNamed(cell)) is { } month:
                return date with { Month = month };
            case ColumnRole.Day when Whole(cell, 1, 31) is { } day:
                return date with { Day = day };
            case ColumnRole.DayOfYear when Whole(cell, 1, 366) is { } count:
                var dated = calendar.DateOf(calendar.DayNumber(date.Year, 1, count));
                return dated.Year == date.Year ? date with { Month = dated.Month, Day = dated.Day } : null;
            case ColumnRole.Minute when Whole(cell, 0, 59) is { } minute && date.Clock is { } clock:
                return date with { Clock = clock + (minute * CfDate.Minute) };
            case ColumnRole.Second when Number(cell) is >= 0 and < 60 and double second && date.Clock is { } clock:
                return date with { Clock = clock + (long)Math.Round(second * CfDate.Second) };
            case ColumnRole.Hour
            or ColumnRole.Clock when date.Clock is null or 0 && Clock(cell, role) is var (clock, offset):
                return date with { Clock = clock, Offset = offset ?? date.Offset };
            default:
                return null;
        }
    }

    private (long, long?)? Clock(string cell, ColumnRole role)
    {
        if (hoursHaveMinutes && Whole(cell, 0, 2400) is { } digits)
        {
            return DateText.ParseClock(
                string.Create(CultureInfo.InvariantCulture, $"{digits / 100}:{digits % 100:00}")
            );
        }

        if (
            Number(cell) is >= 0 and <= 24 and double hours
            && cell.TrimStart('0').Length >= cell.Length - 2
            && (role == ColumnRole.Hour || double.IsInteger(hours))
        )
        {
            return ((long)Math.Round(hours * 3600) * CfDate.Second, null);
        }

        return DateText.ParseClock(cell);
    }

    private DateOrder OrderOf(IEnumerable<TableRow> rows, bool stopsAtFirstSign)
    {
        TableRow? dayFirst = null;
        TableRow? monthFirst = null;
        TableRow? ambiguous = null;
        foreach (TableRow row in rows)
        {
            DateText date = Assemble(row) ?? throw NoDate(row);
            if (date.IsOrderOpen && statedOrder is null)
            {
                dayFirst ??= date.Day > MonthsInYear ? row : null;
                monthFirst ??= date.Month > MonthsInYear ? row : null;
                ambiguous ??= date.Day != date.Month ? row : null;
            }

            if (stopsAtFirstSign && dayFirst.HasValue != monthFirst.HasValue)
            {
                break;
            }
        }

        if (dayFirst is { } one && monthFirst is { } other)
        {
            throw table.RefusalAt(
                other.Line,
                $"'{Text(other)}' has the month first, but '{Text(one)}' on line {one.Line} has the day first.",
                "Write all the dates one way, best as YYYY-MM-DD."
            );
        }

        if (dayFirst is null && monthFirst is null && ambiguous is { } open)
        {
            throw table.RefusalAt(
                open.Line,
                $"The date '{Text(open)}' is ambiguous: "
                    + "no date in the table shows whether the day or the month comes first.",
                StationRecipe.Set("date_order", "\"dmy\"", "If the day comes first")
                    + StationRecipe.Offer("date_order", "\"mdy\"", " (else \"mdy\")")
            );
        }

        return statedOrder ?? (monthFirst is null ? DateOrder.DayFirst : DateOrder.MonthFirst);
    }

    private RefusalException NoDate(TableRow row)
    {
        const string UnixTime = "\"seconds since 1970-01-01\"";
        string text = Text(row);
        string columns = table.Names(parts.Select(part => part.Column));
        Remedy remedy = "Correct or remove the row. A year needs four digits, as in 2024-01-31 13:30.";
        if (NumberColumn.IsNumber(text))
        {
            remedy = text.Contains('e', StringComparison.OrdinalIgnoreCase)
                ? "A spreadsheet has rounded the stamp into an exponent. Use the original file."
                : Remedy.Set("time_units", "\"days since 1899-12-30\"", "If it is a spreadsheet's serial number")
                    + Remedy.Offer("time_units", UnixTime, $" (for Unix times, {UnixTime})");
        }

        string problem = $"'{text}' in {columns} is not a date of the {calendar} calendar.";
        return table.RefusalAt(row.Line, problem, remedy);
    }
}
