using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Operations;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Planning.Computing;

/// <summary>
/// Reads what an entry names, and computes its variable from that: its expression, and then its mask.
/// </summary>
/// <param name="name">The name of the operand whose keys the context has; null for the entry itself.</param>
internal sealed class Operands(PlanContext context, IComputingInputs inputs, GridFile? gridFile, string? name = null)
{
    private static readonly Dictionary<string, double> BuiltIn = new() { ["pi"] = Math.PI, ["missing"] = double.NaN };

    private readonly VariableRecipe settings = context.Settings;
    private readonly Computation asked = context.Settings.Computation;
    private readonly OrderedDictionary<string, Operand> read = [];
    private readonly Dictionary<string, ComputedValues> fitted = [];
    private OperandFrame? frame;

    /// <summary>The entry as it applies to its inputs, whose format may add to it.</summary>
    public PlanContext Context
    {
        get => field ?? context;
        private set;
    }

    /// <summary>The operands and constants that have been used.</summary>
    public HashSet<string> Used { get; private init; } = [];

    public IReadOnlyList<InputRead> Reads => [.. read.Values.SelectMany(operand => operand.Reads).Distinct()];

    public IReadOnlyList<IValueReview> Reviews =>
        [.. read.Values.SelectMany(operand => operand.Field.Reviews).Distinct()];

    public ComputedField Compute()
    {
        ComputedField field = asked.Expression is { } expression ? Evaluate(expression) : OwnVariable();
        if (asked.Mask is not { } mask)
        {
            return field;
        }

        ReadAll(mask, isQuantity: false);
        ComputedValues condition = new ExpressionPlanner(context, mask, frame!, each => TermOf(each, isPlain: false))
            .Plan()
            .Values;
        if (condition.Dimensions.FirstOrDefault(dimension => !field.Values.Has(dimension)) is { } extra)
        {
            throw context.Stop(
                Codes.Axis,
                null,
                $"The mask varies along '{extra.TrimStart('/')}', and the variable does not.",
                "Give a mask on the variable's grid, or pick one index of it with index(x, axis, number)."
            );
        }

        context.Report.Changed($"masked {(name is null ? "the values" : $"'{name}'")} where {mask.Text.Squeezed()}");
        return field with { Values = Arithmetic.Masked(field.Values, condition) };
    }

    /// <summary>An operand of "with", else a variable of the inputs or of the grid file, on the field's grid.</summary>
    public CompanionMap Map(string operand)
    {
        if (!read.TryGetValue(operand, out Operand? known))
        {
            known = read[operand] = Read(operand, isQuantity: true, absence =>
                context.Stop(
                    Codes.Variable,
                    null,
                    absence,
                    Remedy.Set("with", $"{{\"{operand}\": {{\"inputs\": \"<its files>\"}}}}")
                )
            );
        }

        return new(Fitted(operand), known.Field.Units?.Value);
    }

    private ComputedField OwnVariable()
    {
        (Context, IReadOnlyList<Field> fields) = inputs.Read(context);
        Operand own = new OperandPlanner(Context, name) { Selects = name is not null, MayFollow = false }.Plan(
            WithGrid(fields, isRequired: name is null)
        );
        string key = asked.With.ContainsKey(own.Field.Name) ? "" : own.Field.Name;
        (read[key], frame) = (own, new(context, own, own.Field.Time is null ? null : own));
        return new(own.Field, Fitted(key)) { Sampling = own.Sampling };
    }

    private IReadOnlyList<Field> WithGrid(IReadOnlyList<Field> fields, bool isRequired) =>
        gridFile is null
            ? fields
            : fields.View(field => field with { Domain = gridFile.Describe(field.Domain, isRequired) });

