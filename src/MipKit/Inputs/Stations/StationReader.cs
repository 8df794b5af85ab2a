using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Findings;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

/// <summary>
/// Reads one column of a station table. It passes over a row of units, a row of totals and notes below the table,
/// and refuses any other row that has no date. The file is read twice: first to count the rows and to see how they
/// write their numbers and times, then to keep them.
/// </summary>
internal sealed partial class StationReader(
    StationTable table,
    StationRecipe recipe,
    CfCalendar calendar,
    TimeUnits? timeUnits,
    Report report
)
{
    public const int SkimmedRows = 20_000;
    private const int MostRowsOfUnits = 3;
    private const int RowsPerSignOfLife = 50_000;
    private static readonly string[] SummaryWords =
    [
        "total",
        "totals",
        "grandtotal",
        "sum",
        "mean",
        "average",
        "avg",
        "min",
        "max",
        "minimum",
        "maximum",
        "count",
    ];

    /// <summary>Reads only the table's first rows.</summary>
    public bool Skims { get; init; }

    /// <summary>Called now and then during a long read.</summary>
    public Action? Working { get; init; }

    public StationColumn Read(int value)
    {
        table.RefuseMonthsAcross(value);
        TimeColumns times = TimeColumns.Of(table, recipe);
        int? site = Choose(recipe.Site, ColumnRole.Site, "site");
        int? latitude = Choose(recipe.Latitude, ColumnRole.Latitude, "latitude");
        int? longitude = Choose(recipe.Longitude, ColumnRole.Longitude, "longitude");
        int[] timeColumns = [.. times.All];
        int[] columns = [.. timeColumns.Concat(new[] { 0, value, site, latitude, longitude }.OfType<int>()).Distinct()];

        bool IsHeading(TableRow row) =>
            HasNoDigit(row, timeColumns) && (row[value] is "1" or "1e-6" || !NumberColumn.IsNumber(row[value]));
        List<TableRow> headings = [.. Rows(columns, new()).Take(MostRowsOfUnits).TakeWhile(IsHeading)];
        IEnumerable<TableRow> Body(Report told) =>
            Rows(columns, told)
                .Skip(headings.Count)
                .Where(row => !(HasNoDigit(row, timeColumns) && NumberColumn.IsMissing(row[value])));

        PositionColumn? Positions(int? column, bool isLatitude) =>
            column is { } known
                ? new(
                    new(table, known, recipe),
                    $"{table.Columns[known]} {(headings.Count > 0 ? headings[0][known] : "")}".Trim(),
                    isLatitude
                )
                : null;
        Readers readers = new(
            Dates(times.Stamp),
            times.End.Count > 0 ? Dates(times.End) : null,
            new(table, value, recipe),
            Positions(latitude, isLatitude: true),
            Positions(longitude, isLatitude: false),
            site
        );
        int count = Survey(Body(report), readers, Dates(times.Stamp), value);
        if (count == 0)
        {
            throw StationTable.Refusal(table.Path, "The table has a header, but no rows of data.", "Export it again.");
        }

        Working?.Invoke();
        string name = table.Columns[value];
        string units = headings.Count > 0 ? headings[0][value].Trim('(', ')', '[', ']') : "";
        return new(
            ColumnNames.Bare(name),
            NumberColumn.IsMissing(units) ? ColumnNames.InBrackets(name) : units,
            times.Position,
            Keep(Body(new()).Take(count), count, readers)
        )
        {
            HasOpenDates = readers.Starts.HasOpenDates,
            HasCountedDates = readers.Starts.AreCounted,
        };
    }

    private static bool HasNoDigit(TableRow row, int[] columns)
    {
        foreach (int column in columns)
        {
            if (Digit().IsMatch(row[column]))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsSummaryWord(string cell) =>
        !Digit().IsMatch(cell) && SummaryWords.Contains(ColumnNames.Letters(cell));

    private static bool IsNote(TableRow row, int value) =>
        Array.Exists(row.Cells, IsSummaryWord)
        || (
            (value == 0 || row[value].Length == 0)
            && row[0].Any(char.IsLetter)
            && row.Cells.Count(cell => cell.Length > 0) == 1
        );

    private static void ShowLife(int row, Action? working)
    {
        if ((row + 1) % RowsPerSignOfLife == 0)
        {
            working?.Invoke();
        }
    }

    // Static, so that the list holds on to nothing of the table. Passes over it take long too, and show life.
    private static ComputedList<Reading> Readings(
        string path,
        int[] lines,
        Site[] sites,
        (double North, double East) factors,
        LocalTimes starts,
        LocalTimes? ends,
        double[] values,
        Action? working
    ) => new(lines.Length, row =>
        {
            ShowLife(row, working);
            Site site = sites[row];
            return new(
                path,
                lines[row],
                site.Name,
                starts[row],
                ends?[row],
                values[row],
                site.Latitude * factors.North,
                site.Longitude * factors.East
            );
        });

    /// <summary>Takes each row through the steps. An earlier step's refusal comes first, in any row.</summary>
    private static void ReadEach(IEnumerable<TableRow> rows, params Action<int, TableRow>[] steps)
    {
        RefusalException? refusal = null;
        int sound = steps.Length;
        foreach ((int index, TableRow row) in rows.Index().TakeWhile(_ => sound > 0))
        {
            for (int step = 0; step < sound; step++)
            {
                try
                {
                    steps[step](index, row);
                }
                catch (RefusalException error)
                {
                    (refusal, sound) = (error, step);
                }
            }
        }

        if (refusal is not null)
        {
            throw refusal;
        }
    }

    [GeneratedRegex(@"\d")]
    private static partial Regex Digit();

    private DateReader Dates(IReadOnlyList<TimePart> parts) => new(table, parts, calendar, timeUnits, recipe.DateOrder);

    private IEnumerable<TableRow> Rows(int[] columns, Report told)
    {
        int most = Skims ? SkimmedRows : int.MaxValue;
        foreach ((int index, TableRow row) in table.Rows(columns, told).Take(most).Index())
        {
            ShowLife(index, Working);
            yield return row;
        }
    }

    /// <summary>Shows the readers the rows above the notes at the table's foot, and counts those rows.</summary>
    private int Survey(IEnumerable<TableRow> rows, Readers readers, DateReader stamps, int value)
    {
        int count = 0;
        List<TableRow> foot = [];
        foreach (TableRow row in rows)
        {
            foot.Add(row);
            if (!IsNote(row, value) || stamps.IsDated(row))
            {
                foreach (TableRow above in foot)
                {
                    readers.Observe(above);
                }

                count += foot.Count;
                foot.Clear();
            }
        }

        foreach (TableRow note in Enumerable.Reverse(foot))
        {
            report.Warn(
                Codes.StationTable,
                table.Place(note.Line),
                $"The row '{string.Join(' ', note.Cells).Squeezed()}' has no date. "
                    + "It is taken for a summary or a note, and left out.",
                "Remove it, or start it with '#'."
            );
        }

        return count;
    }

    private ComputedList<Reading> Keep(IEnumerable<TableRow> rows, int count, Readers readers)
    {
        int[] lines = new int[count];
        LocalTimes starts = new(count, calendar);
        LocalTimes? ends = readers.Ends is null ? null : new(count, calendar);
        double[] values = new double[count];
        Site[] sites = new Site[count];
        Dictionary<string, Site> latest = [];
        double latitude = double.NaN;
        double longitude = double.NaN;
        ReadEach(
            rows,
            (index, row) => starts[index] = readers.Starts.Read(row, rows),
            (index, row) => ends?[index] = readers.Ends!.Read(row, rows),
            (index, row) => (lines[index], values[index]) = (row.Line, readers.Values.Read(row)),
            (_, row) => latitude = readers.Latitudes?.Read(row) ?? double.NaN,
            (_, row) => longitude = readers.Longitudes?.Read(row) ?? double.NaN,
            (index, row) => sites[index] = SiteOf(row, readers.SiteColumn, latitude, longitude, latest)
        );
        if (sites[^1] is null)
        {
            throw StationTable.Refusal(table.Path, "The file shrank while it was read.", "Run the command again.");
        }

        (double north, double east) = (
            readers.Latitudes?.Factor(table.Path, report) ?? 1,
            readers.Longitudes?.Factor(table.Path, report) ?? 1
        );
        return Readings(table.Path, lines, sites, (north, east), starts, ends, values, Working);
    }

    // The rows of a site share one object for as long as its position stays the same.
    private Site SiteOf(TableRow row, int? column, double latitude, double longitude, Dictionary<string, Site> latest)
    {
        string cell = column is null ? "" : row[column.Value];
        if (
            latest.TryGetValue(cell, out Site? site)
            && site.Latitude.Equals(latitude)
            && site.Longitude.Equals(longitude)
        )
        {
            return site;
        }

        if (column is not null && string.IsNullOrWhiteSpace(cell))
        {
            throw table.RefusalAt(
                row.Line,
                $"The row has no site in the column '{table.Columns[column.Value]}'.",
                "Name the site in every row."
            );
        }

        return latest[cell] = new(site?.Name ?? cell.Squeezed(), latitude, longitude);
    }

    private int? Choose(string? stated, ColumnRole role, string key)
    {
        Remedy remedy = StationRecipe.Set(key, "\"<column>\"");
        if (stated is not null)
        {
            return table.Column(stated, remedy);
        }

        // A column of ids wins over one of names.
        List<int> found = Indices.Where(table.Columns.Count, column =>
            ColumnNames.RoleOf(table.Columns[column]) == role
        );
        if (found.Count > 1)
        {
            found.RemoveAll(column =>
                ColumnNames.Letters(table.Columns[column]).EndsWith("name", StringComparison.Ordinal)
            );
        }

        if (found.Count > 1)
        {
            throw StationTable.Refusal(
                table.Path,
                $"The {key} could be in any of the columns {table.Names(found)}.",
                remedy
            );
        }

        return found.Count == 0 ? null : found[0];
    }

    private sealed record Site(string Name, double Latitude, double Longitude);

    /// <summary>What reads each part of a row; null where the table lacks it.</summary>
    private sealed record Readers(
        DateReader Starts,
        DateReader? Ends,
        NumberColumn Values,
        PositionColumn? Latitudes,
        PositionColumn? Longitudes,
        int? SiteColumn
    )
    {
        public void Observe(TableRow row)
        {
            Starts.Observe(row);
            Ends?.Observe(row);
            Values.Observe(row);
            Latitudes?.Observe(row);
            Longitudes?.Observe(row);
        }
    }
}
