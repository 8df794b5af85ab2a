using MipKit.NetCdf;

namespace MipKit.Fields;

/// <summary>Opens sources as the steps reach them and closes them behind, since there may be thousands.</summary>
internal sealed class SourcePool(StagingArea area, int threads) : IDisposable
{
    private const int SpareViews = 2;
    private const int MostSideBySide = 32;

    /// <summary>The one used last comes last.</summary>
    private readonly List<Lease> open = [];

    private int sideBySide = 1;
    private int computing;

    /// <summary>More threads are computing than were allowed, so one that only helps should stop.</summary>
    public bool IsCrowded => Volatile.Read(ref computing) > threads;

    /// <summary>For sources in memory, which need no staging.</summary>
    public static SourcePool InMemory(int threads = 1) => new(new StagingArea(0, ""), threads);

    /// <summary>Says that so many variables are read side by side.</summary>
    public void KeepOpen(int count) => sideBySide = Math.Max(sideBySide, Math.Min(count, MostSideBySide));

    /// <summary>Counts the threads that start or stop computing.</summary>
    public void Occupy(int change) => Interlocked.Add(ref computing, change);

    public bool TryOccupy() =>
        Volatile.Read(ref computing) is var now
        && now < threads
        && Interlocked.CompareExchange(ref computing, now + 1, now) == now;

    public Lease Acquire(StoredValues stored, ReadPattern pattern)
    {
        lock (open)
        {
            Lease lease = open.Find(each => each.Stored == stored)
                ?? new(stored, new(() => new(stored, pattern, area, threads)));
            open.Remove(lease);
            open.Add(lease);
            Interlocked.Increment(ref lease.Users);
            foreach (
                Lease idle in open.SkipLast((threads * sideBySide) + SpareViews).Where(each => each.Users == 0).ToList()
            )
            {
                open.Remove(idle);
                idle.Close();
            }

            return lease;
        }
    }

    public void Dispose() => open.ForEach(lease => lease.Close());

    internal sealed class Lease(StoredValues stored, Lazy<SourceView> view) : IDisposable
    {
        public int Users;

        public StoredValues Stored { get; } = stored;

        public SourceView View => view.Value;

        public void Dispose() => Interlocked.Decrement(ref Users);

        public void Close()
        {
            if (view.IsValueCreated)
            {
                view.Value.Dispose();
            }
        }
    }
}
