using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class UsualFrequency()
    : FileRule(
        "TIM006",
        "A sum or a mean is over the table's period",
        "The C3S draft shows bounds of six hours, and gives no frequencies. The table has those of the release, "
            + "so under the draft another frequency of the vocabulary is only a warning.",
        "Deliver the table's frequency, unless another has been agreed."
    )
{
    protected override Severity DefaultSeverity => Severity.Warning;

    public override bool AppliesTo(Standard standard) => standard.Checks.ToleratedFrequencies.Count > 0;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (
            file.Identity is { Entry: { } entry, Frequency: { } own, TimeVariable: { } time }
            && (entry.Properties["usual_frequency"] ?? entry.Frequency?.Name) is { } usual
            && usual != own.Name
            && entry.Properties["other_frequencies"] != own.Name
        )
        {
            yield return Breach(time.Name, $"The steps are those of the frequency '{own}', but {entry} has '{usual}'.");
        }
    }
}
