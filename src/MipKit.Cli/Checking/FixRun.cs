using System.Text.Json.Serialization;
using MipKit.Archive.Scanning;
using MipKit.Checking;
using MipKit.Cli.Terminal;
using MipKit.Cli.Workers;
using MipKit.Fixing;
using MipKit.Support;

namespace MipKit.Cli.Checking;

internal sealed record FixJob(FoundFile File, FixOptions Options, bool Writes);

/// <summary>Plans every file first, so that no copy is written over an input or over another copy.</summary>
internal sealed partial record FixRun(FixOptions Options, WorkerPool Pool, bool Quiet)
{
    public static JobKind<FixJob, FixResult> Kind { get; } =
        new("fix", FixJson.Default.FixJob, FixJson.Default.FixResult, (job, context) =>
            new FileFixer(
                job.Options,
                context.Tables(job.Options.Check.Tables),
                new(1, context.Progress, context.Cancellation)
            ).Fix(job.File, job.Writes)
        );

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
        FixResult[] results = Vetted(Work("Planning", files, writes: false, cancellation));
        List<int> pending = IsDry
            ? []
            : Indices.Where(results.Length, index =>
                results[index].Target is { } target && RealPath.Of(target) != RealPath.Of(results[index].Path)
            );
        foreach (
            (int index, FixResult written) in pending.Zip(
                Work("Writing", [.. pending.Select(index => files[index])], writes: true, cancellation)
            )
        )
        {
            results[index] = written;
        }

        return results;
    }

    private FixResult[] Work(string label, List<FoundFile> files, bool writes, CancellationToken cancellation) =>
        [
            .. ProgressBar
                .Show(label, Quiet, progress =>
                    Pool.Run(Kind, [.. files.Select(file => new FixJob(file, Options, writes))], progress, cancellation)
                )
                .Zip(files, (outcome, file) => outcome.Result ?? Failed(file, outcome.Failure!)),
        ];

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
