using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Operations;
using MipKit.Planning.Space;
using MipKit.Support;

namespace MipKit.Planning;

/// <summary>
/// Matches the fields of one or more inputs to a table's entry. The first gives the grid, and each gives its times and
/// the meaning of its numbers. Only the first one's header is kept, since there may be many thousands.
/// </summary>
/// <param name="leavesTimeOpen">The steps are not known yet, and will be planned as they come.</param>
internal sealed class FieldPlanner(PlanContext context, bool leavesTimeOpen)
{
    private readonly Report report = context.Report;
    private readonly int earlierErrors = context.Report.ErrorCount;
    private readonly ValuePlanner values = new(context);
    private readonly List<Field> parts = [];
    private readonly List<InputRead> reads = [];
    private readonly Dictionary<StreamedTerm, List<InputRead>> termReads = [];
    private GridReference? reference;
    private (string Dimension, long Index)? startIndex;
    private Ensemble? ensemble;
    private bool hasAdmitted;

    /// <summary>Null when it could not be planned.</summary>
    public SpacePlan? Space { get; private set; }

    /// <summary>The coordinates on which the plan depends, so that each later input must have them too.</summary>
    public IReadOnlyCollection<NcVariable> Consulted { get; private set; } = [];

    public IReadOnlyList<Member> Members
    {
        get
        {
            Dictionary<string, string> facts = [];
            if (parts is [{ ForecastStart.Value: var start }, ..])
            {
                facts[context.Encoding.Time.Forecast!.StartAttribute] = start.ToIso();
            }

            Member whole = new(facts, Space?.Selected ?? new Dictionary<string, long>(), null);
            return ensemble?.Split(whole) ?? [whole];
        }
    }

    /// <summary>Reviews the time of one input after another.</summary>
    public Field Admit(Field field)
    {
        field = ExperimentVersions.Join(context, field);
        LocateForecastStart(field);
        InputTimeReview.Report(context, field);
        hasAdmitted = true;
        return field;
    }

    /// <summary>Matches a computed field, which has the table's units and steps already. Null after an error.</summary>
    public FieldPlan? Match(
        Field field,
        ValuePlan plan,
        IReadOnlyList<InputRead> all,
        Func<StreamedTerm, TermPlan> termOf
    )
    {
        LocateForecastStart(field);
        parts.Add(field);
        if ((Space = PlanSpace(new(field.Domain, context))) is null)
        {
            return null;
        }

        new KeyReview(context).Report(plan, Space);
        field = Space.Unplaced is { } unplaced ? UnplacedCellsReview.Apply(field, unplaced) : field;
        field = Space.PadsLevels ? PadLevels.Apply(field) : field;
        List<TermPlan> terms = Space.Terms.ConvertAll(term => termOf(term));
        return report.ErrorCount > earlierErrors ? null : new(context, field, all, Space, terms, Members);
    }

    public void Add(Field field)
    {
        field = Admit(field);
        if (parts.Count == 0)
        {
            SourceSpace space = new(field.Domain, context);
            Space = PlanSpace(space);
            reference = new(field, space);
            Consulted = [.. space.Consulted, .. reference.Identifying];
        }
        else
        {
            reference!.Compare(field, Space is null ? null : PlanApart);
        }

        if (values.Plan(field, leavesTimeOpen || field.Time?.Sources[0].Bounds is not null) is { } plan)
        {
            reads.Add(new(field.Stored, plan));
            field = ConvertUnits.Apply(field, plan.Conversion, context.Entry.Units);
        }

        foreach (StreamedTerm term in Space?.Terms ?? [])
        {
            AddTerm(field, term);
        }

        parts.Add(parts.Count == 0 ? field : field with { Domain = parts[0].Domain });
    }

    /// <summary>Null when there have been errors.</summary>
    /// <param name="inputCount">How many inputs there are, with those that could not be read.</param>
    public FieldPlan? Finish(int inputCount)
    {
        bool needsStart = context.Encoding.Time.Forecast is not null;
        bool lacksTime =
            context.TimeAxis is not null
            && parts.Exists(part => part.Time is null || (needsStart && part.ForecastStart is null));
        if (parts.Count == 0 || parts.Count < inputCount || lacksTime)
        {
            return null;
        }

        Field? joined = Join.Apply(parts);
        if (joined.Time is not null && !leavesTimeOpen)
        {
            joined = new TimePlanner(context).Plan(joined);
        }

        if (joined is not null && report.ErrorCount == earlierErrors)
        {
            new KeyReview(context).Report(reads[0].Plan, Space!);
        }

        if (joined is null || report.ErrorCount > earlierErrors)
        {
            return null;
        }

        bool areAmounts = reads[0].Plan.StepPower < 0 || context.Settings.Accumulation is not null;
        if (areAmounts && !context.Settings.HasRunningTotals && !leavesTimeOpen && joined.Time is not null)
        {
            joined = AmountsReview.Apply(joined);
        }

        if (Space!.Unplaced is { } unplaced)
        {
            joined = UnplacedCellsReview.Apply(joined, unplaced);
        }

        if (Space.PadsLevels)
        {
            joined = PadLevels.Apply(joined);
        }

        if (reads.Exists(read => read.Plan.DependsOnStep) && context.TimeAxis is { IsClimatology: var isClimatology })
        {
            joined = ScaleSteps.Apply(joined, step =>
                reads[step.Source?.Input ?? 0].Plan.FactorFor(step, isClimatology)
            );
        }

        return new(context, joined, reads, Space, [.. Space.Terms.Select(PlanTerm)], Members);
    }

