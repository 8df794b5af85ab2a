using MipKit.Findings;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class DerivedAttributes()
    : FileRule(
        "ATT007",
        "Derived attributes agree with what they derive from",
        "The variant label follows from its indices, frequency and realm from the table entry, variable_id from the "
            + "field, and further_info_url from other attributes. Descriptive text, such as source, institution and "
            + "experiment, changes in the vocabulary over the years, so a difference there is a warning.",
        "Set the attribute to the derived value, or correct what it derives from."
    )
{
    public override IReadOnlyList<Type> After => [typeof(ModelComponents), typeof(TableEntryExists)];

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        // An attribute that is made of others comes after them, so that it is not blamed for their fault.
        var derivable = file
            .Attributes.Where(each => each.Spec.Agreement != Agreement.Free)
            .Where(each => !each.Spec.Exempts(each.Value, file.Identity.Facts))
            .OrderBy(each => each.Spec.Derive.Sum(template => template.Tokens.Count()))
            .ToList();
        foreach ((string name, FactSpec spec, string value) in derivable)
        {
            if (file.FromSoundFacts(facts => facts.Derived(name)) is not { } derived)
            {
                if (file.LacksOfficialTables && spec.Derive.Exists(template => template.DrawsOn("registry")))
                {
                    yield return SkipForTables(file);
                }
            }
            else if (
                spec.Multiple
                    ? spec.Terms(value).Except(spec.Terms(derived)).Any()
                    : value.Squeezed() != derived.Squeezed()
            )
            {
                bool fromTable = spec.Derive.Exists(template => template.DrawsOn("entry"));
                string link = fromTable ? $"the table entry {file.Identity.Entry} has" : "should be";
                string message = $"'{name}' is {Describe(value.Squeezed(), derived.Squeezed(), link)}.";

                bool isTolerated = spec.Tolerated is { } other && file.Identity.Facts.Render(other) == value;
                Mend? mend = isTolerated || IsCertain(file, name, spec, value) ? Mend.Set(derived) : null;
                yield return spec.Agreement == Agreement.Error && !isTolerated && !(fromTable && file.IsUnconfirmed)
                    ? Breach(":" + name, message, mend)
                    : Doubt(":" + name, message, mend);
            }
        }
    }

    // The table may be wrong unless the time axis bears it out, and a value that the file name repeats may be true.
    private static bool IsCertain(CheckedFile file, string name, FactSpec spec, string value) =>
        name == "frequency"
            ? file.Identity.StepsBy(file.Identity.Entry?.Frequency)
            : spec.Agreement != Agreement.Error
                || !Path.GetFileNameWithoutExtension(file.Identity.Dataset.Path).Split('_', '-').Contains(value)
                || file.Given.Any(given => spec.Derive.Exists(template => template.Names(given)));

    // Long texts are shown from shortly before their first difference.
    private static string Describe(string value, string derived, string link)
    {
        int from = value.AsSpan().CommonPrefixLength(derived) is > 120 and int same ? same - 20 : 0;
        string cut = from > 0 ? "..." : "";
        return $"{Quote(cut + value[from..])}, but {link} {Quote(cut + derived[from..])}";
    }
}
