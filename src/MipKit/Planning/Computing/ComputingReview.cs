using MipKit.Cf;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning.Computing;

/// <summary>Refuses the computations that cannot apply to an entry, or that would make its file untrue.</summary>
internal static class ComputingReview
{
    /// <summary>False for a plain copy, to which none of the recipe's defaults for computing applies.</summary>
    public static bool IsNeeded(PlanContext context)
    {
        if (!context.Settings.Computation.IsAsked)
        {
            return false;
        }

        PlanContext trial = Applicable(context with { Report = new() });
        Computation asked = trial.Settings.Computation;
        bool mayHaveTerms = context.Entry.Dimensions.Any(key => context.Axis(key) is null);
        return trial.Report.HasErrors
            || mayHaveTerms
            || context.Settings.OwnKeys.Any(key => key is "with" or "constants")
            || (asked with { With = Computation.None.With, Constants = Computation.None.Constants }).IsAsked;
    }

    /// <summary>The entry without the keys that cannot apply. Any that it states itself is an error.</summary>
    public static PlanContext Applicable(PlanContext context)
    {
        (VariableRecipe settings, Computation asked, VariableEntry entry) = (
            context.Settings,
            context.Settings.Computation,
            context.Entry
        );
        bool Applies(string key, bool isAsked, bool applies, string reason)
        {
            if (isAsked && !applies && settings.OwnKeys.Contains(key))
            {
                context.RecipeError(Codes.RecipeKey, $"\"{key}\" cannot apply, since {reason}.", Refusals.Removal(key));
            }

            return isAsked && applies;
        }

        AxisEntry? levels = VerticalFormula.TargetOf(context);
        bool resamples = Applies(
            "resample",
            asked.Resample,
            context.TimeAxis is not null,
            $"{entry} does not change with time"
        );
        bool averages = Applies(
            "spatial_mean",
            asked.SpatialMean,
            new SpatialMean(context, null).Applies,
            $"{entry} has both horizontal axes"
        );
        bool interpolates = Applies(
            "interpolate",
            asked.Interpolate is not null,
            levels is { ScalarBounds: [] }
                && (
                    settings.OwnKeys.Contains("interpolate")
                    || asked.Interpolate == Interpolation.Linear
                    || CoordinateKinds.IsPressure(levels.Units)
                ),
            levels is null ? $"{entry} does not say where its levels lie" : $"{entry} is of a layer, not a level"
        );
        bool covers = Applies(
            "least_coverage",
            asked.LeastCoverage is not null,
            resamples && context.TimeAxis!.MustHaveBounds,
            "nothing is resampled to periods"
        );
        bool regrids = Applies(
            "regrid",
            asked.Regrid is not null,
            averages || SpatialMean.Has(context, CoordinateKind.Longitude),
            $"{entry} has no horizontal grid"
        );
        asked = asked with
        {
            Resample = resamples,
            AveragesWholePeriod = resamples && asked.AveragesWholePeriod,
            SpatialMean = averages,
            Interpolate = interpolates ? asked.Interpolate : null,
            LeastCoverage = covers ? asked.LeastCoverage : null,
            Regrid = regrids ? asked.Regrid : null,
        };
        ReviewExpression(context);
        if (settings.Companion is { } companion && asked.Mixes)
        {
            context.RecipeError(
                Codes.RecipeValue,
                $"The uncertainty '{companion.Own.From}' is that of single values, "
                    + "and does not follow for the values that are made from them.",
                "Give an input that holds the uncertainty on the table's grid, levels and steps."
            );
        }

        return context with
        {
            Settings = settings with { Computation = asked },
        };
    }

