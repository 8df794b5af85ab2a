namespace MipKit.Support;

/// <summary>Text and numbers, the same in every locale.</summary>
internal static class TextExtensions
{
    public static string[] Words(this string? text) =>
        text?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>The text with each run of white space made one blank.</summary>
    public static string Squeezed(this string text) => string.Join(' ', text.Words());

    public static string? NullIfBlank(this string? text) => string.IsNullOrWhiteSpace(text) ? null : text;

    public static double? ToNumber(this string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    /// <summary>Seven significant digits, for messages.</summary>
    public static string Show(this double value) =>
        value.ToString("G7", CultureInfo.InvariantCulture).Replace("E", "e");

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(this double value) =>
        value.ToString("R", CultureInfo.InvariantCulture).Replace("E", "e");

    public static string Counted(this int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A list for a message, cut short after <paramref name="most"/> items.</summary>
    public static string Listed(this IEnumerable<string> items, int most = 12)
    {
        IReadOnlyList<string> all = items as IReadOnlyList<string> ?? [.. items];
        return string.Join(", ", all.Take(most)) + (all.Count > most ? $" and {all.Count - most} more" : "");
    }
}
