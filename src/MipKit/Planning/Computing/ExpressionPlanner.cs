using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Operations;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Planning.Computing;

/// <summary>Turns an expression into the values that it stands for, and finds their units.</summary>
/// <param name="termOf">Gives an operand or a constant by its name.</param>
internal sealed class ExpressionPlanner(
    PlanContext context,
    Expression expression,
    OperandFrame frame,
    Func<string, Term> termOf
)
{
    private static readonly Dictionary<string, Func<double, double>> OfPureNumbers = new()
    {
        ["exp"] = Math.Exp,
        ["log"] = Math.Log,
        ["log10"] = Math.Log10,
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["asin"] = Math.Asin,
        ["acos"] = Math.Acos,
        ["atan"] = Math.Atan,
        ["sinh"] = Math.Sinh,
        ["cosh"] = Math.Cosh,
        ["tanh"] = Math.Tanh,
    };

    private static readonly Dictionary<string, Func<double, double>> InOwnUnits = new()
    {
        ["abs"] = Math.Abs,
        ["floor"] = Math.Floor,
        ["ceil"] = Math.Ceiling,
        ["round"] = Math.Round,
    };

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["sqrt"] = "sqrt(x)",
        ["atan2"] = "atan2(y, x)",
        ["mod"] = "mod(x, y)",
        ["ismissing"] = "ismissing(x)",
        ["where"] = "where(condition, x, y)",
        ["min"] = "min(x, y) or min(x, axis)",
        ["max"] = "max(x, y) or max(x, axis)",
        ["sum"] = "sum(x, axis)",
        ["mean"] = "mean(x, axis)",
        ["at"] = "at(x, axis, value)",
        ["index"] = "index(x, axis, number)",
        ["stack"] = "stack(axis, x, y, ...)",
    };

    /// <summary>The indices that have been picked along each dimension.</summary>
    public HashSet<(string Dimension, long Index)> Picks { get; } = [];

    /// <summary>The dimensions that stacking has made.</summary>
    public HashSet<string> Stacks { get; } = [];

    /// <summary>
    /// The names that stand for values; with those that may instead be axes, as in max(x, lev), marked.
    /// </summary>
    public static IEnumerable<(NameNode Name, bool MayBeAxis)> Operands(ExpressionNode node) =>
        node switch
        {
            NameNode name => [(name, false)],
            CallNode { Function: "sum" or "mean" or "at" or "index" } call => Operands(call.Arguments[0]),
            CallNode { Function: "stack" } call => [.. call.Arguments.Skip(1).SelectMany(Operands)],
            CallNode { Function: "min" or "max" } call =>
            [
                .. Operands(call.Arguments[0]),
                .. call.Arguments.Skip(1).SelectMany(each => each is NameNode name ? [(name, true)] : Operands(each)),
            ],
            CallNode call => [.. call.Arguments.SelectMany(Operands)],
            _ => [],
        };

    public static PlanStoppedException Refusal(
        PlanContext context,
        Expression expression,
        ExpressionNode node,
        string code,
        string problem,
        Remedy remedy
    ) =>
        context.Stop(
            code,
            null,
            "The expression cannot be computed: "
                + $"{new ExpressionException(expression.Text, node.Position, problem.TrimEnd('.')).Message}.",
            remedy
        );

    public Term Plan() => Plan(expression.Root);

    private static Term Truth(ComputedValues values) => new(values, "1");

    private Term Plan(ExpressionNode node)
    {
        try
        {
            Term term = node switch
            {
                NumberNode number => Term.Plain(number.Value),
                NameNode name => termOf(name.Name),
                _ => OnAxes((CallNode)node) ?? OnValues((CallNode)node, [.. ((CallNode)node).Arguments.Select(Plan)]),
            };
            return term is { Values.IsConstant: true, Number: null }
                ? term with
                {
                    Values = ArrayValues.Of(term.Values.Constant()),
                }
                : term;
        }
        catch (TermUnitsException fault)
        {
            throw Refusal(
                context,
                expression,
                node,
                Codes.Units,
                fault.Message,
                "Give a number its units under \"constants\", or a variable its true ones under \"with\". "
                    + Remedy.Set("units", "\"<the result's units>\"", "To compute with the plain numbers")
            );
        }
    }

    private Term OnValues(CallNode call, Term[] terms)
    {
        string name = call.Function;
        switch (name, terms)
        {
            case ("-", [var only]):
                return TermUnits.Scaled(only, -1);
            case ("+" or "-", [var left, var right]):
                return TermUnits.Sum(name, left, right);
            case ("*" or "/", [var left, var right]):
                return TermUnits.Product(name, left, right);
            case ("^", [var root, var exponent]):
                return TermUnits.Power(root, exponent);
            case ("sqrt", [var only]):
                return TermUnits.Power(only, Term.Plain(0.5));
            case ("not", [var only]):
                return Truth(Arithmetic.Operator("==", only.Values, ArrayValues.Of(0)));
            case ("and" or "or", [var left, var right]):
                return Truth(Arithmetic.Operator(name, left.Values, right.Values));
            case ("<" or "<=" or "==" or "!=" or ">=" or ">", [var left, var right]):
                return Truth(Alike(left, right, (one, other) => Arithmetic.Operator(name, one, other)).Values);
            case ("min" or "max", [_, _, ..]):
                return terms.Aggregate(
                    (left, right) => Alike(left, right, (one, other) => Arithmetic.Operator(name, one, other))
                );
            case ("where", [var condition, var ifTrue, var ifFalse]):
                return Alike(ifTrue, ifFalse, (one, other) => Arithmetic.Where(condition.Values, one, other));
            case ("ismissing", [var only]):
                return Truth(Arithmetic.IsMissing(only.Values));
            case ("mod", [var left, var right]):
                return Alike(left, right, (one, other) =>
                    Arithmetic.Function(name, one, other, (x, y) => x - (y * Math.Floor(x / y)))
                );
            case ("atan2", [var left, var right]):
                Term angle = Alike(left, right, (one, other) => Arithmetic.Function(name, one, other, Math.Atan2));
                return angle.IsPlain ? angle : new(angle.Values, "rad");
            case (_, [var only]) when OfPureNumbers.TryGetValue(name, out Func<double, double>? function):
                Term pure = TermUnits.Pure(only);
                return pure with { Values = Arithmetic.Function(name, pure.Values, function) };
            case (_, [var only]) when InOwnUnits.TryGetValue(name, out Func<double, double>? function):
                return only with { Values = Arithmetic.Function(name, only.Values, function) };
            default:
                throw Misused(call);
        }
    }

    private static Term Alike(Term left, Term right, Func<ComputedValues, ComputedValues, ComputedValues> combine)
    {
        (left, right) = TermUnits.Alike(left, right);
        return left with { Values = combine(left.Values, right.Values) };
    }

    private PlanStoppedException Misused(CallNode call)
    {
        string name = call.Function;
        List<string> all = [.. Forms.Keys, .. OfPureNumbers.Keys, .. InOwnUnits.Keys];
        return all.Contains(name)
            ? Refusal(
                context,
                expression,
                call,
                Codes.RecipeValue,
                $"'{name}' has other arguments",
                $"Write it as {Forms.GetValueOrDefault(name, $"{name}(x)")}."
            )
            : Refusal(
                context,
                expression,
                call,
                Codes.RecipeValue,
                $"there is no function '{name}'.{Spelling.Suggest(name, all)}",
                $"Use one of: {all.Order(StringComparer.Ordinal).Listed(all.Count)}."
            );
    }

    /// <summary>Null for a function that names no axis.</summary>
    private Term? OnAxes(CallNode call)
    {
        IReadOnlyList<ExpressionNode> arguments = call.Arguments;
        switch (call.Function, arguments)
        {
            case ("stack", [NameNode axis, _, _, ..]):
                return Stack(axis, [.. arguments.Skip(1).Select(Plan)]);
            case ("at" or "index", [var values, NameNode axis, var place]):
                Term whole = Plan(values);
                int index = IndexOf(call, whole.Values.Axis(DimensionOf(whole, axis)), place);
                Picks.Add((axis.Name, index));
                return whole with { Values = new Pick(whole.Values, axis.Name, index) };
            case ("sum" or "mean", [var values, _, ..]) when arguments.Skip(1).All(each => each is NameNode):
                return Collapsed(call, Plan(values));
            case ("min" or "max", [var values, NameNode axis, ..]):
                Term first = Plan(values);
                return first.Values.Has(axis.Name) && arguments.Skip(1).All(each => each is NameNode)
                    ? Collapsed(call, first)
                    : OnValues(call, [first, .. arguments.Skip(1).Select(Plan)]);
            case ("stack" or "at" or "index" or "sum" or "mean", _):
                throw Misused(call);
            default:
                return null;
        }
    }

    private string DimensionOf(Term term, NameNode axis)
    {
        Domain shape = frame.Shape.Field.Domain;
        bool isSingle = shape.Variable.Dimensions.Any(each =>
            each.Name == axis.Name && each.Length == 1 && each.Name != shape.TimeDimension
        );
        List<string> own = [.. term.Values.Dimensions.Where(name => name != Slab.Time)];
        return own.Contains(axis.Name) || isSingle
            ? axis.Name
            : throw Refusal(
                context,
                expression,
                axis,
                Codes.Axis,
                $"'{axis.Name}' is no axis of those values, which have ({string.Join(", ", own)})",
                "Name one of their dimensions. Statistics over time are made by \"resample\"."
            );
    }

    private Term Collapsed(CallNode call, Term term)
    {
        string[] dimensions = [.. call.Arguments.Skip(1).Select(axis => DimensionOf(term, (NameNode)axis)).Distinct()];
        Statistic statistic = call.Function switch
        {
            "sum" => Statistic.Sum,
            "mean" => Statistic.Mean,
            "min" => Statistic.Minimum,
            _ => Statistic.Maximum,
        };
        if (statistic == Statistic.Sum)
        {
            TermUnits.RefuseTemperatures(term);
        }

        return term with
        {
            Values = new Collapse(term.Values, dimensions, statistic),
        };
    }

    private Term Stack(NameNode axis, Term[] layers)
    {
        if (
            frame.Shape.Field.Variable.Dimensions.Any(each => each.Name == axis.Name)
            || Array.Exists(layers, layer => layer.Values.Has(axis.Name))
            || !Stacks.Add(axis.Name)
        )
        {
            throw Refusal(
                context,
                expression,
                axis,
                Codes.Axis,
                $"there is a dimension '{axis.Name}' already",
                "Give the new axis a name of its own, such as the table's."
            );
        }

        Term model = Array.Find(layers, layer => !layer.IsPlain) ?? layers[0];
        return model with
        {
            Values = new Stacked(axis.Name, [.. layers.Select(layer => TermUnits.Alike(model, layer).Right.Values)]),
        };
    }

    private int IndexOf(CallNode call, ValueAxis axis, ExpressionNode place)
    {
        (NcVariable? coordinate, Domain domain) = frame.Along(axis.Name);
        PlanStoppedException Absent(string choices) =>
            Refusal(context, expression, place, Codes.Axis, $"that is no place along '{axis.Name}'", choices);
        if (call.Function == "at" && coordinate?.Type.IsText() == true)
        {
            string[] labels = [.. domain.Dataset.ReadText(coordinate).Select(label => label.Trim())];
            return Array.IndexOf(labels, (place as NameNode)?.Name) is >= 0 and int found
                ? found
                : throw Absent($"Give one of its labels, in single quotes: {labels.Listed()}.");
        }

        NamedConstant? constant = place is NameNode name
            ? context.Settings.Computation.Constants.GetValueOrDefault(name.Name)
            : null;
        double wanted = constant?.Value ?? (Operands(place).Any() ? null : Plan(place).Number) ?? double.NaN;
        if (call.Function == "index")
        {
            return double.IsInteger(wanted) && wanted >= 0 && wanted < axis.Length
                ? (int)wanted
                : throw Absent($"Give a whole number from 0 to {axis.Length - 1}.");
        }

        double[] values = coordinate is null
            ? throw Absent("It has no coordinate. Count along it with index(x, axis, number).")
            : domain.Values(coordinate);
        string? units = coordinate.Attributes.Text("units");
        if (constant?.Units is { } own)
        {
            wanted = (units is null ? null : UnitSpelling.Conversion(own, units))?.Apply(wanted) ?? double.NaN;
        }

        return
            Indices.Where(values.Length, at => Math.Abs(values[at] - wanted) <= 1e-6 * Math.Abs(wanted)) is [var only]
            ? only
            : throw Absent(
                $"Give one of its values: {values.Select(value => value.Show()).Listed()} {units}".TrimEnd() + "."
            );
    }
}
