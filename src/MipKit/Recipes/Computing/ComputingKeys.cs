using MipKit.Support;

namespace MipKit.Recipes;

/// <summary>The keys of an entry that make up its <see cref="Computation"/>.</summary>
internal static class ComputingKeys
{
    private const double FinestSpacing = 0.02;
    private static readonly string[] RegridKeys = ["to", "method", "weights", "least_coverage"];

    public static IReadOnlyList<RecipeKey<VariableRecipe>> All { get; } =
    [
        Key(
            "grid_file",
            "\"ocean_static.nc\"",
            "A file with the positions, vertices, areas and level coefficients that the inputs lack.",
            (asked, node) => asked with { GridFile = node.AsPath() }
        ),
        Key(
            "with",
            "{\"area\": {\"inputs\": \"static.nc\", \"from\": \"areacello\"}}",
            "Further operands, each read by an entry's own keys. One named as a formula term, such as ps, supplies it.",
            (asked, node) => asked with { With = node.AsObject(OperandEntries.Read) }
        ),
        Key(
            "expression",
            "\"sqrt(u^2 + v^2)\"",
            "In place of from: a formula of the inputs' variables, the operands of with, and constants.",
            (asked, node) => asked with { Expression = AsExpression(node) }
        ),
        Key(
            "constants",
            "{\"g\": \"9.80665 m s-2\"}",
            "Named numbers with their units, for expressions and formula terms.",
            (asked, node) => asked with { Constants = node.AsObject(AsConstant) }
        ),
        Key(
            "mask",
            "\"quality > 1 or land < 0.5\"",
            "An expression. Values are missing wherever it is true or missing.",
            (asked, node) => asked with { Mask = AsExpression(node) }
        ),
        Key(
            "interpolate",
            "\"log_pressure\"",
            "Interpolates to the table's levels: log_pressure or linear. Beyond the input's levels, "
                + "values are missing.",
            (asked, node) =>
                asked with
                {
                    Interpolate = node.AsChoice(
                        ("log_pressure", Interpolation.LogPressure),
                        ("linear", Interpolation.Linear)
                    ),
                }
        ),
        Key(
            "resample",
            "true",
            "Reduces finer steps to the table's frequency, by the statistic of its cell methods. "
                + "With whole_period, takes one mean of them all, for CMIP5's -avg.",
            (asked, node) =>
                node.AsChoice(("true", (true, false)), ("false", (false, false)), ("whole_period", (true, true)))
                    is var (resamples, isWhole)
                    ? asked with
                    {
                        Resample = resamples,
                        AveragesWholePeriod = isWhole,
                    }
                    : asked
        ),
        Key(
            "least_coverage",
            "0.9",
            "The share of a resampled step that valid values must cover. By default all of it.",
            (asked, node) => asked with { LeastCoverage = AsShare(node) }
        ),
        Key(
            "regrid",
            "{\"to\": \"1x1\", \"method\": \"conservative\"}",
            "Regrids to a spacing in degrees or to the grid of a file, or by a file of weights.",
            (asked, node) => asked with { Regrid = AsRegrid(node) }
        ),
        Key(
            "spatial_mean",
            "true",
            "Takes the mean, weighted by area, over the horizontal axes that the table's entry lacks. "
                + "A map is cut to the band of latitudes that the file's name gives.",
            (asked, node) => asked with { SpatialMean = node.AsTruth() }
        ),
    ];

    /// <summary>A path that is relative to the recipe in which it stands.</summary>
    public static string AsPath(this RecipeNode node) =>
        node.AsText() is { Length: > 0 } path
            ? Path.Combine(Path.GetDirectoryName(Path.GetFullPath(node.At.Path))!, path)
            : throw new RecipeValueException(node, "must name a file");

    private static RecipeKey<VariableRecipe> Key(
        string name,
        string example,
        string about,
        Func<Computation, RecipeNode, Computation> apply
    ) =>
        new(name, example, about, (entry, node) => entry with { Computation = apply(entry.Computation, node) })
        {
            IsForEntriesOnly = true,
        };

    private static Expression AsExpression(RecipeNode node)
    {
        try
        {
            return ExpressionParser.Parse(node.AsText());
        }
        catch (ExpressionException fault)
        {
            throw new RecipeValueException(node, $"cannot be read: {fault.Message}");
        }
    }

    private static NamedConstant AsConstant(RecipeNode node) =>
        node.AsText().Words() is [var first, .. var units] && first.ToNumber() is { } value && double.IsFinite(value)
            ? new(value, string.Join(' ', units).NullIfBlank())
            : throw new RecipeValueException(node, "must be a number, and then its units after a space");

    private static double AsShare(RecipeNode node) =>
        node.AsNumber() is >= 0 and <= 1 and var share
            ? share
            : throw new RecipeValueException(node, "must be a share, from 0 to 1");

    private static RegridRecipe AsRegrid(RecipeNode node)
    {
        RegridRecipe regrid = node.AsObject(member => member).Values.Aggregate(new RegridRecipe(), WithRegridKey);
        bool hasTarget = regrid.Spacing is not null || regrid.GridFile is not null;
        bool isWhole = regrid.WeightFile is null ? hasTarget && regrid.Method is not null : regrid.Method is null;
        return isWhole
            ? regrid
            : throw new RecipeValueException(
                node,
                "must hold \"to\" and \"method\", or else \"weights\" and no method"
            );
    }

    private static RegridRecipe WithRegridKey(RegridRecipe regrid, RecipeNode member) =>
        member.Key switch
        {
            "to" when AsSpacing(member) is { } spacing => regrid with { Spacing = spacing },
            "to" => regrid with { GridFile = member.AsPath() },
            "weights" => regrid with { WeightFile = member.AsPath() },
            "least_coverage" => regrid with { LeastCoverage = AsShare(member) },
            "method" => regrid with
            {
                Method = member.AsChoice(
                    ("conservative", RegridMethod.Conservative),
                    ("bilinear", RegridMethod.Bilinear),
                    ("nearest", RegridMethod.Nearest)
                ),
            },
            _ => throw new RecipeValueException(
                member,
                $"has no meaning for regridding.{Spelling.Suggest(member.Key, RegridKeys)} "
                    + $"It takes {RegridKeys.Listed()}"
            ),
        };

    /// <summary>Null for a text that is not one or two numbers, and so names a file.</summary>
    private static (double, double)? AsSpacing(RecipeNode node)
    {
        double?[] numbers = [.. node.AsText().Split('x', 'X').Select(part => part.ToNumber())];
        if (numbers.Length > 2 || numbers[0] is not { } north || numbers[^1] is not { } east)
        {
            return null;
        }

        static bool Divides(double step, double span) =>
            step >= FinestSpacing && step <= span / 2 && Math.Abs((span / step) - Math.Round(span / step)) < 1e-3;
        return Divides(north, 180) && Divides(east, 360)
            ? (north, east)
            : throw new RecipeValueException(
                node,
                "must be the degrees of latitude by the degrees of longitude, such as \"2x2.5\", "
                    + $"which divide 180 and 360 and are at least {FinestSpacing.Show()}"
            );
    }
}
