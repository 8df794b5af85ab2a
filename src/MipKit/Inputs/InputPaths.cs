using System.Text.RegularExpressions;
using MipKit.Findings;
using MipKit.NetCdf;

namespace MipKit.Inputs;

/// <summary>Turns a recipe's files, folders and globs into files.</summary>
internal static partial class InputPaths
{
    /// <summary>Each file once, in the order of the patterns and then by name. A pattern that matches nothing is an error.</summary>
    public static IReadOnlyList<string> Expand(IEnumerable<string> patterns, Report report)
    {
        List<string> files = [];
        foreach (string pattern in patterns)
        {
            string[] found = [.. Matches(Path.GetFullPath(pattern)).Order(StringComparer.Ordinal)];
            if (found.Length == 0)
            {
                report.Error(Codes.InputFile, pattern, "No file matches.", "Correct the path. In a recipe it is relative to the recipe's folder.");
            }

            files.AddRange(found);
        }

        return [.. files.Distinct()];
    }

    private static IEnumerable<string> Matches(string pattern) =>
        File.Exists(pattern) ? [pattern]
        : Directory.Exists(pattern) ? Walk(pattern, ["*" + NetCdfName.Extension])
        : Walk(Path.GetPathRoot(pattern)!, pattern.Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries));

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

        IEnumerable<FileSystemInfo> entries = new DirectoryInfo(folder).EnumerateFileSystemInfos("*", new EnumerationOptions());
        if (part == "**")
        {
            return Walk(folder, rest.Length > 0 ? rest : ["*"])
                .Concat(entries.Where(entry => entry is DirectoryInfo { LinkTarget: null }).SelectMany(entry => Walk(entry.FullName, parts)));
        }

        Regex name = NamePattern(part);
        return entries.Where(entry => name.IsMatch(entry.Name)).SelectMany(entry => Walk(entry.FullName, rest));
    }

    private static Regex NamePattern(string glob) => new(
        "\\A" + GlobToken().Replace(glob, token => token.Value switch
        {
            "*" => ".*",
            "?" => ".",
            ['[', .. var set, ']'] when !set.Index().Any(at => at.Item == '-' && set[at.Index - 1] > set[at.Index + 1]) => $"[{set.Replace('!', '^')}]",
            var letter => Regex.Escape(letter),
        }) + "\\z",
        RegexOptions.CultureInvariant | RegexOptions.Singleline,
        TimeSpan.FromSeconds(5));

    [GeneratedRegex(@"\[!?(?:\w-\w|\w)+\]|.", RegexOptions.Singleline)]
    private static partial Regex GlobToken();
}
