using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace MipKit.Cli.Workers;

internal interface IJobKind
{
    string Name { get; }

    /// <summary>What its workers have in their environment, besides the command's own.</summary>
    IReadOnlyList<(string Name, string Value)> Variables { get; }

    /// <summary>Does one job, from its JSON to its result's.</summary>
    string Run(string job, JobContext context);
}

/// <summary>Work that runs in a worker process. Jobs and results are small: bulk data never crosses the pipe.</summary>
internal sealed record JobKind<TJob, TResult>(
    string Name,
    JsonTypeInfo<TJob> JobJson,
    JsonTypeInfo<TResult> ResultJson,
    Func<TJob, JobContext, TResult> Work
) : IJobKind
{
    public IReadOnlyList<(string Name, string Value)> Variables { get; init; } = [];

    public string Run(string job, JobContext context) =>
        JsonSerializer.Serialize(Work(JsonSerializer.Deserialize(job, JobJson)!, context), ResultJson);
}

internal enum FailureKind
{
    /// <summary>The job threw for bad input: exit status 1.</summary>
    Refused,

    /// <summary>The job threw for anything else: exit status 2.</summary>
    CouldNotRun,
    Crashed,
    TimedOut,
}

/// <param name="Message">For a crash or a time-out, a clause that does not name the file.</param>
/// <param name="File">The file that the job last said it was reading.</param>
internal sealed record JobFailure(FailureKind Kind, string Message, string? File)
{
    public int Status => Kind == FailureKind.CouldNotRun ? ExitCode.CouldNotRun : ExitCode.Errors;

    /// <summary>The whole message, which for a crash or a time-out names the file.</summary>
    public string Describe(string subject) =>
        Kind is FailureKind.Crashed or FailureKind.TimedOut ? $"{File ?? subject}: {Message}" : Message;
}

/// <summary>A job's result, or why there is none.</summary>
internal sealed record JobOutcome<TResult>(TResult? Result, JobFailure? Failure);
