using MipKit.Drs;
using MipKit.Support;

namespace MipKit.Archive.Scanning;

/// <summary>
/// The files of one kind under some paths, each version of each file once: links to folders are followed unless they
/// lead to a folder already seen, as <c>latest</c> does, and esgdrs's store is left out where a version's folder links
/// into it.
/// </summary>
internal sealed class TreeWalk
{
    private readonly SortedDictionary<string, FileStamp> files = new(StringComparer.Ordinal);
    private readonly HashSet<string> seenFolders = [];
    private readonly Queue<string> linkedFolders = [];
    private readonly FolderListings listings;
    private readonly string extension;
    private readonly CancellationToken cancellation;

    /// <exception cref="SetupException">A path does not exist.</exception>
    public TreeWalk(IEnumerable<string> paths, string extension, CancellationToken cancellation)
    {
        (this.extension, this.cancellation, listings) = (extension, cancellation, new(cancellation));
        Roots =
        [
            .. paths.Select(path =>
                Path.Exists(path)
                    ? Pinned(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)))
                    : throw new SetupException($"{path}: there is no such file or folder.")
            ),
        ];
        foreach (string root in Roots)
        {
            if (Directory.Exists(root))
            {
                Visit(root, RealPath.Of(root));
            }
            else
            {
                Add(root);
            }
        }

        while (linkedFolders.TryDequeue(out string? linked))
        {
            Visit(Pinned(linked), RealPath.Of(linked));
        }
    }

    /// <summary>The full paths that were named.</summary>
    public IReadOnlyList<string> Roots { get; }

    /// <summary>In the order of their paths.</summary>
    public IReadOnlyCollection<FileStamp> Files => files.Values;

    /// <summary>Folders that cannot be listed and links that lead nowhere, each with its message.</summary>
    public List<(string Path, string Message)> Problems { get; } = [];

    /// <exception cref="MipKitException">Nothing was found.</exception>
    public TreeWalk RequireFiles() =>
        files.Count + Problems.Count > 0
            ? this
            : throw new MipKitException($"{string.Join(", ", Roots)}: there is no {extension} file here.");

    // A path through "latest" would name another version tomorrow.
    private static string Pinned(string path)
    {
        int at = (path + "/").LastIndexOf($"/{DatasetVersion.Latest}/", StringComparison.Ordinal);
        int end = at + 1 + DatasetVersion.Latest.Length;
        if (at < 0 || RealPath.OrNull(path[..end]) is not { } target)
        {
            return path;
        }

        string version = Path.GetFileName(target);
        string sibling = $"{path[..at]}/{version}";
        return DatasetVersion.IsNumbered(version) && RealPath.OrNull(sibling) == target ? sibling + path[end..] : path;
    }

    private static bool IsLinkedStore(string folder, string name) =>
        DatasetVersion.IsStored(name)
        && Path.GetFileName(folder) == DatasetVersion.Store
        && Directory.Exists(Path.Join(Path.GetDirectoryName(folder), "v" + name[1..]));

    private void Visit(string folder, string realFolder)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!seenFolders.Add(realFolder))
        {
            return;
        }

        FolderListing listing = listings.Take(folder);
        if (listing.Failure is { } error)
        {
            Problems.Add((folder, $"{folder}: cannot be listed: {error.Message.TrimEnd('.')}. Check its permissions."));
        }

        foreach ((string name, bool isFolder, bool isLink) in listing.Entries)
        {
            string path = Path.Join(folder, name);
            if (isFolder && isLink)
            {
                linkedFolders.Enqueue(path);
            }
            else if (isFolder && !IsLinkedStore(folder, name))
            {
                Visit(path, Path.Join(realFolder, name));
            }
            else if (!isFolder && name.EndsWith(extension, StringComparison.Ordinal))
            {
                Add(path);
            }
        }
    }

    private void Add(string path)
    {
        if (FileStamp.Of(path) is { } stamp)
        {
            files[path] = stamp;
        }
        else
        {
            Problems.Add((path, $"{path}: the link leads to no file. Restore its target, or remove it."));
        }
    }
}
