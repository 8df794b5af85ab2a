using MipKit.Drs;
using MipKit.Standards;

namespace MipKit.Checking;

/// <summary>One place in a file's name or folder, with what the file's content puts there.</summary>
/// <param name="Expected">Null where the attributes give nothing.</param>
/// <param name="IsSound">No attribute behind it is absent or at fault.</param>
internal sealed record NamePart(Slot Slot, string? Expected, bool IsSound)
{
    public bool IsVersion => Slot.Facet == DrsComponent.Version;

    /// <summary>The places that every name of the form has.</summary>
    public static List<NamePart> Of(CheckedFile file, DrsForm form)
    {
        List<NamePart> parts = [];
        foreach (Slot slot in form.Slots.Where(slot => !slot.IsOptional))
        {
            (string? value, bool isSound) = slot.Token is null ? ("", true) : file.Token(slot.Token);
            parts.Add(value is null ? new(slot, null, IsSound: false) : new(slot, slot.Prefix + value, isSound));
        }

        return parts;
    }

    /// <summary>A part made of free text, as CMIP5's model is, may differ from it by forbidden characters.</summary>
    public bool Is(string found, Standard standard)
    {
        if (found == Expected || Expected is null || Slot.Facet is not { } facet)
        {
            return found == Expected;
        }

        static string Letters(string text) => string.Concat(text.Where(char.IsAsciiLetterOrDigit));
        DrsComponent component = new(standard, facet);
        List<string> products = standard.Archive.Products;
        bool isChosenProduct = facet == "product" && !products.Contains(Expected) && products.Contains(found);
        bool isFreeText =
            standard.Facets.GetValueOrDefault(facet)?.Derive
            is [{ Parts: [.., TokenPart { Filters: [.., { Name: "label" }] }] }];
        return component.AreSame(found, Expected)
            || isChosenProduct
            || (
                isFreeText
                && component.CharacterFault(found) is null
                && component.AreSame(Letters(found), Letters(Expected))
            );
    }

    /// <summary>The value can be put in a new name: it is sound, or the old name agrees with it.</summary>
    public bool IsUsable(IEnumerable<string> found, Standard standard) =>
        Expected is not null
        && (IsSound || found.Contains(Expected))
        && (Slot.Facet is null || new DrsComponent(standard, Slot.Facet).CharacterFault(Expected) is null);
}
