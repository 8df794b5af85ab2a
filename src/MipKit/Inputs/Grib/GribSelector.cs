using MipKit.Support;

namespace MipKit.Inputs.Grib;

/// <summary>
/// A recipe's "from": a short name, or conditions as <c>grib_ls -w</c> takes them, such as
/// <c>shortName=t,level=850/500</c>.
/// </summary>
internal sealed class GribSelector
{
    /// <summary>A name without a key, which may be the short name or cfgrib's.</summary>
    private const string AnyName = "";

    private readonly List<Condition> conditions;

    /// <exception cref="FormatException">A condition lacks its key or its value.</exception>
    public GribSelector(string text) => conditions = [.. text.Split(',', StringSplitOptions.TrimEntries).Select(Parse)];

    /// <summary>It lists several parameters, which are then meant as the levels of one field.</summary>
    public bool JoinsParameters =>
        conditions.Exists(each =>
            each is { Key: AnyName or "shortName" or "paramId", Values.Length: > 1, IsNegated: false }
        );

    /// <summary>The same, with further conditions in the place of those of the same keys.</summary>
    public string With(string further)
    {
        List<Condition> added = new GribSelector(further).conditions;
        static string Subject(Condition each) => each.Key == AnyName ? "shortName" : each.Key;
        return string.Join(
            ',',
            conditions.Where(own => !added.Exists(each => Subject(each) == Subject(own))).Concat(added)
        );
    }

    public List<GribMessage> Choose(IEnumerable<GribMessage> messages, Action working)
    {
        List<GribMessage> all = [.. messages];
        HashSet<string> shortNames = [.. all.Select(message => message.Parameter.ShortName)];
        ILookup<bool, Condition> byIndex = conditions.ToLookup(each =>
            each.Key is AnyName or "shortName" or "paramId" or "typeOfLevel" or "stepType" or "gridType"
        );
        bool IsIndexed(GribMessage message, Condition condition) =>
            condition.Holds(
                condition.Key switch
                {
                    AnyName
                        when message.Parameter.VariableName is { } other
                            && condition.Values.Contains(other)
                            && !shortNames.Contains(other) => other,
                    "paramId" => $"{message.Parameter.Id}",
                    "typeOfLevel" => message.Level.Name,
                    "stepType" => message.Time.StepType,
                    "gridType" => message.Grid.Type,
                    _ => message.Parameter.ShortName,
                },
                null
            );
        bool HasOthers(GribMessage message)
        {
            working();
            using GribHandle keys = new(message.Place, withValues: false);
            return byIndex[false]
                .All(condition => condition.Holds(keys.Text(condition.Key), keys.Number(condition.Key)));
        }

        return all.FindAll(message =>
            byIndex[true].All(condition => IsIndexed(message, condition))
            && (!byIndex.Contains(false) || HasOthers(message))
        );
    }

    private static Condition Parse(string text)
    {
        string[] sides = text.Split('=', 2, StringSplitOptions.TrimEntries);
        string[] values = sides[^1].Split('/', StringSplitOptions.TrimEntries);

        // Text and numbers are both compared, so a type such as that of "level:i" is not needed.
        string key = sides.Length == 1 ? AnyName : sides[0].TrimEnd('!', ' ').Split(':')[0];
        bool isKey = sides.Length == 1 || Patterns.MatchesWhole("[A-Za-z][A-Za-z0-9_.]{0,99}", key);
        return isKey && !values.Contains("")
            ? new(key, values, sides.Length > 1 && sides[0].EndsWith('!'))
            : throw new FormatException($"'{text}' is neither a short name nor KEY=VALUE");
    }

    private sealed record Condition(string Key, string[] Values, bool IsNegated)
    {
        /// <summary>Never for a message without the key, so that a misspelt one selects nothing.</summary>
        public bool Holds(string? text, double? number) =>
            text is not null
            && IsNegated != Values.Any(value => value == text || (number is not null && value.ToNumber() == number));

        public override string ToString() =>
            $"{Key}{(Key == AnyName ? "" : IsNegated ? "!=" : "=")}{string.Join('/', Values)}";
    }
}
