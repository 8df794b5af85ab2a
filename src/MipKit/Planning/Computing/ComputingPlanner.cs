using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Operations;
using MipKit.Planning.Space;
using MipKit.Recipes;

namespace MipKit.Planning.Computing;

/// <summary>
/// Plans an entry that computes its values, or draws on other files. The stages' order is fixed: operands, expression
/// and mask, levels, time, grid, spatial mean. What they make is then matched to the table as any input is.
/// </summary>
internal sealed class ComputingPlanner(PlanContext named, IComputingInputs inputs)
{
    private static readonly string[] AreaOperands = ["area", "areacella", "areacello"];

    /// <summary>Null after an error.</summary>
    public FieldPlan? Plan()
    {
        try
        {
            PlanContext context = ComputingReview.Applicable(named);
            context.StopIfFaulty();
            return Plan(context);
        }
        catch (PlanStoppedException)
        {
            return null;
        }
        catch (MipKitException error) when (error is not SetupException)
        {
            named.Report.Error(Codes.InputFile, null, error.Message);
            return null;
        }
    }

    private FieldPlan? Plan(PlanContext context)
    {
        Computation asked = context.Settings.Computation;
        GridFile? gridFile = asked.GridFile is { } path ? new(inputs.DatasetAt(path), context) : null;
        Operands operands = new(context, inputs, gridFile);
        ComputedField field = operands.Compute();
        context = operands.Context;
        string? cellMethods = field.Field.CellMethods;
        (field, ValuePlan values) = InTableUnits(context, field);

        List<string> usedAxes = [];

        // As one of the recipe's defaults, it leaves alone a field that has no levels.
        bool hasLevels =
            VerticalFormula.Of(field.Domain, context).Dimension is { } levels && field.Values.Has(levels.Name);
        if (asked.Interpolate is not null && (hasLevels || context.Settings.OwnKeys.Contains("interpolate")))
        {
            ComputingReview.RefuseAveraging(context, field, "interpolate");
            field = new LevelInterpolation(context, operands, field, VerticalFormula.TargetOf(context)!).Apply();
            usedAxes.AddRange(VerticalFormula.NamesIn(context));
        }
        else if (context.Entry.Dimensions.Any(key => context.Axis(key) is null))
        {
            field = new FormulaOperands(context, operands, field.Domain).Attach(field);
        }

        if (
            asked is { SpatialMean: true, Regrid: null }
            && AreaOperands.FirstOrDefault(asked.With.ContainsKey) is { } area
        )
        {
            field = field with { Area = operands.Map(area).Values };
        }

        if (field.Sampling is not null || asked.AveragesWholePeriod)
        {
            ComputingReview.RefuseAveraging(context, field, "resample");
            ComputedValues? weight = asked.With.ContainsKey(Resampling.Weight)
                ? operands.Map(Resampling.Weight).Values
                : null;
            field = new Resampling(context).Apply(field, cellMethods, weight);
        }

        field = asked.Regrid is { } regrid ? new Regridding(context, inputs, regrid).Apply(field) : field;
        bool hasMap = field.Domain.Grid.Longitude?.Length > 1;
        SpatialMean? mean =
            asked.SpatialMean && (hasMap || context.Settings.OwnKeys.Contains("spatial_mean"))
                ? new(context, gridFile)
                : null;
        field = mean?.Apply(field) ?? field;
        usedAxes.AddRange(
            asked.Regrid is not null || mean is { IsZonal: false } ? CellGrid.AxisNames
            : mean is null ? []
            : ["longitude", "lon"]
        );
        ComputingReview.RefuseUnused(context, operands.Used);
        ComputingReview.ReviewGridLabel(context, mean);
        context.StopIfFaulty();

        // What the recipe says of the input's axes does not hold for the new ones.
        context = context with
        {
            Settings = context.Settings with
            {
                Axes = context.Settings.Axes.Where(axis => !usedAxes.Contains(axis.Key)).ToDictionary(),
            },
        };
        FieldPlan? plan = Match(context, field, operands, values);
        if (plan is not null && mean?.Source is { } source && !SpatialMean.Has(context, CoordinateKind.Longitude))
        {
            plan.Space.NominalResolution = source.Resolution;
            plan.Space.GridDescription ??= $"area mean of {source.Count} cells";
        }

        return plan is not null && asked.Regrid is not null ? WithNewGrid(plan) : plan;
    }

