using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Operations;
using MipKit.Planning.Space;
using MipKit.Recipes;

namespace MipKit.Planning.Computing;

/// <summary>Finds each term of a vertical coordinate: under "with" or "constants", or in the files.</summary>
internal sealed class FormulaOperands(PlanContext context, Operands operands, Domain domain)
{
    private readonly Computation asked = context.Settings.Computation;

    public VerticalFormula Formula { get; } = VerticalFormula.Of(domain, context);

    /// <summary>The field with the maps and constants that a file on its own levels must hold beside it.</summary>
    public ComputedField Attach(ComputedField field)
    {
        DomainDraft draft = new(domain);
        Dictionary<string, CompanionMap> maps = [];
        foreach ((string Term, string Variable) term in Formula.Terms)
        {
            if (Constant(term) is { } constant)
            {
                draft.Add(term.Variable, [], new() { { "units", constant.Units } }, [constant.Value]);
            }
            else if (
                VerticalFormula.KeyFor(term, asked.With.Keys) is not null
                || domain.Resolve(term.Variable, Formula.Coordinate) is not { } own
                || IsMap(own)
            )
            {
                maps[term.Variable] = Find(term);
            }
        }

        return field with
        {
            Field = field.Field with { Domain = draft.Finish(domain.Variable.Dimensions) },
            Terms = maps,
        };
    }

    /// <summary>A term's values in these units.</summary>
    public ComputedValues In(string name, string units) =>
        Converted(name, Find(Formula.Terms.First(each => each.Term == name)), units);

    public string? UnitsOf(string name) => Find(Formula.Terms.First(each => each.Term == name)).Units;

    public ComputedValues Converted(string name, CompanionMap map, string units)
    {
        string? own = (name == Formula.Settings.From ? Formula.Settings.Units : context.AxisSettings(name).Units)
            ?? map.Units;
        if (
            (
                units == "1" ? Linear.Identity
                : own is null ? null
                : UnitSpelling.Conversion(own, units)
            )
            is not { } conversion
        )
        {
            throw context.Stop(
                Codes.Units,
                domain.Path,
                $"'{name}', which places the levels, {(own is null ? "has no units" : $"is in '{own}'")}, "
                    + $"and must be converted to {units}.",
                Remedy.Set("axes", $"{{\"{name}\": {{\"units\": \"<its true units>\"}}}}")
            );
        }

        return Arithmetic.Map(map.Values, conversion);
    }

    private bool IsMap(NcVariable variable) =>
        variable.Dimensions.Any(each =>
            each != Formula.Dimension
            && domain.Variable.Dimensions.Contains(each)
            && (each.Length > 1 || variable.Dimensions.Count > 2)
        );

    private NamedConstant? Constant((string Term, string Variable) term)
    {
        if (VerticalFormula.KeyFor(term, asked.Constants.Keys) is not { } key)
        {
            return null;
        }

        operands.Used.Add(key);
        string value = asked.Constants[key].Value.ToString(CultureInfo.InvariantCulture);
        context.Report.Changed($"took {term.Term} as {value} {asked.Constants[key].Units}".TrimEnd());
        return asked.Constants[key];
    }

    private CompanionMap Find((string Term, string Variable) term)
    {
        if (Constant(term) is { } constant)
        {
            return new(ArrayValues.Of(constant.Value), constant.Units);
        }

        string? operand = VerticalFormula.KeyFor(term, asked.With.Keys);
        NcVariable? variable = domain.Resolve(term.Variable, Formula.Coordinate);
        if (operand is not null || (variable is not null && IsMap(variable)))
        {
            return operands.Map(operand ?? variable!.Name);
        }

        if (variable?.Type.IsNumeric() != true)
        {
            throw context.Stop(
                Codes.Axis,
                domain.Path,
                $"The formula term {term.Term} is '{term.Variable}', which the input does not hold.",
                FormulaPlanner.Elsewhere(term.Term, term.Variable)
            );
        }

        double[] values = domain.Values(variable);
        ValueAxis[] axes = values.Length == 1 ? [] : [new(Formula.Dimension!.Name, (int)Formula.Dimension.Length)];
        return (values.Length == 1 || values.Length == Formula.Dimension!.Length) && values.All(double.IsFinite)
            ? new(new ArrayValues(values, axes), variable.Attributes.Text("units"))
            : throw context.Stop(
                Codes.Axis,
                domain.Path,
                $"The formula term {variable} does not have one value for each of the {Formula.Dimension?.Length} "
                    + "levels.",
                "Check the input's formula_terms."
            );
    }
}
