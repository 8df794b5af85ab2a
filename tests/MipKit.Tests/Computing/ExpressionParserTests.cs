using MipKit.Recipes;
using MipKit.Tests.Parsers;

namespace MipKit.Tests.Computing;

public sealed class ExpressionParserTests
{
    [Theory]
    [InlineData("a + b * c", "+(a *(b c))")]
    [InlineData("a - b - c", "-(-(a b) c)")]
    [InlineData("-a^2", "-(^(a 2))")]
    [InlineData("a ** -b ** c", "^(a -(^(b c)))")]
    [InlineData("not a < 1 or b and c", "or(not(<(a 1)) and(b c))")]
    [InlineData("order + 'a/b c' * 1e3", "+(order *(a/b c 1000))")]
    public void Operators_bind_as_in_Python(string text, string tree) =>
        Assert.Equal(tree, Shown(ExpressionParser.Parse(text).Root));

    [Theory]
    [InlineData("a + * b", "'a + >>>* b'")]
    [InlineData("sqrt(a", "'sqrt(a>>>'")]
    [InlineData("a < b < c", "'a < b >>>< c'")]
    [InlineData("a; rm x", "'a>>>; rm x'")]
    [InlineData("1e999", "too large")]
    public void A_fault_is_shown_in_its_place(string text, string shown) =>
        Assert.Contains(shown, Assert.Throws<ExpressionException>(() => ExpressionParser.Parse(text)).Message);

    [Fact]
    public void Length_and_depth_are_limited_as_the_manual_says()
    {
        static string Nested(int depth) => new string('(', depth) + "a" + new string(')', depth);
        Assert.Equal("a", Shown(ExpressionParser.Parse(Nested(40)).Root));
        Assert.Single(ExpressionParser.Parse(new string('a', 2000)).Names);
        Assert.Throws<ExpressionException>(() => ExpressionParser.Parse(Nested(41)));
        Assert.Throws<ExpressionException>(() => ExpressionParser.Parse(new string('-', 1999) + "a"));
        Assert.Throws<ExpressionException>(() => ExpressionParser.Parse(new string('a', 2001)));
    }

    [Fact]
    public void Mangled_text_is_parsed_or_refused() =>
        Fuzz.Trials(
            5000,
            random => random.Mangled("sqrt(u^2 + v**2)", "where(not a >= 1.5e-3 or 'b c', -x / .5, sum(w * dz, lev))"),
            text => Fuzz.MayRefuse<ExpressionException>(() => ExpressionParser.Parse(text))
        );

    private static string Shown(ExpressionNode node) =>
        node switch
        {
            NumberNode number => number.Value.ToString(CultureInfo.InvariantCulture),
            CallNode call => $"{call.Function}({string.Join(' ', call.Arguments.Select(Shown))})",
            _ => ((NameNode)node).Name,
        };
}
