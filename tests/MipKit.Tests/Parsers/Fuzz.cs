using System.Text.Json;
using System.Text.Json.Nodes;

namespace MipKit.Tests.Parsers;

internal sealed record ChangedJson(string Json, string Change)
{
    public override string ToString() => Change;
}

/// <summary>Seeded trials. MIPKIT_FUZZ multiplies their number, for a longer run.</summary>
internal static class Fuzz
{
    private static readonly int Scale = int.Parse(
        Environment.GetEnvironmentVariable("MIPKIT_FUZZ") ?? "1",
        CultureInfo.InvariantCulture
    );

    private static readonly string[] Splinters =
    [
        "",
        " ",
        "\n",
        "\r\n",
        "\t",
        "\0",
        ":",
        "-",
        "+",
        ".",
        ",",
        "_",
        "/",
        "\\",
        "|",
        "!",
        "#",
        "*",
        "'",
        "\"",
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        "<",
        ">",
        "0",
        "9",
        "-1",
        "99999999999999999999",
        "1e999",
        "NaN",
        "null",
        "İ",
        "٣",
        "\u00A0",
        "\uD83C\uDF0D",
        "//",
        "/*",
        "\\u",
        "\\ud800",
    ];

    private static readonly string[] OddValues =
    [
        "null",
        "true",
        "false",
        "0",
        "-1",
        "0.5",
        "2147483647",
        "1e999",
        "\"\"",
        "\"x\"",
        "\"..\"",
        "\"x\\u0000.json\"",
        "[]",
        "[null]",
        "[[]]",
        "[\"\"]",
        "{}",
        "{\"x\": null}",
    ];

    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>Runs each trial with a generator of its own, and shows an input for each place that fails.</summary>
    public static void Trials<T>(int count, Func<Random, T> make, Action<T> verify)
    {
        Dictionary<string, string> failures = [];
        for (int seed = 0; seed < count * Scale; seed++)
        {
            T input = make(new(seed));
            if (Record.Exception(() => verify(input)) is { } error)
            {
                failures.TryAdd(error.StackTrace, $"Seed {seed}: {input}\n{error}");
            }
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures.Values));
    }

    /// <summary>Well-formed JSON in which one value, at any depth, is mangled or is of another kind.</summary>
    public static ChangedJson Senseless(this Random random, params string[] documents)
    {
        static IEnumerable<(JsonNode Parent, int Index)> Places(JsonNode node) =>
            (node as JsonArray ?? (node as JsonObject)?.Select(member => member.Value) ?? []).SelectMany(
                (child, index) => Places(child).Prepend((node, index))
            );
        JsonNode root = JsonNode.Parse(random.Pick(documents));
        (JsonNode parent, int index) = random.Pick([.. Places(root)]);
        string place = parent[index]?.GetPath();
        parent[index] =
            parent[index]?.GetValueKind() == JsonValueKind.String && random.Next(3) > 0
                ? JsonValue.Create(random.Mangled((string)parent[index]))
                : JsonNode.Parse(random.Pick(OddValues));
        return new(root.ToJsonString(), $"{place} = {parent[index]?.ToJsonString() ?? "null"}");
    }

    /// <summary>One of the texts, with a few pieces replaced, removed or repeated.</summary>
    public static string Mangled(this Random random, params string[] texts)
    {
        string text = random.Pick(texts);
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int from = random.Next(text.Length + 1),
                to = Math.Min(text.Length, from + random.Pick(0, 0, 1, 1, 3, 12));
            text =
                text[..from]
                + (random.Next(6) == 0 ? text[from..to] + text[from..to] : random.Pick(Splinters))
                + text[to..];
        }

        return text;
    }

    /// <summary>The action ends, or refuses in the one way that it documents.</summary>
    public static void MayRefuse<TRefusal>(Action action)
        where TRefusal : Exception
    {
        try
        {
            action();
        }
        catch (TRefusal refusal)
        {
            Assert.NotEmpty(refusal.Message);
        }
    }
}
