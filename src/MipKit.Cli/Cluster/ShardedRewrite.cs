using MipKit.Cli.Rewriting;
using MipKit.Cli.Workers;
using MipKit.Inputs;
using MipKit.Recipes;
using MipKit.Rewriting;

namespace MipKit.Cli.Cluster;

/// <summary>Spreads a rewrite over shards: all is planned first, then each variable's files are dealt out.</summary>
internal sealed class ShardedRewrite(RewriteRun run, Sharding sharding, Recipe recipe, IReadOnlyList<RewriteJob> jobs)
{
    /// <summary>More pieces balance better, but each reads its variable's headers again.</summary>
    private const int PiecesPerShard = 2;

    private readonly Dictionary<string, long> bytes = [];

    private Workload<RewriteJob, RewriteResult> Workload =>
        new(RewriteRun.Kind, Inputs, ReadsData: true, (pieces, take) => run.InWorkers("Rewriting", pieces, take))
        {
            Bytes = jobs[0].Continues ? null : piece => piece.Only.Sum(path => bytes[path]),
            SharedInputs = jobs.DistinctBy(PatternsOf).Count() < jobs.Count ? PatternsOf : null,
        };

    public int DoPart() => sharding.DoPart(Workload, () => [.. Plan().Pieces.Select(piece => piece.Job)]);

    /// <summary>The outcomes in the order of the jobs, as if each had been done in one piece.</summary>
    public JobOutcome<RewriteResult>[] Gather()
    {
        (JobOutcome<RewriteResult>[] outcomes, List<(int Index, RewriteJob Job)> pieces) = Plan();
        var parts = new JobOutcome<RewriteResult>[pieces.Count];
        sharding.Gather(Workload, [.. pieces.Select(piece => piece.Job)], (index, outcome) => parts[index] = outcome);
        sharding.Clear();
        if (
            parts.SelectMany(part => part.Result?.Files ?? []).FirstOrDefault(file => !File.Exists(file.Path)) is
            { } absent
        )
        {
            throw new SetupException(
                $"{absent.Path}: a shard wrote this file, but it is not here. "
                    + "Check that all nodes share the output folder, and run the command again."
            );
        }

        foreach (var job in pieces.Zip(parts).GroupBy(pair => pair.First.Index, pair => pair.Second))
        {
            outcomes[job.Key] = job.FirstOrDefault(part => part.Failure is not null)
                ?? new(
                    job.First().Result! with
                    {
                        Findings = [.. job.SelectMany(part => part.Result!.Findings).Distinct()],
                        Files = [.. job.SelectMany(part => part.Result!.Files)],
                    },
                    null
                );
        }

        return outcomes;
    }

    private IReadOnlyList<string> Patterns(RewriteJob job) =>
        job.Inputs.Count > 0 ? job.Inputs : (job.Entry is { } entry ? recipe.Variables[entry] : recipe.Defaults).Inputs;

    private string PatternsOf(RewriteJob job) => string.Join('\0', Patterns(job));

    private IEnumerable<string> Inputs(RewriteJob job) => InputPaths.Expand(Patterns(job), new()).Prepend(job.Recipe);

    private (JobOutcome<RewriteResult>[] Plans, List<(int Index, RewriteJob Job)> Pieces) Plan()
    {
        (JobOutcome<RewriteResult>[] plans, List<(int Index, RewriteJob Job)> ready) = run.Plan(jobs);

        // Each new file of a dataset must follow the last, so one shard writes them all.
        if (jobs[0].Continues)
        {
            return (plans, ready);
        }

        IReadOnlyList<OutputResult> FilesOf(int job) => plans[job].Result!.Files;
        ready
            .SelectMany(each => FilesOf(each.Index))
            .ToList()
            .ForEach(file => bytes[file.Path] = Math.Max(1, file.Bytes));
        long pieceBytes = Math.Max(1, bytes.Values.Sum() / (PiecesPerShard * sharding.Count));
        List<(int, RewriteJob)> pieces = [];
        foreach ((int index, RewriteJob job) in ready)
        {
            long sum = 0;
            pieces.AddRange(
                FilesOf(index)
                    .Select(file => file.Path)
                    .GroupBy(path => ((sum += bytes[path]) - 1) / pieceBytes)
                    .Select(paths => (index, job with { Only = [.. paths] }))
            );
        }

        return (plans, pieces);
    }
}
