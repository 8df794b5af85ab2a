using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

/// <summary>
/// Reads a netCDF site's steps as the rows of a table, so that they are averaged and moved to UTC alike.
/// </summary>
internal sealed class SiteRows(PlanContext context, StationRecipe recipe)
{
    private readonly VariableRecipe settings = context.Settings;

    public static Field? Read(PlanContext context, SiteSource source) =>
        new SeriesReader(new(context, [source]), new(context, leavesTimeOpen: false)).TryRead(source);

    /// <summary>Null where every value is missing.</summary>
    public InputSeries? Series(IReadOnlyList<SiteSource> sources)
    {
        if (context.TimeAxis is null)
        {
            throw StationTable.Refusal(
                context.Recipe.Path,
                $"{context.Entry} does not change with time.",
                "Remove \"average\" and \"utc_offset\"."
            );
        }

        List<StationColumn> columns = [];
        foreach (SiteSource source in sources.Select(Selected))
        {
            Field? field = Read(context, source);
            if (field is not null)
            {
                InputTimeReview.Report(context, field);
            }

            if (field?.Time is null || context.Report.HasErrors)
            {
                return new(context, []);
            }

            columns.Add(ColumnOf(field, source));
        }

        // What has been applied here must not be applied again.
        PlanContext rest = context with
        {
            Settings = settings with
            {
                Station = recipe,
                ScaleFactor = null,
                AddOffset = null,
                ValidRange = null,
                MissingValues = [],
                TimeFrom = null,
                CellMethods = recipe.Averages ? null : settings.CellMethods,
                Select = new Dictionary<string, long>(),
                Axes = settings
                    .Axes.Where(axis => axis.Key != "time" && axis.Key != context.TimeAxis.Key)
                    .ToDictionary(),
            },
        };
        return new StationInputs(rest).Site(columns) is var (own, input)
            ? new(rest with { Settings = own }, [input])
            : null;
    }

    private SiteSource Selected(SiteSource source)
    {
        foreach ((string name, long index) in settings.Select)
        {
            if (!(index < source.File.Header.Dimension(name)?.Length))
            {
                throw StationTable.Refusal(
                    source.Path,
                    $"There is no index {index} along '{name}'.",
                    "Correct \"select\"."
                );
            }

            context.Report.Changed($"took index {index} along '{name}'");
        }

        return source with
        {
            Fixed = source.Fixed.Concat(settings.Select).ToDictionary(),
        };
    }

    private StationColumn ColumnOf(Field field, SiteSource source)
    {
        if (
            field.Variable.Dimensions.FirstOrDefault(each =>
                each.Length > 1 && each.Name != field.Domain.TimeDimension
            ) is
            { } other
        )
        {
            throw StationTable.Refusal(
                field.Path,
                "\"average\" and \"utc_offset\" take one value a step, "
                    + $"but {field.Variable} has {other.Length} along '{other.Name}'.",
                Remedy.Set("select", $"{{\"{other.Name}\": 0}}", "To take the first")
            );
        }

        TimeCoordinate time = field.Time!.Sources[0];
        double[] values = source.Stored(field.Stored);
        if (values.Length != time.Stamps.Count)
        {
            throw StationTable.Refusal(
                field.Path,
                $"{field.Variable} does not change with time.",
                "Choose another variable with \"from\"."
            );
        }

        RefuseOtherStatistic(field);
        long? zone = recipe.UtcOffset is null ? 0 : null;
        if (recipe.UtcOffset is not (null or 0) && HasZone(time))
        {
            throw StationTable.Refusal(
                field.Path,
                $"The time units, '{time.UnitsText!.Value}', have a zone of their own, "
                    + "so \"utc_offset\" would move the times again.",
                "Remove \"utc_offset\". "
                    + Remedy.Set("time_units", "\"<the units without their zone>\"", "If that zone is wrong")
            );
        }

        // Bounds that planning would leave aside for the stamps still give each row's length.
        DateList? bounds = time.Bounds
            ?? (context.RebuildsTimeBounds || context.TimeAxis?.MustHaveBounds == false ? null : time.Coverage);
        long unit = time.Precision > CfDate.Second ? CfDate.Minute : CfDate.Second;
        LocalTime At(CfDate date) => new(date.RoundTo(unit), time.NamedPeriod, zone);
        Reading RowAt(int row) =>
            new(
                field.Path,
                row,
                "",
                At(bounds?[2 * row] ?? time.Stamps[row]),
                bounds is null ? null : At(bounds[(2 * row) + 1]),
                values[row],
                double.NaN,
                double.NaN
            )
            {
                IsOfNetCdf = true,
            };
        ComputedList<Reading> rows = new(values.Length, RowAt);
        Linear packing = field.Stored.Encoding.Packing;
        values = StationValues.Decode(
            rows,
            field.Name,
            settings with
            {
                ScaleFactor = packing.Scale,
                AddOffset = packing.Offset,
            },
            context.Report
        );
        string[] kept =
        [
            "standard_name",
            "long_name",
            "positive",
            .. recipe.Averages ? [] : (string[])["cell_methods"],
        ];
        return new(field.Name, field.Units?.Value, bounds is null ? time.MarkedAs : StampPosition.Start, rows)
        {
            Attributes = new(field.Variable.Attributes.Where(each => kept.Contains(each.Name))),
        };
    }

    private static bool HasZone(TimeCoordinate time) =>
        time.UnitsText?.Value is { } units
        && Patterns.Of(@":\d\d(\.\d+)? *([-+] *\d[\d:]*|Z|UTC|GMT| \d\d?:\d\d)$").IsMatch(units);

    private void RefuseOtherStatistic(Field field)
    {
        string? wanted = StatisticReview.OverTime(context.Entry.CellMethods).FirstOrDefault();
        string? own = StatisticReview.Deciding(StatisticReview.OverTime(field.CellMethods), wanted);
        if (recipe.Averages && own is not (null or "mean" or "point" or "sum") && own != wanted)
        {
            throw StationTable.Refusal(
                field.Path,
                $"'{field.Name}' is a {own} in time, "
                    + $"from which the {wanted ?? "value"} of {context.Entry} does not follow.",
                "Choose another entry. "
                    + Remedy.Set("cell_methods", "\"time: mean\"", "If the input's cell methods are wrong")
            );
        }
    }
}
