using System.Text.Json.Nodes;
using MipKit.Drafting;
using MipKit.Standards;
using MipKit.Tests.Rewriting;

namespace MipKit.Tests.Providing;

/// <summary>Drafts a recipe from the raw files in a scratch folder.</summary>
public abstract class InitTest : RewriteTest
{
    private protected JsonObject Drafted(string standard = "obs4MIPs-2.6", params string[] tables)
    {
        DraftRequest request = new(
            [.. Scratch.Files("").Where(path => Path.GetExtension(path) is ".nc" or ".csv")],
            Scratch.Folder,
            [],
            null,
            null,
            new Dictionary<string, string>()
        );
        return new RecipeDrafter(
            request,
            StandardCatalog.Named(standard),
            new TableLocator(tables).For(StandardCatalog.Named(standard))
        ).Draft(_ => { }, default);
    }
}
