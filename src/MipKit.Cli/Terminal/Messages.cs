using MipKit.Support;

namespace MipKit.Cli.Terminal;

/// <summary>Diagnostics on standard error, in colour on a terminal unless NO_COLOR is set.</summary>
internal static class Messages
{
    public const int Red = 31,
        Yellow = 33,
        Dim = 2;

    public static void Error(string text) => Write("error", Red, text);

    public static void Warning(string text) => Write("warning", Yellow, text);

    public static void Note(string text) => Console.Error.WriteLine(Printable(text));

    public static bool HasColour(bool isRedirected) =>
        !isRedirected && UserData.Variable("NO_COLOR") is null && UserData.Variable("TERM") != "dumb";

    public static string Paint(string text, int colour, bool hasColour) =>
        hasColour ? $"\e[{colour}m{text}\e[0m" : text;

    /// <summary>Text from a file may hold a terminal's control codes.</summary>
    public static string Printable(string text) =>
        string.Concat(
            text.Select(letter => char.IsControl(letter) && letter is not ('\n' or '\t') ? '\uFFFD' : letter)
        );

    private static void Write(string label, int colour, string text) =>
        Console.Error.WriteLine(
            $"{Paint(label + ":", colour, HasColour(Console.IsErrorRedirected))} {Printable(text)}"
        );
}
