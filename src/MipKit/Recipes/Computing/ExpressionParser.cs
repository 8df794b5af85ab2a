using System.Text.RegularExpressions;
using MipKit.Support;

namespace MipKit.Recipes;

/// <summary>Reads an expression, by recursive descent. Operators bind as they do in Python and Fortran.</summary>
internal sealed partial class ExpressionParser
{
    public const int LongestText = 2000;
    public const int DeepestNesting = 40;

    private static readonly string[] Comparisons = ["<=", ">=", "==", "!=", "<", ">"];
    private static readonly string[] Keywords = ["and", "or", "not"];

    private readonly string text;
    private int position;
    private int depth;

    private ExpressionParser(string text) => this.text = text;

    /// <exception cref="ExpressionException">The text is no expression.</exception>
    public static Expression Parse(string text)
    {
        ExpressionParser parser = new(text);
        if (text.Length > LongestText)
        {
            throw new ExpressionException(text, LongestText, $"it passes the limit of {LongestText} characters");
        }

        ExpressionNode root = parser.Either();
        return parser.Next() == text.Length ? new(text, root) : throw parser.Expected("an operator");
    }

    private ExpressionNode Either() => Chain(Both, "or");

    private ExpressionNode Both() => Chain(Negation, "and");

    private ExpressionNode Negation() =>
        Take("not") is var (at, not) ? new CallNode(at, not, [Nested(Negation)]) : Comparison();

    private ExpressionNode Comparison()
    {
        ExpressionNode left = Sum();
        if (Take(Comparisons) is not var (at, sign))
        {
            return left;
        }

        CallNode comparison = new(at, sign, [left, Sum()]);
        return Take(Comparisons) is var (second, _)
            ? throw new ExpressionException(text, second, "comparisons cannot be chained: join them with 'and'")
            : comparison;
    }

    private ExpressionNode Sum() => Chain(Product, "+", "-");

    private ExpressionNode Product() => Chain(Signed, "*", "/");

    private ExpressionNode Signed()
    {
        if (Take("-", "+") is not var (at, sign))
        {
            return Power();
        }

        ExpressionNode operand = Nested(Signed);
        return sign == "+" ? operand : new CallNode(at, sign, [operand]);
    }

    private ExpressionNode Power()
    {
        ExpressionNode root = Atom();
        return Take("^", "**") is var (at, _) ? new CallNode(at, "^", [root, Nested(Signed)]) : root;
    }

    private ExpressionNode Atom()
    {
        int at = Next();
        if (Take("(") is not null)
        {
            ExpressionNode inner = Nested(Either);
            return Take(")") is null ? throw Expected("an operator or ')'") : inner;
        }

        if (Take(Number()) is { } digits)
        {
            double value = digits.ToNumber()!.Value;
            return double.IsFinite(value)
                ? new NumberNode(at, value)
                : throw new ExpressionException(text, at, "the number is too large");
        }

        if (Take(QuotedName()) is { } quoted)
        {
            return new NameNode(at, quoted[1..^1]);
        }

        if (Take(Word()) is not { } name || Keywords.Contains(name))
        {
            position = at;
            throw Expected("a name, a number or '('");
        }

        return Take("(") is null ? new NameNode(at, name) : new CallNode(at, name, Arguments());
    }

    private List<ExpressionNode> Arguments()
    {
        List<ExpressionNode> arguments = [Nested(Either)];
        while (Take(",") is not null)
        {
            arguments.Add(Nested(Either));
        }

        return Take(")") is null ? throw Expected("an operator, ',' or ')'") : arguments;
    }

    private ExpressionNode Chain(Func<ExpressionNode> operand, params string[] signs)
    {
        ExpressionNode left = operand();
        while (Take(signs) is var (at, sign))
        {
            left = new CallNode(at, sign, [left, operand()]);
        }

        return left;
    }

    private ExpressionNode Nested(Func<ExpressionNode> part)
    {
        if (++depth > DeepestNesting)
        {
            throw new ExpressionException(text, Next(), $"it is nested more than {DeepestNesting} deep");
        }

        ExpressionNode node = part();
        depth--;
        return node;
    }

    /// <summary>Passes blanks, and gives the position of what follows.</summary>
    private int Next()
    {
        while (position < text.Length && char.IsWhiteSpace(text[position]))
        {
            position++;
        }

        return position;
    }

    private (int At, string Sign)? Take(params string[] signs)
    {
        int at = Next();
        foreach (string sign in signs)
        {
            bool follows = Keywords.Contains(sign)
                ? Word().Match(text, at).Value == sign
                : text.AsSpan(at).StartsWith(sign, StringComparison.Ordinal);
            if (follows)
            {
                position += sign.Length;
                return (at, sign);
            }
        }

        return null;
    }

    private string? Take(Regex form)
    {
        Match match = form.Match(text, Next());
        position += match.Length;
        return match.Success ? match.Value : null;
    }

    private ExpressionException Expected(string what) =>
        new(text, Next(), position == text.Length ? $"it ends where {what} must follow" : $"{what} must follow");

    [GeneratedRegex(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"\G[A-Za-z_][A-Za-z0-9_]*")]
    private static partial Regex Word();

    [GeneratedRegex(@"\G'[^'\p{Cc}]+'")]
    private static partial Regex QuotedName();
}
