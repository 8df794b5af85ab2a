using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MipKit.NetCdf;
using MipKit.Tests.Rewriting;

namespace MipKit.Tests.Parsers;

[Trait("Speed", "Slow")]
public sealed class MangledExpressionTests : MangledJobTest
{
    private static readonly double[] A = [280, 281, 282, 283, 284, 285, 286, 287],
        B = [3, -1, 0, 2, 0, -4, 1, 2];

    public MangledExpressionTests()
    {
        MemoryDataset raw = new Raw()
            .Axis("time", "days since 2000-01-01", [15])
            .Axis("lev", "hPa", [850, 500])
            .Grid(90)
            .Field("K", at => 280 - (30 * at[1]));
        NcDimension[] map = [.. raw.Header.Dimensions.Where(dimension => dimension.Name != "lev")];
        raw.Add("a", NcType.Double, map, new() { { "units", "K" } }, A);
        raw.Add("b", NcType.Double, map, new() { { "units", "1" } }, B);
        Scratch.Write("raw.nc", raw);
    }

    [Fact]
    public void Any_formula_gives_the_values_that_are_worked_out_here() =>
        Fuzz.Trials(
            200,
            random => Formula(random, depth: 4),
            formula =>
            {
                (string path, string refusal) = Attempt(
                    RecipeWith(new() { ["expression"] = $"a + sin({formula.Text})", ["units"] = "K" })
                );

                Assert.Null(refusal);
                Assert.Equal(
                    A.Select((value, cell) => value + Math.Sin(formula.Value(cell))),
                    Numbers(path, "tas"),
                    (expected, found) => Math.Abs(expected - found) < 1e-4
                );
            }
        );

    [Fact]
    public void A_mangled_expression_or_mask_is_computed_or_refused()
    {
        string[] formulas =
        [
            "where(b > 0 and not ismissing(a), a * sqrt(b^2) / abs(b), max(a, c))",
            "mean(field, lev) + at(field, lev, 850) - index(field, lev, 1)",
            "sum(stack(type, a, a), type) / 2 + mod(a, c) * 0",
            "(a ** 2)^0.5 + c * atan2(b, 1) * exp(-log10(a / c)) / 100",
        ];
        string[] words =
        [
            "a",
            "b",
            "c",
            "field",
            "lev",
            "time",
            "lat",
            "type",
            "0",
            "1e30",
            "'x'",
            "missing",
            "at",
            "sum",
        ];
        string Recipe(string key, string text) =>
            RecipeWith(
                new JsonObject { ["expression"] = "a", [key] = text }.With(
                    Regex.IsMatch(text, @"\bc\b") ? """{"constants": {"c": "1 K"}}""" : "{}"
                )
            );
        string WithAnotherWord(Random random, string text)
        {
            Match word = random.Pick(Regex.Matches(text, @"[\w.]+").ToArray());
            return text.Remove(word.Index, word.Length).Insert(word.Index, random.Pick(words));
        }

        Assert.All(formulas, formula => Assert.Null(Attempt(Recipe("expression", formula)).Refusal));
        Fuzz.Trials(
            800,
            random =>
                (
                    Key: random.Pick("expression", "expression", "mask"),
                    Text: random.Next(2) == 0
                        ? random.Mangled(formulas)
                        : WithAnotherWord(random, random.Pick(formulas))
                ),
            trial => Attempt(Recipe(trial.Key, trial.Text))
        );
    }

    private static (string Text, Func<int, double> Value) Formula(Random random, int depth)
    {
        if (depth == 0 || random.Next(6) == 0)
        {
            return random.Pick<(string, Func<int, double>)>(("b", cell => B[cell]), ("2", _ => 2), ("0.5", _ => 0.5));
        }

        (string x, Func<int, double> first) = Formula(random, depth - 1);
        (string y, Func<int, double> second) = Formula(random, depth - 1);
        return random.Pick<(string, Func<int, double>)>(
            ($"({x} + {y} * 2)", cell => first(cell) + (second(cell) * 2)),
            ($"({x} - {y} - 1)", cell => first(cell) - second(cell) - 1),
            ($"({x} / 4 * {y})", cell => first(cell) / 4 * second(cell)),
            ($"(-{x}^2 / 8)", cell => -(first(cell) * first(cell)) / 8),
            ($"min({x}, abs({y}))", cell => Math.Min(first(cell), Math.Abs(second(cell)))),
            ($"floor({x})", cell => Math.Floor(first(cell))),
            ($"mod({x}, 4)", cell => first(cell) - (4 * Math.Floor(first(cell) / 4))),
            ($"({x} <= {y} or b == 2)", cell => first(cell) <= second(cell) || B[cell] == 2 ? 1 : 0),
            ($"where(not b > 0, {x}, {y})", cell => B[cell] > 0 ? second(cell) : first(cell))
        );
    }
}
