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
}