    private ComputedField Evaluate(Expression expression)
    {
        ReadAll(expression, isQuantity: true);
        List<Operand> all = [.. read.Values.OrderBy(operand => !operand.Inputs.SequenceEqual(settings.Inputs))];
        Operand? clock = all.Find(operand => operand.Field.Time is not null);
        if (all.Count == 0 || (clock is null && context.TimeAxis is not null && name is null))
        {
            throw context.Stop(
                Codes.RecipeValue,
                null,
                $"The expression names no variable{(all.Count == 0 ? "" : " that changes with time")}, "
                    + $"and {context.Entry} needs one.",
                "Correct \"expression\"."
            );
        }

        Operand shape = all.MaxBy(operand =>
            (InputValues.SpaceOf(operand.Field.Domain).Count(), operand.Field.Time is not null)
        )!;
        frame = new(context, shape, clock);
        if (name is null)
        {
            gridFile?.Require(shape.Field.Domain);
        }

        ExpressionPlanner planner = new(context, expression, frame, each =>
            TermOf(each, isPlain: settings.Units is not null)
        );
        Term result = planner.Plan();
        ReviewTemperatures(result);
        context.Report.Changed(
            $"computed {(name is null ? "" : $"'{name}' as ")}{expression.Text.Squeezed()}{Origins(expression)}"
        );

        List<string?> methods =
        [
            .. all.Where(each => each.Field.Time is not null)
                .Select(each => string.Join(' ', StatisticReview.AlongTime(each.Field.CellMethods)).NullIfBlank())
                .Distinct(),
        ];
        Field field = shape.Field with
        {
            Domain = new ResultDomain(context, planner, [.. read.Values]).Of(
                result.Values,
                shape.Field.Domain,
                name ?? "expression"
            ),
            Time = clock?.Field.Time,
            ForecastStart = clock?.Field.ForecastStart,
            Units = FieldReader.Choose(settings.Units, result.Units),
            Positive = FieldReader.Choose(settings.Positive, null),
            CellMethods = methods is [not null] ? clock!.Field.CellMethods : null,
        };
        return new(field, result.Values) { Sampling = clock?.Sampling };
    }

    private string Origins(Expression expression) =>
        string.Concat(
            expression
                .Names.Where(asked.Constants.ContainsKey)
                .Select(each =>
                    $", with {each} = {asked.Constants[each].Value.Exact()} {asked.Constants[each].Units}".TrimEnd()
                )
        );

    private void ReviewTemperatures(Term result)
    {
        bool isDifference = settings.IsDifference ?? context.Entry.IsDifference;
        if (
            !double.IsNaN(result.Temperatures)
            && name is null
            && Math.Abs(result.Temperatures - (isDifference ? 0 : 1)) > 1e-9
        )
        {
            throw context.Stop(
                Codes.Units,
                null,
                "With its operands taken as temperatures, the expression is not "
                    + $"{(isDifference ? "a difference of temperatures" : "a temperature")}, as {context.Entry} is.",
                Remedy.Set("units", "\"degC\"", "To compute with the plain numbers, and state the result's units")
                    + ". "
                    + Remedy.Set("difference", isDifference ? "false" : "true", "If the entry is misjudged")
            );
        }
    }

    private void ReadAll(Expression expression, bool isQuantity)
    {
        Used.UnionWith(expression.Names.Where(asked.Constants.ContainsKey));
        foreach (
            (NameNode node, bool mayBeAxis) in ExpressionPlanner
                .Operands(expression.Root)
                .OrderBy(each => each.MayBeAxis)
        )
        {
            bool isAxis =
                mayBeAxis
                && !asked.With.ContainsKey(node.Name)
                && (read.Values.Any(operand => operand.Field.Variable.Dimensions.Any(each => each.Name == node.Name)));
            bool isNumber =
                asked.Constants.ContainsKey(node.Name)
                || (BuiltIn.ContainsKey(node.Name) && !asked.With.ContainsKey(node.Name));
            if (!isAxis && !isNumber && !read.ContainsKey(node.Name))
            {
                read[node.Name] = Read(node.Name, isQuantity, absence =>
                    ExpressionPlanner.Refusal(
                        context,
                        expression,
                        node,
                        Codes.Variable,
                        $"'{node.Name}' is no operand, constant or variable. {absence}",
                        "Correct the name. "
                            + Remedy.Set(
                                "with",
                                $"{{\"{node.Name}\": {{\"inputs\": \"<its files>\"}}}}",
                                "If it is in other files"
                            )
                    )
                );
            }
        }
    }

