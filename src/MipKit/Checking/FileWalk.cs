using System.IO.Enumeration;
using MipKit.Drs;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Checking;

/// <param name="Path">The path, starting as the user gave it.</param>
/// <param name="Relative">Its part below the folder that the user gave.</param>
/// <param name="Aliases">Further paths that lead to the same file; null where there is none.</param>
internal sealed record FoundFile(string Path, string Relative, IReadOnlyList<string>? Aliases = null);

/// <summary>Finds the netCDF files under some paths, each once however many links lead to it.</summary>
internal sealed class FileWalk(CheckOptions options, CancellationToken cancellation)
{
    private readonly List<Sighting> found = [];
    private readonly Queue<(string Path, string Relative)> linkedFolders = [];
    private readonly Dictionary<string, bool> holdsFiles = [];
    private readonly FolderListings listings = new(cancellation);

    /// <summary>In the order of their paths. A folder that cannot be listed is among them, to be reported.</summary>
    /// <exception cref="SetupException">
    /// A path is absent or holds no netCDF file, or the patterns leave none.
    /// </exception>
    public static List<FoundFile> Find(IEnumerable<string> paths, CheckOptions options, CancellationToken cancellation)
    {
        FileWalk walk = new(options, cancellation);
        foreach (string path in paths)
        {
            walk.Start(path);
        }

        List<FoundFile> files =
        [
            .. walk
                .found.GroupBy(each => each.Real)
                .Select(same => Merge([.. same]))
                .OrderBy(file => file.Path, StringComparer.Ordinal),
        ];
        return files.Count > 0
            ? files
            : throw new SetupException(
                "No file is left to work on. Name a file or a folder, or loosen --include and --exclude."
            );
    }

    // In esgdrs's layout the version's link is the file's proper place; anywhere else the real file is.
    private static FoundFile Merge(List<Sighting> same)
    {
        if (same is [var only])
        {
            return only.File;
        }

        List<FoundFile> ranked =
        [
            .. same.OrderBy(each => DatasetVersion.IsInStore(each.File.Path))
                .ThenBy(each => each.IsLink)
                .ThenBy(each => each.File.Path, StringComparer.Ordinal)
                .Select(each => each.File),
        ];
        return ranked[0] with
        {
            Aliases = [.. ranked.Skip(1).Select(each => each.Path).Where(path => !DatasetVersion.IsInStore(path))],
        };
    }

    private static bool Matches(string pattern, FoundFile file)
    {
        string[] parts = file.Relative.Split('/');
        bool Fits(string text) => FileSystemName.MatchesSimpleExpression(pattern.TrimEnd('/'), text, ignoreCase: false);
        return Fits(file.Path)
            || Fits("./" + file.Relative)
            || Enumerable
                .Range(0, parts.Length)
                .Any(from =>
                    Enumerable.Range(1, parts.Length - from).Any(count => Fits(string.Join('/', parts, from, count)))
                );
    }

    private void Start(string path)
    {
        if (!Path.Exists(path))
        {
            throw new SetupException($"{path}: there is no such file or folder.");
        }

        if (!Directory.Exists(path))
        {
            Add(new(path, Path.GetFileName(path)), RealPath.Of(path), new FileInfo(path).LinkTarget is not null);
            return;
        }

        // Links to folders come last, so that "latest" never hides the version that it leads to.
        bool hasFiles = Visit(path, "", RealPath.Of(path));
        while (linkedFolders.TryDequeue(out (string Path, string Relative) linked))
        {
            hasFiles |= Visit(linked.Path, linked.Relative, RealPath.Of(linked.Path));
        }

        if (!(holdsFiles[RealPath.Of(path)] |= hasFiles))
        {
            throw new SetupException($"{path}: the folder holds no netCDF file (*.nc or *.nc4).");
        }
    }

    private bool Visit(string folder, string relative, string real)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!holdsFiles.TryAdd(real, false))
        {
            return holdsFiles[real];
        }

        FolderListing listing = listings.Take(folder);
        if (listing.Failure is not null)
        {
            Add(new(folder, relative), real, isLink: false);
            return holdsFiles[real] = true;
        }

        bool hasFiles = false;
        foreach ((string name, bool isFolder, bool isLink) in listing.Entries)
        {
            (string path, string below) = (Path.Join(folder, name), Path.Join(relative, name));
            if (isFolder && isLink)
            {
                linkedFolders.Enqueue((path, below));
            }
            else if (isFolder)
            {
                hasFiles |= Visit(path, below, Path.Join(real, name));
            }
            else if (NetCdfName.IsLikely(name))
            {
                Add(new(path, below), isLink ? RealPath.Of(path) : Path.Join(real, name), isLink);
                hasFiles = true;
            }
        }

        return holdsFiles[real] = hasFiles;
    }

    private void Add(FoundFile file, string real, bool isLink)
    {
        bool isIncluded = options.Include.Count == 0 || options.Include.Any(pattern => Matches(pattern, file));
        if (isIncluded && !options.Exclude.Any(pattern => Matches(pattern, file)))
        {
            found.Add(new(file, real, isLink));
        }
    }

    private sealed record Sighting(FoundFile File, string Real, bool IsLink);
}
