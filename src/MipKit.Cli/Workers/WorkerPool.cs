using System.Text.Json;

namespace MipKit.Cli.Workers;

/// <summary>Runs jobs in supervised processes, so that a crash or a hang inside netCDF-C costs one job.</summary>
/// <param name="Processes">The most workers at once.</param>
/// <param name="Patience">How long a job may go without reporting progress.</param>
internal sealed record WorkerPool(int Processes, TimeSpan Patience)
{
    /// <summary>Where workers come from and go to, if they are to outlast a run.</summary>
    public IdleWorkers? Idle { get; init; }

    /// <summary>Each job's share of the whole work, in any unit. By default they are alike.</summary>
    public IReadOnlyList<long>? Weights { get; init; }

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
        double done = 0;
        double whole = Weights?.Sum() ?? jobs.Count;
        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        void Serve(int slot, Supervisor supervisor)
        {
            double weight = 0;
            void Report(double fraction)
            {
                partial[slot] = fraction * weight;
                progress((done + partial.Sum()) / whole);
            }

            for (int index; !stop.IsCancellationRequested && (index = Interlocked.Increment(ref next)) < jobs.Count; )
            {
                weight = Weights?[index] ?? 1;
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

                    done += weight;
                    Report(0);
                }
            }
        }

        void ServeOrStopAll(int slot)
        {
            Supervisor supervisor = Idle?.Take() ?? new(kind, Patience);
            try
            {
                Serve(slot, supervisor);
            }
            catch
            {
                stop.Cancel();
                throw;
            }
            finally
            {
                if (Idle is null || stop.IsCancellationRequested)
                {
                    supervisor.Dispose();
                }
                else
                {
                    Idle.Keep(supervisor);
                }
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
}
