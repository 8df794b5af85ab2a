using MipKit.Checking;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Planning;
using MipKit.Planning.Space;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Tables;

namespace MipKit.Drafting;

/// <summary>Tries a field on the planners of <c>rewrite</c>, so that a draft and its rewrite cannot disagree.</summary>
internal sealed class PlanTrial(Standard standard, TableSet tables)
{
    private const string Total = "time: sum";
    private readonly Dictionary<(RawField, string), (SpacePlan? Plan, Report Report)> spaces = [];

    /// <summary>An entry whose table leaves the frequency open gets that of the field's steps.</summary>
    public VariableEntry Completed(RawField field, VariableEntry entry)
    {
        if (standard.OpenEntries is not { } open)
        {
            return entry;
        }

        string? frequency = field.Step is { } step ? OpenEntrySpec.FrequencyOf(step, tables.Vocabulary) : null;
        return entry.With("frequency", open.OnlyFrequency(entry, tables) ?? frequency ?? "");
    }

    /// <summary>Null when it cannot be planned.</summary>
    public SpacePlan? Space(RawField field, VariableEntry entry) => Tried(field, entry).Plan;

    /// <summary>
    /// A faulty grid, or a formula term that lies in another file, is no reason to choose another entry.
    /// </summary>
    public bool HasDimensionsOf(RawField field, VariableEntry entry) =>
        Tried(field, entry) switch
        {
            ({ } space, _) => space.Selected.Keys.All(name =>
                name == field.Members?.Name || !(field.Source.Dataset.Header.Dimension(name)?.Length > 1)
            ),
            _ when field.Levels?.Attributes.Has("formula_terms") == true && entry.Dimensions.Contains("alevel") => true,
            (_, var report) => report.Findings.All(finding =>
                finding.Severity != Severity.Error || finding.Rule == Codes.Grid
            ),
        };

    /// <summary>The setting that a finding offers first, if it is one that computes the entry from the field.</summary>
    public static RecipeSetting? ComputingOffer(Finding finding) =>
        finding
            is {
                Severity: Severity.Error,
                Resolution.Changes: [
                    { Settings: [{ Key: "resample" or "interpolate" or "spatial_mean" or "regrid" } setting] },
                    ..,
                ]
            }
        && !setting.Value.Contains('<')
            ? setting
            : null;

    /// <summary>Resampling, interpolation or a spatial mean would make up for all in which the two differ.</summary>
    public bool CanCompute(RawField field, Candidate candidate)
    {
        List<string?> keys = [.. Findings(field, candidate.Entry).Select(finding => ComputingOffer(finding)?.Key)];
        return field.Station is null
            && (candidate.FitsTime || keys.Contains("resample"))
            && (candidate.FitsDimensions || keys.Contains("interpolate") || keys.Contains("spatial_mean"));
    }

    /// <summary>An amount counts as a total, since what it is an amount of is asked later.</summary>
    public bool UnitsConvert(RawField field, VariableEntry entry) =>
        entry.Units is null
        || new UnitPlanner(
            Context(
                entry,
                new()
                {
                    Accumulation = Accumulation.PerStep,
                    IsDifference = false,
                    CellMethods = Total,
                }
            ),
            field.Field with
            {
                CellMethods = Total,
            },
            hasTimeBounds: true
        ).Plan()
            is not null;

    /// <summary>What planning would find, with nothing more than the entry stated.</summary>
    public IReadOnlyList<Finding> Findings(RawField field, VariableEntry entry)
    {
        PlanContext context = field.Reviewed(Context(entry, field.TimeSettings));
        Field read = FieldReader.Read(
            field.Source.Dataset,
            field.Source.Variable,
            Policy.Lenient,
            context.Statements()
        );

        // A station table's times are not read yet, and a forecast's depend on its start.
        bool hasOwnTimes =
            field.Station is null && !field.IsFinerThan(entry) && standard.Encoding.Time.Forecast is null;
        if (hasOwnTimes)
        {
            InputTimeReview.Report(context, read);
        }

        new ValuePlanner(context).Plan(read, hasOwnTimes && read.Time?.Sources[0].Bounds is not null);
        if (hasOwnTimes && read.Time is not null && field.Step is not null && entry.Frequency is not null)
        {
            new TimePlanner(context).Plan(read);
        }

        PlanSpace(field, context);
        return context.Report.Findings;
    }

    private static SpacePlan? PlanSpace(RawField field, PlanContext context)
    {
        // A site's position is asked for apart, so any will do here.
        if (field is { Footprint: Footprint.Site, Latitude: null })
        {
            context = context with { Settings = context.Settings with { Site = (0, 0) } };
        }

        bool hasTime = field.HasTime && context.TimeAxis is not null;
        SourceSpace space = new(hasTime ? field.Source : field.Source with { TimeDimension = null }, context);
        if (field.Members is { } members)
        {
            space.Select(members.Name, 0);
        }

        return new SpacePlanner(space).Plan();
    }

    private (SpacePlan? Plan, Report Report) Tried(RawField field, VariableEntry entry)
    {
        (RawField, string) key = (field, string.Join(' ', entry.Dimensions));
        if (!spaces.TryGetValue(key, out var tried))
        {
            PlanContext context = Context(entry, new());
            tried = spaces[key] = (PlanSpace(field, context), context.Report);
        }

        return tried;
    }

    private PlanContext Context(VariableEntry entry, VariableRecipe settings) =>
        new(new("the recipe"), settings, standard, tables, entry, new Report());
}
