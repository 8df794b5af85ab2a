using System.Numerics;
using MipKit.Checking;
using MipKit.Fields;
using MipKit.Output;

namespace MipKit.Writing;

/// <summary>
/// Writes one variable's file. One thread uses it at a time. Disposed before <see cref="Complete"/>, it leaves no file.
/// </summary>
/// <typeparam name="T">The type of the appended values.</typeparam>
public sealed class VariableWriter<T> : IDisposable
    where T : unmanaged, INumber<T>
{
    private readonly AppendedFile file;
    private readonly SourcePool sources;
    private readonly OutputFile output;
    private readonly Dictionary<string, StepBatcher<T>> batchers = [];
    private readonly CancellationToken cancellation;
    private bool isClosed;

    internal VariableWriter(AppendedFile file, AppendedInput input, int threads, CancellationToken cancellation)
    {
        (this.file, this.cancellation, sources) = (file, cancellation, SourcePool.InMemory(threads));
        output = new(
            file.Context,
            file.Layout,
            file.WorkingPath,
            new(sources, threads, cancellation) { Earlier = file.Earlier }
        );
        foreach (VariableSink sink in output.Sinks)
        {
            string name = sink.Variable.Field.Stored.Variable;
            if (input.Windows.TryGetValue(name, out StepWindow? window))
            {
                int? total =
                    !sink.HasTime ? 1
                    : file.Times is null ? sink.Variable.Field.Steps.Count
                    : null;
                batchers[name] = new(output, sink, window, index => StepAt(sink, index), threads) { Total = total };
            }
        }

        try
        {
            file.VerifyEarlierIsStillThere();

            // Maps that are part of the description are written now, so that a fault in them costs no steps.
            foreach (VariableSink sink in output.Sinks)
            {
                if (!batchers.ContainsKey(sink.Variable.Field.Stored.Variable))
                {
                    output.Append(sink, sink.Variable.Steps);
                }
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>
    /// The full path that the file has once it is complete. With <see cref="Coordinate.UnlimitedTime"/>, the time range
    /// in its name is only settled then.
    /// </summary>
    public string Path => file.Path;

    /// <summary>
    /// The warnings so far, and the rules that could not run. Those on the values come with <see cref="Complete"/>.
    /// </summary>
    public IReadOnlyList<Finding> Findings => file.Context.Report.Findings;

    private StepBatcher<T> Main => batchers[AppendedInput.FieldName];

    /// <summary>
    /// Appends one or more whole steps, in the order of the description's coordinates. A variable without time is one
    /// step.
    /// </summary>
    /// <param name="values">They are no longer needed when this returns.</param>
    /// <exception cref="ArgumentException">The values are not whole steps, or are more than were described.</exception>
    /// <exception cref="InvalidOperationException">The time is unlimited, so each step needs its own.</exception>
    public void Append(ReadOnlySpan<T> values)
    {
        if (file.Times is not null)
        {
            throw new InvalidOperationException(
                "The time axis is unlimited, so give each step's time with its values."
            );
        }

        Append(Main, values);
    }

    /// <summary>
    /// Appends one step to a <see cref="Coordinate.UnlimitedTime"/>. A mean gets the bounds of the period that holds
    /// its time.
    /// </summary>
    /// <param name="values">They are no longer needed when this returns.</param>
    /// <param name="time">In the units of the description.</param>
    /// <exception cref="ArgumentException">The values are not one step.</exception>
    /// <exception cref="MipKitException">
    /// The step does not follow the last one. Nothing was appended, and the writer stays open.
    /// </exception>
    public void Append(ReadOnlySpan<T> values, double time) => AppendStep(values, time, []);

    /// <summary>Appends one step to a <see cref="Coordinate.UnlimitedTime"/>, with its bounds.</summary>
    /// <param name="values">They are no longer needed when this returns.</param>
    /// <param name="time">In the units of the description.</param>
    /// <param name="start">The lower bound.</param>
    /// <param name="end">The upper bound.</param>
    /// <exception cref="ArgumentException">The values are not one step.</exception>
    /// <exception cref="MipKitException">
    /// The step does not follow the last one. Nothing was appended, and the writer stays open.
    /// </exception>
    public void Append(ReadOnlySpan<T> values, double time, double start, double end) =>
        AppendStep(values, time, [start, end]);

    /// <summary>Appends one or more whole steps of a <see cref="FormulaTerm.Streamed"/> term.</summary>
    /// <exception cref="ArgumentException">There is no such term, or the values do not fit it.</exception>
    public void AppendTerm(string term, ReadOnlySpan<T> values)
    {
        if (term == AppendedInput.FieldName || !batchers.TryGetValue(term, out StepBatcher<T>? batcher))
        {
            throw new ArgumentException($"There is no streamed term '{term}'.", nameof(term));
        }

        Append(batcher, values);
    }

    /// <summary>Appends whole steps of the field or a streamed term. The field's times have been added.</summary>
    internal void AppendTo(string name, ReadOnlySpan<T> values) => Append(batchers[name], values);

    /// <summary>Judges the values, flushes the file to disk, and gives it its name.</summary>
    /// <returns>The file's <see cref="Path"/>.</returns>
    /// <exception cref="InvalidOperationException">Some steps have not been appended.</exception>
    /// <exception cref="MipKitException">
    /// The values are refused, as when they hold an undeclared fill value. No file is left. Or, with an
    /// unlimited time, a file has the name already: the writer then stays open, and can complete once that is moved.
    /// </exception>
    public string Complete()
    {
        ObjectDisposedException.ThrowIf(isClosed, this);
        int stepsSoFar = Math.Max(1, batchers.Values.Max(batcher => batcher.Appended));
        foreach ((string name, StepBatcher<T> batcher) in batchers)
        {
            if (batcher.Appended < (batcher.Total ?? stepsSoFar))
            {
                throw new InvalidOperationException(
                    $"Only {batcher.Appended} of {batcher.Total ?? stepsSoFar} steps of '{name}' have been appended."
                );
            }
        }

        PlannedFile whole = file.Whole();
        using (this)
        {
            foreach (StepBatcher<T> batcher in batchers.Values)
            {
                batcher.Flush();
            }

            file.Complete(output, whole);
            return Path;
        }
    }

    /// <summary>Removes the file, unless it is complete.</summary>
    public void Dispose()
    {
        if (!isClosed)
        {
            isClosed = true;
            output.Dispose();
            sources.Dispose();
            file.Dispose();
        }
    }

    // A term may come before its step's time does, and its values do not depend on that.
    private Step StepAt(VariableSink sink, int index) =>
        file.Times is null ? sink.Variable.Field.Steps[index]
        : sink == output.Sinks[0] ? file.Times.Steps[index]
        : default(Step) with { Source = new(0, index) };

    private void AppendStep(ReadOnlySpan<T> values, double time, ReadOnlySpan<double> bounds)
    {
        ObjectDisposedException.ThrowIf(isClosed, this);
        if (file.Times is null)
        {
            throw new InvalidOperationException("The times were described at the start, so append the values alone.");
        }

        if (values.Length != Main.StepLength)
        {
            throw new ArgumentException($"A step has {Main.StepLength} values, not {values.Length}.", nameof(values));
        }

        file.Times.Add(time, bounds);
        Append(Main, values);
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
