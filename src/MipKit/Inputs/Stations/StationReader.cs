using MipKit.Cf;
using MipKit.Findings;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

/// <summary>One row of a station table. Its value is NaN where missing.</summary>
internal readonly record struct Reading(string Path, int Line, string Site, LocalTime Time, LocalTime? End, double Value, double Latitude, double Longitude)
{
    public string Place => $"{Path}, line {Line}";
}

/// <summary>One column of a station table, with its rows' times and sites.</summary>
internal sealed record StationColumn(string Name, string? Units, StampPosition? Position, IReadOnlyList<Reading> Readings);

/// <summary>
/// Reads one column of a station table. It passes over a row of units, a row of totals and notes below the table,
/// and refuses any other row that has no date.
/// </summary>
internal sealed class StationReader(StationTable table, StationRecipe recipe, CfCalendar calendar, TimeUnits? timeUnits, Report report)
{
    public const int SkimmedRows = 20_000;
    private const int MostRowsOfUnits = 3;
    private static readonly string[] SummaryWords =
        ["total", "totals", "grandtotal", "sum", "mean", "average", "avg", "min", "max", "minimum", "maximum", "count"];

    /// <summary>Reads only the table's first rows.</summary>
    public bool Skims { get; init; }

    public Action? Working { get; init; }

    public StationColumn Read(int value)
    {
        table.RefuseMonthsAcross(value);
        TimeColumns times = TimeColumns.Of(table, recipe);
        int? site = Choose(recipe.Site, ColumnRole.Site, "site");
        int? latitude = Choose(recipe.Latitude, ColumnRole.Latitude, "latitude"), longitude = Choose(recipe.Longitude, ColumnRole.Longitude, "longitude");
        DateReader stamps = new(table, times.Stamp, calendar, timeUnits);
        List<TableRow> rows = [.. table.Rows([.. times.All.Concat(new[] { 0, value, site, latitude, longitude }.OfType<int>()).Distinct()], report)
            .Take(Skims ? SkimmedRows : int.MaxValue)];
        bool HasNoTime(TableRow row) => !times.All.Any(column => row[column].Any(char.IsDigit));
        List<TableRow> headings = [.. rows
            .Take(MostRowsOfUnits)
            .TakeWhile(row => HasNoTime(row) && (row[value] is "1" or "1e-6" || !NumberColumn.IsNumber(row[value])))];
        rows.RemoveRange(0, headings.Count);
        rows.RemoveAll(row => HasNoTime(row) && NumberColumn.IsMissing(row[value]));
        DropFooter(rows, stamps, value);
        if (rows.Count == 0)
        {
            throw new RefusalException(Codes.StationTable, table.Path, "The table has a header, but no rows of data.", "Export it again.");
        }

        Working?.Invoke();
        LocalTime[] starts = stamps.Read(rows, recipe.DateOrder);
        LocalTime[]? ends = times.End.Count == 0 ? null : new DateReader(table, times.End, calendar, timeUnits).Read(rows, recipe.DateOrder);
        Working?.Invoke();
        double[] Numbers(int? column) =>
            column is { } known && new NumberColumn(table, known, rows, recipe) is var numbers
                ? [.. rows.Select(numbers.Read)]
                : [.. rows.Select(_ => double.NaN)];
        (double[] values, double[] latitudes, double[] longitudes) = (Numbers(value), Numbers(latitude), Numbers(longitude));
        string? units = headings.Select(row => row[value].Trim('(', ')', '[', ']')).Take(1).FirstOrDefault(text => !NumberColumn.IsMissing(text))
            ?? ColumnNames.InBrackets(table.Columns[value]);
        return new(
            ColumnNames.Bare(table.Columns[value]),
            units,
            times.Position,
            [.. rows.Select((row, index) =>
                new Reading(table.Path, row.Line, SiteOf(row, site), starts[index], ends?[index], values[index], latitudes[index], longitudes[index]))]);
    }

    private string SiteOf(TableRow row, int? site) => site is not { } column ? "" : row[column].Squeezed().NullIfBlank()
        ?? throw new RefusalException(Codes.StationTable, table.Place(row.Line), $"The row has no site in the column '{table.Columns[column]}'.", "Name the site in every row.");

    private void DropFooter(List<TableRow> rows, DateReader stamps, int value)
    {
        bool IsNote(TableRow row) => row.Cells.Any(cell => SummaryWords.Contains(ColumnNames.Letters(cell)))
            || (row.Cells.Count(cell => cell.Length > 0) == 1 && row[0].Any(char.IsLetter) && (value == 0 || row[value].Length == 0));
        for (; rows is [.., var last] && !stamps.IsDated(last) && IsNote(last); rows.RemoveAt(rows.Count - 1))
        {
            report.Warn(
                Codes.StationTable,
               table.Place(last.Line),
                $"The row '{string.Join(' ', last.Cells).Squeezed()}' has no date. It is taken for a summary or a note, and left out.",
                "Remove it, or start it with '#'.");
        }
    }

    private int? Choose(string? stated, ColumnRole role, string key)
    {
        Remedy remedy = StationRecipe.Set(key, "\"<column>\"");
        List<int> found = [.. Enumerable.Range(0, table.Columns.Count).Where(column => ColumnNames.RoleOf(table.Columns[column]) == role)];

        // A column of ids wins over one of names.
        if (found.Count > 1)
        {
            found.RemoveAll(column => ColumnNames.Letters(table.Columns[column]).EndsWith("name", StringComparison.Ordinal));
        }

        return stated is not null ? table.Column(stated, remedy) : found switch
        {
            [] => null,
            [var only] => only,
            _ => throw new RefusalException(
                Codes.StationTable,
                table.Path,
                $"The {key} could be in any of the columns {found.Select(column => $"'{table.Columns[column]}'").Listed()}.",
                remedy),
        };
    }
}
