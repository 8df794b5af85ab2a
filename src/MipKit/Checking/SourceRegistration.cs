using MipKit.Findings;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Checking;

/// <summary>A source as ODS Appendix 2 registers it: seven facts, and the three names that follow from them.</summary>
internal sealed class SourceRegistration
{
    private static readonly string[] DerivedNames = ["source_label", "source_id", "source"];
    private readonly OrderedDictionary<string, string> facts = [];
    private readonly List<Finding> findings = [];
    private readonly Standard standard;
    private readonly Vocabulary vocabulary;

    private SourceRegistration(Func<string, string?> stated, Standard standard, Vocabulary vocabulary)
    {
        (this.standard, this.vocabulary) = (standard, vocabulary);
        foreach (string name in FactNames)
        {
            facts[name] = stated(name)!.Squeezed();
        }

        // Without a vocabulary, so that nothing is taken from a registered source of the same id.
        Facts derived = new(standard, new([]), null, facts.GetValueOrDefault);
        Derived = DerivedNames.ToDictionary(name => name, name => derived[name] ?? "");
        CheckForms();
        CheckTerms("region");
        CheckTerms("source_type");
        CheckInstitution();
        if (stated("source_id").NullIfBlank() is not { } id || (id == Id && vocabulary.Find("source_id", id) is null))
        {
            CheckUniqueness();
        }
        else if (vocabulary.Find("source_id", id) is null)
        {
            Add(
                Codes.SourceFact,
                Severity.Warning,
                "source_id",
                $"The source_id is '{id}', but its name and version would be registered as '{Id}'.",
                "Remove \"source_id\", and it is derived."
            );
        }
    }

    public static IReadOnlyList<string> FactNames { get; } =
    [
        "source_name",
        "release_year",
        "source_description",
        "source_version_number",
        "institution_id",
        "region",
        "source_type",
    ];

    /// <summary>The facts that a file holds only as parts of its <c>source</c>.</summary>
    public static IReadOnlyList<string> FactsWithinSource { get; } =
    ["source_name", "release_year", "source_description"];

    public IReadOnlyDictionary<string, string> Facts => facts;

    /// <summary>source_label, source_id and source.</summary>
    public IReadOnlyDictionary<string, string> Derived { get; }

    public IReadOnlyList<Finding> Findings => findings;

    /// <summary>The vocabulary already has this source, with these facts.</summary>
    public bool IsRegistered { get; private set; }

    private string Id => Derived["source_id"];

    private string Install => $"Run: mipkit tables install {standard.Argument}";

    public static bool IsUsedBy(Standard standard) => FactNames.All(standard.Attributes.ContainsKey);

    /// <summary>Null unless the standard registers sources this way and all seven facts are stated.</summary>
    public static SourceRegistration? Of(Func<string, string?> stated, Standard standard, TableSet tables) =>
        IsUsedBy(standard) && FactNames.All(name => stated(name).NullIfBlank() is not null)
            ? new(stated, standard, tables.Vocabulary)
            : null;

    public string[] Terms(string name) => standard.Attributes[name].Terms(facts[name]);

