using System.Collections;

namespace MipKit.Support;

/// <summary>A list whose items are worked out on demand, so that millions of them take no memory.</summary>
internal sealed class ComputedList<T>(int count, Func<int, T> itemAt) : IReadOnlyList<T>
{
    public int Count => count;

    public T this[int index] =>
        index >= 0 && index < count ? itemAt(index) : throw new ArgumentOutOfRangeException(nameof(index));

    public IEnumerator<T> GetEnumerator()
    {
        for (int index = 0; index < count; index++)
        {
            yield return itemAt(index);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

internal static class ComputedLists
{
    /// <summary>A view of a list with each item changed.</summary>
    public static IReadOnlyList<TResult> View<T, TResult>(this IReadOnlyList<T> items, Func<T, TResult> change) =>
        new ComputedList<TResult>(items.Count, index => change(items[index]));

    /// <summary>A view of so many items from the first on.</summary>
    public static IReadOnlyList<T> Part<T>(this IReadOnlyList<T> items, int first, int count) =>
        count == items.Count ? items : new ComputedList<T>(count, index => items[first + index]);

    /// <summary>A view of the items at these indices.</summary>
    public static IReadOnlyList<T> At<T>(this IReadOnlyList<T> items, IReadOnlyList<int> indices) =>
        indices.View(index => items[index]);

    /// <summary>A view of several lists, end to end.</summary>
    public static IReadOnlyList<T> Concatenated<T>(this IEnumerable<IReadOnlyList<T>> lists)
    {
        List<IReadOnlyList<T>> parts = [.. lists.Where(list => list.Count > 0)];
        if (parts is [var only])
        {
            return only;
        }

        int[] starts = new int[parts.Count + 1];
        for (int part = 0; part < parts.Count; part++)
        {
            starts[part + 1] = starts[part] + parts[part].Count;
        }

        T ItemAt(int index)
        {
            int found = Array.BinarySearch(starts, index);
            int part = found >= 0 ? found : ~found - 1;
            return parts[part][index - starts[part]];
        }

        return new ComputedList<T>(starts[^1], ItemAt);
    }

    /// <summary>Cuts a list into runs of neighbours that have the same key.</summary>
    public static IEnumerable<IReadOnlyList<T>> Runs<T, TKey>(this IReadOnlyList<T> items, Func<T, TKey> keyOf)
    {
        int first = 0;
        while (first < items.Count)
        {
            TKey key = keyOf(items[first]);
            int end = first + 1;
            while (end < items.Count && EqualityComparer<TKey>.Default.Equals(keyOf(items[end]), key))
            {
                end++;
            }

            yield return items.Part(first, end - first);
            first = end;
        }
    }

    /// <summary>Each item but the first, with the one before it.</summary>
    public static IEnumerable<(T Earlier, T Later)> Neighbours<T>(this IReadOnlyList<T> items)
    {
        T earlier = items.Count > 0 ? items[0] : default!;
        for (int index = 1; index < items.Count; index++)
        {
            T later = items[index];
            yield return (earlier, later);
            earlier = later;
        }
    }
}
