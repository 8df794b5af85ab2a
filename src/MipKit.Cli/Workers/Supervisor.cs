namespace MipKit.Cli.Workers;

/// <summary>Keeps one worker alive, and replaces it when it dies.</summary>
internal sealed class Supervisor(IJobKind kind, TimeSpan patience) : IDisposable
{
    private WorkerProcess? worker;

    public JobOutcome<string> Run(string job, Action<double> progress, CancellationToken cancellation)
    {
        if (worker?.WasKilled == true)
        {
            Dispose();
        }

        bool wasUsed = worker is not null;
        JobOutcome<string> outcome = (worker ??= new(kind)).Run(job, patience, progress, cancellation);
        if (outcome.Failure?.Kind is FailureKind.Crashed or FailureKind.TimedOut)
        {
            Dispose();
        }

        // An earlier, damaged file may have corrupted the worker's memory, so a fresh worker has the last word.
        return wasUsed && outcome.Failure?.Kind == FailureKind.Crashed && !cancellation.IsCancellationRequested
            ? Run(job, progress, cancellation)
            : outcome;
    }

    public void Dispose()
    {
        worker?.Dispose();
        worker = null;
    }
}
