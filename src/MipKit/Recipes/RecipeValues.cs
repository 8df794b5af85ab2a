using System.Text.Json;
using MipKit.Support;

namespace MipKit.Recipes;

/// <summary>A recipe value of the wrong form. The message completes "the value of KEY ...".</summary>
internal sealed class RecipeValueException(RecipeNode node, string message) : Exception(message)
{
    public RecipeNode Node { get; } = node;
}

/// <summary>Reads recipe values. Numbers and truth values may be quoted, as they are in CMOR's input.</summary>
internal static class RecipeValues
{
    public static string AsText(this RecipeNode node)
    {
        string text = node.Text ?? throw new RecipeValueException(node, "must be text");
        return text.Contains('\0')
            ? throw new RecipeValueException(
                node,
                "must not hold a NUL character, at which many readers would cut it off"
            )
            : text.Trim();
    }

    /// <summary>An attribute's text; a list's items are joined by blanks.</summary>
    public static string AsAttribute(this RecipeNode node) =>
        string.Join(' ', node.Items.Select(item => item.Kind == JsonValueKind.Null ? "" : item.AsText()));

    public static IReadOnlyList<string> AsTexts(this RecipeNode node) => [.. node.Items.Select(AsText)];

    /// <summary>An object of ecCodes keys, in the form that <c>grib_ls -w</c> takes.</summary>
    public static string AsConditions(this RecipeNode node) =>
        string.Join(',', node.Members.Select(member => $"{member.Key}={string.Join('/', member.AsTexts())}"));

    public static double AsNumber(this RecipeNode node) =>
        node.Text.ToNumber() ?? throw new RecipeValueException(node, "must be a number");

    public static double AsFinite(this RecipeNode node)
    {
        double number = node.AsNumber();
        return double.IsFinite(number) ? number : throw new RecipeValueException(node, "must be a finite number");
    }

    public static IReadOnlyList<double> AsFinites(this RecipeNode node) =>
        [.. node.Items.SelectMany(item => item.Items).Select(AsFinite)];

    public static int AsInteger(this RecipeNode node, int least, int most) =>
        node.Text.ToNumber() is { } number && double.IsInteger(number) && number >= least && number <= most
            ? (int)number
            : throw new RecipeValueException(
                node,
                $"must be a whole number from {least}{(most == int.MaxValue ? "" : $" to {most}")}"
            );

    public static bool AsTruth(this RecipeNode node) => node.AsChoice(("true", true), ("false", false));

    public static T AsChoice<T>(this RecipeNode node, params (string Word, T Value)[] choices)
    {
        foreach ((string word, T value) in choices)
        {
            if (word.Equals(node.Text?.Trim(), StringComparison.OrdinalIgnoreCase))
            {
                return value;
            }
        }

        string words = string.Join(" or ", choices.Select(choice => $"\"{choice.Word}\""));
        throw new RecipeValueException(node, $"must be {words}");
    }

    public static string AsDirection(this RecipeNode node) => node.AsChoice(("up", "up"), ("down", "down"));

    public static (T, T) AsPair<T>(this RecipeNode node, Func<RecipeNode, T> read, string example) =>
        node.Items is [var first, var second]
            ? (read(first), read(second))
            : throw new RecipeValueException(node, $"must be a list of two, such as {example}");

    public static Dictionary<string, T> AsObject<T>(this RecipeNode node, Func<RecipeNode, T> read) =>
        node.Kind == JsonValueKind.Object
            ? node.Members.GroupBy(member => member.Key).ToDictionary(group => group.Key, group => read(group.Last()))
            : throw new RecipeValueException(node, "must be an object, in braces");
}