    // An input may hold several starts, of which the recipe names one.
    private void LocateForecastStart(Field field)
    {
        if (field.ForecastStart?.Value is not { } start)
        {
            return;
        }

        (NcVariable? variable, List<CfDate> dates) = TimeReader.ForecastStarts(field.Domain);
        int index = dates.FindIndex(date => date.ToIso() == start.ToIso());
        if (dates.Count > 0 && index < 0)
        {
            string own = dates.Select(date => date.ToString()).Distinct().Listed(5);
            report.Error(
                Codes.Time,
                field.Path,
                $"The forecast starts at {start}, but the input's '{variable!.Name}' is {own}.",
                "Correct the recipe's start date, or give the inputs of that start."
            );
        }

        (string, long)? located = null;
        if (index >= 0 && dates.Distinct().Count() > 1 && field.Domain.Along(variable!) is [var dimension])
        {
            located = (dimension.Name, index);
        }

        if (!hasAdmitted)
        {
            startIndex = located;
        }
        else if (located != startIndex)
        {
            report.Error(
                Codes.Time,
                field.Path,
                $"It holds the start {start} at another index than the first input does.",
                "Give inputs that each hold that one start."
            );
        }
    }

    /// <summary>The plan that a later input would have had, had it come first.</summary>
    private SpacePlan? PlanApart(Domain domain)
    {
        PlanContext trial = context with { Report = new() };
        return new FieldPlanner(trial, leavesTimeOpen) { startIndex = startIndex }.PlanSpace(new(domain, trial));
    }

    private SpacePlan? PlanSpace(SourceSpace space)
    {
        int errors = report.ErrorCount;
        foreach ((string name, long index) in context.Settings.Select)
        {
            Select(space, name, index);
        }

        if (startIndex is var (dimension, start))
        {
            Select(space, dimension, start);
        }

        ensemble = new EnsemblePlanner(space).Plan();
        SpacePlan? plan = new SpacePlanner(space).Plan();
        return report.ErrorCount == errors ? plan : null;
    }

    private void Select(SourceSpace space, string name, long index)
    {
        if (space.FreeDimensions.Any(dimension => dimension.Name == name && index < dimension.Length))
        {
            space.Select(name, index);
            report.Changed($"took index {index} along '{name}'");
            return;
        }

        NcVariable variable = space.Source.Variable;
        report.Error(
            Codes.RecipeValue,
            space.Source.Path,
            $"\"select\" asks for index {index} along '{name}', "
                + $"but the variable is {variable} with the shape [{string.Join(", ", variable.Shape)}].",
            "Name a dimension other than time, and count from 0."
        );
    }

    private void AddTerm(Field field, StreamedTerm term)
    {
        Domain domain = field.Domain;
        if (domain.Dataset.Header.Variable(term.Source) is not { } variable || !domain.Spans(variable))
        {
            report.Error(
                Codes.Axis,
                field.Path,
                $"The formula term '{term.Source}' is absent, or not on the field's grid.",
                "Every input must hold it."
            );
            return;
        }

        NcDimension? steps = field.Variable.Dimensions.FirstOrDefault(dimension =>
            dimension.Name == domain.TimeDimension
        );
        if (term.HasTime && steps is { Length: not 1 } && !variable.Dimensions.Contains(steps))
        {
            report.Error(
                Codes.Axis,
                field.Path,
                $"The formula term {variable} does not change with time, as {term.Name} must.",
                "Give it a value for each step."
            );
        }

        string? units = term.Attributes.Text("units");
        if (FormulaPlanner.Conversion(context, domain, variable, term.Name, units) is { } conversion)
        {
            ValueEncoding encoding = ValueEncoding.Of(variable).WithMissing(context.Settings.MissingValues);
            StoredValues stored = new(field.Stored.Source, term.Source, domain.TimeDimension, encoding);
            termReads.TryAdd(term, []);
            termReads[term].Add(new(stored, new(encoding, conversion, null)));
        }
    }

    private TermPlan PlanTerm(StreamedTerm term)
    {
        Domain domain = parts[0].Domain;
        Field Converted(InputRead read) =>
            ConvertUnits.Apply(new(domain, read.Stored), read.Plan.Conversion, term.Attributes.Text("units"));

        string[] dimensions =
        [
            .. domain.Dataset.Header.Variable(term.Source)!.Dimensions.Select(dimension => dimension.Name),
        ];
        return new(term, dimensions, Join.Apply(termReads[term].ConvertAll(Converted)), termReads[term]);
    }
}
