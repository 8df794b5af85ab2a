using System.Runtime.InteropServices;
using System.Security.Cryptography;
using MipKit.Cf;
using MipKit.Checking;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

/// <summary>Turns station tables into a CF dataset for each site, which is planned like any other input.</summary>
internal sealed class StationInputs(PlanContext context)
{
    /// <summary>Rows that are closer than this share of the table's step are of a higher frequency.</summary>
    private const double ClearlyShorter = 0.9;

    private readonly VariableRecipe settings = context.Settings;
    private readonly StationRecipe recipe = context.Settings.Station ?? new();

    /// <summary>Called now and then during a long read.</summary>
    public Action? Working { get; init; }

    /// <summary>What to plan for each site. Each has its own report, which starts with the changes made here.</summary>
    public IEnumerable<InputSeries> Sites(IReadOnlyList<string> paths) =>
        Read(paths)
            .Select(site =>
            {
                Report own = new();
                foreach (string change in context.Report.Changes)
                {
                    own.Changed(change);
                }

                return new InputSeries(
                    new(context.Recipe, site.Settings, context.Standard, context.Tables, context.Entry, own),
                    [site.Input]
                );
            });

    /// <summary>Each site's dataset, with the entry as it applies to that site; none after an error.</summary>
    public IReadOnlyList<(VariableRecipe Settings, IFieldSource Input)> Read(IReadOnlyList<string> paths)
    {
        try
        {
            if (paths.FirstOrDefault(path => !StationTable.IsTable(path)) is { } foreign)
            {
                throw StationTable.Refusal(
                    foreign,
                    "The file is no station table, as the entry's other inputs are.",
                    "Give inputs of one kind."
                );
            }

            if (recipe.Averages && recipe.LeastCoverage is null)
            {
                throw StationTable.Refusal(
                    context.Recipe.Path,
                    "Averaging needs the least share of a period that its rows must cover.",
                    StationRecipe.Set("average", "true, \"least_coverage\": 0.75")
                );
            }

            List<StationColumn> columns = [.. paths.Select(ReadColumn)];
            StationColumn column = columns[0] with { Readings = columns.Select(each => each.Readings).Concatenated() };
            (string?, StampPosition?, bool) Layout(StationColumn each) =>
                (settings.Units ?? each.Units, each.Position, each.Readings[0].End is null);
            if (columns.Find(each => Layout(each) != Layout(column)) is { } other)
            {
                throw StationTable.Refusal(
                    other.Readings[0].Path,
                    $"The units or the time columns are not those of {paths[0]}.",
                    "Make the tables alike, or give each an entry of its own."
                );
            }

            context.Report.Changed($"read the column '{settings.From ?? context.Entry.OutName}' of a station table");
            var sites = new StationSites(context, recipe)
                .Split(column.Readings)
                .Select(site =>
                    (
                        site.Settings,
                        site.Rows[0].Site,
                        site.Rows[0].Path,
                        Series: SeriesOf(column with { Readings = site.Rows })
                    )
                )
                .ToList();
            var empty = sites.FindAll(site => site.Series.Samples.All(sample => double.IsNaN(sample.Value)));
            if (empty.Count > 0)
            {
                string where = sites.Count > 1 ? $" at {empty.Select(site => site.Site).Listed()}" : "";
                string cause = recipe.Averages ? ", or cover too little of their period" : "";
                Severity severity = empty.Count == sites.Count ? Severity.Error : Severity.Warning;
                string message = $"The column '{column.Name}' gives no file{where}: all its values are missing{cause}.";
                context.Report.Add(
                    new(Codes.StationTable, severity, message) { Remedy = "Check the column." },
                    empty[0].Path
                );
            }

            return [.. sites.Except(empty).Select(site => Prepare(site.Settings, site.Path, column, site.Series))];
        }
        catch (RefusalException refusal)
        {
            refusal.AddTo(context.Report);
            return [];
        }
    }

    private StationColumn ReadColumn(string path)
    {
        string[] names = settings.From is { } from
            ? [from]
            : [.. new[] { context.Entry.Key, context.Entry.OutName }.Distinct()];
        StationTable table = StationTable.Open(
            path,
            recipe.Separator,
            [.. names, .. recipe.Time, .. recipe.Start, .. recipe.End]
        );
        int column = names.Select(table.Find).FirstOrDefault(found => found is not null)
            ?? table.Column(names[0], Remedy.Set("from", "\"<column>\"") + " (or use --from)");
        string calendarName = settings.Calendar ?? context.Recipe.Calendar ?? "standard";
        CfCalendar calendar = CfCalendar.Parse(calendarName)
            ?? throw StationTable.Refusal(
                context.Recipe.Path,
                $"'{calendarName}' is not a calendar.",
                $"Choose from: {CfCalendar.Names.Listed()}."
            );
        TimeUnits? units;
        try
        {
            units = TimeUnits.HasEpoch(settings.TimeUnits) ? TimeUnits.Parse(settings.TimeUnits!, calendar) : null;
        }
        catch (FormatException error)
        {
            throw StationTable.Refusal(
                context.Recipe.Path,
                $"The time units cannot be read: {error.Message}.",
                "Correct \"time_units\"."
            );
        }

        return new StationReader(table, recipe, calendar, units, context.Report) { Working = Working }.Read(column);
    }

    private StationSeries SeriesOf(StationColumn column)
    {
        Working?.Invoke();
        Period? target = context.Entry.Frequency?.Step;
        bool needsClock = context.TimeAxis?.MustHaveBounds == false || target?.MeanMilliseconds < CfDate.Day;
        StationSeries series = StationSeries.Of(
            column.Readings,
            StationValues.Decode(column.Readings, column.Name, settings, context.Report),
            settings,
            recipe.UtcOffset,
            needsClock,
            context.Report
        );
        if (recipe.Averages)
        {
            RowAveraging averaging = new(
                context,
                series.Step is null ? column.Readings[0].Place : column.Readings[0].Path,
                recipe.LeastCoverage!.Value
            );
            return averaging.Average(series, column.Position ?? settings.TimeStamps, settings.Units ?? column.Units);
        }

        bool isFiner = series.Step?.MeanMilliseconds < target?.MeanMilliseconds * ClearlyShorter;
        if (isFiner && context.TimeAxis is { MustHaveBounds: true })
        {
            throw StationTable.Refusal(
                column.Readings[0].Path,
                $"The rows are {series.Step} apart, but {context.Entry} has steps of {target}.",
                StationRecipe.Set(
                    "average",
                    "true, \"least_coverage\": 0.75",
                    "To average them where they cover three quarters of a step"
                )
            );
        }

        return series;
    }

    private (VariableRecipe, IFieldSource) Prepare(
        VariableRecipe site,
        string path,
        StationColumn column,
        StationSeries series
    )
    {
        string own = (settings.From ?? context.Entry.OutName).Replace('/', '_');
        string name = own is "time" or "time_bnds" ? "value" : own;

        // What has been applied here must not be applied again.
        site = site with
        {
            From = name,
            Units = settings.Units ?? column.Units,
            TimeUnits = null,
            MissingValues = [],
            ValidRange = null,
            ScaleFactor = null,
            AddOffset = null,
            TimeStamps = series.HasBounds ? null : column.Position ?? settings.TimeStamps,
        };

        // The values decide whether an earlier run is up to date, since the recipe shapes them as the file does.
        byte[] stamp = SHA256.HashData(
            MemoryMarshal.AsBytes<double>([.. series.Samples.Select(sample => sample.Value)])
        );
        return (site, new DatasetSource(series.AsDataset(path, name), Convert.ToHexString(stamp)));
    }
}
