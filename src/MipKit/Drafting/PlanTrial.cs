using MipKit.Cf;
using MipKit.Checking;
using MipKit.Findings;
using MipKit.Inputs;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Planning.Space;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Tables;

namespace MipKit.Drafting;

/// <summary>Asks the planners of <c>rewrite</c> what they would make of a field, so that a draft and its rewrite cannot disagree.</summary>
internal sealed class PlanTrial(Standard standard, TableSet tables)
{
    private readonly VariableEntry anyEntry = new("any", new(), new("any", TableSet.BuiltIn));
    private readonly Dictionary<(RawField, string), (SpacePlan? Plan, Report Report)> spaces = [];

    public NcVariable? TimeOf(SourceField source) => InputTimes.Find(source, Context(anyEntry, new()));

    public InputTimes? Times(SourceField source) => InputTimes.Read(source, Context(anyEntry, new()), null);

    /// <summary>Null when it cannot be planned.</summary>
    public SpacePlan? Space(RawField field, VariableEntry entry) => Tried(field, entry).Plan;

    /// <summary>Whether the field's dimensions are the entry's. A faulty grid is no reason to choose another entry.</summary>
    public bool HasDimensionsOf(RawField field, VariableEntry entry) => Tried(field, entry) switch
    {
        ({ } space, _) => space.Fixed.Keys.All(name => name == field.Members?.Name || !(field.Source.Dataset.Header.Dimension(name)?.Length > 1)),
        (_, var report) => report.Findings.All(finding => finding.Severity != Severity.Error || finding.Rule == Codes.Grid),
    };

    public bool UnitsConvert(RawField field, VariableEntry entry) => entry.Units is null
        || new UnitPlanner(Context(entry, new() { Accumulation = Accumulation.PerStep, IsDifference = false }), "", field.Source.Variable, hasTimeBounds: true)
        .Plan(ValueEncoding.Of(field.Source.Variable)) is not null;

    /// <summary>What planning would find, with nothing more than the entry stated.</summary>
    public IReadOnlyList<Finding> Findings(RawField field, VariableEntry entry)
    {
        PlanContext context = Context(entry, new());
        InputTimes? times = field.Station is null && standard.Encoding.Time.Forecast is null && context.TimeAxis is not null
            ? InputTimes.Read(field.Source, context, null)
            : null;
        new ValuePlanner(context).Plan(field.Source.Path, field.Source.Variable, times?.Bounds is not null);
        if (times is not null && field.Step is not null)
        {
            new TimePlanner(context, context.TimeAxis!, [times], null).Plan();
        }

        PlanSpace(field, context);
        return context.Report.Findings;
    }

    private static SpacePlan? PlanSpace(RawField field, PlanContext context)
    {
        // A site's position is asked for apart, so any will do here.
        context = field is { Footprint: Footprint.Site, Latitude: null } ? context with { Settings = context.Settings with { Site = (0, 0) } } : context;
        NcDimension? steps = field.Time is { } time && context.TimeAxis is not null ? InputTimes.DimensionOf(field.Source, time) : null;
        SourceSpace space = new(field.Source, context) { TimeDimension = steps?.Name };
        if (field.Members is { } members)
        {
            space.Plan.Fixed[members.Name] = 0;
        }

        return new SpacePlanner(space).Plan();
    }

    private (SpacePlan? Plan, Report Report) Tried(RawField field, VariableEntry entry)
    {
        (RawField, string) key = (field, string.Join(' ', entry.Dimensions));
        PlanContext context = Context(entry, new());
        return spaces.TryGetValue(key, out var known) ? known : spaces[key] = (PlanSpace(field, context), context.Report);
    }

    private PlanContext Context(VariableEntry entry, VariableRecipe settings) => new(new("the recipe"), settings, standard, tables, entry, new Report());
}
