using MipKit.Findings;

namespace MipKit.Planning.Computing;

/// <summary>Ends the planning of a computed field, whose errors are in the report already.</summary>
internal sealed class PlanStoppedException : Exception;

/// <summary>Each stage of a computation builds on the one before, so the first fault ends the planning.</summary>
internal static class Refusals
{
    public static PlanStoppedException Stop(
        this PlanContext context,
        string code,
        string? file,
        string message,
        Remedy remedy
    )
    {
        context.Report.Error(code, file ?? context.Recipe.Path, message, remedy);
        return new();
    }

    public static void StopIfFaulty(this PlanContext context)
    {
        if (context.Report.HasErrors)
        {
            throw new PlanStoppedException();
        }
    }

    public static Remedy Removal(string key) =>
        Remedy.Offer(key, "null", $"Remove \"{key}\" from the variable's entry.");
}
