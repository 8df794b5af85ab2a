using System.Security;

namespace MipKit.Cli.Checking.Reports;

internal static class Markup
{
    /// <summary>Text that stays text in HTML and XML. Characters that XML cannot hold are replaced.</summary>
    public static string Escape(string? text) =>
        SecurityElement.Escape(
            string.Concat(
                (text ?? "").Select(letter =>
                    char.IsControl(letter) ? ' '
                    : letter > '\uFFFD' ? '\uFFFD'
                    : letter
                )
            )
        );

    public static string Badge(string kind, string text) => $"<span class=\"badge {kind}\">{text}</span> ";

    /// <summary>The last item of a list that was cut short.</summary>
    public static string More(int count, int shown) =>
        count > shown ? $"<li class=\"more\">and {count - shown} more; the JSON report lists them all</li>" : "";

    /// <summary>A style sheet, a script or a piece of markup that is built into the command.</summary>
    public static string Asset(string name)
    {
        using StreamReader reader = new(typeof(Markup).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
