using MipKit.NetCdf;
using MipKit.Inputs;

namespace MipKit.Output;

/// <summary>Opens inputs as the steps reach them and closes them behind, so that only a few of thousands are open at once.</summary>
internal sealed class InputPool(IReadOnlyList<IInput> inputs, StagingArea area, int threads) : IDisposable
{
    private readonly List<Lease> open = [];

    public Lease Acquire(Transfer transfer, int input)
    {
        InputRead read = transfer.Reads[input];
        lock (open)
        {
            Lease lease = open.Find(each => each.Key == (input, read.Variable))
                ?? new((input, read.Variable), new(() => new(inputs[input], read, transfer, area, threads)));
            open.Remove(lease);
            open.Add(lease);
            Interlocked.Increment(ref lease.Users);
            foreach (Lease idle in open.SkipLast(threads + 2).Where(each => each.Users == 0).ToList())
            {
                open.Remove(idle);
                idle.Close();
            }

            return lease;
        }
    }

    public void Dispose() => open.ForEach(lease => lease.Close());

    internal sealed class Lease((int, string) key, Lazy<SourceView> view) : IDisposable
    {
        public int Users;

        public (int, string) Key { get; } = key;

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