    /// <summary>
    /// What the top of a recipe says of the native grid does not describe the one that an entry regrids to.
    /// </summary>
    private static FieldPlan WithNewGrid(FieldPlan plan)
    {
        PlanContext context = plan.Context;
        if (context.Recipe.Attributes.GetValueOrDefault("grid_label") is not ['g', 'n', ..])
        {
            return plan;
        }

        Dictionary<string, string> attributes = new(context.Settings.Attributes);
        foreach (
            (string name, string? value) in new[]
            {
                ("grid", plan.Space.GridDescription),
                ("nominal_resolution", plan.Space.NominalResolution),
            }
        )
        {
            if (value is not null && context.Recipe.Attributes.TryGetValue(name, out string? native))
            {
                attributes.TryAdd(name, name == "grid" ? $"{value}, regridded from {native}" : value);
            }
        }

        return plan with
        {
            Context = context with { Settings = context.Settings with { Attributes = attributes } },
        };
    }

    /// <summary>
    /// Units and sign commute with every mean. They are applied before the statistics all the same, since the greatest
    /// of a reversed flux is the input's least, and amounts over uneven steps must first be rates.
    /// </summary>
    private static (ComputedField, ValuePlan) InTableUnits(PlanContext context, ComputedField field)
    {
        Field read = field.Field;
        if (field.Sampling is { } sampling)
        {
            // Resampling reviews the input's statistic itself.
            bool areTotals =
                StatisticReview.OverTime(read.CellMethods) is ["sum", ..]
                || (context.Settings.Accumulation is not null && sampling.Step.Months == 0);
            read = read with { CellMethods = areTotals ? "time: sum" : null };
        }

        bool hasBounds = read.Time?.Sources[0].Bounds is not null;
        ValuePlan plan = new ValuePlanner(context).PlanMeaning(read, hasBounds) ?? throw new PlanStoppedException();
        context.StopIfFaulty();
        ComputedValues values = Arithmetic.Map(field.Values, plan.Conversion);
        if (plan.DependsOnStep && read.Time is not null)
        {
            bool isClimatology = field.Sampling is null && context.TimeAxis!.IsClimatology;
            double[] factors = [.. read.Steps.Select(step => plan.FactorFor(step, isClimatology))];
            values = Arithmetic.Operator(
                "*",
                values,
                new ArrayValues(factors, new ValueAxis(Slab.Time, factors.Length))
            );
        }

        return (field with { Values = values }, plan);
    }

    private static FieldPlan? Match(PlanContext context, ComputedField field, Operands operands, ValuePlan values)
    {
        Domain domain = field.Domain;
        string? levels = VerticalFormula.Of(domain, context).Dimension?.Name;
        NcDimension[] DimensionsOf(ComputedValues map) =>
            [
                .. domain.Variable.Dimensions.Where(each =>
                    map.Has(each.Name == domain.TimeDimension ? Slab.Time : each.Name)
                    || (each.Length == 1 && each.Name != levels)
                ),
            ];
        DomainDraft draft = new(domain);
        foreach ((string name, CompanionMap map) in field.Terms)
        {
            draft.Add(new(name, NcType.Double, DimensionsOf(map.Values), new() { { "units", map.Units } }), () =>
                throw new InvalidOperationException($"'{name}' is streamed.")
            );
        }

        field = field with
        {
            Field = field.Field with { Domain = draft.Finish(domain.Variable.Dimensions), Reviews = operands.Reviews },
        };

        // Only a variable that is written as it is can be held to the range of the table's quantity.
        List<InputRead> reads =
        [
            .. operands
                .Reads.Select(read => read with { Plan = read.Plan with { ReversesSign = values.ReversesSign } })
                .Select(read =>
                    read.Name is not null || values.DependsOnStep
                        ? read
                        : read with
                        {
                            IsOperand = false,
                            Plan = read.Plan with { Conversion = read.Plan.Conversion.Then(values.Conversion) },
                        }
                ),
        ];
        TermPlan TermOf(StreamedTerm term)
        {
            CompanionMap map = field.Terms.GetValueOrDefault(term.Source) ?? operands.Map(term.Source);
            if (term.HasTime && !map.Values.Has(Slab.Time))
            {
                throw context.Stop(
                    Codes.Axis,
                    domain.Path,
                    $"The formula term '{term.Source}' does not change with time, as {term.Name} must.",
                    "Give it a value for each step."
                );
            }

            Linear conversion = FormulaPlanner.Conversion(
                context,
                field.Domain,
                draft.Header.Variable(term.Source)!,
                term.Name,
                term.Attributes.Text("units")
            ) ?? throw new PlanStoppedException();
            Field streamed = new ComputedField(
                field.Field with
                {
                    Time = term.HasTime ? field.Field.Time : null,
                    Reviews = [],
                },
                Arithmetic.Map(map.Values, conversion)
            ).AsField();
            return new(term, [.. DimensionsOf(map.Values).Select(each => each.Name)], streamed, reads);
        }

        return new FieldPlanner(context, leavesTimeOpen: false).Match(field.AsField(), values, reads, TermOf);
    }
}
