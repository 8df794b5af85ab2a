using MipKit.Checking;
using MipKit.Findings;

namespace MipKit.Planning;

/// <summary>Reports a key of a recipe that has no effect on its variable.</summary>
internal static class IdleKeys
{
    public static Remedy Removal(string key) => Remedy.Offer(key, "null", "Remove it from the variable's entry.");

    public static void CannotApply(
        this PlanContext context,
        string what,
        string reason,
        Severity severity,
        Remedy remedy
    ) =>
        context.Report.Add(
            new(Codes.RecipeKey, severity, $"{what} cannot apply, since {reason}.") { Resolution = remedy },
            context.Recipe.Path
        );
}
