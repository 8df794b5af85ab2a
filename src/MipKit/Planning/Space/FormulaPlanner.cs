using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Tables;

namespace MipKit.Planning.Space;

/// <summary>
/// Plans a parametric vertical coordinate (CF Appendix D). Its terms and their bounds follow the levels into the
/// table's order.
/// </summary>
internal sealed class FormulaPlanner(
    SourceSpace space,
    AxisEntry axis,
    AxisRecipe settings,
    NcVariable? coordinate,
    NcDimension? dimension
)
{
    /// <summary>The surface pressure at which a hybrid level's nominal sigma is reckoned.</summary>
    private const double NominalPressure = 100_000;
    private readonly Domain source = space.Source;
    private readonly PlanContext context = space.Context;
    private readonly int count = (int)(dimension?.Length ?? 1);

    /// <summary>The way from a term's units to the table's; null, with an error, where there is none.</summary>
    public static Linear? Conversion(PlanContext context, Domain source, NcVariable term, string name, string? wanted)
    {
        string? units = context.AxisSettings(name).Units ?? term.Attributes.Text("units");
        Linear? conversion =
            wanted is null or "1" ? Linear.Identity
            : units is null ? null
            : UnitSpelling.Conversion(units, wanted);
        if (conversion is null)
        {
            string fault = units is null ? "has no units" : $"is in '{units}'";
            context.AxisError(
                source,
                name,
                $"The formula term '{term.Name}' {fault}, and must be converted to {wanted}.",
                "{\"units\": \"<its true units>\"}"
            );
        }
        else if (!conversion.Value.IsIdentity)
        {
            context.Report.Changed($"converted {name} from '{units}' to '{wanted}'");
        }

        return conversion;
    }

    /// <summary>For a term that the input lacks.</summary>
    public static Remedy Elsewhere(string term, string variable) =>
        term switch
        {
            "p0" or "ptop" or "depth_c" => Remedy.Set("constants", $"{{\"{term}\": \"<its value and units>\"}}"),
            "ps" or "eta" or "orog" or "depth" => Remedy.Set(
                "with",
                $"{{\"{term}\": {{\"inputs\": \"<its files>\", \"from\": \"{variable}\"}}}}"
            ),
            _ => Remedy.Set("grid_file", "\"<a file that holds it>\""),
        };

    /// <summary>Formula terms whose variables the user is to fill in.</summary>
    public static string Placeholders(IEnumerable<string> terms) =>
        string.Join(' ', terms.Select(term => $"{term}: <variable>"));

    public OutputAxis? Plan(IReadOnlyList<(string Term, string Variable)> given)
    {
        int errors = space.Report.ErrorCount;
        IReadOnlyList<(string Term, string Variable)> edges = CoordinateKinds.Pairs(
            settings.FormulaBounds ?? BoundsFormula()
        );
        Dictionary<string, AxisValues> profiles = [];
        foreach ((string term, string name) in axis.FormulaTerms)
        {
            string own = given.First(pair => pair.Term == term).Variable;
            if (source.Resolve(own, coordinate) is not { } variable || !variable.Type.IsNumeric())
            {
                space.Error(
                    Codes.Axis,
                    $"The formula term {term} is '{own}', which the input does not hold.",
                    Elsewhere(term, own)
                        + ". "
                        + Remedy.Set(
                            "axes",
                            $"{{\"lev\": {{\"formula_terms\": \"{Placeholders(given.Select(pair => pair.Term))}\"}}}}",
                            "If it has another name"
                        )
                );
                continue;
            }

            string? bounds = edges.FirstOrDefault(pair => pair.Term == term).Variable
                ?? variable.Attributes.Text("bounds");
            if (Term(name, variable, source.Resolve(bounds, variable)) is { } profile)
            {
                profiles[term] = profile;
            }
        }

        if (
            space.Report.ErrorCount > errors
            || Levels(profiles) is not { } unsorted
            || new TableAxisPlanner(space, axis).Ordered(unsorted) is not { } levels
        )
        {
            space.Claim(coordinate, dimension);
            return null;
        }

        OutputAxis output = space.Plan.Add(axis, levels);
        // A single level has no direction but that of its bounds.
        bool isTurned = (unsorted.Bounds, levels.Bounds) is ([var was, _], [var now, _])
            ? was != now
            : unsorted.Direction != levels.Direction;
        Describe(output, profiles, levels, isTurned);
        return output;
    }

    // Without formula terms on the bounds, models give them on a coordinate of the layers' interfaces.
    private string? BoundsFormula() =>
        source.Resolve(coordinate?.Attributes.Text("bounds"), coordinate)?.Attributes.Text("formula_terms")
        ?? source
            .Dataset.Header.Variables.Find(other =>
                other.IsCoordinateVariable
                && other.Length == count + 1
                && other.Attributes.Has("formula_terms")
                && other.Attributes.Text("standard_name") == coordinate?.Attributes.Text("standard_name")
            )
            ?.Attributes.Text("formula_terms");

    private VariableEntry? EntryOf(string name) =>
        context
            .Tables.FormulaTerms(context.Entry.Table)
            .FirstOrDefault(entry => entry.OutName == name || entry.Key == name);

    private NcAttributes AttributesOf(string name)
    {
        VariableEntry? entry = EntryOf(name);

        // CMOR's tables call the surface pressure air_pressure, which CF's formulas do not allow.
        return new()
        {
            { "standard_name", name == "ps" ? "surface_air_pressure" : entry?.StandardName },
            { "long_name", entry?.LongName ?? $"vertical coordinate formula term: {name}" },
            { "units", entry?.Units },
        };
    }

    /// <summary>Returns a term that has a value for each level. Any other is added to the plan at once.</summary>
    private AxisValues? Term(string name, NcVariable variable, NcVariable? bounds)
    {
        NcAttributes attributes = AttributesOf(name);
        string? units = name == axis.OutName ? axis.Units : attributes.Text("units");
        if (Conversion(context, source, variable, name, units) is not { } conversion)
        {
            return null;
        }

        attributes.Add("units", units ?? variable.Attributes.Text("units"));
        VariableEntry? entry = EntryOf(name);
        bool isMap =
            entry?.Dimensions.Contains("latitude") == true
            || variable
                .Dimensions.Intersect(source.Variable.Dimensions)
                .Any(other => other != dimension && other.Length != 1);
        bool hasTime =
            variable.Dimensions.Any(other => other.Name == space.Source.TimeDimension && other.Length != 1)
            || (
                context.TimeAxis is not null
                && entry?.Dimensions.Any(key => key.StartsWith("time", StringComparison.Ordinal)) == true
            );
        bool isConstant = entry?.Dimensions.Count == 0 && (variable.Dimensions.Count == 0 || count <= 1);
        if (isMap && source.Spans(variable) && (hasTime || variable.Length > 1))
        {
            space.Plan.Terms.Add(new(name, variable.Name, attributes, entry?.Type ?? NcType.Float, hasTime));
        }
        else if (variable.Length == count && !isConstant)
        {
            double[]? edges =
                bounds?.Type.IsNumeric() == true
                    ? CellBounds.AsPairs(space.Values(bounds), count, Domain.IsTransposed(bounds, variable))
                    : null;
            double[] values = space.Values(variable);
            edges = edges is null ? null : space.InUnitsOf(variable, values, bounds!, edges);
            return new AxisValues(variable.Name, dimension?.Name, values, edges).Mapped(conversion);
        }
        else if (variable.Length == 1)
        {
            space.Plan.Add(
                name,
                [],
                attributes,
                [conversion.Apply(space.Values(variable)[0])],
                type: entry?.Type ?? NcType.Double
            );
        }
        else
        {
            space.Error(
                Codes.Axis,
                $"The formula term {variable} fits neither the {count} levels nor the grid of {source.Variable}.",
                "Check the input's formula_terms."
            );
        }

        return null;
    }

    private AxisValues? Levels(Dictionary<string, AxisValues> profiles)
    {
        AxisValues? own =
            coordinate is null && settings.Values is null ? null : space.Read(axis, settings, coordinate, dimension);
        space.Claim(coordinate, dimension);
        string? itself = axis.FormulaTerms.FirstOrDefault(pair => pair.Variable == axis.OutName).Term;
        AxisValues? bare = profiles.FirstOrDefault(pair => pair.Key != itself && pair.Value.Bounds is null).Value;
        if (axis.MustHaveBounds && bare is not null)
        {
            space.AxisError(
                "lev",
                $"The levels need bounds, and the input gives none for the formula term '{bare.Name}'.",
                $"{{\"formula_bounds\": \"{Placeholders(profiles.Keys)}\"}}",
                "With each term's bounds or interfaces"
            );
            return null;
        }

        static bool HasHoles(AxisValues profile) => !profile.Values.Concat(profile.Bounds ?? []).All(double.IsFinite);
        if (profiles.Values.FirstOrDefault(HasHoles) is { } holed)
        {
            space.Error(
                Codes.Axis,
                $"The formula term '{holed.Name}' has missing values.",
                "Correct them in the input."
            );
            return null;
        }

        if (itself is not null && profiles.TryGetValue(itself, out AxisValues? term))
        {
            return term with
            {
                Bounds = term.Bounds ?? (own?.Values.SequenceEqual(term.Values) == true ? own.Bounds : null),
            };
        }

        bool isUsable =
            own is not null
            && own.Values.All(value => !(value < axis.ValidMin || value > axis.ValidMax))
            && (own.Bounds is not null || !axis.MustHaveBounds);
        AxisValues? a = profiles.GetValueOrDefault("a")
            ?? profiles.GetValueOrDefault("ap")?.Mapped(new(1 / NominalPressure));
        if (isUsable || axis.Units != "1" || a is null || !profiles.TryGetValue("b", out AxisValues? b))
        {
            return own ?? space.Read(axis, settings, coordinate, null);
        }

        // Models number their levels, or give them in hPa.
        space.Report.Changed($"computed lev as {(profiles.ContainsKey("a") ? "a" : "ap/100000 Pa")} + b");
        double[] Sum(double[] first, double[] second) => [.. first.Zip(second, (x, y) => x + y)];
        return b with
        {
            Values = Sum(a.Values, b.Values),
            Bounds = a.Bounds is null || b.Bounds is null ? null : Sum(a.Bounds, b.Bounds),
        };
    }

    private void Describe(OutputAxis output, Dictionary<string, AxisValues> profiles, AxisValues levels, bool isTurned)
    {
        string suffix = context.Encoding.BoundsSuffix;
        foreach ((string term, string name) in axis.FormulaTerms)
        {
            if (name == axis.OutName || !profiles.ContainsKey(term))
            {
                continue;
            }

            AxisValues profile = profiles[term].Take(levels.Order);
            space.Plan.Add(name, [output.Dimension], AttributesOf(name), profile.Values);
            if (levels.Bounds is not null)
            {
                NcAttributes attributes = AttributesOf(name + suffix);
                attributes.Add("units", AttributesOf(name).Text("units"));
                space.Plan.Add(
                    name + suffix,
                    [output.Dimension, space.Plan.BoundsDimension()],
                    attributes,
                    Oriented(profile.Bounds!, isTurned)
                );
            }
        }

        NcAttributes own = space.Plan.Frame.Header.Variable(axis.OutName)!.Attributes;
        own.Add("formula", axis.Properties["formula"]);
        own.Add("formula_terms", string.Join(' ', axis.FormulaTerms.Select(pair => $"{pair.Term}: {pair.Variable}")));
        if (space.Plan.Frame.Header.Variable(axis.OutName + suffix)?.Attributes is { } bounds)
        {
            bounds.Add("formula", axis.Properties["formula"]);
            bounds.Add("standard_name", axis.StandardName);
            bounds.Add("units", axis.Units);
            IEnumerable<string> terms = axis.FormulaTerms.Select(pair =>
                $"{pair.Term}: {pair.Variable}{(profiles.ContainsKey(pair.Term) ? suffix : "")}"
            );
            bounds.Add("formula_terms", string.Join(' ', terms));
        }
    }

    // Each pair must end where the next begins, whichever way round the input had them.
    private static double[] Oriented(double[] bounds, bool isTurned)
    {
        static double Gaps(double[] pairs) =>
            Enumerable.Range(1, (pairs.Length / 2) - 1).Sum(cell => Math.Abs(pairs[2 * cell] - pairs[(2 * cell) - 1]));
        double[] swapped = AxisValues.Swapped(bounds);
        bool swaps = Gaps(swapped) == Gaps(bounds) ? isTurned : Gaps(swapped) < Gaps(bounds);
        return swaps ? swapped : bounds;
    }
}