    /// <summary>A mean of flags or of directions is none of them, and one of totals over cells is no total.</summary>
    /// <param name="picks">True if each result is just one of the values.</param>
    public static void RefuseAveraging(PlanContext context, ComputedField field, string key, Func<bool>? picks = null)
    {
        VariableEntry entry = context.Entry;
        bool areFlags =
            entry.Properties["flag_values"] is not null
            || entry.Type.IsInteger()
            || field.Domain.Variable.Attributes.Has("flag_values") && entry.Units is null or "1";
        string? what =
            areFlags ? "flags or counts"
            : entry.StandardName?.EndsWith("_direction", StringComparison.Ordinal) == true ? "directions"
            : null;
        if (what is not null && picks?.Invoke() != true)
        {
            throw context.Stop(
                Codes.Variable,
                field.Field.Path,
                $"{entry} holds {what}, which \"{key}\" would average.",
                key == "regrid"
                    ? "Regrid with the method \"nearest\", or with the weights of that method."
                    : "Give an input that needs no averaging."
            );
        }

        string? method = key is "regrid" or "spatial_mean"
            ? CellMethods.Along(entry.CellMethods, "area", "longitude")
            : null;
        if (method == "sum" || (key == "spatial_mean" && method is not (null or "mean")))
        {
            throw context.Stop(
                Codes.Variable,
                field.Field.Path,
                $"{entry} is a {method} over an area, but \"{key}\" takes means.",
                key == "regrid"
                    ? "Write it on its own grid."
                    : Remedy.Set("expression", "\"sum(<variable> * <area>, <axes>)\"", "For a sum").And("from", "null")
            );
        }
    }

    public static void RefuseUnused(PlanContext context, IReadOnlySet<string> used)
    {
        Computation asked = context.Settings.Computation;
        foreach (
            (string key, IEnumerable<string> names) in new[]
            {
                ("with", asked.With.Keys),
                ("constants", asked.Constants.Keys),
            }
        )
        {
            if (context.Settings.OwnKeys.Contains(key) && names.Except(used).ToList() is [_, ..] unused)
            {
                context.RecipeError(
                    Codes.RecipeKey,
                    $"Nothing uses {unused.Select(name => $"'{name}'").Listed()} of \"{key}\".",
                    "Remove it, or name it in \"expression\" or \"mask\". A formula term needs the term's name, "
                        + "such as ps, and the weights of a mean the name area or weight."
                );
            }
        }
    }

    /// <summary>Labels tell a native grid by gn, a zonal mean by a final z, and a global mean by gm.</summary>
    public static void ReviewGridLabel(PlanContext context, SpatialMean? mean)
    {
        const string Name = "grid_label";
        if (context.Stated(Name) is not { } stated || context.Standard.Fact(Name) is null)
        {
            return;
        }

        bool isRegridded = context.Settings.Computation.Regrid is not null;
        string label = isRegridded && stated.StartsWith("gn", StringComparison.Ordinal) ? "gr" + stated[2..] : stated;
        string ofMean =
            mean?.IsGlobal == true ? "gm"
            : mean?.IsZonal == true && !label.EndsWith('z') ? (label == "gm" ? "gn" : label) + "z"
            : label;
        label = context.Tables.Vocabulary.Find(Name, ofMean) is null ? label : ofMean;
        if (label != stated)
        {
            string what =
                mean?.IsGlobal == true ? "a global mean"
                : mean?.IsZonal == true ? "a zonal mean"
                : "regridded";
            context.Report.Error(
                Codes.Grid,
                context.Recipe.PlaceOf(Name),
                $"The {Name} '{stated}' is not that of data which is {what}.",
                Remedy.Set("attributes", $"{{\"{Name}\": \"{label}\"}}")
            );
        }
    }

    private static void ReviewExpression(PlanContext context)
    {
        (VariableRecipe settings, Computation asked) = (context.Settings, context.Settings.Computation);
        if (asked.With.Keys.Intersect(asked.Constants.Keys).FirstOrDefault() is { } twice)
        {
            context.RecipeError(
                Codes.RecipeKey,
                $"'{twice}' is both an operand and a constant.",
                "Rename one of them."
            );
        }

        (string Key, bool IsStated)[] ofOneVariable =
        [
            ("from", settings.From is not null),
            ("scale_factor", settings.ScaleFactor is not null),
            ("add_offset", settings.AddOffset is not null),
            (
                "valid_range",
                settings.ValidRange is var (least, most) && (double.IsFinite(least) || double.IsFinite(most))
            ),
        ];
        foreach ((string key, _) in ofOneVariable.Where(each => each.IsStated && asked.Expression is not null))
        {
            context.RecipeError(
                Codes.RecipeKey,
                $"\"{key}\" describes one variable of the input, and the entry has an \"expression\".",
                Refusals.Removal(key) + " Give it to an operand under \"with\", or write it into the expression."
            );
        }
    }
}
