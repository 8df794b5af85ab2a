using System.Collections.Concurrent;

namespace MipKit.Cli.Workers;

/// <summary>
/// Workers of one kind between two rounds of jobs. They keep the tables and the headers that they have read.
/// </summary>
internal sealed class IdleWorkers : IDisposable
{
    private readonly ConcurrentQueue<Supervisor> waiting = [];

    public Supervisor? Take() => waiting.TryDequeue(out Supervisor? supervisor) ? supervisor : null;

    public void Keep(Supervisor supervisor) => waiting.Enqueue(supervisor);

    public void Dispose()
    {
        while (Take() is { } supervisor)
        {
            supervisor.Dispose();
        }
    }
}
