namespace MipKit.Support;

internal static class Indices
{
    /// <summary>The indices that pass a test. On a long axis it is much faster than a query.</summary>
    public static List<int> Where(int end, Func<int, bool> passes, int first = 0)
    {
        List<int> found = [];
        for (int index = first; index < end; index++)
        {
            if (passes(index))
            {
                found.Add(index);
            }
        }

        return found;
    }
}
