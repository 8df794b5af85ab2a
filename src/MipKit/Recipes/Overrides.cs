using System.Text.Json;

namespace MipKit.Recipes;

/// <summary>Global attributes that <c>--set</c> gives, in place of a recipe's.</summary>
internal static class Overrides
{
    private const string OfAnEntry = "attributes";
    private static readonly string[] SettingsOfCmor =
    [
        "calendar",
        "output_file_template",
        "output_path_template",
        "tracking_prefix",
    ];

    /// <exception cref="SetupException">One is not NAME=VALUE, is repeated, or names no attribute.</exception>
    public static Dictionary<string, string> Parse(IEnumerable<string> pairs)
    {
        Dictionary<string, string> values = [];
        foreach (string pair in pairs)
        {
            string name = pair.Split('=')[0].Trim();
            if (pair.Split('=', 2) is not [_, var value] || name is "" or ['#' or '$', ..])
            {
                throw new SetupException($"--set takes name=value, not '{pair}'.");
            }

            values[name] =
                values.GetValueOrDefault(name, value) == value
                    ? value
                    : throw new SetupException($"--set gives '{name}' twice.");
        }

        return values;
    }

    /// <summary>The recipe with these values at its top, and none of its own under their names.</summary>
    /// <exception cref="SetupException">A name is that of a key, not of an attribute.</exception>
    public static RecipeNode Apply(RecipeNode root, IReadOnlyDictionary<string, string> values)
    {
        if (values.Count == 0)
        {
            return root;
        }

        if (values.Keys.FirstOrDefault(IsKey) is { } key)
        {
            throw new SetupException(
                $"--set gives global attributes, and \"{key}\" is none. Write it in the recipe, or use its own option."
            );
        }

        RecipeNode Without(RecipeNode node) =>
            node with
            {
                Children =
                [
                    .. node
                        .Children.Where(child =>
                            !((ReferenceEquals(node, root) || node.Key == OfAnEntry) && values.ContainsKey(child.Key))
                        )
                        .Select(Without),
                ],
            };
        IEnumerable<RecipeNode> given = values.Select(pair => new RecipeNode(
            JsonValueKind.String,
            new($"--set {pair.Key}", 0, 0)
        )
        {
            Key = pair.Key,
            Text = pair.Value,
        });
        return root with { Children = [.. Without(root).Children, .. given] };
    }

    private static bool IsKey(string name) =>
        (RecipeReader.Settings.Contains(name) || EntryKeys.Named(name) is not null)
        && !SettingsOfCmor.Contains(name)
        && name != "uncertainty";
}
