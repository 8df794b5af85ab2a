using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Drs;

/// <summary>
/// A place between a name's separators: fixed text, then a facet's value unless the place is all fixed.
/// </summary>
internal sealed record Slot(string Prefix, TokenPart? Token, bool IsOptional)
{
    public string? Facet => Token?.Name;

    public override string ToString() => Facet ?? $"'{Prefix}'";
}

/// <summary>Cuts a DRS template at its separators, so that a name can be read back part by part.</summary>
internal static class Slots
{
    /// <exception cref="FormatException">A place holds more than fixed text followed by one token.</exception>
    public static IReadOnlyList<Slot> Of(string template, char separator)
    {
        string outsideTokens = $"[{separator}](?![^{{]*}})";
        string[] pieces = Patterns
            .Of(outsideTokens)
            .Split(template.Replace($"[{separator}", $"{separator}[", StringComparison.Ordinal));
        return [.. pieces.Select(piece => SlotOf(Template.Parse(piece), isOptional: false))];
    }

    /// <summary>The places of a template in CMOR's spelling, such as <c>&lt;variable_id&gt;&lt;table&gt;</c>.</summary>
    public static IEnumerable<Slot> OfCmor(string template) =>
        from part in Patterns.Of(@"<(?<token>[^<>]*)>|[^<_/\s]+|<").Matches(template)
        let token = part.Groups["token"]
        select token.Success
            ? new Slot("", new(token.Value.TrimStart('_'), []), IsOptional: false)
            : new Slot(part.Value, null, IsOptional: false);

    /// <summary>Every way to keep or drop the optional places, in the order in which they are kept.</summary>
    public static List<Slot[]> Variants(IReadOnlyList<Slot> slots)
    {
        List<Slot[]> variants =
        [
            [],
        ];
        foreach (Slot slot in slots)
        {
            List<Slot[]> longer = [];
            foreach (Slot[] head in variants)
            {
                longer.Add([.. head, slot]);
                if (slot.IsOptional)
                {
                    longer.Add(head);
                }
            }

            variants = longer;
        }

        return variants;
    }

    private static Slot SlotOf(Template piece, bool isOptional) =>
        piece.Parts switch
        {
            [OptionalPart optional] => SlotOf(optional.Content, isOptional: true),
            [LiteralPart literal] => new(literal.Text, null, isOptional),
            [TokenPart token] => new("", token, isOptional),
            [LiteralPart literal, TokenPart token] => new(literal.Text, token, isOptional),
            _ => throw new FormatException($"'{piece}' cannot be read back"),
        };
}
