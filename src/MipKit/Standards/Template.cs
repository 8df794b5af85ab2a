using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace MipKit.Standards;

internal abstract record TemplatePart;

internal sealed record LiteralPart(string Text) : TemplatePart;

/// <summary><c>{name|filter|filter:argument}</c>; see <see cref="TemplateFilters"/>.</summary>
internal sealed record TokenPart(string Name, IReadOnlyList<TokenFilter> Filters) : TemplatePart;

internal sealed record TokenFilter(string Name, string Argument);

/// <summary><c>[...]</c>, which is left out when a token in it has no value.</summary>
internal sealed record OptionalPart(Template Content) : TemplatePart;

/// <summary>A pattern for a name or a value, such as <c>{variable_id}_{grid_label}[_{time_range}].nc</c>.</summary>
[JsonConverter(typeof(Reader))]
internal sealed class Template(IReadOnlyList<TemplatePart> parts)
{
    public IReadOnlyList<TemplatePart> Parts { get; } = parts;

    /// <summary>Every token, those of optional parts included.</summary>
    public IEnumerable<TokenPart> Tokens =>
        Parts.SelectMany(part =>
            part switch
            {
                TokenPart token => [token],
                OptionalPart optional => optional.Content.Tokens,
                _ => [],
            }
        );

    /// <summary>Its text, where it has no token.</summary>
    public string? Constant => Parts is [LiteralPart only] ? only.Text : null;

    /// <exception cref="FormatException">A brace or a bracket is not closed, or optional parts are nested.</exception>
    public static Template Parse(string text)
    {
        List<TemplatePart> outer = [];
        List<TemplatePart> current = outer;
        for (int index = 0; index < text.Length; )
        {
            int next = text.AsSpan(index).IndexOfAny("{}[]") is >= 0 and int found ? index + found : text.Length;
            if (next > index)
            {
                current.Add(new LiteralPart(text[index..next]));
                index = next;
            }
            else if (text[index] == '{' && text.IndexOf('}', index) is > 0 and int end)
            {
                string[] words = text[(index + 1)..end].Split('|');
                current.Add(new TokenPart(words[0], [.. words.Skip(1).Select(FilterOf)]));
                index = end + 1;
            }
            else if (text[index] == '[' && current == outer)
            {
                (current, index) = ([], index + 1);
            }
            else if (text[index] == ']' && current != outer)
            {
                outer.Add(new OptionalPart(new(current)));
                (current, index) = (outer, index + 1);
            }
            else
            {
                throw new FormatException($"the '{text[index]}' at position {index + 1} of '{text}' has no partner");
            }
        }

        return current == outer ? new(outer) : throw new FormatException($"a '[' in '{text}' is not closed");
    }

    /// <summary>Null when a token outside the optional parts has no value.</summary>
    public string? Render(Func<string, string?> values)
    {
        StringBuilder result = new();
        foreach (TemplatePart part in Parts)
        {
            string? text = part switch
            {
                TokenPart token => TemplateFilters.Apply(token, values),
                OptionalPart optional => optional.Content.Render(values) ?? "",
                _ => ((LiteralPart)part).Text,
            };
            if (text is null)
            {
                return null;
            }

            result.Append(text);
        }

        return result.ToString();
    }

    public bool Names(string fact) => Tokens.Any(token => token.Name == fact);

    /// <summary>It has a token of a family, as <c>entry.realm</c> is of <c>entry</c>.</summary>
    public bool DrawsOn(string family) =>
        Tokens.Any(token => token.Name.Split('.') is [var head, _, ..] && head == family);

    public override string ToString() =>
        string.Concat(
            Parts.Select(part =>
                part switch
                {
                    TokenPart token => $"<{token.Name}>",
                    OptionalPart optional => $"[{optional.Content}]",
                    _ => ((LiteralPart)part).Text,
                }
            )
        );

    private static TokenFilter FilterOf(string text) =>
        text.Split(':', 2) is [var name, var argument] ? new(name, argument) : new(text, "");

    internal sealed class Reader : JsonConverter<Template>
    {
        public override Template Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Parse(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, Template value, JsonSerializerOptions options) =>
            throw new NotSupportedException("Descriptions are only read.");
    }
}
