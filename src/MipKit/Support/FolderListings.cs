using System.Collections.Concurrent;
using System.IO.Enumeration;

namespace MipKit.Support;

internal sealed record FolderEntry(string Name, bool IsFolder, bool IsLink);

/// <param name="Entries">Those that are not hidden, in the order of their names.</param>
/// <param name="Failure">Why the folder cannot be listed; null where it can.</param>
internal sealed record FolderListing(IReadOnlyList<FolderEntry> Entries, Exception? Failure = null);

/// <summary>Lists folders for a walk. A DRS tree has several a file, so it is listed whole, on all cores.</summary>
internal sealed class FolderListings(CancellationToken cancellation)
{
    private static readonly EnumerationOptions Everything = new() { IgnoreInaccessible = false, AttributesToSkip = 0 };
    private readonly ConcurrentDictionary<string, FolderListing> waiting = [];

    public static FolderListing List(string folder)
    {
        static FolderEntry Describe(ref FileSystemEntry entry) =>
            new(entry.FileName.ToString(), entry.IsDirectory, entry.Attributes.HasFlag(FileAttributes.ReparsePoint));
        try
        {
            List<FolderEntry> entries =
            [
                .. new FileSystemEnumerable<FolderEntry>(folder, Describe, Everything).Where(entry =>
                    entry.Name[0] != '.'
                ),
            ];
            entries.Sort((one, other) => string.CompareOrdinal(one.Name, other.Name));
            return new(entries);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return new([], error);
        }
    }

    /// <summary>Lists a folder, with all the real folders below it unless an earlier call has.</summary>
    public FolderListing Take(string folder)
    {
        FolderListing? listing;
        while (!waiting.TryRemove(folder, out listing))
        {
            ListTree(folder);
        }

        return listing;
    }

    private void ListTree(string top)
    {
        ParallelOptions options = new()
        {
            MaxDegreeOfParallelism = Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        for (List<string> level = [top]; level.Count > 0; )
        {
            Parallel.ForEach(level, options, folder => waiting[folder] = List(folder));
            level =
            [
                .. from folder in level
                from entry in waiting[folder].Entries
                where entry is { IsFolder: true, IsLink: false }
                select Path.Join(folder, entry.Name),
            ];
        }
    }
}