    private static string Letters(string text) =>
        string.Concat(text.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();

    private void Add(string code, Severity severity, string name, string message, string remedy) =>
        findings.Add(new(code, severity, message) { Place = ":" + name, Remedy = remedy });

    private void CheckForms()
    {
        if (!Patterns.MatchesWhole("(19|20)[0-9]{2}", facts["release_year"]))
        {
            Add(
                Codes.SourceFact,
                Severity.Error,
                "release_year",
                $"The release_year '{facts["release_year"]}' is not a year.",
                "Give the four digits of the year in which this version of the data was released."
            );
        }

        foreach (string name in (string[])["source_name", "source_version_number"])
        {
            if (!char.IsAsciiLetterOrDigit(facts[name][0]) || !facts[name].All(char.IsAscii))
            {
                Add(
                    Codes.SourceFact,
                    Severity.Error,
                    name,
                    $"The {name} '{facts[name]}' cannot become part of a file name.",
                    "Start it with a letter or a digit, and use no accents or other letters beyond ASCII."
                );
            }
        }
    }

    private void CheckTerms(string name)
    {
        if (vocabulary.Terms(name)?.Select(term => term.Id).ToList() is not { } known)
        {
            Add(
                Codes.SourceFact,
                Severity.Skipped,
                name,
                $"The {name} was not checked, since the vocabulary is not installed.",
                Install
            );
            return;
        }

        foreach (string term in Terms(name).DefaultIfEmpty(facts[name]).Except(known))
        {
            Add(
                Codes.SourceFact,
                Severity.Error,
                name,
                $"'{term}' is not a {name} of {standard}.{Spelling.Suggest(term, known)}",
                $"Choose from: {string.Join(", ", known)}."
            );
        }
    }

    private void CheckInstitution()
    {
        const string Name = "institution_id";
        string id = TemplateFilters.Label(facts[Name]);
        if (id != facts[Name])
        {
            Add(
                Codes.SourceFact,
                id.Length > 0 ? Severity.Warning : Severity.Error,
                Name,
                $"An {Name} holds only letters, digits and hyphens, so '{facts[Name]}' is written '{id}'.",
                "Use that spelling in recipes."
            );
            facts[Name] = id;
        }

        if (vocabulary.Terms(Name)?.Select(term => term.Id).ToList() is not { } known)
        {
            Add(
                Codes.NewInstitution,
                Severity.Skipped,
                Name,
                $"The {Name} was not checked, since the vocabulary is not installed.",
                Install
            );
        }
        else if (!known.Contains(id))
        {
            string? same = known.Find(other => Letters(other) == Letters(id));
            Add(
                same is null ? Codes.NewInstitution : Codes.SourceFact,
                same is null ? Severity.Warning : Severity.Error,
                Name,
                $"The institution '{id}' is not registered.{Spelling.Suggest(id, known)}",
                same is null
                    ? "If it is new, register it as well, with its full name and address."
                    : $"Write it as '{same}'."
            );
        }
    }

    private void CheckUniqueness()
    {
        if (vocabulary.Terms("source_id") is not { } sources)
        {
            Add(
                Codes.SourceClash,
                Severity.Skipped,
                "source_id",
                $"Whether '{Id}' is unique was not checked, since the vocabulary is not installed.",
                Install
            );
        }
        else if (
            sources
                .Where(source => source.Id.Equals(Id, StringComparison.OrdinalIgnoreCase))
                .MinBy(source => source.Id != Id) is
            { } taken
        )
        {
            IsRegistered =
                taken.Id == Id
                && Letters(taken.Facts["source"] ?? "") == Letters(Derived["source"])
                && ((string[])["region", "source_type"]).All(name =>
                    Terms(name).ToHashSet().SetEquals(standard.Attributes[name].Terms(taken.Facts[name] ?? ""))
                );
            Add(
                Codes.SourceClash,
                IsRegistered ? Severity.Warning : Severity.Error,
                "source_id",
                $"'{taken.Id}' is already registered{(IsRegistered ? "" : ", with other facts")}: "
                    + $"{taken.Facts["source"]} ({taken.Facts["source_type"]}; {taken.Facts["region"]}).",
                $"If that is this source, a recipe needs only \"source_id\": \"{taken.Id}\". "
                    + "If not, choose another name or version."
            );
        }
        else if (
            sources
                .Where(source => Letters(NameOf(source)) == Letters(facts["source_name"]))
                .Select(source => source.Id)
                .ToList() is
            { Count: > 0 } namesakes
        )
        {
            Add(
                Codes.SourceClash,
                Severity.Warning,
                "source_name",
                $"The name '{facts["source_name"]}' is in use, by {namesakes.Listed()}.",
                "Keep it only if this is another version of that source."
            );
        }
    }

    private string NameOf(Term source) =>
        new Facts(standard, vocabulary, null, name => name == "source_id" ? source.Id : null)["source_label"]
        ?? source.Id;
}
