using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class ModelComponents()
    : FileRule(
        "ATT006",
        "The source type suits the experiment",
        "Each experiment requires some model components and allows some more. "
            + "source_type lists all that are required, and none beyond those allowed.",
        "List the components that were active in this run, or correct experiment_id."
    )
{
    public override IReadOnlyList<Type> After => [typeof(RegisteredRelations)];

    public override bool AppliesTo(Standard standard) =>
        standard.Attributes.ContainsKey("experiment_id") && standard.Attributes.ContainsKey("source_type");

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (file.LacksOfficialTables)
        {
            yield return SkipForTables(file);
        }
        else if (
            file.Identity.Facts.Registered("experiment_id") is { } experiment
            && file.Identity.Facts.Stated("source_type") is { } value
        )
        {
            string[] required = experiment.Facts["required_model_components"].Words();
            string[] allowed = experiment.Facts["additional_allowed_model_components"].Words();
            if (
                required.Length > 0
                && (required.Except(value.Words()).Any() || value.Words().Except(required).Except(allowed).Any())
            )
            {
                string further = allowed.Length > 0 ? $"allows {allowed.Listed()} besides" : "allows no more";
                yield return Breach(
                    ":source_type",
                    $"'source_type' is {Quote(value)}, "
                        + $"but the experiment '{experiment.Id}' requires {required.Listed()} and {further}."
                );
            }
        }
    }
}
