using MipKit.Archive.Catalogs;
using MipKit.Drs;
using MipKit.Standards;

namespace MipKit.Cli.Serving;

/// <summary>
/// The templates from which ESGF's clients make a file's folder and read its dataset's id. A part that no facet gives
/// as it is spelt stands in the template itself, so that a template always gives the right name.
/// </summary>
internal static class EsgfTemplates
{
    public static string DatasetId(CatalogFile file) =>
        string.Join('.', Parts(file, DrsForm.DatasetId, file.DatasetId.Split('.')));

    public static string Directory(CatalogFile file) =>
        "%(root)s/" + string.Join('/', Parts(file, DrsForm.ArchiveDirectory, file.DrsPath.Split('/')[..^1]));

    private static IEnumerable<string> Parts(CatalogFile file, string form, string[] parts)
    {
        Standard? standard = file.Standard;
        IReadOnlyList<Slot> slots = standard is null ? [] : DrsForm.Named(standard, form).Slots;
        foreach ((int index, string part) in parts.Index())
        {
            string? facet = slots.ElementAtOrDefault(index)?.Facet;
            string? name = facet is null ? null : standard!.Archive.TemplateNames.GetValueOrDefault(facet, facet);
            string[]? values =
                name == DrsComponent.Version ? [file.Version] : file.Facets.GetValueOrDefault(name ?? "");
            yield return values is [var only] && only == part ? $"%({name})s" : part;
        }
    }
}
