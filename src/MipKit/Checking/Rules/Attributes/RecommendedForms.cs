using MipKit.Findings;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class RecommendedForms()
    : FileRule(
        "ATT010",
        "Attributes have the recommended form",
        "Published files differ from the specifications in ways that do little harm: a semicolon or a lower version "
            + "in Conventions, commas or double spaces in a list, a UUID of another version than 4, a long "
            + "unregistered source_id, a free variant label, an initialization index other than 1 outside DCPP, "
            + "a placeholder left in a licence, a history without timestamps.",
        "The file is usable as it is. To conform, correct the attribute in the recipe and rewrite, "
            + "or edit it in the file."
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
            && !Fits(file, form, each.Value)
            && (form.When is null || file.FromSoundFacts(facts => facts.Render(form.When)) is not null)
            && !(each.Spec.IsRegistered && file.Identity.Facts.Registered(each.Name) is not null)
        let mend = each.Spec.IsUniqueId ? Mend.NewId : Mend.Set(Repaired(each.Spec, each.Value))
        select Breach(
            ":" + each.Name,
            $"'{each.Name}' is {Quote(each.Value)}, but should be {each.Spec.Recommended!.About}.",
            mend
        ) with
        {
            Remedy = mend switch
            {
                null => $"Change '{each.Name}' so that it is {each.Spec.Recommended.About}.",
                { Kind: MendKind.NewId } => $"Give the file a new '{each.Name}', as mipkit fix does.",
                _ => $"Set '{each.Name}' to {Quote(mend.Value)}, as mipkit fix does.",
            },
        };

    private static bool Fits(CheckedFile file, RecommendedForm form, string value)
    {
        if (!Patterns.MatchesWhole(form.Pattern, value))
        {
            return false;
        }

        if (form.Vocabulary is not { } vocabulary || file.Vocabulary.Terms(vocabulary) is null)
        {
            return true;
        }

        // The file's own term may await its registration, which another rule reports.
        string term = Patterns.Of($@"\A(?:{form.Pattern})\z").Match(value).Groups[1].Value;
        return term == file.Identity.Facts.Stated(vocabulary) || file.Vocabulary.Find(vocabulary, term) is not null;
    }

    // Whatever follows the imposed words stays, as further conventions do.
    private static string? Repaired(FactSpec spec, string value) =>
        spec.Imposed is [{ Constant: { } imposed }]
            ? string.Join(
                ' ',
                value.Replace(',', ' ').Replace(';', ' ').Words().Skip(imposed.Words().Length).Prepend(imposed)
            )
            : null;
}
