using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Rewriting;

internal static class StandardChoice
{
    /// <summary>The standard that the recipe states, else the one that its keys and the tables point to.</summary>
    /// <exception cref="MipKitException">There is no such standard, or the choice is ambiguous.</exception>
    public static Standard For(Recipe recipe, TableLocator tables)
    {
        if (recipe.Standard is { } name)
        {
            return StandardCatalog.Find(name)
                ?? throw new MipKitException(
                    $"{recipe.PlaceOf("standard")}: there is no standard '{name}'."
                        + $"{Spelling.Suggest(name, StandardCatalog.Names)} "
                        + $"Choose one of: {StandardCatalog.Names.Listed()}."
                );
        }

        IReadOnlyList<Standard> byKeys = StandardCatalog.Recognise(
            new NcHeader { Attributes = new(recipe.Attributes.Select(pair => NcAttribute.Of(pair.Key, pair.Value))) }
        );
        List<Standard> candidates = [.. byKeys];
        if (byKeys.Count != 1 || tables.Named.Count > 0 && byKeys[0].Tables.Version is not null)
        {
            // Named tables tell the version more surely than a key does, which older recipes may carry too.
            List<Standard> byTables =
            [
                .. tables
                    .StandardsInNamedFolders()
                    .Where(standard => byKeys.Count == 0 || byKeys.Any(other => other.Project == standard.Project)),
            ];
            List<Standard> likelier = byTables.Count == 1 ? byTables : [.. byTables.Intersect(byKeys)];
            candidates = likelier.Count > 0 ? likelier : candidates;
        }

        if (candidates is [var only])
        {
            return only;
        }

        string doubt =
            candidates.Count == 0
                ? "nothing points to one"
                : $"it could be {candidates.Select(standard => standard.Name).Listed()}";
        string example = candidates.Count == 0 ? $"<one of {StandardCatalog.Names.Listed()}>" : candidates[^1].Name;
        throw new MipKitException(
            $"{recipe.Path}: the standard is not stated, and {doubt}. "
                + $"Add to the recipe: \"standard\": \"{example}\" (or use --standard)."
        );
    }
}
