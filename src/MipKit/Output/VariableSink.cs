using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Output;

/// <summary>One streamed variable of a file that is being written. Steps are appended to it, on all threads.</summary>
internal sealed class VariableSink : IDisposable
{
    private readonly ChunkWriter writer;
    private readonly Streaming streaming;
    private readonly Action<long> wrote;
    private readonly List<ChunkValues> workers = [];
    private readonly ISlabReader? earlier;
    private IReadOnlyList<Step>? batch;
    private long written;

    /// <param name="wrote">Told how many values each chunk held.</param>
    public VariableSink(
        OutputVariable variable,
        string path,
        Streaming streaming,
        ReadBack? readBack,
        Action<long> wrote
    )
    {
        (Variable, this.streaming, this.wrote) = (variable, streaming, wrote);
        if (streaming.Earlier?.Header.Variable(variable.Target.Name) is { } kept)
        {
            earlier = streaming.Earlier.OpenSlabs(kept);
            StepCount = HasTime ? kept.Shape[0] : 0;
        }

        writer = new(path, variable.Target, streaming.Threads, NewFiller) { ReadBack = readBack };
    }

    public OutputVariable Variable { get; }

    /// <summary>How many steps it has, with those of the file that is continued.</summary>
    public long StepCount { get; private set; }

    public bool HasTime => Variable.Target.IsAlongTime;

    public IEnumerable<ValueReader> Readers => workers.SelectMany(worker => worker.Reader.WithHelpers);

    public IEnumerable<ValueStore> Stores => workers.Select(worker => worker.Store);

    /// <summary>Appends steps of the variable's field. Only the last call may end inside a chunk.</summary>
    /// <param name="steps">Null for a variable without time, which is then written whole.</param>
    public void Append(IReadOnlyList<Step>? steps)
    {
        long end = HasTime ? StepCount + steps!.Count : Variable.Target.Shape[0];
        batch = steps;
        writer.Write(written, end - written, wrote, streaming.Cancellation);
        (written, StepCount) = (end, HasTime ? end : 0);
    }

    public void Complete() => writer.Complete();

    public void Dispose()
    {
        writer.Dispose();
        earlier?.Dispose();
        foreach (ValueReader reader in Readers)
        {
            reader.ReleaseBuffers();
        }
    }

    private BoxFiller NewFiller()
    {
        ChunkValues worker = new(Variable, streaming.Sources, () =>
        {
            streaming.Cancellation.ThrowIfCancellationRequested();
            streaming.Wrote(0);
        });
        lock (workers)
        {
            workers.Add(worker);
        }

        return (start, count, values) => Fill(start, count, values, worker);
    }

    private void Fill(long[] start, long[] count, Span<byte> values, ChunkValues worker)
    {
        if (!HasTime)
        {
            worker.Compute(null, start, count, values);
            VerifySameAsEarlier(start, count, values);
            return;
        }

        long kept = Math.Clamp(StepCount - start[0], 0, count[0]);
        int keptBytes = (int)(values.Length / count[0] * kept);
        if (kept > 0)
        {
            earlier!.Read(start, [kept, .. count[1..]], values[..keptBytes]);
        }

        if (kept < count[0])
        {
            IReadOnlyList<Step> steps = batch!.Part((int)(start[0] + kept - StepCount), (int)(count[0] - kept));
            worker.Compute(steps, start, count, values[keptBytes..]);
        }
    }

    // A map such as the orography serves the earlier steps too.
    private void VerifySameAsEarlier(long[] start, long[] count, ReadOnlySpan<byte> values)
    {
        if (earlier is null)
        {
            return;
        }

        byte[] before = new byte[values.Length];
        earlier.Read(start, count, before);
        if (!values.SequenceEqual(before))
        {
            throw Continuation.Refusal(streaming.Earlier!.Path, $"the values of '{Variable.Target.Name}' differ");
        }
    }
}
