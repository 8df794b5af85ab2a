using System.Text.Json.Nodes;
using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Inputs.Stations;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Drafting;

/// <summary>Finds the columns of values in station tables. The first of each layout speaks for the rest.</summary>
internal static class TableSurvey
{
    public static IReadOnlyList<RawField> Fields(
        IEnumerable<string> paths,
        IReadOnlyList<string> wanted,
        Action<string> reading
    )
    {
        OrderedDictionary<string, (StationTable Table, List<string> Paths)> layouts = [];
        foreach (string path in paths)
        {
            reading(path);
            StationTable table = StationTable.Open(path, null, wanted);
            string layout = string.Join('\0', table.Columns);
            layouts.TryAdd(layout, (table, []));
            layouts[layout].Paths.Add(path);
        }

        return [.. layouts.Values.SelectMany(layout => Columns(layout.Table, layout.Paths, wanted))];
    }

    private static IEnumerable<RawField> Columns(StationTable table, List<string> paths, IReadOnlyList<string> wanted)
    {
        JsonObject station = [];
        List<int> dates = [];
        try
        {
            TimeColumns times = TimeColumns.Of(table, new());
            dates.AddRange(times.All);
            JsonArray Names(IEnumerable<TimePart> parts) =>
                [
                    .. parts
                        .OrderBy(part => part.Role != ColumnRole.Date)
                        .Select(part => (JsonNode)table.Columns[part.Column]),
                ];
            station[times.Position?.ToString().ToLowerInvariant() ?? "time"] = Names(times.Stamp);
            if (times.End.Count > 0)
            {
                station["end"] = Names(times.End);
            }
        }
        catch (RefusalException)
        {
            station["time"] = Blank.Of($"the column of dates, among {table.Columns.Listed(40)}");
        }

        return from column in Enumerable.Range(0, table.Columns.Count).Except(dates)
            let name = table.Columns[column]
            where
                wanted.Count > 0
                    ? wanted.Any(each => ColumnNames.Matches(name, each))
                    : name.Length > 0
                        && ColumnNames.RoleOf(name) == ColumnRole.None
                        && table.Sample.Any(row => NumberColumn.IsNumber(row[column]))
            select Column(table, column, paths, station.DeepClone().AsObject());
    }

    private static RawField Column(StationTable table, int column, List<string> paths, JsonObject station)
    {
        table.RefuseMonthsAcross(column);
        StationColumn? read = Read(table, column, null);
        if (read is null && (read = Read(table, column, DateOrder.DayFirst)) is not null)
        {
            station["date_order"] = Blank.Of("dmy if the dates have the day first, mdy if the month");
        }

        IReadOnlyList<Reading> rows = read?.Readings ?? [];
        IReadOnlyList<Reading> oneSite = rows.At(Indices.Where(rows.Count, row => rows[row].Site == rows[0].Site));
        bool isSubDaily = oneSite.Count > 0 && StationSeries.IsSubDaily(oneSite);
        if (isSubDaily && rows.Any(row => row.Time.Offset is null))
        {
            station["utc_offset"] = Blank.Of("how far the table's clock is ahead of UTC, such as -05:00, or 0");
        }

        MemoryDataset dataset = new(table.Path);
        NcDimension steps = dataset.Dimension("time", 1);
        dataset.Add("time", NcType.Double, [steps], new() { { "units", "days since 2000-01-01" } }, [0]);
        if (rows is [{ Latitude: not double.NaN, Longitude: not double.NaN } placed, ..])
        {
            dataset.Add("lat", NcType.Double, [], new() { { "units", "degrees_north" } }, [placed.Latitude]);
            dataset.Add("lon", NcType.Double, [], new() { { "units", "degrees_east" } }, [placed.Longitude]);
        }

        IReadOnlyList<double> markers = StationValues.LikelyMarkers(StationValues.Of(rows));
        NcVariable field = new(table.Columns[column], NcType.Double, [steps], new() { { "units", read?.Units } });
        return new(FieldReader.Read(dataset, field, Policy.Lenient), paths)
        {
            Step =
                station.ContainsKey("date_order") && !isSubDaily
                    ? null
                    : StepCount.Usual(oneSite.Select(row => row.Time.Local)),
            Station = station,
            HasSeveralSites = oneSite.Count < rows.Count,
            HasBareStamps = isSubDaily && read!.Position is null,
            LikelyMarkers = markers,
            IsEmpty =
                rows.Count is > 0 and < StationReader.SkimmedRows / 2
                && rows.All(row => double.IsNaN(row.Value) || markers.Contains(row.Value)),
        };
    }

    // A column that cannot be read is drafted all the same: rewrite says what is wrong with it.
    private static StationColumn? Read(StationTable table, int column, DateOrder? order)
    {
        try
        {
            return new StationReader(table, new() { DateOrder = order }, CfCalendar.Standard, null, new Report())
            {
                Skims = true,
            }.Read(column);
        }
        catch (RefusalException)
        {
            return null;
        }
    }
}
