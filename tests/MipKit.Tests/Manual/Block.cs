using System.Text.RegularExpressions;

namespace MipKit.Tests.Manual;

/// <summary>A fenced block of a page.</summary>
/// <param name="Note">The word after the language, which readers do not see.</param>
internal sealed partial record Block(string Language, string Note, string Text)
{
    /// <summary>The README and every page under docs, by their paths in the project.</summary>
    public static IEnumerable<string> Pages =>
        Directory
            .GetFiles(Path.Combine(Needs.Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Needs.Root, path))
            .Append("README.md")
            .Order(StringComparer.Ordinal);

    public static List<Block> AllOn(string page) =>
        [
            .. Fence()
                .Matches(File.ReadAllText(Path.Combine(Needs.Root, page)))
                .Select(match => new Block(match.Groups[1].Value, match.Groups[2].Value, match.Groups[3].Value)),
        ];

    [GeneratedRegex(@"^ *```(\w*) ?([^\n]*)\n(.*?)\n *```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();
}
