using MipKit.Findings;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class AttributeForms()
    : FileRule(
        "ATT003",
        "Structured attributes have the prescribed form",
        "Covers Conventions, data_specs_version, tracking_id, variant labels and their indices, and dates, "
            + "which must also exist in the calendar. Spaces around a controlled value are a warning.",
        "Write the attribute in the form that the message gives."
    )
{
    public override IReadOnlyList<Type> After => [typeof(AttributeTypes)];

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        foreach ((string name, FactSpec spec, string value) in file.Attributes)
        {
            if (
                spec.Pattern is not null
                && !Patterns.MatchesWhole(spec.Pattern, value)
                && (spec.PatternWhen is null || file.Identity.Facts.Render(spec.PatternWhen) is not null)
            )
            {
                string? right = Repaired(file, name, spec, value);
                yield return Breach(
                    ":" + name,
                    $"'{name}' is {Quote(value)}, but must be {spec.About ?? Quote(right)}.",
                    Mend.Set(right) ?? (spec.IsUniqueId ? Mend.NewId : null)
                );
            }
            else if (spec.Form == FactForm.Date && !IsDate(value))
            {
                yield return Breach(":" + name, $"'{name}' is {Quote(value)}, which is no date of the calendar.");
            }
            else if (
                (spec.Vocabulary ?? spec.Pattern) is not null
                && file.Header.Attributes[name]?.Text is { } stored
                && stored != value
            )
            {
                yield return Doubt(
                    ":" + name,
                    $"'{name}' has spaces around its value, so a search for {Quote(value)} may miss it.",
                    Mend.Set(value)
                );
            }
        }
    }

    // A bare UUID keeps its identity: it only lacks the handle's prefix.
    private static string? Repaired(CheckedFile file, string name, FactSpec spec, string value) =>
        spec
            .Imposed.Select(template => template.Render(token => token == "run.uuid" ? value : null))
            .Append(file.FromSoundFacts(facts => facts.Derived(name)))
            .FirstOrDefault(text => !string.IsNullOrEmpty(text) && Patterns.MatchesWhole(spec.Pattern!, text));

    private static bool IsDate(string text) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out _);
}
