using System.Numerics;
using MipKit.Checking;
using MipKit.NetCdf;
using MipKit.Output;

namespace MipKit.Writing;

/// <summary>Writes one variable's file. One thread uses it at a time. Disposed before <see cref="Complete"/>, it leaves no file.</summary>
/// <typeparam name="T">The type of the appended values.</typeparam>
public sealed class VariableWriter<T> : IDisposable
    where T : unmanaged, INumber<T>
{
    private readonly VariablePlan plan;
    private readonly InputPool inputs;
    private readonly OutputFile file;
    private readonly Dictionary<string, StepBatcher<T>> batchers = [];
    private readonly bool overwrite;
    private readonly CancellationToken cancellation;
    private bool isClosed;

    internal VariableWriter(VariablePlan plan, AppendedInput input, int threads, bool overwrite, CancellationToken cancellation)
    {
        (this.plan, this.overwrite, this.cancellation) = (plan, overwrite, cancellation);
        inputs = new(plan.Inputs, new StagingArea(0, ""), threads);
        file = new(plan, plan.Files[0], inputs, threads, _ => { }, cancellation);
        foreach (Transfer transfer in plan.Files[0].Transfers.Where(transfer => input.Windows.ContainsKey(transfer.Reads[0].Variable)))
        {
            batchers[transfer.Reads[0].Variable] = new(file, transfer, input.Windows[transfer.Reads[0].Variable], threads);
        }
    }

    /// <summary>The full path that the file has once it is complete.</summary>
    public string Path => plan.Files[0].Path;

    /// <summary>The warnings so far, and the rules that could not run. Those on the values come with <see cref="Complete"/>.</summary>
    public IReadOnlyList<Finding> Findings => plan.Context.Report.Findings;

    /// <summary>Appends one or more whole steps, in the order of the description's coordinates. A variable without time is one step.</summary>
    /// <param name="values">They are no longer needed when this returns.</param>
    /// <exception cref="ArgumentException">The values are not whole steps, or are more than were described.</exception>
    public void Append(ReadOnlySpan<T> values) => Append(batchers[AppendedInput.Field], values);

    /// <summary>Appends one or more whole steps of a <see cref="FormulaTerm.Streamed"/> term.</summary>
    /// <exception cref="ArgumentException">There is no such term, or the values do not fit it.</exception>
    public void AppendTerm(string term, ReadOnlySpan<T> values) =>
        Append(
            term != AppendedInput.Field && batchers.TryGetValue(term, out StepBatcher<T>? batcher)
                ? batcher
                : throw new ArgumentException($"There is no streamed term '{term}'.", nameof(term)),
            values);

    /// <summary>Judges the values, flushes the file to disk, and gives it its name.</summary>
    /// <returns>The file's <see cref="Path"/>.</returns>
    /// <exception cref="InvalidOperationException">Some steps have not been appended.</exception>
    /// <exception cref="MipKitException">The values are refused, as when they hold an undeclared fill value. No file is left.</exception>
    public string Complete()
    {
        ObjectDisposedException.ThrowIf(isClosed, this);
        if (batchers.FirstOrDefault(pair => pair.Value.Appended < pair.Value.Steps) is { Value: { } unfinished, Key: var name })
        {
            throw new InvalidOperationException($"Only {unfinished.Appended} of {unfinished.Steps} steps of '{name}' have been appended.");
        }

        using (this)
        {
            foreach (Transfer map in plan.Files[0].Transfers.Where(transfer => !batchers.ContainsKey(transfer.Reads[0].Variable)))
            {
                file.Write(map, 0, map.Target.Shape[0]);
            }

            return file.Complete(overwrite) ? Path : throw plan.Context.Report.Refusal();
        }
    }

    /// <summary>Removes the file, unless it is complete.</summary>
    public void Dispose()
    {
        if (!isClosed)
        {
            isClosed = true;
            file.Dispose();
            inputs.Dispose();
        }
    }

    private void Append(StepBatcher<T> batcher, ReadOnlySpan<T> values)
    {
        ObjectDisposedException.ThrowIf(isClosed, this);
        batcher.Verify(values);
        try
        {
            cancellation.ThrowIfCancellationRequested();
            batcher.Append(values);
        }
        catch
        {
            // A file with a hole in it must never be completed.
            Dispose();
            throw;
        }
    }
}
