using System.Text.RegularExpressions;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Inputs;

/// <summary>Turns a recipe's files, folders and globs into files.</summary>
internal static partial class InputPaths
{
    /// <summary>Each file once, by pattern and then by name. A pattern that matches nothing is an error.</summary>
    public static IReadOnlyList<string> Expand(IEnumerable<string> patterns, Report report)
    {
        List<string> files = [];
        foreach (string pattern in patterns)
        {
            string[] found = [.. Matches(Path.GetFullPath(pattern)).Order(StringComparer.Ordinal)];
            if (found.Length == 0)
            {
                report.Error(
                    Codes.InputFile,
                    pattern,
                    "No file matches.",
                    "Correct the path. In a recipe it is relative to the recipe's folder."
                );
            }

            files.AddRange(found);
        }

        return [.. files.Distinct()];
    }

    private static IEnumerable<string> Matches(string pattern) =>
        File.Exists(pattern) ? [pattern]
        : Directory.Exists(pattern) ? Walk(pattern, ["*" + NetCdfName.Extension])
        : Walk(
            Path.GetPathRoot(pattern)!,
            pattern.Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries)
        );

    // As in a shell: *, ? and [...] match within one name, ** matches any depth, and hidden files are left out.
    private static IEnumerable<string> Walk(string folder, string[] parts)
    {
        if (parts is not [var part, .. var rest])
        {
            return File.Exists(folder) ? [folder] : [];
        }

        if (!Directory.Exists(folder))
        {
            return [];
        }

        if (Path.Exists(Path.Combine(folder, part)))
        {
            return Walk(Path.Combine(folder, part), rest);
        }

        // A shell too passes by the folders that it may not read. Any other failure could leave out inputs unseen.
        FolderListing listing = FolderListings.List(folder);
        if (listing.Failure is IOException error)
        {
            throw error;
        }

        if (part == "**")
        {
            IEnumerable<string> deeper = listing
                .Entries.Where(entry => entry is { IsFolder: true, IsLink: false })
                .SelectMany(entry => Walk(Path.Join(folder, entry.Name), parts));
            return Walk(folder, rest.Length > 0 ? rest : ["*"]).Concat(deeper);
        }

        Regex name = new(
            $@"\A{GlobToken().Replace(part, token => AsRegex(token.Value))}\z",
            RegexOptions.CultureInvariant | RegexOptions.Singleline,
            TimeSpan.FromSeconds(5)
        );
        return listing
            .Entries.Where(entry => name.IsMatch(entry.Name))
            .SelectMany(entry => Walk(Path.Join(folder, entry.Name), rest));
    }

    private static string AsRegex(string token) =>
        token switch
        {
            "*" => ".*",
            "?" => ".",
            ['[', .. var set, ']'] when !HasBackwardRange(set) => $"[{set.Replace('!', '^')}]",
            _ => Regex.Escape(token),
        };

    private static bool HasBackwardRange(string set) =>
        set.Index().Any(at => at.Item == '-' && set[at.Index - 1] > set[at.Index + 1]);

    [GeneratedRegex(@"\[!?(?:\w-\w|\w)+\]|.", RegexOptions.Singleline)]
    private static partial Regex GlobToken();
}
