namespace MipKit.Support;

/// <summary>
/// Undoes the ways in which keyboards and systems spell one thing differently.
/// .NET's own normalisation needs ICU, which the command does without.
/// </summary>
internal static class PlainText
{
    /// <summary>The letters from U+00C0 to U+017F without their accents.</summary>
    private const string BareLatin =
        "AAAAAAÆCEEEEIIIIDNOOOOO×OUUUUYÞßaaaaaaæceeeeiiiidnooooo÷ouuuuyþyAaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGg"
        + "GgGgHhHhIiIiIiIiIiĲĳJjKkĸLlLlLlĿŀLlNnNnNnŉŊŋOoOoOoŒœRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzſ";

    /// <summary>The text with ASCII's digits, signs and blanks for their look-alikes.</summary>
    public static string Of(string cell) =>
        System.Text.Ascii.IsValid(cell)
            ? cell
            : string.Concat(
                cell.Select(letter =>
                        letter switch
                        {
                            >= '\uFF01' and <= '\uFF5E' => (char)(letter - 0xFEE0),
                            '\u2212' or '\u2013' or '\u2010' or '\u2011' => '-',
                            '\u2019' => '\'',
                            _ => char.IsWhiteSpace(letter) ? ' ' : letter,
                        }
                    )
                    .Where(letter => letter is not ('\uFEFF' or '\u200B'))
            );

    /// <summary>The same, and without accents, whether they are part of their letters or follow them.</summary>
    public static string Unaccented(string text) =>
        System.Text.Ascii.IsValid(text)
            ? text
            : string.Concat(
                Of(text)
                    .Where(letter => !IsAccent(letter))
                    .Select(letter =>
                        letter switch
                        {
                            'ß' => "ss",
                            'æ' => "ae",
                            'Æ' => "Ae",
                            >= '\u00C0' and <= '\u017F' => BareLatin[letter - 0xC0].ToString(),
                            _ => letter.ToString(),
                        }
                    )
            );

    /// <summary>A name's runs of letters and digits, joined by hyphens.</summary>
    public static string Id(string name) =>
        string.Join(
            '-',
            string.Concat(Unaccented(name).Select(letter => char.IsLetterOrDigit(letter) ? letter : ' '))
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );

    private static bool IsAccent(char letter) => letter is >= '\u0300' and <= '\u036F';
}
