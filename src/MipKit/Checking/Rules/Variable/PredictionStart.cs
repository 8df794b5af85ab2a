using MipKit.Cf;
using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class PredictionStart()
    : FileRule(
        "VAR013",
        "A prediction records when it was initialized",
        "In a decadal hindcast or forecast, that time is a scalar coordinate with the standard name "
            + "forecast_reference_time, which the field's coordinates attribute names.",
        "Add that coordinate. 'mipkit rewrite' keeps the one that its input has."
    )
{
    public override IReadOnlyList<Type> After => [typeof(VocabularyTerms)];

    protected override Severity DefaultSeverity => Severity.Warning;

    public override bool AppliesTo(Standard standard) => standard.Encoding.Time.StartCoordinate is not null;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (
            file.Identity is { Field: { } field, TimeVariable: not null }
            && file.FromSoundFacts(facts => facts.Render(file.Standard.Encoding.Time.StartCoordinate!)) is { } name
            && !field.Domain.OfKind(CoordinateKind.ReferenceTime).Any()
        )
        {
            yield return Breach(name, $"'{field.Name}' is a prediction, but has no coordinate '{name}' for its start.");
        }
    }
}
