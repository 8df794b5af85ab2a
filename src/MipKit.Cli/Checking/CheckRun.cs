using System.Text.Json.Serialization;
using MipKit.Checking;
using MipKit.Cli.Checking.Reports;
using MipKit.Cli.Cluster;
using MipKit.Cli.Terminal;
using MipKit.Cli.Workers;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Cli.Checking;

internal sealed record CheckJob(FoundFile File, CheckOptions Options, bool TakesPictures, int Threads);

internal sealed record CheckBatch(FoundFile[] Files, CheckOptions Options);

internal sealed partial record CheckRun(CheckOptions Options, WorkerPool Pool, bool Quiet)
{
    private const int LargestBatch = 32,
        LeastBatchesPerWorker = 8;

    public static JobKind<CheckJob, FileResult> Kind { get; } =
        new("check", CheckJson.Default.CheckJob, CheckJson.Default.FileResult, (job, context) =>
            new FileChecker(job.Options, context.Tables(job.Options.Tables))
            {
                TakesPictures = job.TakesPictures,
                Reading = new(job.Threads, context.Progress, context.Cancellation),
            }.Check(job.File)
        );

    public static JobKind<CheckBatch, FileResult[]> BatchKind { get; } =
        new("check-batch", CheckJson.Default.CheckBatch, CheckJson.Default.FileResultArray, (batch, context) => [
                .. batch.Files.Select(
                    (file, index) =>
                    {
                        void Progress(double fraction) => context.Progress((index + fraction) / batch.Files.Length);
                        Progress(0);
                        return new FileChecker(batch.Options, context.Tables(batch.Options.Tables))
                        {
                            Reading = new(1, Progress, context.Cancellation),
                        }.Check(file);
                    }
                ),
            ])
        {
            // A grid's coordinates die young. As large objects they would bring on a full collection every few files.
            Variables = [("DOTNET_GCLOHThreshold", "200000"), ("DOTNET_GCgen0size", "800000")],
        };

    /// <summary>With the data, take what the HTML report draws.</summary>
    public bool TakesPictures { get; init; }

    /// <summary>Where the work is done; by default here.</summary>
    public Sharding Sharding { get; init; } = Sharding.None;

    /// <summary>Checks files with their data, and writes the HTML report with its pictures.</summary>
    public static CheckReport WriteReport(
        string target,
        IEnumerable<string> paths,
        IReadOnlyList<string> tables,
        WorkerPool pool,
        bool quiet,
        CancellationToken cancellation
    )
    {
        CheckReport report = new CheckRun(new() { Tables = tables, Data = true }, pool, quiet)
        {
            TakesPictures = true,
        }.Report(paths, cancellation);
        using StringWriter page = new(CultureInfo.InvariantCulture);
        HtmlReport.Write(report, new() { Tables = tables }, page);
        PendingFile.WriteAllText(target, page.ToString());
        return report;
    }

    public CheckReport Report(IEnumerable<string> paths, CancellationToken cancellation) =>
        new(Results(Find(paths, cancellation), cancellation), Options);

    /// <exception cref="SetupException">An option is wrong, or a path holds no file.</exception>
    public List<FoundFile> Find(IEnumerable<string> paths, CancellationToken cancellation)
    {
        Options.Verify();
        _ = new TableLocator(Options.Tables);
        return FileWalk.Find(paths, Options, cancellation);
    }

    /// <summary>Each file's own result. Those of several runs can be joined in one <see cref="CheckReport"/>.</summary>
    public FileResult[] Results(IReadOnlyList<FoundFile> files, CancellationToken cancellation)
    {
        var results = new FileResult[files.Count];
        Dictionary<Finding, Finding> known = [];
        Dictionary<string, GridTraits> grids = [];
        void Take(int index, JobOutcome<FileResult> outcome)
        {
            FileResult result = outcome.Result
                ?? (
                    outcome.Failure is { Kind: FailureKind.Crashed or FailureKind.TimedOut } death
                        ? FileChecker.Stopped(files[index], RuleCatalog.Finishes.Explain(death.Message), Options)
                        : throw new SetupException(outcome.Failure!.Message)
                );

            // An archive repeats few findings and grids a great many times.
            results[index] = result with
            {
                Traits =
                    result.Traits?.Grid is { } grid && !grids.TryAdd(grid.Key, grid)
                        ? result.Traits with
                        {
                            Grid = grids[grid.Key],
                        }
                        : result.Traits,
                Findings =
                [
                    .. result.Findings.Select(finding => known.TryAdd(finding, finding) ? finding : known[finding]),
                ],
            };
        }

        Sharding.Gather(Workload(cancellation), Jobs(files), Take);
        return results;
    }

    /// <summary>Checks one shard, or prints the script that would check all.</summary>
    public int DoPart(IEnumerable<string> paths, CancellationToken cancellation) =>
        Sharding.DoPart(Workload(cancellation), () => Jobs(Find(paths, cancellation)));

    private List<CheckJob> Jobs(IEnumerable<FoundFile> files) =>
        [.. files.Select(file => new CheckJob(file, Options, TakesPictures, Threads: 1))];

    private Workload<CheckJob, FileResult> Workload(CancellationToken cancellation) =>
        new(Kind, job => [job.File.Path], Options.Data, (jobs, take) => ProgressBar.Show("Checking", Quiet, progress =>
                {
                    // With few files, idle cores decompress for the others, and take over as those finish.
                    int threads =
                        jobs.Count < 4L * Pool.Processes ? Math.Min(Pool.Processes, Environment.ProcessorCount) : 1;
                    List<int> left = InBatches(jobs, take, progress, cancellation);
                    Pool.Run(
                        Kind,
                        [.. left.Select(index => jobs[index] with { Threads = threads })],
                        left.Count == jobs.Count ? progress : _ => { },
                        (index, outcome) => take(left[index], outcome),
                        cancellation
                    );
                    return 0;
                }));

    /// <summary>
    /// Handing one header to a worker costs nearly as much as checking it, so many go together. Returns the jobs that
    /// must go one by one: all where they are few or slow, else those of each batch that failed, so that its culprit is
    /// found.
    /// </summary>
    private List<int> InBatches(
        IReadOnlyList<CheckJob> jobs,
        Action<int, JobOutcome<FileResult>> take,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        int size = Options.Data ? 1 : Math.Min(LargestBatch, jobs.Count / Pool.Processes / LeastBatchesPerWorker);
        if (size < 2)
        {
            return [.. Enumerable.Range(0, jobs.Count)];
        }

        List<int> left = [];
        int[][] batches = [.. Enumerable.Range(0, jobs.Count).Chunk(size)];
        void Take(int batch, JobOutcome<FileResult[]> outcome)
        {
            if (outcome.Result is null)
            {
                left.AddRange(batches[batch]);
                return;
            }

            foreach ((int index, FileResult result) in batches[batch].Zip(outcome.Result))
            {
                take(index, new(result, null));
            }
        }

        Pool.Run(
            BatchKind,
            [.. batches.Select(batch => new CheckBatch([.. batch.Select(index => jobs[index].File)], Options))],
            progress,
            Take,
            cancellation
        );
        return left;
    }

    [JsonSourceGenerationOptions(DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
    [JsonSerializable(typeof(CheckJob))]
    [JsonSerializable(typeof(FileResult))]
    [JsonSerializable(typeof(CheckBatch))]
    [JsonSerializable(typeof(FileResult[]))]
    internal sealed partial class CheckJson : JsonSerializerContext;
}
