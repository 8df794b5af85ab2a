using MipKit.Drs;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class NameCharacters()
    : FileRule(
        "NAM001",
        "The parts of names hold only permitted characters",
        "File names, folders and dataset ids are split at underscores, slashes and dots, "
            + "so their parts are limited to letters, digits and hyphens. A variable's name has no hyphen.",
        "Replace each forbidden character, usually by a hyphen."
    )
{
    public override IReadOnlyList<Type> After => [typeof(DerivedAttributes), typeof(EnsembleMember)];

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        DrsSpec drs = file.Standard.Drs;
        IEnumerable<TokenPart> tokens = DrsForm
            .Named(file.Standard, DrsForm.File)
            .Required.Concat(DrsForm.Named(file.Standard, DrsForm.Directory).Required)
            .DistinctBy(token => token.Name);
        foreach (TokenPart token in tokens)
        {
            if (file.FromSoundFacts(facts => TemplateFilters.Apply(token, facts.Token)) is not { } value)
            {
                continue;
            }

            FactSpec? spec = file.Standard.Fact(token.Name);
            string permitted = spec?.Characters ?? drs.Characters;
            string place = ":" + token.Name;
            if (Patterns.Of($"[^{permitted}]").Matches(value) is { Count: > 0 } forbidden)
            {
                yield return Breach(
                    place,
                    $"{token.Name} {Quote(value)} holds "
                        + $"{forbidden.Select(match => Quote(match.Value)).Distinct().Listed()}, "
                        + $"but only {permitted} may be in a name."
                );
            }
            else if (
                file.Standard.Facets.ContainsKey(token.Name)
                && spec is { Pattern: { } pattern, About: { } about }
                && !Patterns.MatchesWhole(pattern, value)
            )
            {
                yield return Breach(place, $"{token.Name} is {Quote(value)}, but must be {about}.");
            }
        }
    }
}
