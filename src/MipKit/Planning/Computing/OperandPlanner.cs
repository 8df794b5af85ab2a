using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Operations;
using MipKit.Planning.Space;
using MipKit.Recipes;

namespace MipKit.Planning.Computing;

/// <summary>A variable of a computation, joined from its inputs, in the units of the first.</summary>
/// <param name="Inputs">The recipe's files and patterns.</param>
internal sealed record Operand(Field Field, IReadOnlyList<InputRead> Reads, IReadOnlyList<string> Inputs)
{
    public Sampling? Sampling { get; init; }
}

/// <summary>Joins the inputs of one operand, and gives it its time steps if it has any of its own.</summary>
/// <param name="name">Its name in the recipe; null for the entry's own variable.</param>
internal sealed class OperandPlanner(PlanContext context, string? name)
{
    private readonly List<Field> parts = [];
    private readonly List<InputRead> reads = [];
    private readonly FieldPlanner admission = new(context, leavesTimeOpen: false);
    private GridReference? reference;
    private bool hasSteps;
    private int inputCount;

    /// <summary>The recipe's "select" is this operand's own, and not the result's.</summary>
    public bool Selects { get; init; }

    /// <summary>Its values go into the result, and so must not be codes.</summary>
    public bool IsQuantity { get; init; } = true;

    /// <summary>Without a time dimension of its own, it takes the steps of the other variables in its files.</summary>
    public bool MayFollow { get; init; }

    public Operand Plan(IReadOnlyList<Field> fields)
    {
        inputCount = fields.Count;
        foreach (Field field in fields)
        {
            Add(field);
        }

        context.StopIfFaulty();
        Field joined = Join.Apply(parts);
        Sampling? sampling = null;
        if (hasSteps)
        {
            (joined, sampling) = new SourceSteps(context).Plan(joined);
            joined = context.Settings.Accumulation == Accumulation.PerStep ? AmountsReview.Apply(joined) : joined;
        }
        else if (parts.Count > 1 && !(MayFollow && context.TimeAxis is not null))
        {
            throw context.Stop(
                Codes.InputFile,
                joined.Path,
                $"'{joined.Name}' does not change with time, but {parts.Count} inputs are given.",
                "Give one."
            );
        }

        foreach (
            (string dimension, long index) in context.Settings.Select.Where(choice =>
                Selects
                && (
                    context.TimeAxis is null
                        ? choice.Key != "time" || joined.Variable.Dimensions.Any(each => each.Name == "time")
                        : choice.Key != "time"
                )
            )
        )
        {
            joined = Selected(joined, dimension, index);
        }

        return new(joined, reads, context.Settings.Inputs) { Sampling = sampling };
    }

    private void Add(Field field)
    {
        hasSteps = parts.Count == 0 ? HasSteps(field) : hasSteps;
        field = hasSteps ? admission.Admit(field) : Fixed(ExperimentVersions.Join(context, field));
        if (parts.Count == 0)
        {
            reference = new(field, Described(field.Domain));
        }
        else
        {
            reference!.Compare(field, null);
        }

        bool mayHoldCodes = !IsQuantity || (name is not null && field.Units?.Value is null or "1");
        new ValuePlanner(context).ReviewEncoding(field.Path, field.Variable, field.Stored.Encoding, mayHoldCodes);
        Linear conversion = parts.Count == 0 ? Linear.Identity : ToUnitsOfFirst(field);
        reads.Add(
            new(field.Stored, new(field.Stored.Encoding, conversion, field.Units?.Value))
            {
                IsOperand = true,
                Name = name,
            }
        );
        parts.Add(
            parts.Count == 0
                ? field
                : ConvertUnits.Apply(field, conversion, parts[0].Units?.Value) with
                {
                    Domain = parts[0].Domain,
                }
        );
    }

