using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Checking.Rules;

internal sealed class RegisteredRelations()
    : FileRule(
        "ATT005",
        "Attributes agree with what is registered for the experiment and the source",
        "An experiment is registered with its activities, parents and sub-experiments, "
            + "and a source with its institutions and, in obs4MIPs, its region, type and version. "
            + "The parent's activity is that of the parent's experiment. "
            + "To leave out one of an experiment's several activities is a warning.",
        "Use one of the registered values, or correct the experiment or the source."
    )
{
    public override IReadOnlyList<Type> After => [typeof(VocabularyTerms)];

    public override bool AppliesTo(Standard standard) =>
        standard.Attributes.Values.Any(spec => spec.ListedUnder is not null);

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (file.LacksOfficialTables)
        {
            yield return SkipForTables(file);
            yield break;
        }

        foreach ((string name, FactSpec spec, _) in file.Attributes.Where(each => each.Spec.AbsentWhen is not null))
        {
            if (file.FromSoundFacts(facts => facts.Render(spec.AbsentWhen!)) is not null)
            {
                yield return Breach(":" + name, $"'{name}' must be left out, by what is registered for this run.") with
                {
                    Remedy = "Remove it, or correct the experiment. One without a parent has no parent attributes.",
                };
            }
        }

        foreach (
            (string name, FactSpec spec) in file.Standard.Attributes.Where(pair => pair.Value.ListedUnder is not null)
        )
        {
            string? stated = file.Identity.Facts.Stated(name);

            // An optional attribute that is left out says what its exempt value says, such as "no parent".
            string? value = stated ?? (spec.Presence == Presence.Optional ? spec.Exempt.FirstOrDefault() : null);
            if (
                value is null
                || file.FromSoundFacts(facts => facts.Applies(spec) ? facts.Stated(spec.ListedUnder!) : null) is null
                || file.Identity.Facts.Registered(spec.ListedUnder!) is not { } owner
            )
            {
                continue;
            }

            if (owner.Facts.List(name) is not { Count: > 0 } listed)
            {
                // obs4MIPs's vocabulary gives no source an institution, but many a source is named after its own.
                IReadOnlyList<Term> terms = spec.IsRegistered ? file.Vocabulary.Terms(spec.Vocabulary!) ?? [] : [];
                List<string> named =
                [
                    .. terms
                        .Select(term => term.Id)
                        .Where(id => owner.Id.StartsWith(id + "-", StringComparison.Ordinal)),
                ];
                if (named is [var namesake, ..] && !named.Contains(value))
                {
                    yield return Doubt(
                        ":" + name,
                        $"'{name}' is {Quote(value)}, "
                            + $"but {spec.ListedUnder} '{owner.Id}' is named after {Quote(namesake)}."
                    );
                }
            }
            else if (!IsListed(file.Identity.Facts, name, spec, value, listed))
            {
                string message =
                    $"'{name}' is {Quote(stated)}, "
                    + $"but {spec.ListedUnder} '{owner.Id}' is registered with {listed.Select(Quote).Listed(6)}.";
                yield return Breach(":" + name, message);
            }
            else if (listed.Count > 1 && Unshared(file, spec, value) is { } wanted)
            {
                yield return Breach(
                    ":" + name,
                    $"'{name}' is {Quote(value)}, but the experiment that it goes with belongs to {Quote(wanted)}."
                );
            }
            else if (name == "activity_id" && listed.SelectMany(spec.Terms).Except(spec.Terms(value)).Any())
            {
                yield return Doubt(
                    ":" + name,
                    $"'{name}' is {Quote(value)}, but should list every activity of {spec.ListedUnder} '{owner.Id}': "
                        + $"{Quote(string.Join(' ', listed))}."
                );
            }
        }
    }

    private static bool IsListed(Facts facts, string name, FactSpec spec, string value, IReadOnlyList<string> listed) =>
        listed.Contains(value)
        || !spec.Terms(value).Except(listed.SelectMany(spec.Terms)).Any()
        || listed.Any(item => facts.Respelt(name, spec, item) == value);

    /// <summary>The terms of which the value should have one, where it has none of them.</summary>
    private static string? Unshared(CheckedFile file, FactSpec spec, string value) =>
        spec.SharesTermWith is { } template
        && !spec.Exempt.Contains(value)
        && file.FromSoundFacts(facts => facts.Render(template)) is { } wanted
        && !spec.Terms(value).Intersect(wanted.Words()).Any()
            ? wanted
            : null;
}
