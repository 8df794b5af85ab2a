using System.Text.Json;

namespace MipKit.Recipes;

/// <summary>The keys that "$defaults" gives to every entry.</summary>
internal static class EntryDefaults
{
    public const string Key = "$defaults";

    /// <summary>These hold named things, which add up. Any other key replaces its default whole.</summary>
    private static readonly string[] Collections =
    [
        "attributes",
        "field_attributes",
        "axes",
        "constants",
        "with",
        "station",
    ];

    /// <summary>The entry, with each default that it does not state itself.</summary>
    public static RecipeNode Apply(RecipeNode defaults, RecipeNode entry) =>
        Overlay(
            defaults with
            {
                Children = [.. defaults.Members.Select(member => member with { IsDefault = true })],
            },
            entry
        );

    public static RecipeNode Overlay(RecipeNode earlier, RecipeNode later) => Overlay(earlier, later, Collections);

    private static RecipeNode Overlay(RecipeNode earlier, RecipeNode later, string[] collections)
    {
        if (earlier.Kind != JsonValueKind.Object || later.Kind != JsonValueKind.Object)
        {
            return later;
        }

        RecipeNode Joined(RecipeNode own) =>
            collections.Contains(own.Key) && earlier.Members.LastOrDefault(each => each.Key == own.Key) is { } before
                ? Overlay(before, own, [])
                : own;
        HashSet<string> keys = [.. later.Members.Select(member => member.Key)];
        return later with
        {
            Children = [.. earlier.Members.Where(each => !keys.Contains(each.Key)), .. later.Members.Select(Joined)],
        };
    }
}
