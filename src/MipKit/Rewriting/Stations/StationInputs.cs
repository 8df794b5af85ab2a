using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Rewriting.Inputs;
using MipKit.Rewriting.Planning;
using MipKit.Rewriting.Recipes;
using MipKit.Support;

namespace MipKit.Rewriting.Stations;

/// <summary>Turns station tables into one CF dataset for each site, which is then planned like any other input.</summary>
internal sealed class StationInputs(PlanContext context, StationRecipe recipe)
{
    private readonly VariableRecipe settings = context.Settings;

    /// <summary>Each site's dataset, with the entry as it applies to that site. There are none when the report has gained an error.</summary>
    public IReadOnlyList<(VariableRecipe Settings, IInput Input)> Read(IReadOnlyList<string> paths)
    {
        try
        {
            if (recipe.Averages && recipe.LeastCoverage is null)
            {
                throw new StationException(context.Recipe.Path, "Averaging needs the least share of a period that its rows must cover.", StationRecipe.Line("\"average\": true, \"least_coverage\": 0.75"));
            }

            string stamp = string.Join('\n', paths.Select(path => $"{path} {NetCdfInput.StampOf(path)}"));
            List<StationColumn> columns = [.. paths.Select(ReadColumn)];
            StationColumn column = columns[0] with { Readings = [.. columns.SelectMany(each => each.Readings)] };
            if (columns.Find(other => (settings.Units is null && other.Units != column.Units) || other.Position != column.Position || other.Readings[0].End is null != column.Readings[0].End is null) is { } other)
            {
                throw new StationException(other.Readings[0].Path, $"The units or the time columns are not those of {paths[0]}.", "Make the tables alike, or give each an entry of its own.");
            }

            context.Report.Changed($"read the column '{settings.From ?? context.Entry.OutName}' of a station table");
            return [.. new StationSites(context, recipe).Split(column.Readings).Select(site => Prepare(site.Settings, column with { Readings = site.Rows }, stamp))];
        }
        catch (StationException refusal)
        {
            refusal.AddTo(context.Report);
            return [];
        }
    }

    private static MemoryDataset Dataset(string path, string name, StationSeries series, NcAttributes attributes)
    {
        MemoryDataset dataset = new(path);
        CfDate epoch = CfDate.Of(series.Samples[0].Start.Calendar, series.Samples[0].Start.Date.Year);
        double Days(CfDate date) => (date - epoch) / (double)CfDate.Day;
        NcDimension time = dataset.Dimension("time", series.Samples.Count);
        NcAttributes axis = new() { { "standard_name", "time" }, { "units", $"days since {epoch}" }, { "calendar", epoch.Calendar.Name }, { "bounds", series.HasBounds ? "time_bnds" : null } };
        dataset.Add("time", NcType.Double, [time], axis, [.. series.Samples.Select(sample => Days(CfDate.Midpoint(sample.Start, sample.End)))]);
        if (series.HasBounds)
        {
            dataset.Add("time_bnds", NcType.Double, [time, dataset.Dimension("bnds", 2)], [], [.. series.Samples.SelectMany(sample => new[] { Days(sample.Start), Days(sample.End) })]);
        }

        dataset.Add(name, NcType.Double, [time], attributes, [.. series.Samples.Select(sample => sample.Value)]);
        return dataset;
    }

    private StationColumn ReadColumn(string path)
    {
        string[] names = settings.From is { } from ? [from] : [.. new[] { context.Entry.Key, context.Entry.OutName }.Distinct()];
        StationTable table = StationTable.Open(path, recipe.Separator, [.. names, .. recipe.Time, .. recipe.Start, .. recipe.End]);
        int column = names.Select(table.Find).FirstOrDefault(found => found is not null) ?? table.Column(names[0], Report.Line("\"from\": \"<column>\"") + " (or use --from)");
        string calendarName = settings.Calendar ?? context.Recipe.Calendar ?? "standard";
        CfCalendar calendar = CfCalendar.Parse(calendarName) ?? throw new StationException(context.Recipe.Path, $"'{calendarName}' is not a calendar.", $"Choose from: {CfCalendar.Names.Listed()}.");
        TimeUnits? units;
        try
        {
            units = TimeUnits.HasEpoch(settings.TimeUnits) ? TimeUnits.Parse(settings.TimeUnits!, calendar) : null;
        }
        catch (FormatException error)
        {
            throw new StationException(context.Recipe.Path, $"The time units cannot be read: {error.Message}.", "Correct \"time_units\".");
        }

        return new StationReader(table, recipe, calendar, units, context.Report).Read(column);
    }

    private (VariableRecipe, IInput) Prepare(VariableRecipe site, StationColumn column, string stamp)
    {
        string path = column.Readings[0].Path, name = column.Name.Replace('/', '_') is var own && own is not ("time" or "time_bnds" or "") ? own : "value";
        string? units = settings.Units ?? column.Units;
        Period? target = context.Entry.Frequency?.Step;
        bool needsClock = context.TimeAxis?.MustHaveBounds == false || target?.MeanMilliseconds < CfDate.Day;
        StationSeries series = StationSeries.Of(StationValues.Decode(column.Readings, column.Name, settings, context.Report), settings, recipe.UtcOffset, needsClock, context.Report);
        StampPosition? position = column.Position ?? settings.TimeStamps;
        if (recipe.Averages)
        {
            series = new Averager(context, path, recipe.LeastCoverage!.Value).Average(series, position, AreTotals(units));
        }
        else if (series.Step?.MeanMilliseconds < target?.MeanMilliseconds * 0.9 && context.TimeAxis is { MustHaveBounds: true })
        {
            throw new StationException(
                path,
                $"The rows are {series.Step} apart, but {context.Entry} has steps of {target}.",
                StationRecipe.Line("\"average\": true, \"least_coverage\": 0.75", "To average them where they cover three quarters of a step"));
        }

        if (series.Samples.All(sample => double.IsNaN(sample.Value)))
        {
            string where = column.Readings[0].Site is { Length: > 0 } id ? $" at the site '{id}'" : "";
            throw new StationException(path, $"The column '{column.Name}' gives no value{where}: all are missing{(recipe.Averages ? ", or cover too little of their period" : "")}.", "Check the column, or choose other sites.");
        }

        // What has been applied here must not be applied again.
        site = site with { From = name, Units = units, TimeUnits = null, MissingValues = [], ValidRange = null, ScaleFactor = null, AddOffset = null, TimeStamps = series.HasBounds ? null : position };
        return (site, new MemoryInput(Dataset(path, name, series, []), stamp));
    }

    private bool AreTotals(string? units) => settings.Accumulation == Accumulation.PerStep
        || (CellMethods.Along(context.Entry.CellMethods, "time") == "sum" && units is not null && context.Entry.Units is { } target && UnitSpelling.Conversion(units, target) is not null);
}
