using System.Text.Json;
using MipKit.Cli.Terminal;
using MipKit.Cli.Workers;
using MipKit.Support;

namespace MipKit.Cli.Cluster;

/// <summary>Where jobs are done: here, in one shard of many, by earlier shards, or by a Slurm array.</summary>
/// <param name="folder">Null for a plain run on this machine.</param>
/// <param name="cancellation">Stops a shard, or cancels the array.</param>
internal sealed class Sharding(ShardFolder? folder, CancellationToken cancellation)
{
    public const int DefaultCount = 16;
    public const string ArrayNote = "slurm-job",
        ScriptNote = "slurm-script",
        VersionNote = "dataset-version";

    /// <summary>A shared file system may be this many seconds late in showing what another node wrote.</summary>
    private const int MostLag = 60;

    public static Sharding None { get; } = new(null, CancellationToken.None);

    /// <summary>The one shard that this process does.</summary>
    public ShardId? Shard { get; init; }

    /// <summary>The number of shards; null for a merge, which learns it from their results.</summary>
    public int? GivenCount { get; init; }

    /// <summary>Null unless Slurm is to do the work.</summary>
    public JobScript? Script { get; init; }

    public bool PrintsScript { get; init; }

    public bool IsQuiet { get; init; }

    /// <summary>This process reports nothing, so it calls <see cref="DoPart"/>, not <see cref="Gather"/>.</summary>
    public bool IsPart => Shard is not null || PrintsScript;

    /// <exception cref="SetupException">This is a merge, and no shard has run.</exception>
    public int Count =>
        GivenCount
        ?? Folder.LastCount
        ?? throw new SetupException(
            $"{Folder.Path}: no shard has saved results here. "
                + "Give --merge the same arguments and --shard-dir as the shards."
        );

    private ShardFolder Folder => folder!;

    /// <summary>The first process's dataset version, so that shards and reruns agree after midnight.</summary>
    public string Version(string today) => folder?.Agree(VersionNote, today) ?? today;

    /// <summary>Does one shard, or prints the script. The exit status says nothing of what the jobs found.</summary>
    public int DoPart<TJob, TResult>(Workload<TJob, TResult> work, Func<IReadOnlyList<TJob>> plan)
    {
        if (Shard is { } shard)
        {
            using IDisposable claim = Folder.Claim(shard);
            HashSet<string> done = Folder.Done(shard);
            var allotted = Folder.JobsOf(shard) ?? work.Split(plan(), shard.Count);
            return DoShard(
                work,
                shard,
                [.. allotted.Where(share => share.Shard == shard.Number && !done.Contains(share.Key))]
            );
        }

        Console.Out.Write(Prepare(Missing(work.Split(plan(), Count)), Count));
        return ExitCode.Done;
    }

    /// <summary>Hands over every job's outcome with its index, in no fixed order, wherever it was made.</summary>
    /// <exception cref="SetupException">Some shards have not finished; nothing was handed over.</exception>
    public void Gather<TJob, TResult>(
        Workload<TJob, TResult> work,
        IReadOnlyList<TJob> jobs,
        Action<int, JobOutcome<TResult>> take
    )
    {
        if (folder is null)
        {
            work.RunHere(jobs, take);
            return;
        }

        int count = Count;
        using IDisposable claim = folder.Claim(null);
        List<Share> shares = work.Split(jobs, count);
        Dictionary<int, string> states = Script is null ? [] : RunArray(shares, count);
        if (Missing(shares) is [_, ..] missing)
        {
            folder.DropJobs();
            throw Unfinished(missing, states, count);
        }

        Dictionary<string, List<Share>> waiting = shares
            .GroupBy(share => share.Key)
            .ToDictionary(same => same.Key, same => same.ToList());
        foreach ((string key, JobOutcome<TResult> outcome) in folder.Outcomes(work.Kind.ResultJson))
        {
            cancellation.ThrowIfCancellationRequested();
            (waiting.Remove(key, out List<Share>? same) ? same : []).ForEach(share => take(share.Index, outcome));
        }
    }

    /// <summary>Forgets the shards' results, once they have been used.</summary>
    public void Clear() => folder?.Clear();

    private List<Share> Missing(List<Share> shares)
    {
        HashSet<string> done = Folder.Done();
        return shares.FindAll(share => !done.Contains(share.Key));
    }

