using MipKit.Checking;
using MipKit.Drs;
using MipKit.Findings;
using MipKit.Fixing;
using MipKit.Recipes;
using MipKit.Rewriting;
using MipKit.Standards;

namespace MipKit.Cli.Checking;

/// <summary>Plans the recipe that <c>fix</c> would offer, so that none is printed that does not work.</summary>
internal static class RecipeTrial
{
    /// <param name="isWritten">The copy exists. Until it does, the input stands for it.</param>
    public static bool Mends(FixResult result, bool isWritten, TableLocator tables, CancellationToken cancellation)
    {
        const string Name = "recipe.json";
        string nowhere = Path.Join(Path.GetTempPath(), Guid.NewGuid().ToString());
        RewriteJob job = new(Name, result.Standard!, nowhere, DatasetVersion.Of(DateTimeOffset.UtcNow))
        {
            Entry = 0,
            DryRun = true,
            Inputs = isWritten ? [] : [Path.GetFullPath(result.Path)],
        };
        try
        {
            Report form = new();
            Recipe recipe = RecipeReader.Parse(result.Recipe!, Name, form);
            RewriteResult plan = new Rewriter(job, tables, _ => { }, _ => { }, cancellation).Run(
                recipe,
                DateTimeOffset.UtcNow
            );
            HashSet<string> remaining =
            [
                .. plan.Findings.Where(finding => finding.Severity != Severity.Skipped).Select(finding => finding.Rule),
            ];
            return form.ErrorCount == 0
                && !plan.HasErrors
                && result.Findings.Any(left => MendingRecipe.CallsForRewrite(left) && !remaining.Contains(left.Rule));
        }
        catch (MipKitException)
        {
            return false;
        }
    }
}
