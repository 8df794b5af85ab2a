using MipKit.Drs;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Archive.Scanning;

/// <summary>
/// The files of one kind under some paths, each version of each file once: links to folders are followed unless they lead
/// to a folder already seen, as <c>latest</c> does, and esgdrs's store is left out where a version's folder links into it.
/// </summary>
internal sealed class TreeWalk
{
    private readonly SortedDictionary<string, FileStamp> files = new(StringComparer.Ordinal);
    private readonly HashSet<string> seenFolders = [];
    private readonly Queue<string> linkedFolders = [];
    private readonly string extension;
    private readonly CancellationToken cancellation;

    /// <exception cref="SetupException">A path does not exist.</exception>
    public TreeWalk(IEnumerable<string> paths, string extension, CancellationToken cancellation)
    {
        (this.extension, this.cancellation) = (extension, cancellation);
        Roots =
        [
            .. paths.Select(path => Path.Exists(path)
                ? Pinned(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)))
                : throw new SetupException($"{path}: there is no such file or folder.")),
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

    /// <summary>The folders that could not be listed and the links that lead nowhere, each with a message that names it.</summary>
    public List<(string Path, string Message)> Problems { get; } = [];

    /// <exception cref="MipKitException">Nothing was found.</exception>
    public TreeWalk RequireFiles() => files.Count + Problems.Count > 0
        ? this
        : throw new MipKitException($"{string.Join(", ", Roots)}: there is no {extension} file here.");

    // A path through "latest" would name another version tomorrow.
    private static string Pinned(string path)
    {
        int at = (path + "/").LastIndexOf($"/{DatasetVersion.Latest}/", StringComparison.Ordinal), end = at + 1 + DatasetVersion.Latest.Length;
        return at >= 0
            && Path.GetFileName(RealPath.OrNull(path[..end])) is { } version
            && DatasetVersion.IsNumbered(version)
            && RealPath.OrNull($"{path[..at]}/{version}") == RealPath.OrNull(path[..end])
            ? $"{path[..at]}/{version}{path[end..]}"
            : path;
    }

    private static bool IsLinkedStore(DirectoryInfo folder) =>
        folder.Parent is { Name: DatasetVersion.Store, Parent: { } dataset }
        && DatasetVersion.IsStored(folder.Name)
        && Directory.Exists(Path.Combine(dataset.FullName, "v" + folder.Name[1..]));

    private void Visit(string folder, string realFolder)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!seenFolders.Add(realFolder))
        {
            return;
        }

        foreach (FileSystemInfo entry in Entries(folder).Where(entry => !entry.Name.StartsWith('.')).OrderBy(entry => entry.Name, StringComparer.Ordinal))
        {
            if (entry is DirectoryInfo { LinkTarget: not null })
            {
                linkedFolders.Enqueue(entry.FullName);
            }
            else if (entry is DirectoryInfo inner && !IsLinkedStore(inner))
            {
                Visit(inner.FullName, Path.Join(realFolder, inner.Name));
            }
            else if (entry is FileInfo && entry.Name.EndsWith(extension, StringComparison.Ordinal))
            {
                Add(entry.FullName);
            }
        }
    }

    private FileSystemInfo[] Entries(string folder)
    {
        try
        {
            return new DirectoryInfo(folder).GetFileSystemInfos();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Problems.Add((folder, $"{folder}: cannot be listed: {error.Message.TrimEnd('.')}. Check its permissions."));
            return [];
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
