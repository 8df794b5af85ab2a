using MipKit.Cf;
using MipKit.Checking;
using MipKit.NetCdf;
using MipKit.Planning.Space;
using MipKit.Recipes;
using MipKit.Tables;

namespace MipKit.Planning;

/// <summary>
/// Tells of each key of an entry that has no effect on its variable. That is an error where the file would not be the
/// one that the key asks for, and a warning where the key is only needless. Keys at the top of a recipe serve those
/// variables that they can.
/// </summary>
internal sealed class KeyReview(PlanContext context)
{
    private static readonly string[] TimeKeys =
    [
        "calendar",
        "time_units",
        "time_stamps",
        "time_bounds",
        "time_from",
        "output_time_units",
        "gaps",
        "duplicates",
        "period",
        "split_years",
        "climatology",
        "totals_from",
    ];

    private readonly VariableRecipe settings = context.Settings;
    private readonly VariableEntry entry = context.Entry;

    public void Report(ValuePlan values, SpacePlan space)
    {
        OnTime();
        OnValues(values);
        OnSpace(space);
        if (context.Standard.Succession is null)
        {
            Needless(SuccessionReview.Key, $"{context.Standard} succeeds no earlier standard");
        }

        foreach ((string name, AxisRecipe recipe) in settings.Axes)
        {
            OnAxis(name, recipe);
        }
    }

    private void OnTime()
    {
        if (settings.HasRunningTotals && context.TimeAxis is null or { IsClimatology: true })
        {
            Refuse("accumulation", $"{entry} has no series of steps whose totals could be subtracted");
        }

        if (context.TimeAxis is not { } axis)
        {
            Array.ForEach(TimeKeys, key => Needless(key, $"{entry} does not change with time"));
            return;
        }

        if (!settings.HasRunningTotals)
        {
            Needless("totals_from", "\"accumulation\" does not say that the values are running totals");
        }

        if (context.Encoding.Time.Forecast is not null)
        {
            Needless("output_time_units", "a forecast counts time from its start");
        }

        if (settings.TimeFrom is { Place: not Fields.TimePlace.Variable } && settings.TimeUnits is not null)
        {
            Needless("time_units", "\"time_from\" gives the dates");
        }

        if (axis.IsClimatology)
        {
            Needless("gaps", $"{entry} is a climatology");
            if (settings.OwnKeys.Contains("period"))
            {
                Refuse("period", $"{entry} is a climatology, whose years are those of its input");
            }
        }
        else if (!axis.MustHaveBounds)
        {
            Needless("time_stamps", $"{entry} has instants, not periods");
            Needless("time_bounds", $"{entry} has instants, not periods");
        }
        else if (settings.HasRunningTotals && settings.TimeStamps != StampPosition.End)
        {
            Needless("time_stamps", "a running total is always that up to its stamp");
        }
    }

    private void OnValues(ValuePlan values)
    {
        if (settings.FlipSign is not null)
        {
            Needless("positive", "\"flip_sign\" decides the sign");
        }

        bool wantsTotal = CellMethods.Along(entry.CellMethods, "time") == "sum";
        if (
            settings.Accumulation == Accumulation.PerStep
            && values.StepPower == 0
            && !wantsTotal
            && settings.Station?.Averages != true
        )
        {
            Needless("accumulation", $"'{values.Units}' converts to '{entry.Units}' without the length of a step");
        }

        if (!entry.Type.IsFloating())
        {
            Needless("significant_bits", $"{entry} is a field of integers");
        }

        if (entry.Properties["interval"] is null)
        {
            Needless("interval", $"the cell method of {entry} states no interval");
        }
    }

    private void OnSpace(SpacePlan space)
    {
        List<AxisEntry> axes = [.. entry.Dimensions.Select(context.Axis).OfType<AxisEntry>()];
        if (context.Encoding.Grid is null)
        {
            Needless("common_grid", $"{context.Standard} prescribes no grid");
        }

        if (!axes.Exists(axis => axis.Requested.Count > 0))
        {
            Needless("missing_levels", $"{entry} requests no levels");
        }

        if (!axes.Exists(axis => axis.Kind is CoordinateKind.Latitude or CoordinateKind.Longitude))
        {
            Needless("site", $"{entry} has no axis of latitude or longitude");
        }
        else if (
            settings.OwnKeys.Contains("site") && space.Axes.Exists(axis => axis.Dimension.Name is "i" or "x" or "rlon")
        )
        {
            Refuse("site", "the input has a position for each of its cells");
        }
    }

    private void OnAxis(string name, AxisRecipe recipe)
    {
        AxisEntry? axis =
            name == "time"
                ? context.TimeAxis
                : entry
                    .Dimensions.Select(context.Axis)
                    .FirstOrDefault(each =>
                        each is not null && new[] { each.Key, each.OutName, each.StandardName }.Contains(name)
                    );
        bool isModelLevel = axis is null && (name == "lev" || entry.Dimensions.Contains(name));
        bool isNumeric = isModelLevel || axis is { Type: not NcType.Char };
        bool isHorizontal = axis?.Kind is CoordinateKind.Latitude or CoordinateKind.Longitude;
        (string Key, bool IsStated, bool Applies)[] keys =
        [
            ("level", recipe.Level is not null, isModelLevel),
            ("formula_terms", recipe.FormulaTerms is not null, isModelLevel),
            ("formula_bounds", recipe.FormulaBounds is not null, isModelLevel),
            ("labels", recipe.Labels is not null, axis?.Type == NcType.Char),
            ("values", recipe.Values is not null, isNumeric),
            ("positive", recipe.Positive is not null, isModelLevel || axis?.Positive is not null),
            (
                "bounds",
                recipe.Bounds is not null || recipe.BoundsFrom is not null,
                isModelLevel || isHorizontal || axis?.MustHaveBounds == true || axis?.ScalarBounds.Count == 2
            ),
        ];
        foreach ((string key, _, _) in keys.Where(each => each.IsStated && !each.Applies))
        {
            // Values that are not used would leave the input's own in their place.
            context.CannotApply(
                $"\"{key}\" of the axis '{name}'",
                "that axis has none",
                key == "values" ? Severity.Error : Severity.Warning,
                "Remove it."
            );
        }
    }

    // The file is right in spite of such a key, and stored recipes that have one must keep working.
    private void Needless(string key, string reason)
    {
        if (settings.OwnKeys.Contains(key))
        {
            context.CannotApply(
                $"\"{key}\"",
                reason,
                EntryKeys.Named(key)!.IsForEntriesOnly ? Severity.Error : Severity.Warning,
                IdleKeys.Removal(key)
            );
        }
    }

    private void Refuse(string key, string reason) =>
        context.CannotApply($"\"{key}\"", reason, Severity.Error, IdleKeys.Removal(key));
}
