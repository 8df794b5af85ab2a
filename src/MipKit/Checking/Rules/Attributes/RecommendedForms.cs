using MipKit.Findings;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class RecommendedForms()
    : FileRule(
        "ATT010",
        "Attributes have the recommended form",
        "Published files differ from the specifications in ways that do no harm: a semicolon in Conventions, "
            + "commas in a list, a UUID of another version than 4, a long unregistered source_id, "
            + "a free variant label, a placeholder left in a licence.",
        "Use the form that the message gives."
    )
{
    public override IReadOnlyList<Type> After =>
        [typeof(LicenceWording), typeof(ParentTimeUnits), typeof(NameCharacters)];

    protected override Severity DefaultSeverity => Severity.Warning;

    public override bool AppliesTo(Standard standard) =>
        standard.Attributes.Values.Any(spec => spec.Recommended is not null);

    public override IEnumerable<Finding> Check(CheckedFile file) =>
        from each in file.Attributes
        where
            each.Spec.Recommended is { } form
            && !Patterns.MatchesWhole(form.Pattern, each.Value)
            && !(each.Spec.IsRegistered && file.Identity.Facts.Registered(each.Name) is not null)
        select Breach(
            ":" + each.Name,
            $"'{each.Name}' is {Quote(each.Value)}, but should be {each.Spec.Recommended!.About}.",
            (each.Spec.IsUniqueId ? Mend.NewId : null)
                ?? Mend.Set(each.Spec.Imposed is [var template] ? template.Constant : null)
        );
}
