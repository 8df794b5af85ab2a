using System.Text.Json.Nodes;
using MipKit.Recipes;

namespace MipKit.Drafting;

/// <summary>A value that only the provider can give: the mark, then the question.</summary>
internal static class Blank
{
    private const string Lead = Recipe.BlankMark + ": ";

    public static string Of(string question) => Lead + question;

    /// <summary>Null for any other value.</summary>
    public static string? Question(string value) =>
        value.StartsWith(Lead, StringComparison.Ordinal) ? value[Lead.Length..] : null;

    /// <summary>Each blank of a draft, with the object that holds it.</summary>
    public static List<(JsonObject Owner, string Key, string Question)> AllIn(JsonNode? node) =>
        node switch
        {
            JsonArray items => [.. items.SelectMany(AllIn)],
            JsonObject members =>
            [
                .. members.SelectMany(member =>
                    member.Value is JsonValue value && Question(value.ToString()) is { } question
                        ? [(members, member.Key, question)]
                        : AllIn(member.Value)
                ),
            ],
            _ => [],
        };
}
