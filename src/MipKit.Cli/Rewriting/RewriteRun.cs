using System.Text.Json.Serialization;
using MipKit.Checking;
using MipKit.Cli.Terminal;
using MipKit.Cli.Workers;
using MipKit.Findings;
using MipKit.NetCdf.Known;
using MipKit.Rewriting;
using MipKit.Support;

namespace MipKit.Cli.Rewriting;

/// <summary>Runs a recipe's jobs in worker processes. Several are all planned before any is written.</summary>
internal sealed partial class RewriteRun(int cores, TimeSpan patience, bool quiet, CancellationToken cancellation)
    : IDisposable
{
    private const int SmallJobsPerProcess = 16;

    private readonly IdleWorkers workers = new();

    public static JobKind<RewriteJob, RewriteResult> Kind { get; } =
        new("rewrite", RewriteJson.Default.RewriteJob, RewriteJson.Default.RewriteResult, Do);

    /// <summary>The outcomes, in the order of the jobs.</summary>
    public JobOutcome<RewriteResult>[] Run(IReadOnlyList<RewriteJob> jobs)
    {
        if (jobs.Count == 1)
        {
            return SharedFolders.Noted(InWorkers("Rewriting", jobs), jobs[0]);
        }

        // What is up to date is then done with, and is not planned again.

        (JobOutcome<RewriteResult>[] outcomes, List<(int Index, RewriteJob Job)> ready) = Plan([
            .. jobs.Select(job => job with { TidiesUp = !job.DryRun }),
        ]);
        long BytesToWrite(int index) =>
            outcomes[index]
                .Result!.Files.Where(file => file.Status == OutputStatus.Planned)
                .Sum(file => Math.Max(1, file.Bytes));
        ready.RemoveAll(each => BytesToWrite(each.Index) == 0);
        JobOutcome<RewriteResult>[] written = InWorkers(
            "Rewriting",
            [.. ready.Select(each => each.Job)],
            weights: [.. ready.Select(each => BytesToWrite(each.Index))]
        );
        foreach (((int index, _), JobOutcome<RewriteResult> outcome) in ready.Zip(written))
        {
            if (outcome.Failure?.Kind is FailureKind.Crashed or FailureKind.TimedOut)
            {
                ClearLeftovers(outcomes[index].Result!.Files);
            }

            outcomes[index] = outcome;
        }

        return jobs.Count == 0 ? outcomes : SharedFolders.Noted(outcomes, jobs[0]);
    }

    /// <summary>Plans every job. Ready are those that have no errors and are still to be written.</summary>
    public (JobOutcome<RewriteResult>[] Plans, List<(int Index, RewriteJob Job)> Ready) Plan(
        IReadOnlyList<RewriteJob> jobs
    )
    {
        JobOutcome<RewriteResult>[] plans = DryRun(jobs);

        // The whole job takes the version under which an earlier run wrote some of it.
        string version = plans
            .Select(plan => plan.Result)
            .Where(result =>
                !jobs[0].Continues && result?.Files.Any(file => file.Status == OutputStatus.Unchanged) == true
            )
            .Max(result => result!.Version)
            ?? jobs[0].Version;
        jobs = [.. jobs.Select(job => job with { Version = version, MayResume = false })];
        if (!jobs[0].Continues && plans.Any(plan => plan.Result is { } result && result.Version != version))
        {
            plans = DryRun(jobs);
        }

        HashSet<string> shared =
        [
            .. plans
                .SelectMany(plan => plan.Result?.Files ?? [])
                .CountBy(file => file.Path)
                .Where(pair => pair.Value > 1)
                .Select(pair => pair.Key),
        ];
        plans =
        [
            .. plans.Select(plan =>
                plan.Result?.Files.FirstOrDefault(file => shared.Contains(file.Path)) is not { } clash
                    ? plan
                    : new(
                        plan.Result with
                        {
                            Files = [],
                            Findings =
                            [
                                .. plan.Result.Findings,
                                new(
                                    Codes.Output,
                                    Severity.Error,
                                    $"{clash.Path}: several of the recipe's variables would have this one path."
                                )
                                {
                                    Remedy =
                                        "Give each its own attributes, such as a variant_label, "
                                        + "or join their inputs in one entry.",
                                },
                            ],
                        },
                        null
                    )
            ),
        ];
        return (
            plans,
            [.. jobs.Index().Where(each => !each.Item.DryRun && plans[each.Index].Result is { HasErrors: false })]
        );
    }

    /// <summary>In the order of the jobs. <paramref name="finished"/> hears of each as it comes.</summary>
    public JobOutcome<RewriteResult>[] InWorkers(
        string label,
        IReadOnlyList<RewriteJob> jobs,
        Action<int, JobOutcome<RewriteResult>>? finished = null,
        IReadOnlyList<long>? weights = null
    )
    {
        // A large job gets a second thread, so that the last one does not run alone on one core.
        int processes = Math.Clamp(jobs.Count, 1, cores);
        int threads = Math.Max(Math.Min(cores, 2), cores / processes);
        long small = (weights?.Sum() ?? 0) / (SmallJobsPerProcess * processes);
        RewriteJob[] shares =
        [
            .. jobs.Select(
                (job, index) =>
                    job with
                    {
                        Threads = weights?[index] < small ? 1 : threads,
                        MemoryBytes = job.MemoryBytes / processes,
                    }
            ),
        ];
        var outcomes = new JobOutcome<RewriteResult>[jobs.Count];
        void Take(int index, JobOutcome<RewriteResult> outcome)
        {
            outcomes[index] = outcome;
            finished?.Invoke(index, outcome);
        }

        return ProgressBar.Show(label, quiet, progress =>
        {
            new WorkerPool(processes, patience) { Idle = workers, Weights = weights }.Run(
                Kind,
                shares,
                progress,
                Take,
                cancellation
            );
            return outcomes;
        });
    }

    public void Dispose() => workers.Dispose();

    // A worker that crashed could not remove what it had begun.
    private static void ClearLeftovers(IEnumerable<OutputResult> files)
    {
        try
        {
            files.ToList().ForEach(file => PendingFile.ClearLeftovers(file.Path));
        }
        catch (SetupException)
        {
            // Another run has taken the file over.
        }
    }

    private static RewriteResult Do(RewriteJob job, JobContext context)
    {
        if (job.IsOneOfSeveral)
        {
            KnownFiles.KeepInThisProcess(job.MemoryBytes);
        }

        Rewriter rewriter = new(
            job,
            context.Tables(job.Tables),
            context.Progress,
            context.Reading,
            context.Cancellation
        );
        return rewriter.Run(context.Recipe(job.Recipe, job.RecipeChecksum, job.Overrides), DateTimeOffset.UtcNow);
    }

    private JobOutcome<RewriteResult>[] DryRun(IReadOnlyList<RewriteJob> jobs) =>
        InWorkers("Planning", [.. jobs.Select(job => job with { DryRun = true })]);

    [JsonSerializable(typeof(RewriteJob))]
    [JsonSerializable(typeof(RewriteResult))]
    private sealed partial class RewriteJson : JsonSerializerContext;
}
