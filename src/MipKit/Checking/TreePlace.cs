using MipKit.Drs;
using MipKit.Standards;

namespace MipKit.Checking;

/// <summary>A file's folder in something like a DRS tree, beside the folder that its content gives.</summary>
/// <param name="Parts">The levels of the layout that fits best.</param>
/// <param name="Found">The folders from the tree's top down, with esgdrs's <c>files/dN</c> read as <c>vN</c>.</param>
/// <param name="HasTop">The tree starts with the standard's own top folder.</param>
internal sealed record TreePlace(
    Standard Standard,
    IReadOnlyList<NamePart> Parts,
    IReadOnlyList<string> Found,
    bool HasTop
)
{
    private const int MostLevelsOut = 2,
        LeastLevelsWithoutTop = 4,
        LeastLevelsWithVersion = 2;

    /// <summary>The levels that are not as the content gives them; all, where their number differs.</summary>
    public IEnumerable<int> Misfits =>
        Enumerable
            .Range(0, Parts.Count)
            .Where(level => Found.Count != Parts.Count || !Accepts(Parts[level], Found[level]));

    /// <summary>The version that the folders name, if it is valid.</summary>
    public string? Version =>
        Found.LastOrDefault(folder => folder is ['v', >= '0' and <= '9', ..] && IsVersion(folder));

    private int Likeness => Parts.Skip(1).Count(part => Found.Any(folder => part.Is(folder, Standard)));

    private int FacetCount => Parts.Skip(1).Count(part => !part.IsVersion);

    private bool HasHalfTheFacets => Likeness * 2 >= FacetCount;

    private bool IsMeantAsTree =>
        HasTop
            ? HasHalfTheFacets || (Version is not null && Likeness >= LeastLevelsWithVersion)
            : Likeness >= Math.Max(LeastLevelsWithoutTop, FacetCount - MostLevelsOut);

    /// <summary>Null where too few folders are the file's own facets for the place to be meant as a tree.</summary>
    public static TreePlace? Of(CheckedFile file)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(file.Identity.Dataset.Path))!;
        string[] folders = DatasetVersion.WithoutStore(DrsParts.OfFolder(folder));
        List<TreePlace> places = [];
        foreach (
            DrsForm form in DrsForm
                .Of(file.Standard)
                .Where(form => form is { Kind: DrsKind.Directory, IsLegacy: false })
        )
        {
            List<NamePart> parts = NamePart.Of(file, form);
            TreePlace last = new(
                file.Standard,
                parts,
                folders[Math.Max(0, folders.Length - parts.Count)..],
                HasTop: true
            );
            if (!last.Misfits.Any() && last.HasHalfTheFacets)
            {
                return last;
            }

            int top = Array.FindLastIndex(folders, name =>
                parts[0].Expected is { } expected
                    ? name.Equals(expected, StringComparison.OrdinalIgnoreCase)
                    : form.CanStartWith(name)
            );
            bool hasTop = top >= 0 && Math.Abs(folders.Length - top - parts.Count) <= MostLevelsOut;
            TreePlace place = new(file.Standard, parts, hasTop ? folders[top..] : last.Found, hasTop);
            if (place.IsMeantAsTree)
            {
                places.Add(place);
            }
        }

        return places
            .OrderByDescending(place => place.Likeness)
            .ThenBy(place => place.Misfits.Count())
            .FirstOrDefault();
    }

    /// <summary>The folder that the content gives; null where that is not certain.</summary>
    public string? Right(string version)
    {
        if (!Parts.All(part => part.IsVersion || part.IsUsable(Found, Standard)))
        {
            return null;
        }

        string? Level(NamePart part) => Found.FirstOrDefault(folder => part.Is(folder, Standard)) ?? part.Expected;
        return DrsParts.Join(DrsKind.Directory, Parts.Select(part => part.IsVersion ? version : Level(part)));
    }

    private bool IsVersion(string folder) =>
        folder == DatasetVersion.Latest || new DrsComponent(Standard, DrsComponent.Version).Fault(folder) is null;

    private bool Accepts(NamePart part, string folder) =>
        part.IsVersion ? IsVersion(folder) : !part.IsSound || part.Is(folder, Standard);
}
