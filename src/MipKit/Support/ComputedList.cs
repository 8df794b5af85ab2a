using System.Collections;

namespace MipKit.Support;

/// <summary>A list whose items are worked out when they are asked for, so that millions of them take no memory.</summary>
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
}
