using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Queries;
using MipKit.Archive.Scanning;
using MipKit.Drs;

namespace MipKit.Archive.Stac;

/// <summary>
/// Translates a filter in CQL2's JSON form. A list meets a comparison when one of its values does. A property that an
/// item lacks meets neither a comparison nor its negation.
/// </summary>
internal sealed class Cql2Filter
{
    public const int MostDepth = 20,
        MostComparisons = 100;
    private int comparisons;
    private int values;

    /// <exception cref="SetupException">The filter is invalid, too large, or not supported.</exception>
    public static Condition Translate(JsonNode? filter) => new Cql2Filter().Read(filter, isNegated: false, depth: 0);

    public static void RequireShallow(int depth)
    {
        if (depth > MostDepth)
        {
            throw new SetupException($"A filter may nest {MostDepth} deep at most.");
        }
    }

    private static SetupException Invalid(string reason) => new($"The filter cannot be used: {reason}.");

    private static string? PropertyName(JsonNode? node) =>
        (node as JsonObject)?["property"]?.ToString() is not { } name ? null
        : name.StartsWith("properties.", StringComparison.Ordinal) ? name["properties.".Length..]
        : name;

    private static string Literal(JsonNode? node) =>
        (node is JsonObject time ? time["timestamp"] ?? time["date"] : node) is JsonValue value
            ? value.ToString()
            : throw Invalid("a property can be compared only with a text, a number, a boolean or a time");

    private static bool Holds(string comparison, int order) =>
        comparison switch
        {
            "<" => order < 0,
            "<=" => order <= 0,
            ">" => order > 0,
            _ => order >= 0,
        };

    /// <summary>LIKE's pattern in the wildcards of a <see cref="FitsPattern"/>.</summary>
    private static string Wildcards(string like)
    {
        StringBuilder pattern = new();
        for (int at = 0; at < like.Length; at++)
        {
            pattern.Append(
                like[at] switch
                {
                    '\\' when at + 1 < like.Length => $"\\{like[++at]}",
                    '%' => "*",
                    '_' => "?",
                    '*' or '?' or '\\' => $"\\{like[at]}",
                    var letter => $"{letter}",
                }
            );
        }

        return pattern.ToString();
    }

    private static Condition Ordered(SearchField field, string comparison, string limit)
    {
        if (field.Constant is not null || Identifier.All.ContainsKey(field.Facet))
        {
            throw Invalid($"'{comparison}' applies to facets, versions and times");
        }

        if (field.Facet != FacetNames.Version)
        {
            return new PassesTest(field.Facet, value => Holds(comparison, string.CompareOrdinal(value, limit)));
        }

        string version = "v" + limit.TrimStart('v');
        return DatasetVersion.IsNumbered(version)
            ? new PassesTest(field.Facet, value =>
                Holds(comparison, DatasetVersion.Rank(value).CompareTo(DatasetVersion.Rank(version)))
            )
            : throw Invalid($"'{limit}' is no version");
    }

    /// <summary>An item's <c>datetime</c> stands for its whole period, of which some time must meet the test.</summary>
    private static Condition Timed(string property, string comparison, string time)
    {
        long instant = Instants.First(ItemConditions.Utc(time));
        Condition AtMost(long limit) =>
            property == ItemProperty.End
                ? new Not(ItemConditions.LastsUntil(limit + 1))
                : ItemConditions.StartsBy(limit);
        Condition AtLeast(long limit) =>
            property == ItemProperty.Start
                ? new Not(ItemConditions.StartsBy(limit - 1))
                : ItemConditions.LastsUntil(limit);
        return comparison switch
        {
            "<" => AtMost(instant - 1),
            "<=" => AtMost(instant),
            ">" => AtLeast(instant + 1),
            ">=" => AtLeast(instant),
            "=" => new AllOf([AtLeast(instant), AtMost(instant)]),
            _ => throw Invalid($"'{comparison}' does not apply to times"),
        };
    }

    private static Condition? OfPlaceOrTime(string name, string property, JsonNode? operand) =>
        (name, property, operand) switch
        {
            ("s_intersects", "geometry" or "bbox", JsonObject shape) => ItemConditions.Touching(
                shape["type"] is null ? ItemConditions.Box(shape["bbox"]).Overlaps : GeoJson.Touches(shape)
            ),
            ("t_intersects", "datetime", JsonObject period)
                when period["interval"] is JsonArray and [var from, var to] => ItemConditions.During(
                Literal(from),
                Literal(to)
            ),
            ("t_intersects", "datetime", _) => ItemConditions.During(Literal(operand), Literal(operand)),
            ("isnull", "datetime", _) => Condition.Always,
            ("isnull", ItemProperty.Start or ItemProperty.End, _) => Condition.Never,
            (_, "datetime" or ItemProperty.Start or ItemProperty.End, _) => Timed(property, name, Literal(operand)),
            _ => null,
        };

