using System.Collections.Concurrent;
using System.Security.Cryptography;
using MipKit.Archive.Scanning;
using MipKit.Support;

namespace MipKit.Archive.Mapfiles;

/// <summary>A file's checksum, or a message that names the file and says why there is none.</summary>
internal sealed record HashOutcome(string? Checksum, string? Problem);

internal sealed record Hashing(int Threads, Action<double> Progress, CancellationToken Cancellation)
{
    /// <summary>
    /// The largest go first, so that the threads end together. A file under several names, as in several versions, is
    /// read once.
    /// </summary>
    public Dictionary<(FileStamp, HashAlgorithmName), HashOutcome> Run(
        IEnumerable<(FileStamp File, HashAlgorithmName Algorithm)> wanted
    )
    {
        var groups = wanted
            .Distinct()
            .GroupBy(each => (RealPath.Of(each.File.Path), each.Algorithm))
            .OrderByDescending(group => group.First().File.Size)
            .ToList();
        ConcurrentDictionary<(FileStamp, HashAlgorithmName), HashOutcome> digests = [];
        long total = Math.Max(1, groups.Sum(group => group.First().File.Size));
        long done = 0;
        Parallel.ForEach(
            Partitioner.Create(groups, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation },
            group =>
            {
                HashOutcome digest = Of(group.First().File, group.Key.Algorithm, bytes =>
                    Progress((double)Interlocked.Add(ref done, bytes) / total)
                );
                group.ToList().ForEach(each => digests[each] = digest);
            }
        );
        return new(digests);
    }

    private HashOutcome Of(FileStamp file, HashAlgorithmName algorithm, Action<int> advance)
    {
        try
        {
            // A pipe has no size either, and opening one would wait for ever.
            string checksum =
                file.Size == 0
                    ? Convert.ToHexStringLower(CryptographicOperations.HashData(algorithm, []))
                    : FileDigest.Of(file.Path, algorithm, advance, Cancellation);
            return FileStamp.Of(file.Path) == file
                ? new(checksum, null)
                : new(null, $"{file.Path}: it changed while it was read. Run the command again when it is complete.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return new(null, $"{file.Path}: cannot be read: {error.Message}");
        }
    }
}
