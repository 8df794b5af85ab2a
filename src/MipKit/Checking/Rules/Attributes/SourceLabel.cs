using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class SourceLabel()
    : FileRule(
        "ATT014",
        "source_label is source_id without its version",
        "Searches list all the versions of a source under its label. Where the vocabulary registers no label, it is "
            + "the id less its version, or the whole id. If the id does not end in the version, "
            + "any of its beginnings before a hyphen is accepted.",
        "Use the source's id without its version."
    )
{
    private const string Name = "source_label";
    private static readonly Template LessVersion = Template.Parse("{source_id|lessversion:source_version_number}");

    public override IReadOnlyList<Type> After => [typeof(NameCharacters)];

    protected override Severity DefaultSeverity => Severity.Warning;

    // A gatekeeper that wants the id to be made of the label has the stricter rule.
    public override bool AppliesTo(Standard standard) =>
        standard.Attributes.ContainsKey(Name) && standard.Fact("source_id")?.Demanded is null;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        Facts facts = file.Identity.Facts;
        if (
            facts.Stated(Name) is not { } label
            || file.FromSoundFacts(sound => sound.Stated("source_id")) is not { } id
            || label == id
            || facts.Registered("source_id")?.Facts[Name] is not null
        )
        {
            yield break;
        }

        string? wanted = facts.Render(LessVersion);
        if (wanted is null ? !id.StartsWith(label + "-", StringComparison.Ordinal) : label != wanted)
        {
            yield return Breach(
                ":" + Name,
                $"'{Name}' is {Quote(label)}, but should be source_id {Quote(id)} without its version"
                    + (wanted is null ? "." : $": {Quote(wanted)}.")
            );
        }
    }
}
