using System.Runtime.InteropServices;
using System.Security.Cryptography;
using MipKit.Cf;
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

    /// <summary>What to plan for each site.</summary>
    public IEnumerable<InputSeries> Sites(IReadOnlyList<string> paths) =>
        Read(paths).Select(site => new InputSeries(StationSites.ContextOf(context, site.Settings), [site.Input]));

    /// <summary>The dataset of one site's columns; null where every value is missing.</summary>
    public (VariableRecipe Settings, IFieldSource Input)? Site(List<StationColumn> columns) =>
        Prepare(settings, Joined(columns));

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

            StationColumn column = Joined([.. paths.Select(ReadColumn)]);
            new StationKeyReview(context, recipe).OfTables(column);
            context.Report.Changed($"read the column '{settings.From ?? context.Entry.OutName}' of a station table");
            StationSites parting = new(context, recipe);
            List<(VariableRecipe, IFieldSource)> sites = [];
            List<Reading> empty = [];
            foreach ((VariableRecipe site, IReadOnlyList<Reading> rows) in parting.Split(column.Readings))
            {
                if (Prepare(site, column with { Readings = rows }) is { } prepared)
                {
                    sites.Add(prepared);
                }
                else
                {
                    empty.Add(rows[0]);
                }
            }

            parting.ReportEmpty($"The column '{column.Name}'", empty, sites.Count);
            return context.Report.HasErrors ? [] : sites;
        }
        catch (RefusalException refusal)
        {
            refusal.AddTo(context.Report);
            return [];
        }
    }

    private StationColumn Joined(List<StationColumn> columns)
    {
        if (recipe.Averages && recipe.LeastCoverage is null)
        {
            throw StationTable.Refusal(
                context.Recipe.Path,
                "Averaging needs the least share of a period that its rows must cover.",
                StationRecipe.Set("average", "true, \"least_coverage\": 0.75")
            );
        }

        (string?, StampPosition?, bool, CfCalendar) Layout(StationColumn each) =>
            (
                settings.Units ?? each.Units,
                each.Position,
                each.Readings[0].End is null,
                each.Readings[0].Time.Local.Calendar
            );
        if (columns.Find(each => Layout(each) != Layout(columns[0])) is { } other)
        {
            throw StationTable.Refusal(
                other.Readings[0].Path,
                $"The units or the time columns are not those of {columns[0].Readings[0].Path}.",
                "Make the tables alike, or give each an entry of its own."
            );
        }

        return columns[0] with
        {
            Readings = columns.Select(each => each.Readings).Concatenated(),
            HasOpenDates = columns.Exists(each => each.HasOpenDates),
        };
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

    /// <summary>Whether a row's date, if it has no time of day, is that of the row's own day, month or year.</summary>
    private bool NamesOwnPeriods(StationColumn column, Period? target)
    {
        Reading first = column.Readings[0];
        if (first.End is not null || first.Time.Named is not { } named)
        {
            return false;
        }

        // Dates a month apart stand for months, though each names a day.
        Period? step = StepCount.Usual(column.Readings.View(row => row.Time.Local));
        bool isDay = named.Months == 0;
        if (isDay && (step is null ? target != named : step.Value.Months > 0))
        {
            return false;
        }

        // So do dates a week apart for weeks, if the recipe says which day of the week they are.
        if (settings.TimeStamps is not null && target != named && step?.MeanMilliseconds > named.MeanMilliseconds)
        {
            return false;
        }

        if (settings.TimeStamps != StampPosition.End)
        {
            return true;
        }

        if (isDay && column.Position == StampPosition.End)
        {
            return false;
        }

        // A day's date may also be meant as its first instant, at which the day before ends.
        if (settings.OwnKeys.Contains("time_stamps"))
        {
            Remedy remedy = Remedy.Offer("time_stamps", "null", "Remove \"time_stamps\".");
            if (isDay && !first.IsOfNetCdf)
            {
                remedy +=
                    " "
                    + StationRecipe.Set(
                        "end",
                        "\"<the column of dates>\"",
                        $"If that row is of {named.After(first.Time.Local, -1)}"
                    );
            }

            throw StationTable.Refusal(
                first.Place,
                $"The date names the row's own period, from {first.Time.Local}, so \"time_stamps\" cannot move it.",
                remedy
            );
        }

        return true;
    }

    private StationSeries SeriesOf(StationColumn column)
    {
        Working?.Invoke();
        Period? target = context.Entry.Frequency?.Step;
        bool needsClock = context.TimeAxis?.MustHaveBounds == false || target?.MeanMilliseconds < CfDate.Day;
        StationSeries series = StationSeries.Of(
            column.Readings,
            StationValues.Decode(column.Readings, column.Name, settings, context.Report),
            settings.Duplicates,
            recipe.UtcOffset,
            needsClock,
            NamesOwnPeriods(column, target),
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

    private (VariableRecipe, IFieldSource)? Prepare(VariableRecipe site, StationColumn column)
    {
        StationSeries series = SeriesOf(column);
        if (series.Samples.All(sample => double.IsNaN(sample.Value)))
        {
            return null;
        }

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
        return (
            site,
            new DatasetSource(
                series.AsDataset(column.Readings[0].Path, name, column.Attributes),
                Convert.ToHexString(stamp)
            )
        );
    }
}
