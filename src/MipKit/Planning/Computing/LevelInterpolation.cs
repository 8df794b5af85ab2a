using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Operations;
using MipKit.Planning.Space;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning.Computing;

/// <summary>Plans "interpolate": finds where the input's levels lie, in the units of the table's.</summary>
internal sealed class LevelInterpolation(PlanContext context, Operands operands, ComputedField field, AxisEntry axis)
{
    /// <summary>A level in single precision is this near to the one that it means.</summary>
    private const double RelativeSlack = 1e-6;

    private readonly Domain domain = field.Domain;
    private readonly FormulaOperands terms = new(context, operands, field.Domain);
    private readonly string units = axis.Units ?? "1";
    private readonly double[] targets = axis.IsScalar ? [axis.Value.ToNumber() ?? double.NaN] : [.. axis.Requested];

    private VerticalFormula Formula => terms.Formula;

    private bool WantsPressure => CoordinateKinds.IsPressure(units);

    public ComputedField Apply()
    {
        bool isLogarithmic = context.Settings.Computation.Interpolate == Interpolation.LogPressure;
        if (isLogarithmic && !WantsPressure)
        {
            throw context.Stop(
                Codes.RecipeValue,
                null,
                $"The levels of {context.Entry} are in {units}, and not pressures.",
                Remedy.Set("interpolate", "\"linear\"")
            );
        }

        if (context.Settings.Axes.Keys.Intersect(VerticalFormula.NamesIn(context)).ToList() is [var one, var other, ..])
        {
            throw context.Stop(
                Codes.RecipeKey,
                null,
                $"\"axes\" describes the input's levels twice, as '{one}' and as '{other}'.",
                "Give all that is said of them under one of the two."
            );
        }

        if (Formula.Dimension is not { } dimension || !field.Values.Has(dimension.Name))
        {
            throw context.Stop(
                Codes.Axis,
                domain.Path,
                $"No levels of {domain.Variable} were found to interpolate between.",
                Remedy.Set("axes", "{\"lev\": \"<the input's coordinate or dimension>\"}", "If it has some")
            );
        }

        LevelPositions positions = Positions(dimension);
        if (
            !positions.All.SelectMany(each => each.Dimensions).All(field.Values.Has)
            || !positions.All.Any(each => each.Has(dimension.Name))
        )
        {
            throw context.Stop(
                Codes.Axis,
                domain.Path,
                $"What places the levels does not lie on the levels and the grid of {domain.Variable}.",
                "Check the formula terms, and \"axes\"."
            );
        }

        DomainDraft draft = new(domain);
        draft.RemoveAlong([dimension.Name]);
        NcDimension levels = new(dimension.Name, targets.Length);
        draft.Add(
            levels.Name,
            [levels],
            new()
            {
                { "standard_name", axis.StandardName },
                { "units", axis.Units },
                { "positive", axis.Positive },
                { "axis", "Z" },
            },
            targets
        );
        context.Report.Changed(
            $"interpolated {(isLogarithmic ? "linearly in the logarithm of pressure" : "linearly")} from "
                + $"{dimension.Length} levels to {axis}"
        );
        return field.Changed(
            draft.Finish(domain.Variable.Dimensions.Select(each => each == dimension ? levels : each)),
            values => new InterpolateLevels(values, levels.Name, positions, targets, isLogarithmic)
        );
    }

    private static ComputedValues Times(ComputedValues left, ComputedValues right) =>
        Arithmetic.Operator("*", left, right);

    private static ComputedValues Plus(ComputedValues left, ComputedValues right) =>
        Arithmetic.Operator("+", left, right);

    private LevelPositions Positions(NcDimension dimension)
    {
        if (Formula.Settings.From is { } from && from != Formula.Coordinate?.Name && from != dimension.Name)
        {
            context.Report.Changed($"took the levels' positions from '{from}'");
            bool isReversed = Formula.Settings.Positive is { } own && own != axis.Positive && !WantsPressure;
            return new(Arithmetic.Map(terms.Converted(from, operands.Map(from), units), new(isReversed ? -1 : 1)));
        }

        return Formula.Terms.Count == 0 ? new(Fixed(dimension)) : FromFormula();
    }

