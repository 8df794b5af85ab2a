using MipKit.Cf;
using MipKit.Findings;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

internal readonly record struct TimePart(int Column, ColumnRole Role);

/// <summary>The columns that date a table's rows.</summary>
/// <param name="Stamp">The columns of each row's stamp, or of its start.</param>
/// <param name="Position">Where the stamp lies in the row's period, if the columns say.</param>
internal sealed record TimeColumns(IReadOnlyList<TimePart> Stamp, IReadOnlyList<TimePart> End, StampPosition? Position)
{
    private static readonly Remedy NameTheColumn =
        StationRecipe.Set("time", "\"<column>\"")
        + StationRecipe.Offer(
            "time",
            "[\"<year>\", \"<month>\", \"<day>\"]",
            " (or a list of columns from the year down"
        )
        + StationRecipe.Offer("start", "\"<column>\", \"end\": \"<column>\"", ", or \"start\" and \"end\")");

    public IEnumerable<int> All => Stamp.Concat(End).Select(part => part.Column);

    /// <summary>The columns that the recipe names, else those whose names or contents leave no doubt.</summary>
    public static TimeColumns Of(StationTable table, StationRecipe recipe)
    {
        List<TimePart> Named(IReadOnlyList<string> names) =>
            Parts(table, [.. names.Select(name => table.Column(name, NameTheColumn))]);
        return (recipe.Time.Count > 0, recipe.Start.Count > 0, recipe.End.Count > 0) switch
        {
            (false, false, false) => Recognise(table),
            (true, false, false) => new(Named(recipe.Time), [], null),
            (false, true, _) => new(Named(recipe.Start), Named(recipe.End), StampPosition.Start),
            (false, false, true) => new(Named(recipe.End), [], StampPosition.End),
            _ => throw StationTable.Refusal(
                table.Path,
                "The recipe gives \"time\" as well as \"start\" or \"end\".",
                "Keep one or the other."
            ),
        };
    }

    private static TimeColumns Recognise(StationTable table)
    {
        List<ColumnRole> roles = [];
        foreach (string name in table.Columns)
        {
            roles.Add(ColumnNames.RoleAfter(roles.LastOrDefault(), name));
        }

        RefusalException Doubt(IEnumerable<int> columns) =>
            StationTable.Refusal(
                table.Path,
                $"The dates could be in any of the columns {table.Names(columns)}.",
                NameTheColumn
            );
        List<TimePart> With(params ColumnRole[] wanted)
        {
            List<TimePart> parts = [];
            foreach (ColumnRole role in wanted)
            {
                List<int> found = Indices.Where(roles.Count, column => roles[column] == role);
                if (found.Count > 1)
                {
                    throw Doubt(found);
                }

                parts.AddRange(found.Select(column => new TimePart(column, role)));
            }

            return parts;
        }

        if (With(ColumnRole.Start, ColumnRole.End) is { Count: > 0 } edges)
        {
            List<TimePart> dates = [.. edges.Select(part => part with { Role = ColumnRole.Date })];
            if (With(ColumnRole.Date, ColumnRole.DateTime, ColumnRole.Clock) is { Count: > 0 } others)
            {
                throw Doubt(others.Concat(edges).Select(part => part.Column));
            }

            StampPosition position = edges[0].Role == ColumnRole.End ? StampPosition.End : StampPosition.Start;
            return new(dates[..1], dates[1..], position);
        }

        List<TimePart> Clock() =>
            With(ColumnRole.Clock) is { Count: > 0 } clock ? clock
            : With(ColumnRole.Hour) is { Count: > 0 } ? With(ColumnRole.Hour, ColumnRole.Minute, ColumnRole.Second)
            : [];
        List<int> dated = Indices.Where(roles.Count, column => table.Sample.Any(row => DateText.IsDate(row[column])));
        bool IsWhole(TimePart part) =>
            dated.Contains(part.Column)
            || table.Sample.Any(row => row[part.Column].Length >= 6 && DateText.Parse(row[part.Column]) is not null);
        List<TimePart> whole = With(
            ColumnRole.DateTime,
            ColumnRole.Date,
            ColumnRole.Clock,
            ColumnRole.Day,
            ColumnRole.Month
        );
        TimePart? date = whole
            .Where(IsWhole)
            .OrderByDescending(part => HasClock(table, part.Column))
            .Cast<TimePart?>()
            .FirstOrDefault();
        if (date is null && With(ColumnRole.Year) is [var year])
        {
            List<TimePart> days = With(ColumnRole.Month, ColumnRole.Day) is { Count: 2 } both
                ? both
                : With(ColumnRole.DayOfYear);
            return new([year, .. days.Count > 0 ? days.Concat(Clock()) : With(ColumnRole.Month)], [], null);
        }

        int only = date?.Column
            ?? whole.Select(part => (int?)part.Column).FirstOrDefault()
            ?? dated switch
            {
                [var column] => column,
                [] => throw StationTable.Refusal(
                    table.Path,
                    $"No column of dates was recognised among: {table.Columns.Listed(40)}.",
                    NameTheColumn
                ),
                _ => throw Doubt(dated),
            };
        return new(
            [new(only, ColumnRole.Date), .. HasClock(table, only) ? [] : Clock().Where(part => part.Column != only)],
            [],
            null
        );
    }

    private static bool HasClock(StationTable table, int column) =>
        table.Sample.Any(row => DateText.Parse(row[column])?.Clock > 0);

    // A list's columns go from the year down, but a name that says what it is wins.
    private static List<TimePart> Parts(StationTable table, List<int> columns)
    {
        List<ColumnRole> named = [.. columns.Select(column => ColumnNames.RoleOf(table.Columns[column]))];
        bool hasYears =
            columns.Count > 1
            && (
                named.Contains(ColumnRole.Year)
                || table.Sample.Any(row => DateText.Parse(row[columns[0]]) is { Month: null })
            );
        List<TimePart> parts = [];
        foreach ((int column, ColumnRole own) in columns.Zip(named))
        {
            ColumnRole role = (parts.LastOrDefault().Role, own) switch
            {
                (ColumnRole.None, _) when !hasYears => ColumnRole.Date,
                (_, (>= ColumnRole.Year and <= ColumnRole.DayOfYear) or ColumnRole.Clock) => own,
                (ColumnRole.Date or ColumnRole.Day or ColumnRole.DayOfYear, _) => ColumnRole.Hour,
                (< ColumnRole.Second and var previous, _) => previous + 1,
                _ => ColumnRole.None,
            };
            if (role == ColumnRole.None || parts.Exists(part => part.Role == role))
            {
                throw StationTable.Refusal(
                    table.Path,
                    $"It is not clear which part of the date the column '{table.Columns[column]}' holds.",
                    "List the columns from the year down: year, month, day, hour, minute, second."
                );
            }

            parts.Add(new(column, role));
        }

        return parts;
    }
}
