using System.Runtime.CompilerServices;
using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Output;
using MipKit.Support;

namespace MipKit.Writing;

/// <summary>Gathers steps into enough whole chunks to keep the threads busy. Large steps are never copied.</summary>
internal sealed class StepBatcher<T>
    where T : unmanaged
{
    private const long MostBatchBytes = 64 << 20;

    private readonly OutputFile file;
    private readonly VariableSink sink;
    private readonly StepWindow window;
    private readonly Func<int, Step> stepAt;
    private readonly int stepsPerBatch;
    private T[]? waiting;
    private int written;
    private int waitingSteps;

    public StepBatcher(OutputFile file, VariableSink sink, StepWindow window, Func<int, Step> stepAt, int threads)
    {
        (this.file, this.sink, this.window, this.stepAt) = (file, sink, window, stepAt);
        NcVariable target = sink.Variable.Target;
        IReadOnlyList<long> chunk = target.Storage.Chunks!;
        long chunksAcross = Boxes.Length([
            .. target.Shape.Select((length, axis) => (length + chunk[axis] - 1) / chunk[axis]).Skip(1),
        ]);
        long rowsForThreads = ((2 * threads) + chunksAcross - 1) / chunksAcross;
        long rowsThatFit = MostBatchBytes / (chunk[0] * window.StepLength * Unsafe.SizeOf<T>());
        stepsPerBatch = sink.HasTime ? (int)(chunk[0] * Math.Max(1, Math.Min(rowsForThreads, rowsThatFit))) : 1;
    }

    /// <summary>How many steps there will be, if that is known. A variable without time is one step.</summary>
    public int? Total { get; init; }

    public int Appended => written + waitingSteps;

    public long StepLength => window.StepLength;

    /// <exception cref="ArgumentException">The values are not whole steps, or are too many.</exception>
    public void Verify(ReadOnlySpan<T> values)
    {
        if (values.Length % StepLength != 0 || Appended + (values.Length / StepLength) > Total)
        {
            string remaining = Total is null ? "" : $"and {Total - Appended} of its {Total} steps remain, ";
            throw new ArgumentException(
                $"A step of {sink.Variable.Target.Name} has {StepLength} values, "
                    + $"{remaining}so {values.Length} values cannot be appended.",
                nameof(values)
            );
        }
    }

    public void Append(ReadOnlySpan<T> values)
    {
        while (!values.IsEmpty)
        {
            // A file that is continued may end anywhere, and its first batch is shorter by that.
            long restOfBatch = stepsPerBatch - (sink.StepCount % stepsPerBatch);
            int wanted = (int)Math.Min(restOfBatch, Total - written ?? int.MaxValue);
            int taken = (int)Math.Min(values.Length, (wanted - waitingSteps) * StepLength);
            if (waitingSteps == 0 && taken == wanted * StepLength)
            {
                Write(values[..taken], wanted);
            }
            else
            {
                waiting ??= GC.AllocateUninitializedArray<T>(
                    (int)(Math.Min(stepsPerBatch, Total ?? int.MaxValue) * StepLength)
                );
                values[..taken].CopyTo(waiting.AsSpan((int)(waitingSteps * StepLength)));
                waitingSteps += (int)(taken / StepLength);
                if (waitingSteps == wanted)
                {
                    Flush();
                }
            }

            values = values[taken..];
        }
    }

    public void Flush()
    {
        if (waitingSteps > 0)
        {
            Write(waiting, waitingSteps);
        }
    }

    private void Write(ReadOnlySpan<T> values, int count)
    {
        int first = written;
        IReadOnlyList<Step>? steps = sink.HasTime
            ? new ComputedList<Step>(count, index => stepAt(first + index))
            : null;
        window.Lend(values, first, () => file.Append(sink, steps));
        (written, waitingSteps) = (first + count, 0);
    }
}
