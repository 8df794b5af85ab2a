using System.Runtime.CompilerServices;
using MipKit.NetCdf;
using MipKit.Output;

namespace MipKit.Writing;

/// <summary>Gathers appended steps until they make enough whole chunks to keep the threads busy. Large steps are never copied.</summary>
internal sealed class StepBatcher<T>
    where T : unmanaged
{
    private const long MostBatchBytes = 64 << 20;
    private readonly OutputFile file;
    private readonly Transfer transfer;
    private readonly StepWindow window;
    private readonly long batchSteps;
    private T[]? waiting;
    private long written, waitingSteps;

    public StepBatcher(OutputFile file, Transfer transfer, StepWindow window, int threads)
    {
        (this.file, this.transfer, this.window) = (file, transfer, window);
        IReadOnlyList<long> chunk = transfer.Target.Storage.Chunks!;
        long chunksAcross = Boxes.Length([.. transfer.Target.Shape.Select((length, axis) => (length + chunk[axis] - 1) / chunk[axis]).Skip(1)]);
        long rows = Math.Min(((2 * threads) + chunksAcross - 1) / chunksAcross, MostBatchBytes / (chunk[0] * window.StepLength * Unsafe.SizeOf<T>()));
        batchSteps = transfer.Steps is null ? 1 : chunk[0] * Math.Max(1, rows);
    }

    public long Steps => transfer.Steps?.Count ?? 1;

    public long Appended => written + waitingSteps;

    /// <exception cref="ArgumentException">The values are not whole steps, or are too many. Nothing was written.</exception>
    public void Verify(ReadOnlySpan<T> values)
    {
        if (values.Length % window.StepLength != 0 || Appended + (values.Length / window.StepLength) > Steps)
        {
            throw new ArgumentException(
                $"A step of {transfer.Target.Name} has {window.StepLength} values, and {Steps - Appended} of its {Steps} steps remain, "
                    + $"so {values.Length} values cannot be appended.",
                nameof(values));
        }
    }

    public void Append(ReadOnlySpan<T> values)
    {
        while (!values.IsEmpty)
        {
            long wanted = Math.Min(batchSteps, Steps - written);
            int taken = (int)Math.Min(values.Length, (wanted - waitingSteps) * window.StepLength);
            if (waitingSteps == 0 && taken == wanted * window.StepLength)
            {
                Write(values[..taken], wanted);
            }
            else
            {
                waiting ??= GC.AllocateUninitializedArray<T>((int)(wanted * window.StepLength));
                values[..taken].CopyTo(waiting.AsSpan((int)(waitingSteps * window.StepLength)));
                if ((waitingSteps += taken / window.StepLength) == wanted)
                {
                    Write(waiting, wanted);
                }
            }

            values = values[taken..];
        }
    }

    private void Write(ReadOnlySpan<T> values, long steps)
    {
        window.Lend(values, written, () => file.Write(transfer, written, transfer.Steps is null ? transfer.Target.Shape[0] : steps));
        (written, waitingSteps) = (written + steps, 0);
    }
}
