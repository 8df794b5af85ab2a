using MipKit.Findings;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Planning;

/// <summary>A variable's uncertainties, each of which is planned and written as a variable of its own.</summary>
internal static class Companions
{
    /// <summary>The context adapted to a companion, or to a variable that has some. Null after an error.</summary>
    public static PlanContext? Resolve(PlanContext context)
    {
        (CompanionSpec spec, VariableRecipe settings) = (context.Standard.Companions, context.Settings);
        List<string> kinds = settings.Companion is { } own
            ? [own.Kind]
            : [.. settings.Uncertainty?.Keys.Select(kind => kind.ToLowerInvariant()) ?? []];
        if (kinds.Find(kind => !spec.Kinds.ContainsKey(kind)) is { } unknown)
        {
            return Refuse(
                context,
                $"{context.Standard} has no files for the uncertainty '{unknown}'."
                    + Spelling.Suggest(unknown, spec.Kinds.Keys),
                spec.Kinds.Count > 0 ? $"Use one of: {spec.Kinds.Keys.Listed()}." : "Remove \"uncertainty\"."
            );
        }

        if (settings.Companion is { } companion)
        {
            PlanContext unlisted = context with { Settings = Listing(settings, spec, "") };
            return ForCompanion(unlisted, companion, spec.Kinds[companion.Kind]);
        }

        if (kinds.Count == 0 || spec.ListAttribute is null)
        {
            return context;
        }

        IEnumerable<string> names = kinds.Select(kind => context.Entry.OutName + spec.Kinds[kind].Suffix);
        Dictionary<string, string> attributes = new(settings.FieldAttributes)
        {
            ["ancillary_variables"] = string.Join(' ', names),
        };
        settings = Listing(settings, spec, string.Join(' ', kinds)) with { FieldAttributes = attributes };
        return context with { Settings = settings };
    }

    /// <summary>A reversed sign would turn a lower bound into an upper one.</summary>
    public static void Verify(FieldPlan plan)
    {
        if (
            plan.Context.Settings.Companion is { Own.FlipSign: null } companion
            && plan.Reads.Any(read => read.Plan.Conversion.Scale < 0)
        )
        {
            Refuse(
                plan.Context,
                $"The sign of '{companion.Own.From}' is reversed, which turns a lower bound into an upper one.",
                $"Give \"{companion.Kind}\" the input's opposite bound, and confirm it there with \"flip_sign\": true."
            );
        }
    }

    private static VariableRecipe Listing(VariableRecipe settings, CompanionSpec spec, string kinds) =>
        spec is { ListAttribute: { } list, FlagAttribute: { } flag }
            ? settings with
            {
                Attributes = new Dictionary<string, string>(settings.Attributes) { [list] = kinds, [flag] = "" },
            }
            : settings;

    private static PlanContext? ForCompanion(PlanContext context, Companion companion, CompanionKind kind)
    {
        (VariableRecipe own, VariableRecipe main) = (companion.Own, companion.Main);
        VariableRecipe settings = context.Settings with { From = own.From };
        string? unsaid =
            kind.Nature == CompanionNature.Count ? null
            : main.Units is not null && own.Units is null ? "units"
            : main.ScaleFactor is not null && own.ScaleFactor is null ? "scale_factor"
            : null;
        if (unsaid is not null)
        {
            return Refuse(
                context,
                $"The recipe states \"{unsaid}\" for the variable, "
                    + $"but not for its uncertainty '{own.From}', which may differ.",
                $"Write it as \"{companion.Kind}\": {{\"from\": \"{own.From}\", \"{unsaid}\": ...}}."
            );
        }

        if (settings.Station?.Averages == true || (kind.Nature == CompanionNature.Spread && settings.HasRunningTotals))
        {
            return Refuse(
                context,
                $"The uncertainty '{own.From}' is that of single rows or running totals, "
                    + "and does not follow for the values that are made from them.",
                "Give an input that holds the uncertainty of each of the table's steps."
            );
        }

        settings = kind.Nature switch
        {
            CompanionNature.Spread => settings with { Positive = null, FlipSign = false, IsDifference = true },
            CompanionNature.Count => settings with
            {
                Positive = null,
                FlipSign = false,
                IsDifference = true,
                Units = own.Units ?? "1",
                Accumulation = null,
                TotalsFrom = [],
                SignificantBits = null,
            },
            _ => settings with { IsDifference = settings.IsDifference ?? context.Entry.IsDifference },
        };
        return context with { Settings = settings, Entry = CompanionSpec.EntryOf(context.Entry, kind, context.Tables) };
    }

    private static PlanContext? Refuse(PlanContext context, string message, Remedy remedy)
    {
        context.RecipeError(Codes.RecipeValue, message, remedy);
        return null;
    }
}
