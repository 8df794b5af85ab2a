using MipKit.Checking.Rules;

namespace MipKit.Checking;

/// <summary>Every rule. File rules run in this order, so that one which finds a cause comes before those that would see its effects.</summary>
internal static class RuleCatalog
{
    public static FileIsReadable Readable { get; } = new();

    public static ReadingFinishes Finishes { get; } = new();

    public static StandardIsRecognised Recognised { get; } = new();

    public static DerivedAttributes Derived { get; } = new();

    public static FolderAgrees Folder { get; } = new();

    public static IReadOnlyList<FileRule> FileRules { get; } =
    [
        new RequiredAttributes(), new AttributeTypes(), new AttributeForms(), new VocabularyTerms(), new RegisteredRelations(), new ModelComponents(),
        new TableEntryExists(), Derived, new LicenceWording(), new ParentTimeUnits(), new EnsembleMember(), new NameCharacters(),
        new RecommendedForms(), new ExternalVariables(), new GridLabelSense(),
        new FieldType(), new FieldDimensions(), new FieldUnits(), new FieldNames(), new FieldCellMethods(), new FieldCellMeasures(), new FillValues(),
        new ScalarCoordinates(), new FormulaTerms(), new GridMapping(), new ListedCoordinates(),
        new CoordinateAttributes(), new CoordinateOrder(), new CoordinateRanges(), new PlausibleCoordinates(), new RequestedLevels(),
        new BoundsPresent(), new BoundsFit(), new NominalResolutionFits(), new PrescribedGrid(),
        new TimeUnitsValid(), new TimeSteps(), new TimeBoundsArePeriods(), new StampsWithinBounds(), new ForecastTimes(),
        new NameAgrees(), new NameTimeRange(), Folder, new PrescribedStorage(), new ChecksumFile(),
        new ValuesAreReadable(), new ValuesAreFinite(), new FillsAreDeclared(), new PlausibleValues(), new UsualSign(),
        new NoEmptySteps(), new NoConstantSteps(), new WithinValidRange(),
    ];

    public static IReadOnlyList<DatasetRule> DatasetRules { get; } = [new NoGaps(), new NoOverlaps(), new SameThroughout(), new UniqueTrackingIds()];

    /// <summary>The three letters of each family, with its subject, in the order of the manual.</summary>
    public static IReadOnlyList<(string Letters, string Subject)> Families { get; } =
    [
        ("FIL", "The file"), ("ATT", "Global attributes"), ("NAM", "Names and folders"), ("VAR", "The variable"),
        ("COO", "Coordinates"), ("TIM", "Time"), ("SET", "Datasets"), ("DAT", "Values, with --data"),
    ];

    /// <summary>In the order of the manual.</summary>
    public static IReadOnlyList<Rule> All { get; } =
    [
        .. Families.SelectMany(family => ((Rule[])[Readable, Finishes, Recognised, .. FileRules, .. DatasetRules])
            .Where(rule => rule.Code.StartsWith(family.Letters, StringComparison.Ordinal)).OrderBy(rule => rule.Code, StringComparer.Ordinal)),
    ];

    private static Dictionary<string, Rule> ByCode { get; } = All.ToDictionary(rule => rule.Code, StringComparer.OrdinalIgnoreCase);

    public static Rule? Named(string code) => ByCode.GetValueOrDefault(code);
}
