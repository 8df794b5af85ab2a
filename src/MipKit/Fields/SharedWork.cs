using System.Runtime.ExceptionServices;

namespace MipKit.Fields;

/// <summary>
/// Lets the threads that have no chunk of their own help with one, as when a long input is reduced to a few values.
/// </summary>
internal sealed class SharedWork<T>(ValueReader owner, IEnumerator<T> items, Action<T, ValueReader> work)
{
    private readonly SourcePool sources = owner.Sources;
    private ExceptionDispatchInfo? failure;

    public void Run()
    {
        List<Task> helpers = [];
        sources.Occupy(1);

        // The first item is done alone, while the other threads take their own chunks.
        for (bool isFirst = true; TryTake(out T? item); isFirst = false)
        {
            if (!isFirst && sources.TryOccupy())
            {
                if (!helpers.Exists(helper => helper.IsCompleted))
                {
                    helpers.Add(Task.CompletedTask);
                }

                int place = helpers.FindIndex(helper => helper.IsCompleted);
                ValueReader reader = owner.Helper(place);
                helpers[place] = Task.Run(() => Help(reader));
            }

            Do(item!, owner);
        }

        sources.Occupy(-1);
        Task.WaitAll(helpers);
        failure?.Throw();
    }

    private void Help(ValueReader reader)
    {
        while (!sources.IsCrowded && TryTake(out T? item))
        {
            Do(item!, reader);
        }

        sources.Occupy(-1);
    }

    private bool TryTake(out T? item)
    {
        lock (items)
        {
            bool isTaken = failure is null && items.MoveNext();
            item = isTaken ? items.Current : default;
            return isTaken;
        }
    }

    private void Do(T item, ValueReader reader)
    {
        try
        {
            reader.Working();
            work(item, reader);
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
        }
    }
}
