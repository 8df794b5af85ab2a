using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Tables;

namespace MipKit.Tests.Sweep;

/// <summary>A small raw input that holds what a table entry asks for.</summary>
internal sealed class EntryInput
{
    private const int Steps = 2;
    private readonly TableSet tables;
    private readonly VariableEntry entry;
    private readonly List<NcDimension> dimensions = [];
    private readonly List<string> coordinates = [];
    private readonly bool isOneDegree;

    /// <param name="tables">The entry's axes.</param>
    /// <param name="entry">What to make.</param>
    /// <param name="level">The axis that stands for a generic level.</param>
    /// <param name="isOneDegree">The standard prescribes the global one-degree grid.</param>
    public EntryInput(TableSet tables, VariableEntry entry, AxisEntry? level, bool isOneDegree)
    {
        (this.tables, this.entry, this.isOneDegree) = (tables, entry, isOneDegree);
        foreach (
            AxisEntry axis in entry
                .Dimensions.Select(key => tables.Axis(entry.Table, key) ?? level)
                .OfType<AxisEntry>()
                .Where(axis => !axis.IsScalar)
                .DistinctBy(axis => axis.OutName)
                .OrderBy(axis => axis.Kind != CoordinateKind.Time)
        )
        {
            dimensions.Add(Add(axis));
        }

        AddTerms(
            level
                ?? entry
                    .Dimensions.Select(key => tables.Axis(entry.Table, key))
                    .FirstOrDefault(axis => axis?.FormulaTerms.Count > 0)
        );
        double[] flags =
        [
            .. (entry.Properties["flag_values"] ?? "")
                .Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)
                .Select(double.Parse),
        ];
        (double least, double most) = PlausibleRange.For(entry.StandardName, entry.Units) is { } range
            ? (range.Least, range.Most)
            : (0, 1);
        Values =
        [
            .. Enumerable
                .Range(0, (int)dimensions.Aggregate(1L, (length, dimension) => length * dimension.Length))
                .Select(index =>
                    flags.Length > 0 ? flags[index % flags.Length]
                    : entry.Type == NcType.Int ? index % 7
                    : (float)(least + ((most - least) * (0.41 + (index % 17 / 101.0))))
                ),
        ];
        NcAttributes attributes = new()
        {
            { "units", entry.Units },
            { "positive", entry.Positive },
            { "coordinates", string.Join(' ', coordinates) },
            { "cell_methods", entry.CellMethods },
        };
        Dataset.Add("field", NcType.Double, dimensions, attributes, Values);
    }

    public MemoryDataset Dataset { get; } = new("raw");

    /// <summary>The axes are in the table's order and direction, so the output must hold exactly these.</summary>
    public double[] Values { get; }

    private static double[] Pairs(IReadOnlyList<double> edges) =>
        [.. edges.Zip(edges.Skip(1), (a, b) => new[] { a, b }).SelectMany(pair => pair)];

    private static double[] Middles(double[] pairs) => [.. pairs.Chunk(2).Select(pair => pair.Average())];

    private static double[] Edges(double first, double last, int cells) =>
        [.. Enumerable.Range(0, cells + 1).Select(index => first + ((last - first) * index / cells))];

    private NcDimension Add(AxisEntry axis) =>
        axis switch
        {
            { Kind: CoordinateKind.Time } => AddTime(axis),
            { Key: "latitude1" or "longitude1" } => AddCells(axis, Edges(10, 11, 1)),
            { Kind: CoordinateKind.Latitude } => AddCells(axis, Edges(-90, 90, isOneDegree ? 180 : 3)),
            { Kind: CoordinateKind.Longitude } => AddCells(
                axis,
                Edges(axis.ValidMin ?? 0, (axis.ValidMin ?? 0) + 360, isOneDegree ? 360 : 4)
            ),
            { Type: NcType.Char } => AddLabels(axis),
            { IsIndex: true } => AddSites(axis),
            { Requested.Count: > 0 } => AddRequested(axis),
            _ => AddLevels(axis),
        };

    private NcDimension AddCells(AxisEntry axis, double[] edges) => AddAxis(axis, Middles(Pairs(edges)), Pairs(edges));

    private NcDimension AddLevels(AxisEntry axis)
    {
        double? plausible = PlausibleRange.For(axis.StandardName, axis.Units)?.Least;
        double least = Math.Max(axis.ValidMin ?? 0, plausible ?? double.MinValue),
            most = Math.Min(axis.ValidMax ?? double.MaxValue, least + (axis.Units == "1" ? 1 : 100));
        return AddCells(axis, axis.Direction < 0 ? Edges(most, least, 2) : Edges(least, most, 2));
    }

    private NcDimension AddRequested(AxisEntry axis)
    {
        double[] values = [.. axis.Requested.OrderBy(value => value * axis.Direction)];
        return AddAxis(axis, values, null);
    }

    private NcDimension AddAxis(AxisEntry axis, double[] values, double[]? bounds, NcAttributes? attributes = null)
    {
        NcDimension dimension = Dataset.Dimension(axis.OutName, values.Length);
        attributes ??= new()
        {
            { "units", axis.Units },
            { "standard_name", axis.StandardName },
            { "positive", axis.Positive },
            { "axis", axis.Axis },
        };
        Dataset.Add(axis.OutName, NcType.Double, [dimension], attributes, values);
        if (bounds is not null)
        {
            attributes.Add(axis.HasClimatologyBounds ? "climatology" : "bounds", axis.OutName + "_edges");
            Dataset.Add(axis.OutName + "_edges", NcType.Double, [dimension, Dataset.Dimension("two", 2)], [], bounds);
        }

        return dimension;
    }

    private NcDimension AddTime(AxisEntry axis)
    {
        DateTime epoch = new(2000, 1, 1);
        string frequency = entry.Frequency?.Base ?? "mon";
        DateTime At(int step) =>
            frequency switch
            {
                "dec" => epoch.AddYears(10 * step),
                "yr" => epoch.AddYears(step),
                "mon" => epoch.AddMonths(step),
                "day" => epoch.AddDays(step),
                [.. var hours, 'h', 'r'] when int.TryParse(hours, out int count) => epoch.AddHours(count * step),
                _ => epoch.AddMinutes(30 * step),
            };
        double Days(DateTime date) => (date - epoch).TotalDays;

        // A diurnal cycle covers January's 31 days, and any other climatology ten years.
        bool isDiurnal = axis.IsClimatology && frequency != "mon";
        int[] steps =
        [
            .. Enumerable.Range(
                0,
                !axis.IsClimatology ? Steps
                    : isDiurnal ? 24
                    : 12
            ),
        ];
        double[] own = Pairs([.. steps.Append(steps.Length).Select(step => Days(At(step)))]);
        double[] bounds = !axis.IsClimatology
            ? own
            :
            [
                .. steps.SelectMany(step =>
                    new[] { Days(At(step)), Days(isDiurnal ? At(step + 1).AddDays(30) : At(step + 1).AddYears(9)) }
                ),
            ];
        NcAttributes attributes = new() { { "units", "days since 2000-01-01" }, { "calendar", "standard" } };
        return axis.MustHaveBounds
            ? AddAxis(axis, Middles(own), bounds, attributes)
            : AddAxis(axis, [.. steps.Select(step => Days(At(step)))], null, attributes);
    }

    private NcDimension AddLabels(AxisEntry axis)
    {
        string[] labels = axis.RequestedLabels.Count > 0 ? [.. axis.RequestedLabels] : ["first", "second"];
        NcDimension dimension = Dataset.Dimension(axis.OutName, labels.Length);
        coordinates.Add(
            Dataset
                .AddText(
                    axis.OutName + "_label",
                    [dimension, Dataset.Dimension("letters", 80)],
                    new() { { "standard_name", axis.StandardName } },
                    labels
                )
                .Name
        );
        return dimension;
    }

    private NcDimension AddSites(AxisEntry axis)
    {
        double[] sites = axis.Requested.Count > 0 ? [.. axis.Requested] : [1, 2, 3];
        double[] Repeated(params double[] degrees) => [.. sites.Select((_, index) => degrees[index % degrees.Length])];
        NcDimension dimension = AddAxis(axis, sites, null);
        if (!entry.Dimensions.Contains("latitude"))
        {
            coordinates.Add(
                Dataset
                    .Add(
                        "site_lat",
                        NcType.Double,
                        [dimension],
                        new() { { "units", "degrees_north" } },
                        Repeated(10, -20, 30)
                    )
                    .Name
            );
            coordinates.Add(
                Dataset
                    .Add(
                        "site_lon",
                        NcType.Double,
                        [dimension],
                        new() { { "units", "degrees_east" } },
                        Repeated(200, 15, 90)
                    )
                    .Name
            );
        }

        return dimension;
    }

    private void AddTerms(AxisEntry? level)
    {
        if (level is not { FormulaTerms.Count: > 0 })
        {
            return;
        }

        NcVariable own = Dataset.Header.Variable(level.OutName)!;
        own.Attributes.Add(
            "formula_terms",
            string.Join(' ', level.FormulaTerms.Select(pair => $"{pair.Term}: {pair.Variable}"))
        );
        foreach (string name in level.FormulaTerms.Select(pair => pair.Variable).Where(name => name != level.OutName))
        {
            VariableEntry? term = tables
                .FormulaTerms(entry.Table)
                .FirstOrDefault(each => each.OutName == name || each.Key == name);
            NcAttributes attributes = new() { { "units", term?.Units ?? "1" } };
            double scale = term?.Units == "Pa" ? 90_000 : 0.5;

            // The share of the orography in a hybrid height falls upwards.
            bool falls = name == "b" && level.StandardName == "atmosphere_hybrid_height_coordinate";
            double Term(double value) => falls ? 1 / (1 + value) : value * scale;
            if (term?.Dimensions.Contains("latitude") == true)
            {
                NcDimension[] map =
                [
                    .. dimensions.Where(dimension =>
                        dimension.Name is "lat" or "lon" or "site" or "loc"
                        || (dimension.Name == "time" && term.Dimensions.Count > 2)
                    ),
                ];
                Dataset.Add(
                    name,
                    NcType.Float,
                    map,
                    attributes,
                    [
                        .. Enumerable
                            .Range(0, (int)map.Aggregate(1L, (length, dimension) => length * dimension.Length))
                            .Select(index => scale + index),
                    ]
                );
            }
            else if (term?.Dimensions.Count == 0)
            {
                Dataset.Add(name, NcType.Double, [], attributes, [term.Type == NcType.Int ? 1 : scale]);
            }
            else
            {
                attributes.Add("bounds", name + "_edges");
                Dataset.Add(
                    name,
                    NcType.Double,
                    own.Dimensions,
                    attributes,
                    [.. Dataset.ReadNumbers(own).Select(Term)]
                );
                Dataset.Add(
                    name + "_edges",
                    NcType.Double,
                    [own.Dimensions[0], Dataset.Dimension("two", 2)],
                    [],
                    [.. Dataset.ReadNumbers(Dataset.Header.Variable(level.OutName + "_edges")!).Select(Term)]
                );
            }
        }
    }
}
