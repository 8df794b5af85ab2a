using System.Text.Json.Serialization;
using MipKit.Archive.Scanning;
using MipKit.Checking;
using MipKit.Cli.Terminal;
using MipKit.Cli.Workers;
using MipKit.Findings;
using MipKit.Fixing;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Cli.Checking;

/// <param name="GridFile">See <see cref="FileFixer.GridFile"/>.</param>
internal sealed record FixJob(FoundFile File, FixOptions Options, bool Writes = false, string? GridFile = null);

/// <summary>
/// Plans every file first, so that no copy is written over an input or over another copy. What is left is what a check
/// of the copies finds.
/// </summary>
internal sealed partial record FixRun(FixOptions Options, WorkerPool Pool, bool Quiet)
{
    public static JobKind<FixJob, FixResult> Kind { get; } =
        new("fix", FixJson.Default.FixJob, FixJson.Default.FixResult, Do);

    public bool IsDry { get; init; }

    public bool Overwrites { get; init; }

    /// <summary>A copy could not be written.</summary>
    public bool CouldNotRun { get; private set; }

    public FixResult[] Run(IReadOnlyList<string> paths, CancellationToken cancellation)
    {
        Options.Verify();

        // Copies from an earlier run are no inputs, unless they are named outright.
        string output = RealPath.Of(Options.Out);
        bool IsOutput(string path) => Disk.IsWithin(RealPath.Of(path), output);
        List<FoundFile> all = FileWalk.Find(paths, Options.Check, cancellation);
        List<FoundFile> files =
            paths.Any(IsOutput) || all.TrueForAll(file => IsOutput(file.Path))
                ? all
                : all.FindAll(file => !IsOutput(file.Path));
        FixJob[] jobs = [.. files.Select(file => new FixJob(file, Options))];
        var results = new FixResult[jobs.Length];
        Work("Planning", jobs, [.. Enumerable.Range(0, jobs.Length)], results, cancellation);
        Work("Planning", jobs, WithGridFiles(jobs, results), results, cancellation);
        results = Vetted(results);
        if (IsDry)
        {
            return Judged(results, Foreseen(results));
        }

        List<int> pending = Indices.Where(results.Length, index =>
            results[index].Target is { } target && RealPath.Of(target) != RealPath.Of(results[index].Path)
        );
        Work("Writing", [.. jobs.Select(job => job with { Writes = true })], pending, results, cancellation);
        return Judged(results, Checked(results, cancellation));
    }

    private static FixResult Do(FixJob job, JobContext context)
    {
        TableLocator tables = context.Tables(job.Options.Check.Tables);
        FixResult result = new FileFixer(job.Options, tables, new(1, context.Progress, context.Cancellation))
        {
            GridFile = job.GridFile,
        }.Fix(job.File, job.Writes);
        return result.Recipe is null || RecipeTrial.Mends(result, job.Writes, tables, context.Cancellation)
            ? result
            : result with
            {
                Recipe = null,
            };
    }

    private static FixResult[] Judged(FixResult[] results, CheckReport copies)
    {
        ILookup<string, FileReport> byPath = copies.Files.ToLookup(copy => copy.Path);
        return
        [
            .. results.Select(result =>
                result.Target is { } target
                    ? result with
                    {
                        Findings = [.. byPath[target].First().Findings.Select(left => left with { Mend = null })],
                    }
                    : result with
                    {
                        Findings = [.. result.Findings.Select(left => left with { Mend = null })],
                        Recipe = null,
                    }
            ),
        ];
    }

    /// <summary>The check of copies that are only planned.</summary>
    private CheckReport Foreseen(FixResult[] plans) =>
        new(
            plans
                .Where(plan => plan.Target is not null)
                .Select(plan => new FileResult(plan.Target!, plan.Standard, plan.Findings) { Traits = plan.Traits }),
            Options.Check
        );