    private void Pause(int seconds)
    {
        cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(seconds));
        cancellation.ThrowIfCancellationRequested();
    }

    private void Note(string text)
    {
        if (!IsQuiet)
        {
            Messages.Note(text);
        }
    }

    private int DoShard<TJob, TResult>(Workload<TJob, TResult> work, ShardId shard, List<Share> shares)
    {
        using StreamWriter results = Folder.AppendResults(shard);
        (List<string> deaths, List<string> errors, int done, long reported) = ([], [], 0, 0L);
        work.RunHere(
            [.. shares.Select(share => JsonSerializer.Deserialize(share.Json, work.Kind.JobJson)!)],
            (index, outcome) =>
            {
                // What could not run is left for a rerun. A worker's death counts only if the shard outlives it, since
                // a scheduler kills both.
                string line = ShardFolder.Line(shares[index].Key, outcome, work.Kind.ResultJson);
                switch (outcome.Failure?.Kind)
                {
                    case FailureKind.CouldNotRun:
                        errors.Add(outcome.Failure.Message);
                        break;
                    case FailureKind.Crashed or FailureKind.TimedOut:
                        deaths.Add(line);
                        break;
                    default:
                        results.Write(line);
                        break;
                }

                if (++done == shares.Count || Environment.TickCount64 - reported > 1000)
                {
                    reported = Environment.TickCount64;
                    Folder.ReportProgress(shard, done);
                }
            }
        );
        Pause(deaths.Count > 0 ? 1 : 0);
        deaths.ForEach(results.Write);
        Note(
            $"Shard {shard} did {done - errors.Count} of its {shares.Count} remaining items. "
                + "--merge reports the results."
        );
        errors.Distinct().ToList().ForEach(Messages.Error);
        return errors.Count == 0 ? ExitCode.Done : ExitCode.CouldNotRun;
    }

    private string Prepare(List<Share> missing, int count)
    {
        string script = Script!.Text(Folder, missing.Select(share => share.Shard).Distinct().DefaultIfEmpty(1), count);
        Folder.WriteJobs(missing, count);
        return script;
    }

    private Dictionary<int, string> RunArray(List<Share> shares, int count)
    {
        // An earlier run that was killed may have left its array at work.
        if (Folder.Recall(ArrayNote) is { Length: > 0 } earlier)
        {
            Await(new(earlier), shares.Count);
        }

        if (Missing(shares) is not [_, ..] missing)
        {
            return [];
        }

        cancellation.ThrowIfCancellationRequested();
        SlurmArray array = SlurmArray.Submit(Folder.Remember(ScriptNote, Prepare(missing, count)));
        Folder.Remember(ArrayNote, array.Handle);
        Note(
            $"Submitted Slurm job {array.Id} for {missing.DistinctBy(share => share.Shard).Count()} of {count} shards, "
                + $"with {missing.Count} of {shares.Count} items. Ctrl-C cancels it."
        );
        Dictionary<int, string> states = Await(array, missing.Count);
        for (
            int lag = 0;
            lag < MostLag
                && Missing(missing).Exists(share => states.GetValueOrDefault(share.Shard) == SlurmArray.Completed);
            lag += 2
        )
        {
            Pause(2);
        }

        return states;
    }

    private Dictionary<int, string> Await(SlurmArray array, int jobs)
    {
        string shown = "";
        Dictionary<int, string> states = ProgressBar.Show($"Slurm job {array.Id}", IsQuiet, progress => array.Wait(
                tasks =>
                {
                    progress((double)Folder.JobsDone() / Math.Max(1, jobs));
                    string summary = string.Join(
                        ", ",
                        tasks
                            .Order(StringComparer.Ordinal)
                            .CountBy(state => state.ToLowerInvariant())
                            .Select(state => $"{state.Value} {state.Key}")
                    );
                    if (Console.IsErrorRedirected && summary != shown)
                    {
                        Note($"Slurm job {array.Id}: {shown = summary}");
                    }
                },
                cancellation
            ));
        Folder.Remember(ArrayNote, "");
        return states;
    }

    private SetupException Unfinished(List<Share> missing, Dictionary<int, string> states, int count)
    {
        string Describe(ShardId shard, int left)
        {
            string log = Folder.LogOf(shard);
            string state = states.TryGetValue(shard.Number, out string? known) ? $"{known}, " : "";
            return $"\n  shard {shard}: {state}{left.Counted("item")} not done"
                + (File.Exists(log) ? $"; see {log}" : "")
                + (
                    File.Exists(log) && ShardFolder.ReadShared(log).LastOrDefault().NullIfBlank() is { } last
                        ? $"\n    {last}"
                        : ""
                );
        }

        List<string> shards =
        [
            .. missing
                .CountBy(share => share.Shard)
                .OrderBy(shard => shard.Key)
                .Select(shard => Describe(new(shard.Key, count), shard.Value)),
        ];
        return new(
            $"{shards.Count} of {count} shards did not finish, "
                + $"or their inputs have changed since:{string.Concat(shards)}\n"
                + (
                    Script is null
                        ? "Run those again with --shard, then --merge."
                        : "Run the same command again, perhaps with more time or memory in --sbatch. "
                            + "It does only what is left."
                )
        );
    }
}
