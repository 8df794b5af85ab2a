using MipKit.Findings;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class RequiredAttributes()
    : FileRule(
        "ATT001",
        "Required global attributes are present",
        "Archives index files by these attributes. "
            + "A conditional one, such as a branch time, is required only when its condition holds. "
            + "The absence of one that is only expected, or that only the official vocabulary asks for, is a warning.",
        "Add the attribute."
    )
{
    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        Facts facts = file.Identity.Facts;
        foreach ((string name, FactSpec spec) in file.Standard.Attributes)
        {
            bool isRequired = spec.Presence == Presence.Required && !spec.Unconfirmed;
            if (
                facts.Stated(name) is not null
                || (spec.OrElse is not null && facts.Stated(spec.OrElse) is not null)
                || (spec.MayBeEmpty && file.Header.Attributes.Has(name))
                || (
                    spec.Presence == Presence.Optional
                    && file.Vocabulary.Find("required_global_attributes", name) is null
                )
                || (
                    spec.When is not null
                    && spec.When.Render(token => token.Contains('.') ? facts.Token(token) : facts.Stated(token)) is null
                )
            )
            {
                continue;
            }

            string message =
                $"The {(isRequired ? "required" : "expected")} attribute '{name}' is "
                + $"{(file.Header.Attributes.Has(name) ? "empty" : "absent")}.{Misspelling(file, name)}";
            Mend? mend = (spec.IsUniqueId ? Mend.NewId : null)
                ?? Mend.Set(
                    file.FromSoundFacts(sound => sound.Derived(name))
                        ?? (name == NominalResolutionFits.Attribute ? NominalResolutionFits.Computed(file) : null)
                );
            yield return (isRequired ? Breach(":" + name, message, mend) : Doubt(":" + name, message, mend)) with
            {
                Remedy = spec.About is null ? null : $"Add '{name}': {spec.About}.",
            };
        }
    }

    private static string Misspelling(CheckedFile file, string name) =>
        Spelling.Nearest(
            name,
            file.Header.Attributes.Select(each => each.Name).Where(each => !file.Standard.Attributes.ContainsKey(each)),
            1,
            2
        )
            is [var near]
            ? $" The file has '{near}'."
            : "";
}