    private LevelPositions FromFormula()
    {
        ComputedValues Pure(string term) => terms.In(term, "1");
        ComputedValues Own(string term) => terms.In(term, units);
        ComputedValues Rest(string term) => Arithmetic.Map(Pure(term), new(-1, 1));
        string names = string.Join(' ', Formula.Terms.Select(each => each.Term).Order(StringComparer.Ordinal));
        string? standardName = Formula.Coordinate?.Attributes.Text("standard_name");
        return (names, WantsPressure ? "pressure" : axis.StandardName) switch
        {
            ("ap b ps", "pressure") => Hybrid(Own("ap"), Pure("b"), Own("ps")),
            ("a b ps" or "a b p0 ps", "pressure") when CoordinateKinds.IsPressure(terms.UnitsOf("a")) => Hybrid(
                Own("a"),
                Pure("b"),
                Own("ps")
            ),
            ("a b p0 ps", "pressure") => Hybrid(Times(Pure("a"), Own("p0")), Pure("b"), Own("ps")),
            ("ps ptop sigma", "pressure") => Hybrid(Times(Rest("sigma"), Own("ptop")), Pure("sigma"), Own("ps")),
            ("ps sigma", "pressure") => Hybrid(ArrayValues.Of(0), Pure("sigma"), Own("ps")),
            ("a b orog", "altitude") => Hybrid(Own("a"), Pure("b"), Own("orog")),
            ("a b orog", "height") => Hybrid(Own("a"), Arithmetic.Map(Pure("b"), new(1, -1)), Own("orog")),

            // CF's depth counts from the moving surface, and its formulas give the height above a fixed one.
            ("depth eta sigma", "depth") => Hybrid(
                ArrayValues.Of(0),
                Arithmetic.Map(Pure("sigma"), new(-1)),
                Plus(Own("depth"), Own("eta"))
            ),
            ("C depth depth_c eta s", "depth")
                when standardName is "ocean_s_coordinate_g1" or "ocean_s_coordinate_g2" => new(
                Stretched(standardName.EndsWith('2'))
            ),
            _ => throw context.Stop(
                Codes.Axis,
                domain.Path,
                $"The {axis.StandardName} of the levels does not follow from the formula terms "
                    + $"{names.Words().Listed()}.",
                Elsewhere()
            ),
        };
    }

    private Remedy Elsewhere() =>
        Remedy.Set(
            "axes",
            $"{{\"{axis.OutName}\": \"<variable or operand>\"}}",
            $"With a variable that holds the {axis.StandardName} of each value"
        );

    private LevelPositions Hybrid(ComputedValues offset, ComputedValues factor, ComputedValues surface)
    {
        bool IsProfile(ComputedValues term) => term.Dimensions.All(each => each == Formula.Dimension!.Name);
        return IsProfile(offset) && IsProfile(factor) && !surface.Has(Formula.Dimension!.Name)
            ? new(offset, factor, surface)
            : new(Plus(offset, Times(factor, surface)));
    }

    // Both forms come to the share -S of the water column, with S from -1 at the floor to 0 at the surface.
    private ComputedValues Stretched(bool isSecondForm)
    {
        (ComputedValues depth, ComputedValues critical, ComputedValues curve) = (
            terms.In("depth", units),
            terms.In("depth_c", units),
            terms.In("C", "1")
        );
        ComputedValues stretched = Plus(
            Times(critical, terms.In("s", "1")),
            Times(isSecondForm ? depth : Arithmetic.Operator("-", depth, critical), curve)
        );
        ComputedValues share = Arithmetic.Operator("/", stretched, isSecondForm ? Plus(critical, depth) : depth);
        return Arithmetic.Map(Times(share, Plus(depth, terms.In("eta", units))), new(-1));
    }

    private ArrayValues Fixed(NcDimension dimension)
    {
        string? own = Formula.Coordinate?.Attributes.Text("standard_name");
        string? longName = Formula.Coordinate?.Attributes.Text("long_name");
        bool isHybrid = $"{own} {longName} {Formula.Coordinate?.Attributes.Text("units")}".Contains(
            "hybrid",
            StringComparison.OrdinalIgnoreCase
        );
        if (
            Formula.Settings is { From: null, Values: null }
            && (isHybrid || (own is not null && own != axis.StandardName))
        )
        {
            throw context.Stop(
                Codes.Axis,
                domain.Path,
                $"The levels '{Formula.Coordinate!.Name}' are {own ?? "hybrid"} and have no formula terms, "
                    + $"so their {axis.StandardName} is not known.",
                Remedy.Set(
                    "axes",
                    "{\"lev\": {\"formula_terms\": \"ap: <variable> b: <variable> ps: <variable>\"}}",
                    "For hybrid levels"
                )
                    + ". "
                    + Elsewhere()
            );
        }

        SourceSpace space = new(domain, context);
        AxisValues given = space.Read(axis, Formula.Settings, Formula.Coordinate, dimension)
            ?? throw new PlanStoppedException();
        given = given.Mapped(
            space.Conversion(axis, Formula.Settings, Formula.Coordinate, given) ?? throw new PlanStoppedException()
        );
        if (given.Direction == 0)
        {
            throw context.Stop(
                Codes.Axis,
                domain.Path,
                $"The levels '{given.Name}' neither only rise nor only fall.",
                "Put them in order in the input."
            );
        }

        double Snapped(double level) =>
            targets.FirstOrDefault(target => Math.Abs(level - target) <= RelativeSlack * Math.Abs(target), level);
        return new([.. given.Values.Select(Snapped)], new ValueAxis(dimension.Name, given.Values.Length));
    }
}
