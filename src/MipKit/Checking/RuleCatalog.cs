using MipKit.Checking.Rules;

namespace MipKit.Checking;

/// <summary>Every rule. File rules run in this order, so that one which finds a cause comes before those that would see its effects.</summary>
internal static class RuleCatalog
{
    public static IReadOnlyList<FileRule> FileRules { get; } =
    [
        new RequiredAttributes(), new AttributeTypes(), new AttributeForms(), new VocabularyTerms(), new RegisteredRelations(), new ModelComponents(),
        new TableEntryExists(), new DerivedAttributes(), new LicenceWording(), new ParentTimeUnits(), new EnsembleMember(), new NameCharacters(),
        new RecommendedForms(), new ExternalVariables(), new GridLabelSense(),
        new FieldType(), new FieldDimensions(), new FieldUnits(), new FieldNames(), new FieldCellMethods(), new FieldCellMeasures(), new FillValues(),
        new ScalarCoordinates(), new FormulaTerms(), new GridMapping(), new ListedCoordinates(),
        new CoordinateAttributes(), new CoordinateOrder(), new CoordinateRanges(), new PlausibleCoordinates(), new RequestedLevels(),
        new BoundsPresent(), new BoundsFit(), new NominalResolutionFits(), new PrescribedGrid(),
        new TimeUnitsValid(), new TimeSteps(), new TimeBoundsArePeriods(), new StampsWithinBounds(), new ForecastTimes(),
    ];
}
