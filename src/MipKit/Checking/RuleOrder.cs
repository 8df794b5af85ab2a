namespace MipKit.Checking;

/// <summary>Derives the order in which rules run from what each declares in <see cref="FileRule.After"/>.</summary>
internal static class RuleOrder
{
    /// <summary>The rules as they are given, except that each is preceded by those that it must follow.</summary>
    /// <exception cref="InvalidOperationException">Rules wait for each other, or for one that is not given.</exception>
    public static IReadOnlyList<FileRule> Of(IReadOnlyList<FileRule> rules)
    {
        Dictionary<Type, FileRule> byType = rules.ToDictionary(rule => rule.GetType());
        List<FileRule> ordered = [];
        List<FileRule> waiting = [];
        foreach (FileRule rule in rules)
        {
            Place(rule);
        }

        return ordered;

        void Place(FileRule rule)
        {
            if (ordered.Contains(rule))
            {
                return;
            }

            if (waiting.Contains(rule))
            {
                IEnumerable<string> circle = waiting.SkipWhile(each => each != rule).Select(each => each.Code);
                throw new InvalidOperationException($"These rules wait for each other: {string.Join(", ", circle)}.");
            }

            waiting.Add(rule);
            foreach (Type earlier in rule.After)
            {
                Place(
                    byType.GetValueOrDefault(earlier)
                        ?? throw new InvalidOperationException(
                            $"{rule.Code} follows {earlier.Name}, which is not listed."
                        )
                );
            }

            waiting.Remove(rule);
            ordered.Add(rule);
        }
    }
}