    private CheckReport Checked(FixResult[] results, CancellationToken cancellation)
    {
        CheckOptions options = new()
        {
            Standard = Options.To is null ? Options.Check.Standard : null,
            Tables = Options.Check.Tables,
            Select = Options.Check.Select,
            Ignore = Options.Check.Ignore,
        };
        List<FoundFile> copies =
        [
            .. results
                .Select(result => result.Target)
                .OfType<string>()
                .Select(target => new FoundFile(target, Path.GetFileName(target))),
        ];
        return new(copies.Count == 0 ? [] : new CheckRun(options, Pool, Quiet).Results(copies, cancellation), options);
    }

    /// <summary>
    /// Tells each job whose coordinates differ by rounding where to find its dataset's, and lists them.
    /// </summary>
    private List<int> WithGridFiles(FixJob[] jobs, FixResult[] plans)
    {
        ILookup<string?, int> byTarget = Enumerable.Range(0, plans.Length).ToLookup(index => plans[index].Target);
        List<int> told = [];
        foreach (FileReport copy in Foreseen(plans).Files)
        {
            if (
                copy.Findings.FirstOrDefault(finding => finding.Mend?.Kind == MendKind.TakeCoordinates) is { } rounded
                && byTarget[copy.Path].ToList() is [var index]
            )
            {
                jobs[index] = jobs[index] with { GridFile = plans[byTarget[rounded.Mend!.Value].First()].Path };
                told.Add(index);
            }
        }

        return told;
    }

    private void Work(
        string label,
        FixJob[] jobs,
        List<int> chosen,
        FixResult[] results,
        CancellationToken cancellation
    )
    {
        JobOutcome<FixResult>[] outcomes = ProgressBar.Show(label, Quiet, progress =>
            Pool.Run(Kind, [.. chosen.Select(index => jobs[index])], progress, cancellation)
        );
        foreach ((int index, JobOutcome<FixResult> outcome) in chosen.Zip(outcomes))
        {
            results[index] = outcome.Result ?? Failed(jobs[index].File, outcome.Failure!);
        }
    }

    private FixResult Failed(FoundFile file, JobFailure failure)
    {
        CouldNotRun |= failure.Kind == FailureKind.CouldNotRun;
        return failure.Kind is FailureKind.Crashed or FailureKind.TimedOut
            ? new(file.Path, null, null, [], [RuleCatalog.Finishes.Explain(failure.Message)])
            : new(file.Path, null, null, [], []) { Refusal = failure.Message };
    }

    private FixResult[] Vetted(FixResult[] plans)
    {
        List<FixResult> placed = [.. plans.Where(plan => plan.Target is not null)];
        if (
            placed.Count > 0
            && Options.Set.Keys.FirstOrDefault(place => placed.TrueForAll(plan => plan.Unmatched!.Contains(place)))
                is { } unused
        )
        {
            throw new SetupException($"--set {unused}: no file has that variable.");
        }

        if (placed.Count > 1 && Options.Set.GetValueOrDefault(":tracking_id") is [_, ..])
        {
            throw new SetupException(
                "--set would give several files one tracking_id. With an empty value, each gets a new one."
            );
        }

        HashSet<string> inputs = [.. plans.Select(plan => RealPath.Of(plan.Path))];
        ILookup<string, FixResult> byTarget = placed.ToLookup(plan => RealPath.Of(plan.Target!));
        string? Objection(FixResult plan, string target) =>
            target == RealPath.Of(plan.Path) && plan.Changes.Count == 0 ? null
            : inputs.Contains(target)
                ? $"Its copy would replace the input {plan.Target}. Choose another folder for --out."
            : byTarget[target].FirstOrDefault(other => other.Path != plan.Path) is { } rival
                ? $"Its copy and that of {rival.Path} would both be {plan.Target}. Leave one out with --exclude."
            : Path.Exists(target) && !Overwrites ? $"{plan.Target} exists. Pass --overwrite to replace it."
            : null;
        return
        [
            .. plans.Select(plan =>
                plan.Target is not null && Objection(plan, RealPath.Of(plan.Target)) is { } refusal
                    ? plan with
                    {
                        Target = null,
                        Changes = [],
                        Refusal = refusal,
                    }
                    : plan
            ),
        ];
    }

    [JsonSourceGenerationOptions(DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
    [JsonSerializable(typeof(FixJob))]
    [JsonSerializable(typeof(FixResult))]
    private sealed partial class FixJson : JsonSerializerContext;
}
