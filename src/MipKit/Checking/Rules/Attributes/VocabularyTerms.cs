using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Checking.Rules;

internal sealed class VocabularyTerms()
    : FileRule(
        "ATT004",
        "Controlled attributes hold terms of their vocabulary",
        "Search services offer only registered terms. Where an attribute may hold several, each is looked up. "
            + "The message names the nearest terms.",
        "Use a term of the vocabulary, or have the new one registered and update the tables."
    )
{
    public override IReadOnlyList<Type> After => [typeof(AttributeForms)];

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        foreach (
            (string name, FactSpec spec, string value) in file.Attributes.Where(each =>
                each.Spec.Vocabulary is not null
            )
        )
        {
            if (spec.Exempts(value, file.Identity.Facts))
            {
                continue;
            }

            if (file.Vocabulary.Terms(spec.Vocabulary!) is not { } terms)
            {
                yield return file.LacksOfficialTables
                    ? SkipForTables(file)
                    : Skip($"The tables in use have no vocabulary for '{name}'.");
            }
            else if (
                spec.Terms(value).FirstOrDefault(term => file.Vocabulary.Find(spec.Vocabulary!, term) is null) is
                { } unknown
            )
            {
                string near = Spelling.Suggest(unknown, terms.Select(term => term.Id));
                string message =
                    $"{name} {Quote(unknown)} is not {(spec.IsRegistered ? "registered" : "in the vocabulary")}."
                    + (
                        near.Length > 0 || spec.IsRegistered
                            ? near
                            : $" It has: {terms.Select(term => term.Id).Listed(16)}."
                    )
                    + (spec.IsRegistered ? Age(file) : "");
                yield return spec.IsRegistered && file.CarriesRegistration
                    ? Doubt(":" + name, message) with
                    {
                        Remedy = "Have it registered before the data is published.",
                    }
                    : Breach(":" + name, message);
            }
        }
    }

    private static string Age(CheckedFile file)
    {
        // The file's own entry may be unknown, and any table has the date.
        TableSet tables = file.Identity.Tables;
        VariableEntry? any = tables.Tables.SelectMany(table => table.Variables.Values).FirstOrDefault();
        Facts facts = new(file.Standard, tables.Vocabulary, any, _ => null);
        string? own = file.Standard.Tables.Dated.Select(facts.Render).FirstOrDefault(text => text is not null);
        string? installed =
            own is not null && tables.Folders is [var first, ..] ? TableInstaller.DateIn(first.Path) : null;
        return
            (
                file.Standard.Tables.Supplements.Exists(each => each.Name == file.Standard.Tables.VocabularyFile)
                    ? own
                    : installed ?? own
            )
                is { } date
            ? $" The vocabulary in use is of {date}, and may be out of date. "
                + $"For the newest, run: mipkit tables install {file.Standard.Argument} --revision HEAD"
            : "";
    }
}