    private bool HasSteps(Field field)
    {
        Domain domain = field.Domain;
        if (
            context.TimeAxis is null
            || (Selects && context.Settings.Select.Keys.Any(key => key == "time" || key == domain.TimeDimension))
        )
        {
            return false;
        }

        if (name is null || domain.TimeDimension is not null)
        {
            return true;
        }

        // Beside variables that have a time dimension, one without it is fixed. Otherwise a single date is its own.
        NcHeader header = domain.Dataset.Header;
        bool othersHaveTime = FieldReader
            .DataVariables(header)
            .Any(other =>
                other.Dimensions.Count > 2
                && other.Dimensions.Any(each =>
                    each.IsUnlimited || CoordinateKinds.ByName(each.Name) == CoordinateKind.Time
                )
            );
        bool isDated =
            domain.Time?.Dimensions.Count == 0
            || inputCount > 1
            || (context.Settings.TimeFrom is not null && (MayFollow || field.Time is not null));
        return isDated
            && !othersHaveTime
            && CoordinateKinds.Of(domain.Variable) == CoordinateKind.None
            && (field.Time is not null || field.TimeFault is not null);
    }

    // What was its time dimension is then one like any other.
    private Field Fixed(Field field)
    {
        string? was = field.Domain.TimeDimension;
        field = field with
        {
            Time = null,
            TimeFault = null,
            Domain = field.Domain with { Time = null, TimeDimension = null },
        };
        return was is not null && context.Settings.Select.TryGetValue("time", out long index)
            ? Selected(field, was, index)
            : field;
    }

    private Field Selected(Field field, string dimension, long index)
    {
        if (!field.Variable.Dimensions.Any(each => each.Name == dimension && index < each.Length))
        {
            throw context.Stop(
                Codes.RecipeValue,
                field.Path,
                $"\"select\" of '{name}' asks for index {index} along '{dimension}', but the variable is "
                    + $"{field.Variable} with the shape [{string.Join(", ", field.Variable.Shape)}].",
                "Name one of its dimensions, and count from 0."
            );
        }

        context.Report.Changed($"took index {index} of '{name}' along '{dimension}'");
        return SelectIndex.Apply(field, dimension, index);
    }

    /// <summary>With all that says where the values lie, which every input must share.</summary>
    private SourceSpace Described(Domain domain)
    {
        SourceSpace space = new(domain, context);
        IEnumerable<NcVariable?> places = domain
            .Coordinates.Where(each =>
                CoordinateKinds.Of(each)
                    is CoordinateKind.Latitude
                        or CoordinateKind.Longitude
                        or CoordinateKind.Vertical
            )
            .SelectMany(each => new[] { each, domain.Resolve(each.Attributes.Text("bounds"), each) });
        IEnumerable<NcVariable?> coefficients = VerticalFormula
            .Of(domain, context)
            .Terms.Select(term => domain.Resolve(term.Variable))
            .Where(each => each?.Dimensions.Count < 2);
        space.Consulted.UnionWith(
            places
                .Concat(coefficients)
                .OfType<NcVariable>()
                .Where(each => each.Dimensions.All(dimension => dimension.Name != domain.TimeDimension))
        );
        return space;
    }

    private Linear ToUnitsOfFirst(Field field)
    {
        (string? own, string? first) = (field.Units?.Value, parts[0].Units?.Value);
        if (field.Positive?.Value != parts[0].Positive?.Value)
        {
            throw context.Stop(
                Codes.Sign,
                field.Path,
                $"'{field.Name}' is not positive in the direction that it has in {parts[0].Path}.",
                "Give these inputs entries of their own."
            );
        }

        bool isCalendric = new[] { own, first }.Any(units =>
            units is not null && UnitSpelling.PerCalendarPeriod(units) is not null
        );
        if (
            (
                own == first ? Linear.Identity
                : own is null || first is null || isCalendric ? null
                : UnitSpelling.Conversion(own, first)
            )
            is not { } conversion
        )
        {
            throw context.Stop(
                Codes.Units,
                field.Path,
                $"'{field.Name}' is in '{own}', but in {parts[0].Path} it is in '{first}'.",
                "Give these inputs entries of their own."
            );
        }

        return context.Settings.IsDifference ?? context.Entry.IsDifference
            ? conversion with
            {
                Offset = 0,
            }
            : conversion;
    }
}
