using System.Text.RegularExpressions;

namespace MipKit.Cf;

/// <summary>
/// Tells anomalies, errors and counts. They often have the plain quantity's standard name, so their other names are
/// read too.
/// </summary>
internal static partial class Differences
{
    /// <param name="descriptions">The standard name, long name, cell methods and units metadata.</param>
    public static bool AreMeant(string name, params string?[] descriptions) =>
        Name().IsMatch(name) || Words().IsMatch(string.Join(' ', descriptions));

    [GeneratedRegex("(anom|[Ss]tderr|[Nn]obs|ustd|uind|ustr|ucom)(-.*)?$")]
    private static partial Regex Name();

    [GeneratedRegex(
        "anomal|departure|difference|uncertaint|standard[ _](error|deviation)|number_of_observations"
            + "|: (range|variance)|temperature[ _]range|change_",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Words();
}
