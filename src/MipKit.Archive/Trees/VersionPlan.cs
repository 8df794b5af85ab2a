using MipKit.Archive.Scanning;
using MipKit.Drs;

namespace MipKit.Archive.Trees;

internal enum TreeLayout
{
    /// <summary>Files under <c>files/dYYYYMMDD</c>, links under <c>vYYYYMMDD</c>, and a link <c>latest</c>.</summary>
    Esgdrs,

    /// <summary>Real files under <c>vYYYYMMDD</c>.</summary>
    Plain,
}

internal enum Transfer
{
    Copy,
    Move,
    Link,
    Symlink,
}

/// <param name="Root">The archive's full path.</param>
/// <param name="CarriesOver">A new version keeps those of the last one's files that it does not replace.</param>
internal sealed record OrganizeOptions(
    string Root,
    string Version,
    TreeLayout Layout,
    Transfer Transfer,
    bool CarriesOver,
    bool AllowsErrors
);

/// <param name="Name">Its path below the version's folder.</param>
/// <param name="Source">The incoming file; null for one that is carried over.</param>
/// <param name="Existing">The same content in a published version; null for a new file.</param>
internal sealed record VersionMember(string Name, FileStamp? Source, string? Existing);

/// <param name="Folder">The full path of the folder that holds the versions.</param>
/// <param name="Version">The version that will hold the files.</param>
/// <param name="IsPublished">That version exists, and holds them already.</param>
internal sealed record VersionPlan(string Folder, string Version, bool IsPublished, IReadOnlyList<VersionMember> Files)
{
    public string VersionFolder => Path.Combine(Folder, Version);

    public string StoreFolder => Path.Combine(Folder, DatasetVersion.StoreOf(Version));

    /// <summary>A dataset's published versions, oldest first.</summary>
    public static List<string> VersionsIn(string folder) =>
        !Directory.Exists(folder)
            ? []
            :
            [
                .. Directory
                    .EnumerateDirectories(folder)
                    .Select(path => Path.GetFileName(path))
                    .Where(name => DatasetVersion.IsNumbered(name))
                    .OrderBy(DatasetVersion.Rank),
            ];

    /// <summary>The paths of a folder's files below it, in order.</summary>
    public static List<string> NamesIn(string folder) =>
        [
            .. Directory
                .EnumerateFiles(
                    folder,
                    "*",
                    new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false }
                )
                .Select(path => Path.GetRelativePath(folder, path))
                .Order(StringComparer.Ordinal),
        ];
}
