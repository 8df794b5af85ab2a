using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace MipKit.Archive.Stac;

/// <summary>Turns a filter in CQL2's text form into its JSON form.</summary>
internal sealed partial class Cql2Text
{
    private readonly List<string> tokens;
    private int at;

    private Cql2Text(string text) => tokens = [.. Token().Matches(text).Select(match => match.Value)];

    private string Next => at < tokens.Count ? tokens[at] : "";

    /// <exception cref="SetupException">The text is not CQL2, or nests too deep.</exception>
    public static JsonNode Parse(string text)
    {
        Cql2Text reader = new(text);
        JsonNode filter = reader.Joined("or", depth: 0);
        return reader.Next.Length == 0 ? filter : throw reader.Expected("AND, OR or the end");
    }

    private static JsonObject Operation(string name, params JsonNode?[] arguments) =>
        new() { ["op"] = name, ["args"] = new JsonArray(arguments) };

    [GeneratedRegex(
        """
            '(?:[^'\\]|''|\\.)*' | "[^"]*" | -?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?
            | [\p{L}_][\w:.-]* | <> | [<>!]= | \S
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Token();

    private JsonNode Joined(string word, int depth)
    {
        List<JsonNode> parts = [];
        do
        {
            parts.Add(word == "or" ? Joined("and", depth) : Factor(depth));
        } while (Take(word));

        return parts is [var only] ? only : Operation(word, [.. parts]);
    }

    private JsonNode Factor(int depth)
    {
        Cql2Filter.RequireShallow(depth);
        if (Take("not"))
        {
            return Operation("not", Factor(depth + 1));
        }

        if (Take("("))
        {
            JsonNode inside = Joined("or", depth + 1);
            Require(")");
            return inside;
        }

        JsonNode subject = Operand(depth);
        if (Next is "=" or "<>" or "!=" or "<" or "<=" or ">" or ">=")
        {
            string comparison = tokens[at++];
            return Operation(comparison == "!=" ? "<>" : comparison, subject, Operand(depth));
        }

        bool testsNull = Take("is");
        bool isNegated = Take("not");
        JsonNode? test =
            testsNull ? (Take("null") ? Operation("isNull", subject) : throw Expected("NULL"))
            : Take("like") ? Operation("like", subject, Operand(depth))
            : Take("in") ? Operation("in", subject, List(depth))
            : Take("between") ? Between(subject, depth)
            : null;
        return isNegated ? Operation("not", test ?? throw Expected("LIKE, IN or BETWEEN")) : test ?? subject;
    }

    private JsonObject Between(JsonNode subject, int depth)
    {
        JsonNode least = Operand(depth);
        Require("and");
        return Operation("between", subject, least, Operand(depth));
    }

    private JsonArray List(int depth)
    {
        Cql2Filter.RequireShallow(depth);
        Require("(");
        List<JsonNode?> items = [];
        do
        {
            items.Add(Operand(depth + 1));
        } while (Take(","));

        Require(")");
        return [.. items];
    }

    private JsonNode Operand(int depth)
    {
        string token = Next;
        if (token == "(")
        {
            return List(depth);
        }

        at++;
        switch (token)
        {
            case ['\'', .. var text, '\'']:
                return text.Replace("''", "'", StringComparison.Ordinal).Replace("\\'", "'", StringComparison.Ordinal);
            case ['"', .. var name, '"']:
                return new JsonObject { ["property"] = name };
            case [.., >= '0' and <= '9'] when double.TryParse(token, CultureInfo.InvariantCulture, out double number):
                return double.IsFinite(number) ? number : token;
            case var _ when bool.TryParse(token, out bool flag):
                return flag;
            case [var first, ..] when char.IsLetter(first) || first == '_':
                return Next == "("
                    ? Call(token.ToLowerInvariant(), List(depth))
                    : new JsonObject { ["property"] = token };
            default:
                at--;
                throw Expected("a property or a value");
        }
    }

    private static JsonObject Call(string name, JsonArray arguments) =>
        name switch
        {
            "timestamp" or "date" => new() { [name] = arguments[0]!.DeepClone() },
            "interval" or "bbox" => new() { [name] = arguments },
            _ => new() { ["op"] = name, ["args"] = arguments },
        };

    private bool Take(string word)
    {
        bool isThere = Next.Equals(word, StringComparison.OrdinalIgnoreCase);
        at += isThere ? 1 : 0;
        return isThere;
    }

    private void Require(string word)
    {
        if (!Take(word))
        {
            throw Expected($"'{word.ToUpperInvariant()}'");
        }
    }

    private SetupException Expected(string what) =>
        new($"The filter is not CQL2: it has {(Next.Length == 0 ? "its end" : Next)} where {what} should stand.");
}
