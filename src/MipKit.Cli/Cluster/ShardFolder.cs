using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using MipKit.Cli.Workers;
using MipKit.Support;

namespace MipKit.Cli.Cluster;

/// <summary>
/// The folder through which shards and their merge talk. A shard may have a list of jobs, and appends a line for each
/// job that it has done. A line ends in a tab, which JSON never holds, so one that a kill cut short is known.
/// </summary>
internal sealed partial class ShardFolder(string path)
{
    private const string Jobs = ".jobs",
        Results = ".results",
        Progress = ".progress",
        Log = ".log",
        Note = ".note",
        Result = "result",
        Failure = "failure";

    public string Path { get; } = System.IO.Path.GetFullPath(path);

    /// <summary>The number of shards of the run that was here last; null when none was.</summary>
    public int? LastCount =>
        Files(Jobs, Results).OrderBy(File.GetLastWriteTimeUtc).Select(file => IdOf(file)?.Count).LastOrDefault();

    public static string Line<T>(string key, JobOutcome<T> outcome, JsonTypeInfo<T> resultJson) =>
        outcome.Failure is { } failure
            ? $"{key}\t{Failure}\t{JsonSerializer.Serialize(failure, FailureJson.Default.JobFailure)}\t\n"
            : $"{key}\t{Result}\t{JsonSerializer.Serialize(outcome.Result!, resultJson)}\t\n";

    public string LogOf(ShardId shard) => In(shard.Stem + Log);

    /// <summary>Keeps a second run of the same shard, or with null a second merge, away.</summary>
    public IDisposable Claim(ShardId? shard) =>
        LockFile.Claim(In($".{shard?.Stem ?? "merge"}.lock"), shard is null ? Path : $"{Path}, shard {shard}");

    public string? Recall(string name) => File.Exists(In(name + Note)) ? File.ReadAllText(In(name + Note)) : null;

    /// <summary>Returns the path of the file that holds the value.</summary>
    public string Remember(string name, string value)
    {
        PendingFile.WriteAllText(In(name + Note), value);
        return In(name + Note);
    }

    /// <summary>The value that the first run to come here offered.</summary>
    public string Agree(string name, string offer)
    {
        Directory.CreateDirectory(Path);
        try
        {
            // A link is made whole or not at all, also when many nodes try at once.
            File.CreateSymbolicLink(In(name + Note), offer);
            return offer;
        }
        catch (IOException) when (new FileInfo(In(name + Note)).LinkTarget is { } agreed)
        {
            return agreed;
        }
    }

    /// <summary>Saves the shards from each searching the inputs again.</summary>
    public void WriteJobs(IEnumerable<Share> shares, int count)
    {
        Files(Jobs, Progress).ForEach(File.Delete);
        ILookup<int, Share> byShard = shares.ToLookup(share => share.Shard);
        foreach (ShardId shard in Enumerable.Range(1, count).Select(number => new ShardId(number, count)))
        {
            PendingFile.WriteAllText(
                In(shard.Stem + Jobs),
                string.Concat(byShard[shard.Number].Select(share => $"{share.Key}\t{share.Json}\n"))
            );
        }
    }

    public void DropJobs() => Files(Jobs).ForEach(File.Delete);

    /// <summary>Null when the shard has to find its jobs by itself.</summary>
    public List<Share>? JobsOf(ShardId shard) =>
        !File.Exists(In(shard.Stem + Jobs))
            ? null
            :
            [
                .. File.ReadLines(In(shard.Stem + Jobs))
                    .Select(line => line.Split('\t', 2))
                    .Select((parts, index) => new Share(index, shard.Number, parts[0], parts[1])),
            ];

    public StreamWriter AppendResults(ShardId shard)
    {
        StreamWriter writer = new(
            new FileStream(In(shard.Stem + Results), FileMode.Append, FileAccess.Write, FileShare.ReadWrite, 0)
        )
        {
            AutoFlush = true,
        };
        writer.Write('\n');
        return writer;
    }

    /// <summary>The keys of the jobs that one shard has done, or with null any.</summary>
    public HashSet<string> Done(ShardId? shard = null) => [.. Lines(shard).Select(line => line.Key)];

    public IEnumerable<(string Key, JobOutcome<T> Outcome)> Outcomes<T>(JsonTypeInfo<T> resultJson) =>
        Lines(null)
            .Select(line =>
                (
                    line.Key,
                    line.Kind == Result
                        ? new JobOutcome<T>(JsonSerializer.Deserialize(line.Json, resultJson), null)
                        : new(default, JsonSerializer.Deserialize(line.Json, FailureJson.Default.JobFailure))
                )
            );

    public void ReportProgress(ShardId shard, int jobsDone)
    {
        using StreamWriter writer = new(
            new FileStream(In(shard.Stem + Progress), FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite)
        );
        writer.Write($"{jobsDone, -10}");
    }

    /// <summary>How many jobs the shards of this submission have done.</summary>
    public int JobsDone() =>
        Files(Progress)
            .Sum(file =>
                int.TryParse(ReadShared(file).FirstOrDefault(), CultureInfo.InvariantCulture, out int done) ? done : 0
            );

    /// <summary>Removes what shards and merges put here, and then the folder if it is empty.</summary>
    public void Clear()
    {
        Files(Jobs, Results, Progress, Log)
            .Concat(Directory.EnumerateFiles(Path).Where(file => IsOwn(System.IO.Path.GetFileName(file))))
            .ToList()
            .ForEach(File.Delete);
        if (!Directory.EnumerateFileSystemEntries(Path).Any())
        {
            Directory.Delete(Path);
        }
    }

    /// <summary>The lines of a file that another process may be writing.</summary>
    public static IEnumerable<string> ReadShared(string file)
    {
        using StreamReader reader = new(new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        while (reader.ReadLine() is { } line)
        {
            yield return line;
        }
    }

    private static bool IsOwn(string name) =>
        name is Sharding.ArrayNote + Note or Sharding.VersionNote + Note or Sharding.ScriptNote + Note
        || (name.EndsWith(".lock", StringComparison.Ordinal) && IdOf(name.TrimStart('.')) is not null);

    private static ShardId? IdOf(string file) =>
        ShardId.Parse(System.IO.Path.GetFileNameWithoutExtension(file), "-of-");

    private string In(string name) => System.IO.Path.Combine(Path, name);

    private List<string> Files(params string[] extensions) =>
        !Directory.Exists(Path)
            ? []
            :
            [
                .. Directory
                    .EnumerateFiles(Path)
                    .Where(file => extensions.Contains(System.IO.Path.GetExtension(file)) && IdOf(file) is not null)
                    .Order(StringComparer.Ordinal),
            ];

    private IEnumerable<(string Key, string Kind, string Json)> Lines(ShardId? shard) =>
        from file in Files(Results)
        where shard is null || IdOf(file) == shard
        from line in ReadShared(file)
        let parts = line.Split('\t')
        where parts is [_, Result or Failure, _, ""] && !line.Contains('\0')
        select (parts[0], parts[1], parts[2]);

    [JsonSerializable(typeof(JobFailure))]
    private sealed partial class FailureJson : JsonSerializerContext;
}
