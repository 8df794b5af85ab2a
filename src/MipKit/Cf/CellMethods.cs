using System.Text;
using MipKit.Support;

namespace MipKit.Cf;

/// <summary>One entry of <c>cell_methods</c>, such as "area: time: mean where sea (interval: 1 hour)".</summary>
internal sealed record CellMethod(IReadOnlyList<string> Names, string Method, string Qualifier, string Remark)
{
    /// <summary>The entry without its remark in brackets.</summary>
    public override string ToString() =>
        $"{string.Concat(Names.Select(name => name + ": "))}{Method} {Qualifier}".TrimEnd();
}

internal static class CellMethods
{
    public static readonly string[] Extremes = ["maximum", "minimum"];

    /// <summary>The methods of CF's Appendix E that say how far values lie apart, or from zero.</summary>
    public static readonly string[] Spreads =
    [
        "variance",
        "standard_deviation",
        "range",
        "root_mean_square",
        "mean_absolute_value",
        "sum_of_squares",
    ];

    /// <summary>All statistics from which neither a mean, a sum nor an instant follows.</summary>
    public static readonly string[] Nonlinear =
    [
        .. Extremes,
        .. Spreads,
        "median",
        "mode",
        "mid_range",
        "maximum_absolute_value",
        "minimum_absolute_value",
        "mean_of_upper_decile",
        "percentile",
        "quantile",
    ];

    /// <summary>The entries in order; null when the text does not have the form of CF section 7.3.</summary>
    public static IReadOnlyList<CellMethod>? Parse(string? text)
    {
        List<CellMethod> methods = [];
        List<string> names = [];
        foreach (string token in Tokens(text ?? ""))
        {
            bool isRemark = token.StartsWith('(');
            if (token.EndsWith(':') && !isRemark)
            {
                names.Add(token[..^1]);
            }
            else if (
                isRemark
                    ? names.Count > 0 || methods.Count == 0 || !token.EndsWith(')')
                    : names.Count + methods.Count == 0
            )
            {
                return null;
            }
            else if (names.Count > 0)
            {
                methods.Add(new(names, token, "", ""));
                names = [];
            }
            else if (isRemark)
            {
                methods[^1] = methods[^1] with { Remark = $"{methods[^1].Remark} {token[1..^1]}".Squeezed() };
            }
            else
            {
                methods[^1] = methods[^1] with { Qualifier = $"{methods[^1].Qualifier} {token}".TrimStart() };
            }
        }

        return names.Count == 0 ? methods : null;
    }

    /// <summary>The first method applied along one of these names, such as "mean" or "point".</summary>
    public static string? Along(string? text, params string[] names) =>
        Parse(text)?.FirstOrDefault(method => method.Names.Intersect(names).Any())?.Method;

    /// <summary>CF's name for a method that raw files spell in their own way.</summary>
    public static string Respelt(string method) =>
        method.ToLowerInvariant() switch
        {
            "average" or "averaged" or "avg" => "mean",
            "instant" or "instantaneous" or "snapshot" => "point",
            "max" => "maximum",
            "min" => "minimum",
            "std" or "stdev" or "stddev" => "standard_deviation",
            "var" => "variance",
            "rms" => "root_mean_square",
            var other => other,
        };

    private static IEnumerable<string> Tokens(string text)
    {
        StringBuilder token = new();
        int depth = 0;
        foreach (char letter in text)
        {
            if (
                depth == 0
                && token.Length > 0
                && (char.IsWhiteSpace(letter) || letter == '(' || token[^1] is ':' or ')')
            )
            {
                yield return token.ToString();
                token.Clear();
            }

            depth +=
                letter == '(' ? 1
                : letter == ')' && depth > 0 ? -1
                : 0;
            if (depth > 0 || !char.IsWhiteSpace(letter))
            {
                token.Append(letter);
            }
        }

        if (token.Length > 0)
        {
            yield return token.ToString();
        }
    }
}
