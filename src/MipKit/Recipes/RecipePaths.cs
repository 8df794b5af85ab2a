using System.Text.Json;
using System.Text.RegularExpressions;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Recipes;

/// <summary>
/// Completes a recipe's paths: tokens take their values, and an included file's paths start at its folder.
/// </summary>
internal sealed partial class RecipePaths(RecipeNode root, Report report)
{
    private static readonly string[] PathKeys = ["inputs", "tables", "outpath", "grid_file", "weights"];
    private static readonly string[] KeysOfPlainText =
    [
        "attributes",
        "field_attributes",
        "definition",
        "axes",
        "station",
        "constants",
    ];
    private static readonly string[] TokensOfAnEntry = ["table", "variable", "from"];

    public static bool HasToken(RecipeNode node) => node.Items.Any(item => Token().IsMatch(item.Text ?? ""));

    /// <summary>For a key at the top. Others that look like paths are global attributes there.</summary>
    public RecipeNode AtTop(RecipeNode member) =>
        member.Key is "inputs" or "tables" or "outpath" || (member.Key == "standard" && IsFile(member))
            ? AsPaths(member, null)
            : member;

    public RecipeNode InEntry(RecipeNode entry) => Within(entry, entry);

    private static bool IsFile(RecipeNode node) =>
        node.Text?.EndsWith(".json", StringComparison.OrdinalIgnoreCase) == true;

    private static RecipeNode? Member(RecipeNode? node, string key) =>
        node?.Members.LastOrDefault(member => member.Key == key && member.Kind != JsonValueKind.Null);

    [GeneratedRegex("<([A-Za-z_][A-Za-z0-9_]*)>")]
    private static partial Regex Token();

    [GeneratedRegex(@"\A[0-9. ]+(x[0-9. ]+)?\z")]
    private static partial Regex Spacing();

    private RecipeNode Within(RecipeNode node, RecipeNode entry)
    {
        RecipeNode Completed(RecipeNode member) =>
            node.Key == "with" ? Within(member, entry)
            : PathKeys.Contains(member.Key)
            || (node.Key == "regrid" && member.Key == "to" && !Spacing().IsMatch(member.Text ?? ""))
                ? AsPaths(member, entry)
            : KeysOfPlainText.Contains(member.Key) ? member
            : Within(member, entry);
        return node.Kind == JsonValueKind.Object ? node with { Children = [.. node.Members.Select(Completed)] } : node;
    }

    private RecipeNode AsPaths(RecipeNode node, RecipeNode? entry)
    {
        if (node.Kind == JsonValueKind.Array)
        {
            return node with { Children = [.. node.Children.Select(item => AsPaths(item, entry))] };
        }

        if (
            node.Kind != JsonValueKind.String
            || node.Text.NullIfBlank() is not { } text
            || text.TrimStart().StartsWith(Recipe.BlankMark, StringComparison.Ordinal)
        )
        {
            return node;
        }

        string folder = Path.GetDirectoryName(Path.GetFullPath(node.At.Path))!;

        // A name may really hold angle brackets.
        bool isLiteral = Token()
            .Matches(text)
            .All(each => Path.Exists(Path.Combine(folder, text[..EndOfName(text, each)])));
        string path = Token()
            .Replace(text, token =>
                isLiteral ? token.Value : ValueOf(token.Groups[1].Value, node, entry) ?? token.Value
            );
        return node with { Text = node.At.Path == root.At.Path ? path : Path.Combine(folder, path) };
    }

    private static int EndOfName(string path, Match token) =>
        path.IndexOf('/', token.Index) is >= 0 and int end ? end : path.Length;

    private string? ValueOf(string name, RecipeNode path, RecipeNode? entry)
    {
        string ofEntry = name is "table_id" or "variable_id" ? name[..^3] : name;
        RecipeNode? stated = Member(Member(entry, "attributes"), name)
            ?? (TokensOfAnEntry.Contains(ofEntry) ? Member(entry, ofEntry) : null)
            ?? Member(root, name);
        if (stated?.Text is null)
        {
            report.Error(
                Codes.RecipeValue,
                path.Place,
                $"The path holds <{name}>, but the recipe does not state \"{name}\"."
                    + Spelling.Suggest(name, root.Members.Select(member => member.Key)),
                $"State it in the recipe, or by --set {name}=VALUE. "
                    + "A name that starts with _ is not written to the files."
            );
        }

        return stated?.Text?.Trim();
    }
}
