using MipKit.Drs;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class NameAgrees()
    : FileRule(
        "NAM002",
        "The file name is the one that the attributes give",
        "Users and archives find files by name. "
            + "The name has the template's parts, in its order, each equal to its attribute, and ends in .nc.",
        "Rename the file, or correct the attribute if the name is right."
    )
{
    public override IReadOnlyList<Type> After => [typeof(ForecastTimes), typeof(NominalResolutionFits)];

    public override RuleScope Scope => RuleScope.Disk;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        FileName name = file.Name;
        List<(NamePart Part, string Found)> differing = [.. name.Differing];
        if (Fault(file, name, differing.FindAll(each => each.Part.IsSound)) is { } fault)
        {
            yield return Breach(null, $"The file name {fault}.", name.Mend()) with
            {
                Remedy = name.Right() is { } right
                    ? $"Rename it to {right}, or correct the attributes if the name is right."
                    : null,
            };
        }
        else if (differing.Count > 0)
        {
            yield return Skip(
                $"The name's {differing.Select(each => each.Part.Slot.ToString()).Listed()} "
                    + "cannot be compared with an attribute that is absent or at fault."
            );
        }
    }

    private static string? Fault(CheckedFile file, FileName name, List<(NamePart Part, string Found)> wrong)
    {
        if (name.Found.Count != name.Parts.Count)
        {
            return $"does not have the form {name.Form}{Lacking(file, name)}";
        }

        if (
            wrong is [var one, var other]
            && one.Part.Is(other.Found, file.Standard)
            && other.Part.Is(one.Found, file.Standard)
        )
        {
            return $"has {one.Part.Slot} {Quote(other.Found)} and {other.Part.Slot} {Quote(one.Found)} swapped";
        }

        if (wrong.Count > 0)
        {
            return "has "
                + string.Join(
                    ", and ",
                    wrong.Select(each =>
                        $"{Quote(each.Found)} where the file's {each.Part.Slot} is {Quote(each.Part.Expected)}"
                    )
                );
        }

        if (!NetCdfName.HasExtension(name.Text))
        {
            return $"does not end in {NetCdfName.Extension}";
        }

        if (
            name.Geography is { } geography
            && new DrsComponent(file.Standard, DrsComponent.Geography).Fault(geography) is { } invalid
        )
        {
            return $"is not valid: {invalid.Message.TrimEnd('.')}";
        }

        return null;
    }

    private static string Lacking(CheckedFile file, FileName name)
    {
        List<NamePart> absent =
        [
            .. name.Parts.Where(part =>
                part.Expected is not null && !name.Found.Exists(found => part.Is(found, file.Standard))
            ),
        ];
        return absent.Count > 0 && absent.Count < name.Parts.Count
            ? $". It lacks the file's {absent.Select(part => $"{part.Slot} {Quote(part.Expected)}").Listed()}"
            : "";
    }
}