    private Operand Read(string operand, bool isQuantity, Func<string, PlanStoppedException> absent)
    {
        if (asked.With.TryGetValue(operand, out RecipeNode? node))
        {
            Used.Add(operand);
            VariableRecipe described = OperandEntries.Of(settings, node);
            Operand found = OfWith(operand, described, isQuantity);
            bool isInExpression = asked.Expression?.Names.Contains(operand) == true;
            return
                settings.HasRunningTotals
                && isInExpression
                && described.Accumulation is null
                && found.Field.Time is not null
                ? throw context.Stop(
                    Codes.RecipeValue,
                    null,
                    $"The inputs hold running totals, and nothing says whether the operand '{operand}' does too.",
                    $"Give '{operand}' its own \"accumulation\" under \"with\": the entry's, "
                        + "or \"per_step\" if each value is of its own step."
                )
                : found;
        }

        // What the entry says of its input's numbers holds for the variables of its expression.
        VariableRecipe own = OperandEntries.Plain(settings) with { From = operand, Select = settings.Select };
        own =
            isQuantity && asked.Expression?.Names.Contains(operand) == true
                ? own with
                {
                    Accumulation = settings.Accumulation,
                    ValidRange = settings.ValidRange,
                    CellMethods = settings.CellMethods,
                }
                : own with
                {
                    MissingValues = isQuantity ? own.MissingValues : [],
                };
        if (
            (
                settings.Inputs.Count == 0
                    ? "The entry names no inputs."
                    : inputs.Absence(context with { Settings = own })
            )
            is not { } absence
        )
        {
            (PlanContext reading, IReadOnlyList<Field> fields) = inputs.Read(context with { Settings = own });
            return new OperandPlanner(reading, operand) { IsQuantity = isQuantity, MayFollow = true }.Plan(
                WithGrid(fields, isRequired: false)
            );
        }

        return gridFile?.Holds(operand) == true
            ? OfWith(
                operand,
                own with
                {
                    Inputs = [gridFile.Path],
                    TimeFrom = null,
                    Accumulation = null,
                    Select = new Dictionary<string, long> { ["time"] = 0 },
                },
                isQuantity
            )
            : throw absent(absence);
    }

    private Operand OfWith(string operand, VariableRecipe own, bool isQuantity)
    {
        if (own.Computation.Expression is null)
        {
            own = own with { From = own.From ?? operand };
        }

        PlanContext inner = context with
        {
            Settings = own with { Computation = own.Computation with { With = Computation.None.With } },
        };
        if ((own.Computation.Expression ?? own.Computation.Mask) is null)
        {
            (PlanContext reading, IReadOnlyList<Field> fields) = inputs.Read(inner);
            bool sharesInputs = own.Inputs.SequenceEqual(settings.Inputs);
            Operand plain = new OperandPlanner(reading, operand)
            {
                Selects = true,
                IsQuantity = isQuantity,
                MayFollow = sharesInputs,
            }.Plan(WithGrid(fields, isRequired: false));
            context.Report.Changed($"took {operand} from '{plain.Field.Name}' of {Path.GetFileName(plain.Field.Path)}");
            return plain;
        }

        if (own.Computation.Expression is not null && own.Select.Count > 0)
        {
            throw context.Stop(
                Codes.RecipeKey,
                null,
                $"\"select\" cannot apply to the expression of '{operand}'.",
                "Pick the index in the expression, with index(x, axis, number)."
            );
        }

        Operands parts = new(inner, inputs, gridFile, operand) { Used = Used };
        ComputedField field = parts.Compute();
        return new(field.AsField() with { Reviews = parts.Reviews }, parts.Reads, own.Inputs)
        {
            Sampling = field.Sampling,
        };
    }

    private ComputedValues Fitted(string operand) =>
        fitted.TryGetValue(operand, out ComputedValues? values)
            ? values
            : fitted[operand] = frame!.Fit(operand, read[operand]);

    private Term TermOf(string term, bool isPlain)
    {
        NamedConstant? constant = asked.Constants.GetValueOrDefault(term);
        if (constant is null && !read.ContainsKey(term))
        {
            return BuiltIn.TryGetValue(term, out double number)
                ? Term.Plain(number)
                : throw context.Stop(
                    Codes.Axis,
                    null,
                    $"The expression takes '{term}' for an axis of values that lack it.",
                    "Correct the expression."
                );
        }

        ComputedValues values = constant is null ? Fitted(term) : ArrayValues.Of(constant.Value);
        string? units = constant is null ? read[term].Field.Units?.Value : constant.Units;
        if (isPlain || constant is { Units: null })
        {
            return new(values, null) { IsPlain = true };
        }

        if (!TermUnits.HasOffset(units))
        {
            return new(values, units);
        }

        return constant is null && UnitPlanner.IsDescribedAsDifference(read[term].Field)
            ? new(Arithmetic.Map(values, UnitSpelling.Conversion(units!, "K")!.Value with { Offset = 0 }), "K")
            {
                Temperatures = 0,
            }
            : new(values, units) { Temperatures = 1 };
    }
}
