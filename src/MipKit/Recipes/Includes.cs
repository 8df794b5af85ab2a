using System.Text.Json;
using MipKit.Support;

namespace MipKit.Recipes;

/// <summary>Joins a recipe with those that it includes. Each key keeps the place where it was written.</summary>
internal sealed class Includes
{
    public const string Key = "$include";
    private const int MostFiles = 1000;
    private const int MostNested = 32;

    private readonly List<string> open = [];
    private readonly HashSet<string> read = [];
    private long bytes;

    /// <summary>The text of each included file.</summary>
    public List<(string Path, string Text)> Files { get; } = [];

    /// <exception cref="MipKitException">An included file cannot be read, or includes itself.</exception>
    public RecipeNode Resolve(RecipeNode root, string path)
    {
        open.Add(RealPath.Of(path));
        List<RecipeNode> earlier = [];
        foreach (RecipeNode item in root.Members.Where(member => member.Key == Key).SelectMany(member => member.Items))
        {
            earlier = Read(item, path) is { } included ? Overlay(earlier, included.Members) : earlier;
        }

        open.RemoveAt(open.Count - 1);
        return root with { Children = Overlay(earlier, root.Members.Where(member => member.Key != Key)) };
    }

    // A key that one file repeats stays repeated, so that the reader tells of it.
    private static List<RecipeNode> Overlay(List<RecipeNode> earlier, IEnumerable<RecipeNode> later)
    {
        ILookup<string, RecipeNode> byKey = earlier.ToLookup(each => each.Key);
        RecipeNode Joined(RecipeNode own) =>
            (own.Key, byKey[own.Key].LastOrDefault()) switch
            {
                _ when own.Kind == JsonValueKind.Null => own,
                ("variables", { Kind: not JsonValueKind.Null } before) => own with
                {
                    Kind = JsonValueKind.Array,
                    Children = [.. before.Items, .. own.Items],
                },
                (EntryDefaults.Key, { } before) => EntryDefaults.Overlay(before, own),
                _ => own,
            };
        List<RecipeNode> members = [.. later.Select(Joined)];
        HashSet<string> keys = [.. members.Select(member => member.Key)];
        return [.. earlier.Where(each => !keys.Contains(each.Key)), .. members];
    }

    /// <summary>Null for a file that has been included already.</summary>
    private RecipeNode? Read(RecipeNode item, string from)
    {
        MipKitException Refusal(string text) => new($"{item.Place}: {text}");
        if (item.Kind != JsonValueKind.String || item.Text.NullIfBlank() is not { } name || name.Contains('\0'))
        {
            throw Refusal($"\"{Key}\" takes the names of recipes, as in \"{Key}\": [\"mapping.json\"].");
        }

        string path = Path.GetFullPath(name, Path.GetDirectoryName(Path.GetFullPath(from))!);
        if (!File.Exists(path))
        {
            throw Refusal($"there is no recipe {path} to include. The path is relative to the file that holds it.");
        }

        string real = RealPath.Of(path);
        if (open.Contains(real))
        {
            string cycle = string.Join(" includes ", open.Skip(open.IndexOf(real)).Append(real));
            throw Refusal($"the recipes include each other: {cycle}. Remove one of those includes.");
        }

        if (!read.Add(real))
        {
            return null;
        }

        if (open.Count >= MostNested || read.Count > MostFiles)
        {
            throw Refusal($"a recipe may include {MostFiles} others, {MostNested} deep. Join some of them.");
        }

        bytes += new FileInfo(real).Length;
        if (bytes > RecipeReader.MostBytes)
        {
            throw Refusal(
                $"with {path}, the included recipes hold more than the limit of {RecipeReader.MostBytes >> 20} MiB. "
                    + "Check that it is the file you meant."
            );
        }

        Files.Add((path, TextFile.Read(path, RecipeReader.MostBytes)));
        return Resolve(RecipeParser.Parse(Files[^1].Text, path), path);
    }
}
