using System.Text.Json.Nodes;
using MipKit.Recipes;
using MipKit.Rewriting;
using MipKit.Standards;
using MipKit.Tests.Rewriting;

namespace MipKit.Tests.Parsers;

/// <summary>Rewrites again and again in this process, where a fault of MipKit's own shows as an exception.</summary>
public abstract class MangledJobTest : RewriteTest
{
    private readonly TableLocator tables = new([SmallTables.Of("CMIP6")]);

    /// <summary>A recipe for CMIP6's monthly tas from raw.nc, with these further keys in its entry.</summary>
    private protected static string RecipeWith(JsonObject keys)
    {
        JsonObject recipe = SampleAttributes.For("CMIP6").With("""{"grid_label": "gr"}""");
        recipe["variables"] = new JsonArray(keys.With("""{"table": "Amon", "variable": "tas", "inputs": "raw.nc"}"""));
        return recipe.ToJsonString();
    }

    /// <summary>Either the one file that is written, or the reason why nothing is.</summary>
    private protected (string Path, string Refusal) Attempt(string recipe, string standard = "CMIP6")
    {
        if (Directory.Exists(Scratch["out"]))
        {
            Directory.Delete(Scratch["out"], recursive: true);
        }

        string refusal;
        try
        {
            RewriteJob job = new(Scratch.Write("recipe.json", recipe), standard, Scratch["out"], "v20240101")
            {
                Entry = 0,
            };
            Findings.Report report = new();
            Recipe read = RecipeReader.Read(job.Recipe, report);
            RewriteResult result = report.HasErrors
                ? throw report.Refusal()
                : new Rewriter(job, tables, _ => { }, _ => { }, default).Run(read, DateTimeOffset.UnixEpoch);
            if (!result.HasErrors)
            {
                string path = Assert.Single(result.Files).Path;
                Assert.Contains(path, Scratch.Files("out"));
                return (path, null);
            }

            refusal = string.Join('\n', result.Findings.Select(finding => finding.Message));
        }
        catch (MipKitException error)
        {
            refusal = error.Message;
        }

        Assert.NotEmpty(refusal);
        Assert.DoesNotContain("broke off", refusal);
        Assert.Empty(Scratch.Files("out"));
        return (null, refusal);
    }
}
