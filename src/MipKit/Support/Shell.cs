namespace MipKit.Support;

internal static class Shell
{
    /// <summary>The text as one word of a POSIX shell command, in which nothing is expanded.</summary>
    public static string Quote(string text) =>
        text.Length > 0 && text.All(letter => char.IsAsciiLetterOrDigit(letter) || "_-./,:+@".Contains(letter))
            ? text
            : $"'{text.Replace("'", "'\\''")}'";
}
