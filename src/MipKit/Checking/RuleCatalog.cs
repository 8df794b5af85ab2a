using MipKit.Checking.Rules;

namespace MipKit.Checking;

/// <summary>The rules whose codes start with the same three letters.</summary>
internal sealed record RuleFamily(string Letters, string Subject)
{
    public bool Has(Rule rule) => rule.Code.StartsWith(Letters, StringComparison.Ordinal);
}

/// <summary>Every rule, and so every code that a finding of any command can have.</summary>
internal static class RuleCatalog
{
    public static FileIsReadable Readable { get; } = new();

    public static ReadingFinishes Finishes { get; } = new();

    public static StandardIsRecognised Recognised { get; } = new();

    public static DerivedAttributes Derived { get; } = new();

    public static FolderAgrees Folder { get; } = new();

    public static OneDatasetToAFolder SharedFolder { get; } = new();

    /// <summary>In the order in which they run and report. They are listed by family and number.</summary>
    public static IReadOnlyList<FileRule> FileRules { get; } =
        RuleOrder.Of([
            new RequiredAttributes(),
            new AttributeTypes(),
            new AttributeForms(),
            new VocabularyTerms(),
            new RegisteredRelations(),
            new ModelComponents(),
            Derived,
            new LicenceWording(),
            new ParentTimeUnits(),
            new RecommendedForms(),
            new ExternalVariables(),
            new GridLabelSense(),
            new ParentAttributes(),
            new SourceLabel(),
            new TableEntryExists(),
            new FieldType(),
            new FieldDimensions(),
            new FieldUnits(),
            new FieldNames(),
            new FieldCellMethods(),
            new FieldCellMeasures(),
            new FillValues(),
            new ScalarCoordinates(),
            new FormulaTerms(),
            new GridMapping(),
            new ListedCoordinates(),
            new PredictionStart(),
            new CoordinateAttributes(),
            new CoordinateOrder(),
            new CoordinateRanges(),
            new PlausibleCoordinates(),
            new RequestedLevels(),
            new BoundsPresent(),
            new BoundsFit(),
            new NominalResolutionFits(),
            new PrescribedGrid(),
            new EnsembleMember(),
            new RegionalMapping(),
            new UnbrokenLongitudes(),
            new PublishedDomain(),
            new FormulaTermsAgree(),
            new NoHalo(),
            new SitePosition(),
            new BoundsNames(),
            new LayersMeet(),
            new GatekeeperDemands(),
            new TimeUnitsValid(),
            new TimeSteps(),
            new TimeBoundsArePeriods(),
            new StampsWithinBounds(),
            new ForecastTimes(),
            new PrescribedEpoch(),
            new YearsPerFile(),
            new StartsAtBranch(),
            new UsualFrequency(),
            new NameCharacters(),
            new NameAgrees(),
            new NameTimeRange(),
            Folder,
            new GeographyAgrees(),
            new PrescribedStorage(),
            new ChecksumFile(),
            new IndexesComeFirst(),
            new TimeIsOneChunk(),
            new TimeBoundsAreOneChunk(),
            new ChunksAreLarge(),
            new ValuesAreReadable(),
            new ValuesAreFinite(),
            new FillsAreDeclared(),
            new PlausibleValues(),
            new UsualSign(),
            new NoEmptySteps(),
            new NoConstantSteps(),
            new WithinValidRange(),
            new NoZerosForMissing(),
            new NoCopiedSteps(),
            new AreasFitBounds(),
        ]);

    public static IReadOnlyList<DatasetRule> DatasetRules { get; } =
    [
        new NoGaps(),
        new NoOverlaps(),
        new SameThroughout(),
        new UniqueTrackingIds(),
        new MeasuresShareGrid(),
        new VersionsAreWhole(),
        new GridLabelsAgree(),
        SharedFolder,
    ];

    /// <summary>In the order of the manual.</summary>
    public static IReadOnlyList<RuleFamily> Families { get; } =
    [
        new("FIL", "The file"),
        new("ATT", "Global attributes"),
        new("NAM", "Names and folders"),
        new("VAR", "The variable"),
        new("COO", "Coordinates"),
        new("TIM", "Time"),
        new("SET", "Datasets"),
        new("DAT", "Values, with --data"),
        new("RCP", "Recipes"),
        new("INP", "Inputs"),
        new("VAL", "Values that are written"),
        new("SRC", "New sources"),
    ];

    /// <summary>In the order of the manual.</summary>
    public static IReadOnlyList<Rule> All { get; } =
        ByFamily([Readable, Finishes, Recognised, .. FileRules, .. DatasetRules, .. ProviderRule.All]);

    /// <summary>Those that <c>check</c> can report.</summary>
    public static IEnumerable<Rule> OfChecker => All.Where(rule => rule is not ProviderRule);

    private static Dictionary<string, Rule> ByCode { get; } =
        All.ToDictionary(rule => rule.Code, StringComparer.OrdinalIgnoreCase);

    public static Rule? Named(string code) => ByCode.GetValueOrDefault(code);

    private static Rule[] ByFamily(Rule[] rules) =>
        [.. Families.SelectMany(family => rules.Where(family.Has).OrderBy(rule => rule.Code, StringComparer.Ordinal))];
}
