namespace MipKit.Recipes;

/// <summary>A part of an expression.</summary>
/// <param name="Position">Where it stands in the text, from 0.</param>
internal abstract record ExpressionNode(int Position);

internal sealed record NumberNode(int Position, double Value) : ExpressionNode(Position);

/// <summary>A variable, an operand, a constant or an axis.</summary>
internal sealed record NameNode(int Position, string Name) : ExpressionNode(Position);

/// <summary>A function or an operator, with its arguments.</summary>
internal sealed record CallNode(int Position, string Function, IReadOnlyList<ExpressionNode> Arguments)
    : ExpressionNode(Position);

/// <summary>A parsed formula. It is only data: nothing in it can name a file or a program.</summary>
internal sealed record Expression(string Text, ExpressionNode Root)
{
    public IEnumerable<string> Names => NamesIn(Root).Distinct();

    public override string ToString() => Text;

    private static IEnumerable<string> NamesIn(ExpressionNode node) =>
        node switch
        {
            NameNode name => [name.Name],
            CallNode call => [.. call.Arguments.SelectMany(NamesIn)],
            _ => [],
        };
}

/// <summary>A fault at a place in an expression. The message is a clause that shows the place.</summary>
internal sealed class ExpressionException(string text, int position, string problem)
    : FormatException($"at character {position + 1} of {Marked(text, position)}, {problem}")
{
    private const int ShownAround = 30;

    private static string Marked(string text, int position)
    {
        (int from, int until) = (Math.Max(0, position - ShownAround), Math.Min(text.Length, position + ShownAround));
        string shown = $"{text[from..position]}>>>{text[position..until]}";
        shown = string.Concat(
            shown.Select(letter => char.IsControl(letter) || char.IsSurrogate(letter) ? ' ' : letter)
        );
        return $"'{(from > 0 ? "..." : "")}{shown}{(until < text.Length ? "..." : "")}'";
    }
}
