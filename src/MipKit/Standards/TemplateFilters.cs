using MipKit.Support;

namespace MipKit.Standards;

/// <summary>What a template can do to a token's value. A filter that gives nothing makes the token absent.</summary>
internal static class TemplateFilters
{
    public static string? Apply(TokenPart token, Func<string, string?> values)
    {
        string? value = values(token.Name).NullIfBlank();
        for (int index = 0; index < token.Filters.Count && value is not null; index++)
        {
            value = Apply(token.Filters[index], value, values).NullIfBlank();
        }

        return value;
    }

    /// <summary>Puts a hyphen for each character that a name may not hold (ODS Appendix 2; CMIP5 DRS 2.3).</summary>
    public static string Label(string text) =>
        string.Concat(text.Trim().Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-')).TrimEnd('-');

    /// <summary>A version without its leading v.</summary>
    private static string BareVersion(string version) =>
        version is ['v' or 'V', >= '0' and <= '9', ..] ? version[1..] : version;

    private static string? Apply(TokenFilter filter, string value, Func<string, string?> values) =>
        filter switch
        {
            ("first", _) => value.Replace(',', ' ').Words().FirstOrDefault(),
            ("nospace", _) => string.Concat(value.Words()),
            ("lower", _) => value.ToLowerInvariant(),
            ("label", _) => Label(value),
            ("version", _) => BareVersion(value),
            ("smallv", _) => BareVersion(value) == value ? value : "v" + BareVersion(value),
            ("digits", var count) => string.Concat(
                value.Where(char.IsAsciiDigit).Take(int.Parse(count, CultureInfo.InvariantCulture))
            ),
            ("unless", var text) => value == text ? null : value,
            ("oneof", var words) => words.Words().Contains(value) ? value : null,
            ("then", var text) => text,
            ("fill", _) => Filled(value, values),
            ("match", var pattern) => Patterns.Of(pattern).Match(value).Groups[1].Value,
            ("ending", var name) => values(name)?.EndsWith("-" + Label(value), StringComparison.Ordinal) == true
                ? value
                : null,
            ("lessversion", var name) => LessVersion(value, values(name)),
            _ => throw new InvalidOperationException($"There is no template filter '{filter.Name}'."),
        };

    /// <summary>The text with each &lt;name&gt; replaced by that fact; null when one has no value.</summary>
    private static string? Filled(string text, Func<string, string?> values)
    {
        bool isWhole = true;
        string filled = Patterns
            .Of("<([a-z_]+)>")
            .Replace(text, gap =>
            {
                string? value = values(gap.Groups[1].Value);
                isWhole &= value is not null;
                return value ?? "";
            });
        return isWhole ? filled : null;
    }

    private static string? LessVersion(string id, string? version) =>
        version is null
            ? null
            : new[] { version, BareVersion(version) }
                .Select(text => "-" + Label(text))
                .Where(suffix => id.EndsWith(suffix, StringComparison.OrdinalIgnoreCase))
                .Select(suffix => id[..^suffix.Length])
                .FirstOrDefault();
}
