using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using MipKit.Archive.Scanning;
using MipKit.Cli.Workers;
using MipKit.Support;

namespace MipKit.Cli.Cluster;

/// <param name="Shard">The shard that does it, counted from 1.</param>
/// <param name="Key">Stands for the job and the state of its inputs, so that no stale result is used.</param>
/// <param name="Json">The job.</param>
internal sealed record Share(int Index, int Shard, string Key, string Json);

/// <param name="Kind">The kind of job. A job's JSON must be the same on every machine and in every run.</param>
/// <param name="Inputs">The files that a job reads.</param>
/// <param name="ReadsData">A job's time grows with the size of its inputs.</param>
/// <param name="RunHere">Does jobs on this machine, and hands over each outcome with its job's index.</param>
internal sealed record Workload<TJob, TResult>(
    JobKind<TJob, TResult> Kind,
    Func<TJob, IEnumerable<string>> Inputs,
    bool ReadsData,
    Action<IReadOnlyList<TJob>, Action<int, JobOutcome<TResult>>> RunHere
)
{
    /// <summary>Opening a file takes about as long as reading this many bytes.</summary>
    private const long BytesPerOpening = 1 << 20;

    /// <summary>A job's bytes, where its inputs do not tell.</summary>
    public Func<TJob, long>? Bytes { get; init; }

    /// <summary>
    /// Names the inputs that a job shares with others, whose headers a shard then reads once for all.
    /// </summary>
    public Func<TJob, string>? SharedInputs { get; init; }

    /// <summary>
    /// Gives each job, the longest first, to the shard that has least so far. The split never varies.
    /// </summary>
    public List<Share> Split(IReadOnlyList<TJob> jobs, int shards)
    {
        if (SharedInputs is not null)
        {
            return SplitInStretches(jobs, shards);
        }

        PriorityQueue<int, (long Load, int Shard)> loads = new(
            Enumerable.Range(1, shards).Select(shard => (shard, (0L, shard)))
        );
        List<Share> shares = [];
        foreach ((Share share, long weight) in jobs.Select(Weighed).OrderByDescending(each => each.Weight))
        {
            loads.TryPeek(out int shard, out (long Load, int) least);
            loads.DequeueEnqueue(shard, (least.Load + weight, shard));
            shares.Add(share with { Shard = shard });
        }

        return shares;
    }

    /// <summary>Lines the jobs up by their inputs, and cuts the line into stretches of equal work.</summary>
    private List<Share> SplitInStretches(IReadOnlyList<TJob> jobs, int shards)
    {
        List<(Share Share, long Weight)> line =
        [
            .. jobs.Select(Weighed).GroupBy(each => SharedInputs!(jobs[each.Share.Index])).SelectMany(group => group),
        ];
        double whole = line.Sum(each => each.Weight);
        double before = 0;
        List<Share> shares = [];
        foreach ((Share share, long weight) in line)
        {
            shares.Add(share with { Shard = 1 + (int)((before + (weight / 2.0)) / whole * shards) });
            before += weight;
        }

        return shares;
    }

    private (Share Share, long Weight) Weighed(TJob job, int index)
    {
        string json = JsonSerializer.Serialize(job, Kind.JobJson);
        List<FileStamp?> inputs = [.. Inputs(job).Select(FileStamp.Of)];
        string identity = string.Join(
            '\n',
            [Product.Version, Kind.Name, json, .. inputs.Select(input => $"{input?.Size} {input?.Modified}")]
        );
        byte[] digest = SHA256.HashData(Encoding.UTF8.GetBytes(identity));
        return (
            new(index, 0, Convert.ToHexStringLower(digest, 0, 16), json),
            BytesPerOpening + (Bytes?.Invoke(job) ?? (ReadsData ? inputs.Sum(input => input?.Size ?? 0) : 0))
        );
    }
}
