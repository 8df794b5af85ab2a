using MipKit.Fields;
using MipKit.Findings;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Tables;

namespace MipKit.Planning;

/// <summary>What every part of planning one variable needs.</summary>
internal sealed record PlanContext(
    Recipe Recipe,
    VariableRecipe Settings,
    Standard Standard,
    TableSet Tables,
    VariableEntry Entry,
    Report Report
)
{
    /// <summary>A two-dimensional grid that has no cell vertices is given estimated ones.</summary>
    public bool EstimatesVertices { get; init; } = true;

    public EncodingSpec Encoding => Standard.Encoding;

    /// <summary>The table's time axis; null for a fixed field.</summary>
    public AxisEntry? TimeAxis =>
        Entry.Dimensions.Select(Axis).FirstOrDefault(axis => axis?.Kind == Cf.CoordinateKind.Time);

    public bool RebuildsTimeBounds =>
        Settings.RebuildTimeBounds == true || AxisSettings("time", TimeAxis?.Key).RebuildBounds;

    /// <summary>The names under which "axes" was consulted. Any other key there is a slip.</summary>
    public HashSet<string> AskedAxes { get; } = [];

    public AxisEntry? Axis(string key) => Tables.Axis(Entry.Table, key);

    /// <summary>An attribute as the variable's entry or the recipe states it.</summary>
    public string? Stated(string name) =>
        Settings.Attributes.GetValueOrDefault(name) ?? Recipe.Attributes.GetValueOrDefault(name);

    /// <summary>What the recipe says of an axis, under any of its names.</summary>
    public AxisRecipe AxisSettings(params string?[] names)
    {
        AskedAxes.UnionWith(names.OfType<string>());
        return names.OfType<string>().Select(Settings.Axes.GetValueOrDefault).FirstOrDefault(axis => axis is not null)
            ?? new();
    }

    public AxisRecipe AxisSettings(AxisEntry axis) => AxisSettings(axis.Key, axis.OutName, axis.StandardName);

    /// <summary>What the recipe says of the inputs, for their reader.</summary>
    public Statements Statements()
    {
        Statements ofValues = new()
        {
            Units = Settings.Units,
            Positive = Settings.Positive,
            CellMethods = Settings.CellMethods,
            ScaleFactor = Settings.ScaleFactor,
            AddOffset = Settings.AddOffset,
            MissingValues = Settings.MissingValues,
            ValidRange = Settings.ValidRange,
        };
        if (TimeAxis is not { } axis)
        {
            return ofValues with { IgnoresTime = true };
        }

        AxisRecipe time = AxisSettings("time", axis.Key);
        return ofValues with
        {
            TimeVariable = time.From,
            TimeFrom = Settings.TimeFrom,
            TimeValues = time.Values,
            TimeEdges = time.Bounds,
            Step = Entry.Frequency?.Step,
            TimeUnits = Settings.TimeUnits,
            StampUnits = time.Units,
            Calendar = Settings.Calendar,
            ExpectedCalendar = Recipe.Calendar,
            TimeBoundsVariable = time.BoundsFrom,
            IgnoresTimeBounds =
                RebuildsTimeBounds
                || (Settings.TimeStamps is not null && Settings.RebuildTimeBounds is null)
                || !axis.MustHaveBounds,
            ClimatologyYear = Settings.Climatology?.First,
        };
    }

    public void RecipeError(string code, string message, Remedy remedy) =>
        Report.Error(code, Recipe.Path, message, remedy);

    /// <summary>Refuses an axis, and gives its line for "axes".</summary>
    public void AxisError(Domain source, string axis, string message, string value, string condition = "") =>
        Report.Error(Codes.Axis, source.Path, message, Remedy.Set("axes", $"{{\"{axis}\": {value}}}", condition));
}
