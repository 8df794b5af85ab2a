using System.Text.Json;

namespace MipKit.Cli.Workers;

/// <summary>Runs jobs in supervised processes, so that a crash or a hang inside netCDF-C costs one job.</summary>
/// <param name="Processes">The most workers at once.</param>
/// <param name="Patience">How long a job may go without reporting progress.</param>
internal sealed record WorkerPool(int Processes, TimeSpan Patience)
{
    /// <summary>The outcomes, in the order of the jobs.</summary>
    /// <exception cref="OperationCanceledException">The workers have cleaned up and ended.</exception>
    public JobOutcome<TResult>[] Run<TJob, TResult>(
        JobKind<TJob, TResult> kind,
        IReadOnlyList<TJob> jobs,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        var outcomes = new JobOutcome<TResult>[jobs.Count];
        Run(kind, jobs, progress, (index, outcome) => outcomes[index] = outcome, cancellation);
        return outcomes;
    }

    /// <summary>
    /// Hands over each outcome with its job's index as it comes, one at a time but in no fixed order.
    /// If <paramref name="finished"/> throws, the run stops.
    /// </summary>
    public void Run<TJob, TResult>(
        JobKind<TJob, TResult> kind,
        IReadOnlyList<TJob> jobs,
        Action<double> progress,
        Action<int, JobOutcome<TResult>> finished,
        CancellationToken cancellation
    )
    {
        Lock reporting = new();
        double[] partial = new double[Math.Min(Processes, jobs.Count)];
        int next = -1;
        int done = 0;
        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        void Serve(int slot)
        {
            void Report(double fraction)
            {
                partial[slot] = fraction;
                progress((done + partial.Sum()) / jobs.Count);
            }

            using Supervisor supervisor = new(kind, Patience);
            for (int index; !stop.IsCancellationRequested && (index = Interlocked.Increment(ref next)) < jobs.Count; )
            {
                JobOutcome<string> outcome = supervisor.Run(
                    JsonSerializer.Serialize(jobs[index], kind.JobJson),
                    Report,
                    stop.Token
                );
                JobOutcome<TResult> typed = new(
                    outcome.Result is null ? default : JsonSerializer.Deserialize(outcome.Result, kind.ResultJson),
                    outcome.Failure
                );
                lock (reporting)
                {
                    if (typed.Failure is null || !stop.IsCancellationRequested)
                    {
                        finished(index, typed);
                    }

                    done++;
                    Report(0);
                }
            }
        }

        void ServeOrStopAll(int slot)
        {
            try
            {
                Serve(slot);
            }
            catch
            {
                stop.Cancel();
                throw;
            }
        }

        Task Start(int slot) =>
            Task.Factory.StartNew(
                () => ServeOrStopAll(slot),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        Task.WaitAll([.. partial.Select((_, slot) => Start(slot))], CancellationToken.None);
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Keeps one worker alive, and replaces it when it dies.</summary>
    private sealed class Supervisor(IJobKind kind, TimeSpan patience) : IDisposable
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
}
