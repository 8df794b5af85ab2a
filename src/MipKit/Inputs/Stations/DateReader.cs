using MipKit.Cf;
using MipKit.Findings;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

/// <summary>A row's time by the table's own clock.</summary>
/// <param name="Local">The date and time as written.</param>
/// <param name="Named">The year, month or day that a date without a time of day names.</param>
/// <param name="Offset">The cell's own zone, in milliseconds ahead of UTC.</param>
internal readonly record struct LocalTime(CfDate Local, Period? Named, long? Offset);

/// <summary>Reads the dates in one column or in several.</summary>
/// <param name="table">The table.</param>
/// <param name="parts">The columns.</param>
/// <param name="calendar">The dates' calendar.</param>
/// <param name="units">For a column of numbers that count from a date.</param>
internal sealed class DateReader(StationTable table, IReadOnlyList<TimePart> parts, CfCalendar calendar, TimeUnits? units)
{
    private bool hoursHaveMinutes;

    public LocalTime[] Read(IReadOnlyList<TableRow> rows, DateOrder? order)
    {
        if (units is not null && parts is [var only] && rows.All(row => NumberColumn.IsNumber(row[only.Column])))
        {
            return [.. rows.Select(row => Counted(row, units))];
        }

        // 30 is half past midnight in a column that also holds 1330.
        hoursHaveMinutes = !parts.Any(part => part.Role == ColumnRole.Minute) && parts.Where(part => part.Role is ColumnRole.Hour or ColumnRole.Clock)
            .Any(part => rows.Any(row => row[part.Column].Length is 3 or 4 && row[part.Column].All(char.IsAsciiDigit)));
        DateText[] dates = [.. rows.Select(row => Assemble(row) ?? throw NoDate(row))];
        bool swaps = (order ?? Infer(dates, rows)) == DateOrder.MonthFirst;
        return [.. dates.Select((date, index) => InCalendar(swaps && date.IsOrderOpen ? date.Swapped() : date, rows[index]))];
    }

    public bool IsDated(TableRow row) => parts is [var only] && NumberColumn.IsNumber(row[only.Column]) || Assemble(row) is not null;

    private static double? Number(string cell) => PlainText.Of(cell).Replace(',', '.').ToNumber();

    private static int? Whole(string cell, int least, int most) =>
        Number(cell) is { } number && double.IsInteger(number) && number >= least && number <= most ? (int)number : null;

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
        foreach (TimePart part in parts.OrderBy(part => part.Role != ColumnRole.Date).ThenBy(part => part.Role))
        {
            date = date is { } known ? With(known, part.Role, row[part.Column]) : null;
        }

        return date is { Month: null, Day: not null } or { Day: null, Clock: not null } ? null : date;
    }

    private DateText? With(DateText date, ColumnRole role, string cell) => role switch
    {
        ColumnRole.Date => DateText.Parse(cell),
        ColumnRole.Year => Whole(cell, 1000, 9999) is { } year ? date with { Year = year } : null,
        ColumnRole.Month => (Whole(cell, 1, 12) ?? DateText.MonthNamed(cell)) is { } month ? date with { Month = month } : null,
        ColumnRole.Day => Whole(cell, 1, 31) is { } day ? date with { Day = day } : null,
        ColumnRole.DayOfYear => Whole(cell, 1, 366) is { } count && calendar.DateOf(calendar.DayNumber(date.Year, 1, count)) is var (year, month, day)
            && year == date.Year ? date with { Month = month, Day = day } : null,
        ColumnRole.Minute => Whole(cell, 0, 59) is { } minute && date.Clock is { } clock ? date with { Clock = clock + (minute * CfDate.Minute) } : null,
        ColumnRole.Second => Number(cell) is >= 0 and < 60 and double second && date.Clock is { } clock
            ? date with { Clock = clock + (long)Math.Round(second * CfDate.Second) }
            : null,
        _ => date.Clock is null or 0 && Clock(cell, role) is var (clock, offset) ? date with { Clock = clock, Offset = offset ?? date.Offset } : null,
    };

    private (long, long?)? Clock(string cell, ColumnRole role) =>
        hoursHaveMinutes && Whole(cell, 0, 2400) is { } digits
            ? DateText.ParseClock(string.Create(CultureInfo.InvariantCulture, $"{digits / 100}:{digits % 100:00}"))
        : Number(cell) is >= 0 and <= 24 and double hours
            && cell.TrimStart('0').Length >= cell.Length - 2
            && (role == ColumnRole.Hour || double.IsInteger(hours))
            ? ((long)Math.Round(hours * 3600) * CfDate.Second, null)
        : DateText.ParseClock(cell);

    private DateOrder? Infer(DateText[] dates, IReadOnlyList<TableRow> rows)
    {
        int dayFirst = Array.FindIndex(dates, date => date is { IsOrderOpen: true, Day: > 12 });
        int monthFirst = Array.FindIndex(dates, date => date is { IsOrderOpen: true, Month: > 12 });
        int open = Array.FindIndex(dates, date => date.IsOrderOpen && date.Day != date.Month);
        return (dayFirst >= 0, monthFirst >= 0) switch
        {
            (true, false) => DateOrder.DayFirst,
            (false, true) => DateOrder.MonthFirst,
            (true, true) => throw new RefusalException(
                Codes.StationTable,
                table.Place(rows[monthFirst].Line),
                $"'{Text(rows[monthFirst])}' has the month first, but '{Text(rows[dayFirst])}' on line {rows[dayFirst].Line} has the day first.",
                "Write all the dates one way, best as YYYY-MM-DD."),
            _ => open < 0 ? null : throw new RefusalException(
                Codes.StationTable,
                table.Place(rows[open].Line),
                $"The date '{Text(rows[open])}' is ambiguous: no date in the table shows whether the day or the month comes first.",
                StationRecipe.Set("date_order", "\"dmy\"", "If the day comes first") + " (else \"mdy\")"),
        };
    }

    private LocalTime InCalendar(DateText date, TableRow row) => calendar.Contains(date.Year, date.Month ?? 1, date.Day ?? 1)
        ? new(
            CfDate.Of(calendar, date.Year, date.Month ?? 1, date.Day ?? 1, date.Clock ?? 0),
            date switch { { Month: null } => Period.OfMonths(12), { Day: null } => Period.OfMonths(1), { Clock: null } => Period.Of(CfDate.Day), _ => null },
            date.Offset)
        : throw NoDate(row);

    private RefusalException NoDate(TableRow row) => new(Codes.StationTable, table.Place(row.Line),
        $"'{Text(row)}' in {parts.Select(part => $"'{table.Columns[part.Column]}'").Listed()} is not a date of the {calendar} calendar.",
        !NumberColumn.IsNumber(Text(row)) ? "Correct or remove the row. A year needs four digits, as in 2024-01-31 13:30."
        : Text(row).Contains('e', StringComparison.OrdinalIgnoreCase) ? "A spreadsheet has rounded the stamp into an exponent. Use the original file."
        : Remedy.Set("time_units", "\"days since 1899-12-30\"", "If it is a spreadsheet's serial number")
            + " (for Unix times, \"seconds since 1970-01-01\")");
}
