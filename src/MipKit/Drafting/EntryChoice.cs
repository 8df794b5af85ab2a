using MipKit.Support;

namespace MipKit.Drafting;

/// <summary>Singles out a field's variable among its candidates, where the field leaves no doubt.</summary>
/// <param name="Candidates">Likeliest first.</param>
/// <param name="Chosen">The entries of the one variable that it is, best first; none where that is in doubt.</param>
internal sealed record EntryChoice(List<Candidate> Candidates, List<Candidate> Chosen)
{
    private const Likeness Called = Likeness.Name | Likeness.UsualName;

    /// <summary>Those against which nothing speaks.</summary>
    public List<Candidate> Possible => Candidates.FindAll(each => each.Objection is null);

    public static EntryChoice Among(List<Candidate> candidates, RawField field)
    {
        List<Candidate> sound = candidates.FindAll(each => each.Objection is null && each.Likeness != Likeness.Faint);
        List<Candidate> shaped = Preferring(sound, each => each.FitsDimensions);
        List<Candidate> left = Narrowed(shaped, field);
        if (left.Count == 0 || left.DistinctBy(Identity).Count() > 1 || HasRival(left[0], shaped, field))
        {
            return new(candidates, []);
        }

        // The same variable has other long names, and other dimensions, in the tables of other frequencies.
        return new(
            candidates,
            [
                .. sound
                    .Where(each => Identity(each) == Identity(left[0]))
                    .Where(each => left.Contains(each) || each.Narrowing is null || each.Narrowing == left[0].Narrowing)
                    .OrderBy(each => !each.Fits)
                    .ThenBy(each => !left.Contains(each)),
            ]
        );
    }

    private static (string, string?, string?) Identity(Candidate candidate) =>
        (candidate.Entry.OutName, candidate.Traits.Statistic, candidate.Traits.Nature);

    private static List<Candidate> Preferring(List<Candidate> candidates, Predicate<Candidate> isBetter) =>
        candidates.Exists(isBetter) ? candidates.FindAll(isBetter) : candidates;

    /// <summary>What is left by each kind of evidence in turn. Nothing is, where two kinds disagree.</summary>
    private static List<Candidate> Narrowed(List<Candidate> all, RawField field)
    {
        List<Candidate> left = Preferring(Preferring(all, each => each.Has(Called)), each => each.Has(Likeness.Name));
        foreach (Likeness sign in (Likeness[])[Likeness.StandardName, Likeness.LongName])
        {
            HashSet<string> shown = [.. all.Where(each => Shows(sign, each)).Select(each => each.Entry.OutName)];
            left = shown.Count == 0 ? left : left.FindAll(each => shown.Contains(each.Entry.OutName));
        }

        // A variable's name says all that narrows it.
        left = left.Exists(each => each.Has(Called))
            ? Preferring(left, each => each.Narrowing is null)
            : left.FindAll(each => each.Narrowing is null);
        left = Preferring(left, each => each.Has(Likeness.LongName));
        int most = left.Select(each => each.Confirmations).DefaultIfEmpty().Max();
        left = left.FindAll(each => each.Confirmations == most);
        left = Preferring(left, each => IsOfRealm(each, field));

        HashSet<string> plain = [.. left.Where(each => each.Traits.HasPlainTitle).Select(each => each.Entry.OutName)];
        return left.DistinctBy(each => each.Entry.StandardName).Count() > 1
            ? left
            : Preferring(left, each => plain.Contains(each.Entry.OutName));
    }

    // "Air Temperature" is the long name of ta850, but does not point to it.
    private static bool Shows(Likeness sign, Candidate candidate) =>
        candidate.Has(sign)
        && (sign != Likeness.LongName || candidate.Narrowing is null || !candidate.Traits.HasPlainTitle);

    private static bool IsOfRealm(Candidate candidate, RawField field) =>
        candidate.Entry.Realm.Words().Intersect(field.Realms).Any();

    /// <summary>
    /// True when the field's long name, realm or shape points to another entry of the same standard name.
    /// </summary>
    private static bool HasRival(Candidate chosen, List<Candidate> all, RawField field)
    {
        if (chosen.Has(Likeness.Name | Likeness.LongName))
        {
            return false;
        }

        HashSet<string> unexplained = [.. Traits.Of(field).TitleWords.Except(chosen.Traits.Words)];
        bool fits = chosen.Has(Called) || all.Exists(each => Identity(each) == Identity(chosen) && each.Fits);
        bool isOfRealm = all.Exists(each => Identity(each) == Identity(chosen) && IsOfRealm(each, field));

        // A series without a position may be a site's, or a mean over the globe.
        bool MayBeGlobal(Candidate other) =>
            field is { Station: null, Latitude: null } && other.Entry.Dimensions.Count < chosen.Entry.Dimensions.Count;
        return all.Exists(other =>
            Identity(other) != Identity(chosen)
            && other.Entry.StandardName == chosen.Entry.StandardName
            && (other.Narrowing is null || other.IsVariant)
            && (
                other.Traits.TitleWords.Overlaps(unexplained)
                || MayBeGlobal(other)
                || (other.Fits && !fits)
                || (!isOfRealm && IsOfRealm(other, field))
            )
        );
    }
}
