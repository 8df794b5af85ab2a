using MipKit.Drs;
using MipKit.Standards;

namespace MipKit.Checking;

/// <summary>One place in a file's name or folder, with what the file's content puts there.</summary>
/// <param name="Slot">The place.</param>
/// <param name="Expected">Null where the attributes give nothing.</param>
/// <param name="IsSound">No attribute behind it is absent or at fault.</param>
internal sealed record NamePart(Slot Slot, string? Expected, bool IsSound)
{
    public static List<NamePart> Of(CheckedFile file, DrsForm form) =>
    [
        .. from slot in form.Slots
           where slot.Facet is not (DrsComponent.TimeRange or DrsComponent.Geography)
           let value = slot.Token is null ? ("", true) : file.Token(slot.Token)
           select new NamePart(slot, value.Item1 is null ? null : slot.Prefix + value.Item1, value.Item2 && value.Item1 is not null),
    ];

    /// <summary>A part that is made of free text, as CMIP5's model is, may differ from it by forbidden characters.</summary>
    public bool Is(string found, Standard standard)
    {
        if (found == Expected || Expected is null || Slot.Facet is not { } facet)
        {
            return found == Expected;
        }

        static string Letters(string text) => string.Concat(text.Where(char.IsAsciiLetterOrDigit));
        DrsComponent component = new(standard, facet);
        return component.AreSame(found, Expected)
            || (facet == "product" && !standard.Archive.Products.Contains(Expected) && standard.Archive.Products.Contains(found))
            || (standard.Facets.GetValueOrDefault(facet)?.Derive is [var template] && template.EndsWith("|label}", StringComparison.Ordinal)
                && component.CharacterFault(found) is null && component.AreSame(Letters(found), Letters(Expected)));
    }

    /// <summary>The value can be put in a new name: it is sound, or the old name agrees with it.</summary>
    public bool IsUsable(IEnumerable<string> found, Standard standard) =>
        Expected is not null && (IsSound || found.Contains(Expected)) && (Slot.Facet is null || new DrsComponent(standard, Slot.Facet).CharacterFault(Expected) is null);
}
