using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class FormulaTermsAgree()
    : FileRule(
        "COO030",
        "A model level's formula terms agree with their bounds and with the level",
        "When the levels are turned over and a term or its bounds is not, every pressure or height that follows is "
            + "wrong. Each term lies within its bounds. The hybrid terms give pressures that run as the level does, "
            + "and in a hybrid height b falls upwards. A level between 0 and 1 that is not a + b is a warning.",
        "Put the terms and their bounds in the order of the levels."
    )
{
    /// <summary>A term may miss its bounds by this share of its range, as 'a' does where it turns.</summary>
    private const double RangeSlack = 0.05;
    private const double LevelSlack = 0.02;
    private const double ReferencePressure = 1e5;

    /// <summary>A hybrid level up to this is a share of the surface pressure. A larger one may only count.</summary>
    private const double LargestShare = 1.1;

    public override IReadOnlyList<Type> After => [typeof(FormulaTerms), typeof(BoundsFit)];

    protected override string CommonClause => "CF 7.1 and Appendix D";

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        foreach ((_, NcVariable level) in file.Layout.Numeric)
        {
            if (!level.Attributes.Has("formula_terms") || level.Length < 2 || file.IsFaulty(level.Name))
            {
                continue;
            }

            Dictionary<string, NcVariable> terms = Terms(file, level);
            Dictionary<string, NcVariable> bounds = file.BoundsOf(level) is { } edges ? Terms(file, edges) : [];
            Finding? finding = terms
                .Where(term => term.Value != level)
                .Select(term =>
                    OutsideBounds(file, term.Value, bounds.GetValueOrDefault(term.Key) ?? file.BoundsOf(term.Value))
                )
                .FirstOrDefault(found => found is not null);
            if ((finding ?? AgainstLevel(file, level, terms)) is { } fault)
            {
                yield return fault;
            }
        }
    }

    /// <summary>The terms that have the shape of the level, or of its bounds.</summary>
    private static Dictionary<string, NcVariable> Terms(CheckedFile file, NcVariable owner)
    {
        Dictionary<string, NcVariable> terms = [];
        foreach ((string term, string name) in CoordinateKinds.Pairs(owner.Attributes.Text("formula_terms")))
        {
            if (
                file.Header.Resolve(name, owner) is { } variable
                && variable.Type.IsNumeric()
                && variable.Dimensions.SequenceEqual(owner.Dimensions)
                && !file.IsFaulty(name + ":units")
            )
            {
                terms[term] = variable;
            }
        }

        return terms;
    }

    private Finding? OutsideBounds(CheckedFile file, NcVariable term, NcVariable? bounds)
    {
        if (bounds is null)
        {
            return null;
        }

        (double[] values, double[] edges) = (file.Values(term), file.Values(bounds));
        (double least, double most) = ValueWatch.Extremes([.. values, .. edges]);
        double slack = RangeSlack * Math.Max(most - least, RangeSlack * Math.Abs(most));
        List<int> outside = Indices.Where(values.Length, index =>
            values[index] < Math.Min(edges[2 * index], edges[(2 * index) + 1]) - slack
            || values[index] > Math.Max(edges[2 * index], edges[(2 * index) + 1]) + slack
        );

        // With few levels, a term that turns may peak well inside one layer.
        outside.RemoveAll(index => outside.Count == 1 && IsPeak(values, index));
        if (outside.Count == 0)
        {
            return null;
        }

        double Miss(int index) => Math.Abs(values[index] - ((edges[2 * index] + edges[(2 * index) + 1]) / 2));
        int worst = outside.MaxBy(Miss);

        // The place is the term. At its bounds, a rewrite would offer to rebuild them, though either may be wrong.
        return Breach(
            term.Name,
            $"The formula term '{term.Name}' is {values[worst].Show()} at index {worst}, outside its bounds "
                + $"[{edges[2 * worst].Show()}, {edges[(2 * worst) + 1].Show()}] in '{bounds.Name}'."
                + AndMore(outside.Count, "levels")
        );
    }

    private static bool IsPeak(double[] values, int index) =>
        index > 0 && index < values.Length - 1 && values[index] > Math.Max(values[index - 1], values[index + 1]);

    private Finding? AgainstLevel(CheckedFile file, NcVariable level, Dictionary<string, NcVariable> terms)
    {
        double[] levels = file.Values(level);
        double[]? Values(string term) => terms.TryGetValue(term, out NcVariable? found) ? file.Values(found) : null;
        if (Values("b") is not { } b)
        {
            return null;
        }

        string place = level.Name + ":formula_terms";
        static string Run(double[] values) => $"from {values[0].Show()} to {values[^1].Show()}";
        static double Rise(double[] values) => values[^1] - values[0];
        if (level.Attributes.Text("standard_name") == "atmosphere_hybrid_height_coordinate")
        {
            double[] heights = Values("a") ?? levels;
            return Rise(heights) * Rise(levels) < 0 || Rise(b) * Rise(levels) > 0
                ? Breach(
                    place,
                    $"'{level.Name}' runs {Run(levels)}, but its term a runs {Run(heights)} and b {Run(b)}."
                )
                : null;
        }

        double[]? a = Values("a") ?? Values("ap")?.Select(pascals => pascals / ReferencePressure).ToArray();
        if (level.Attributes.Text("standard_name") != "atmosphere_hybrid_sigma_pressure_coordinate" || a is null)
        {
            return null;
        }

        // Some models give 'a' in pascals, with a p0 of 1.
        double scale = a.Max() > LargestShare ? 1 / ReferencePressure : 1;
        double[] shares = [.. a.Zip(b, (one, other) => (one * scale) + other)];
        bool isShare = levels.Max() <= LargestShare;
        bool turns = shares
            .Neighbours()
            .Any(pair => (pair.Later - pair.Earlier) * Math.Sign(Rise(shares)) < -LevelSlack);
        if (turns || (isShare && Rise(shares) * Rise(levels) < 0))
        {
            return Breach(
                place,
                $"'{level.Name}' runs {Run(levels)}, but the pressure that its formula terms give runs {Run(shares)} "
                    + $"of that at the surface{(turns ? ", and turns on the way" : "")}."
            );
        }

        return
            isShare
            && Indices.Where(levels.Length, index => Math.Abs(levels[index] - shares[index]) > LevelSlack)
                is [var first, ..] apart
            ? Doubt(
                place,
                $"'{level.Name}' is {levels[first].Show()} at index {first}, "
                    + $"but its formula terms give {shares[first].Show()}.{AndMore(apart.Count, "levels")}"
            )
            : null;
    }
}
