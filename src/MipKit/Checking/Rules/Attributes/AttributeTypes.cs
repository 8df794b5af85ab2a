using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class AttributeTypes()
    : FileRule(
        "ATT002",
        "Global attributes have the right netCDF type",
        "Indices are integers, branch times are doubles, and the rest is text. "
            + "Software that computes with a branch time fails on text. "
            + "Text of netCDF-4's string type is a warning, since the classic data model lacks that type.",
        "Store the attribute again with the right type."
    )
{
    public override IReadOnlyList<Type> After => [typeof(RequiredAttributes)];

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        List<string> strings = [];
        foreach ((string name, FactSpec spec) in file.Standard.Attributes)
        {
            if (file.Header.Attributes[name] is not { } attribute)
            {
                continue;
            }

            bool fits =
                spec.Type == NcType.Char
                    ? attribute.Type.IsText()
                    : attribute.Numbers.Count == 1
                        && (spec.Type.IsInteger() ? attribute.Type.IsInteger() : attribute.Type == spec.Type);
            if (!fits)
            {
                string found =
                    attribute.Type.IsText() ? "text"
                    : attribute.Numbers.Count > 1 ? $"{attribute.Numbers.Count} numbers"
                    : attribute.Type.CdlName();
                string wanted = spec.Type == NcType.Char ? "text" : "one " + spec.Type.CdlName();
                yield return Breach(
                    ":" + name,
                    $"'{name}' is stored as {found} ({Quote(attribute.ToString())}), but must be {wanted}.",
                    Mend.Set(Converted(attribute, spec.Type))
                );
            }
            else if (attribute.Numbers is [var number] && !double.IsFinite(number))
            {
                yield return Breach(":" + name, $"'{name}' is {attribute}, but must be a finite number.") with
                {
                    Remedy = "Give it its true value.",
                };
            }
            else if (attribute.Type == NcType.String)
            {
                strings.Add(name);
            }
        }

        if (strings.Count > 0)
        {
            yield return Doubt(
                ":" + strings[0],
                $"These attributes are of type string, not char: {strings.Listed(4)}.",
                Mend.Set(file.Header.Attributes[strings[0]]!.Text)
            );
        }
    }

    // Fortran writes a double as 365.0D0, and some files hold "365.0D".
    private static string? Converted(NcAttribute attribute, NcType type)
    {
        if (type == NcType.Char)
        {
            return attribute.ToString().NullIfBlank();
        }

        string text = attribute.ToString().Trim().ToUpperInvariant().TrimEnd('D').Replace('D', 'E');
        return
            text.ToNumber() is { } number && double.IsFinite(number) && (!type.IsInteger() || double.IsInteger(number))
            ? number.Exact()
            : null;
    }
}
