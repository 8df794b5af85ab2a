using System.Text.RegularExpressions;

namespace MipKit.Cf;

internal static partial class CfVersion
{
    /// <summary>
    /// The number after "CF-1." in a <c>Conventions</c> attribute; 0 where it names no version of CF.
    /// </summary>
    public static int Minor(string? conventions) =>
        int.TryParse(Named().Match(conventions ?? "").Groups[1].ValueSpan, out int minor) ? minor : 0;

    [GeneratedRegex(@"\bCF-1\.([0-9]+)")]
    private static partial Regex Named();
}