    private Condition Read(JsonNode? node, bool isNegated, int depth)
    {
        RequireShallow(depth);
        if (node?.GetValueKind() is JsonValueKind.True or JsonValueKind.False)
        {
            return Compare("=", "retracted", JsonValue.Create(!(bool)node), isNegated);
        }

        if (PropertyName(node) is { } flag)
        {
            return Compare("=", flag, JsonValue.Create(true), isNegated);
        }

        if (
            node is not JsonObject operation
            || operation["op"] is not JsonValue op
            || operation["args"] is not JsonArray arguments
        )
        {
            throw Invalid("each of its parts needs an 'op' and a list of 'args'");
        }

        string name = op.ToString().ToLowerInvariant();
        switch (name, arguments)
        {
            case ("and" or "or", _):
                return Join(
                    [.. arguments.Select(part => Read(part, isNegated, depth + 1))],
                    name == "and" != isNegated
                );
            case ("not", [var part]):
                return Read(part, !isNegated, depth + 1);
            case ("between", [var subject, var least, var most]) when PropertyName(subject) is { } property:
                return Join(
                    [Compare(">=", property, least, isNegated), Compare("<=", property, most, isNegated)],
                    !isNegated
                );
            case ("isnull", [var subject]) when PropertyName(subject) is { } property:
                return Compare(name, property, null, isNegated);
            case (_, [var subject, var operand]) when PropertyName(subject) is { } property:
                return Compare(name, property, operand, isNegated);
            case (
                "="
                    or "<>"
                    or "<"
                    or "<="
                    or ">"
                    or ">="
                    or "s_intersects"
                    or "t_intersects",
                [var operand, var subject]
            ) when PropertyName(subject) is { } property:
                string mirrored = name is ['<' or '>', ..] and not "<>"
                    ? (name[0] == '<' ? ">" : "<") + name[1..]
                    : name;
                return Compare(mirrored, property, operand, isNegated);
            default:
                throw Invalid($"'{op}' is not supported with these arguments");
        }

        static Condition Join(Condition[] parts, bool isAll) => isAll ? new AllOf(parts) : new AnyOf(parts);
    }

    private Condition Compare(string name, string propertyName, JsonNode? operand, bool isNegated)
    {
        if (name == "<>")
        {
            return Compare("=", propertyName, operand, !isNegated);
        }

        if (++comparisons > MostComparisons)
        {
            throw new SetupException(
                $"A filter may hold {MostComparisons} comparisons at most. Use IN for many values."
            );
        }

        if (OfPlaceOrTime(name, propertyName, operand) is { } placed)
        {
            return isNegated ? new Not(placed) : placed;
        }

        if (ItemProperty.Named(propertyName) is not var (field, project))
        {
            return name == "isnull" && !isNegated ? Condition.Always : Condition.Never;
        }

        Condition inCollection = project is null ? Condition.Always : new HasValue("project", [project]);
        Condition exists = new AllOf([inCollection, new InDataset(CatalogQuery.Fitting(field, "*"))]);
        if (name == "isnull")
        {
            return isNegated ? exists : new Not(exists);
        }

        Condition met = new InDataset(Test(name, field, operand));
        return new AllOf(isNegated ? [exists, new Not(met)] : [inCollection, met]);
    }

    private Condition Test(string name, SearchField field, JsonNode? operand)
    {
        string[] literals = operand is JsonArray list ? [.. list.Select(Literal)] : [Literal(operand)];
        values += literals.Length;
        return (name, literals) switch
        {
            _ when values > CatalogQuery.MostTerms => throw CatalogQuery.TooManyValues(),
            ("in" or "a_overlaps", _) or ("=", [_]) => CatalogQuery.Having(field, literals),
            ("a_contains", _) => new AllOf([
                .. literals.Select(each => new InDataset(CatalogQuery.Having(field, [each]))),
            ]),
            ("like", [var pattern]) => CatalogQuery.Fitting(field, Wildcards(pattern)),
            ("<" or "<=" or ">" or ">=", [var limit]) => Ordered(field, name, limit),
            _ => throw Invalid($"'{name}' is not supported with these arguments"),
        };
    }
}
