using MipKit.Standards;

namespace MipKit.Checking;

/// <summary>A file's folder in something like a DRS tree, beside the folder that its content gives.</summary>
/// <param name="Standard">The file's standard.</param>
/// <param name="Parts">The levels of the layout that fits best.</param>
/// <param name="Found">The folders from the tree's top down, with esgdrs's <c>files/dN</c> read as <c>vN</c>.</param>
/// <param name="HasTop">The tree starts with the standard's own top folder.</param>
internal sealed record TreePlace(Standard Standard, IReadOnlyList<NamePart> Parts, IReadOnlyList<string> Found, bool HasTop)
{
    private const int MostLevelsOut = 2, LeastLevelsWithoutTop = 4, LeastLevelsWithVersion = 2;

    /// <summary>The levels that are not as the content gives them; all, where their number differs.</summary>
    public IEnumerable<int> Misfits => Enumerable.Range(0, Parts.Count).Where(level => Found.Count != Parts.Count || !Accepts(Parts[level], Found[level]));

    /// <summary>The version that the folders name, if it is valid.</summary>
    public string? Version => Found.LastOrDefault(folder => folder is ['v', >= '0' and <= '9', ..] && IsVersion(folder));

    private int Likeness => Parts.Skip(1).Count(part => Found.Any(folder => part.Is(folder, Standard)));

    /// <summary>Null where too few of the folders are the file's own facets for the place to be meant as a tree.</summary>
    public static TreePlace? Of(CheckedFile file)
    {
        string[] folders = Folders(Path.GetDirectoryName(Path.GetFullPath(file.Identity.Dataset.Path))!);
        List<TreePlace> places = [];
        foreach (DrsForm form in DrsForm.Of(file.Standard)
            .Where(form => form.Kind == DrsKind.Directory && file.Standard.Drs.Forms.GetValueOrDefault(form.Name)?.Legacy is null))
        {
            List<NamePart> parts = NamePart.Of(file, form);
            TreePlace last = new(file.Standard, parts, folders[Math.Max(0, folders.Length - parts.Count)..], HasTop: true);
            int facets = parts.Skip(1).Count(part => part.Slot.Facet != DrsComponent.Version);
            if (!last.Misfits.Any() && last.Likeness * 2 >= facets)
            {
                return last;
            }

            int top = Array.FindLastIndex(
                folders,
                folder => folder.Equals(parts[0].Expected, StringComparison.OrdinalIgnoreCase) || form.CanStartWith(folder) && parts[0].Expected is null);
            TreePlace place = top >= 0 && Math.Abs(folders.Length - top - parts.Count) <= MostLevelsOut
                ? last with { Found = folders[top..] }
                : last with { HasTop = false };
            bool isMeant = place.HasTop ? place.Likeness * 2 >= facets || (place.Version is not null && place.Likeness >= LeastLevelsWithVersion)
                : place.Likeness >= Math.Max(LeastLevelsWithoutTop, facets - MostLevelsOut);
            places.AddRange(isMeant ? [place] : []);
        }

        return places.OrderByDescending(place => place.Likeness).ThenBy(place => place.Misfits.Count()).FirstOrDefault();
    }

    public static bool IsInStore(string path) => StoreIn(path.Split('/')) >= 0;

    /// <summary>The folder among the last two that looks like a version, in any standard.</summary>
    public static string? VersionIn(string folder) =>
        Folders(folder).TakeLast(2).LastOrDefault(name => name == DrsComponent.Latest || (name is ['v', _, ..] && name[1..].All(char.IsAsciiDigit)));

    /// <summary>The folder that the content gives; null where that is not certain.</summary>
    public string? Right(string version) => Parts.All(part => part.Slot.Facet == DrsComponent.Version || part.IsUsable(Found, Standard))
        ? string.Join('/', Parts.Select(part =>
            part.Slot.Facet == DrsComponent.Version ? version : Found.FirstOrDefault(folder => part.Is(folder, Standard)) ?? part.Expected)) : null;

    private static int StoreIn(string[] folders) =>
        Array.LastIndexOf(folders, DrsParser.StoreFolder) is >= 0 and int store
            && folders.ElementAtOrDefault(store + 1) is ['d', _, ..] stored
            && stored[1..].All(char.IsAsciiDigit)
            ? store
            : -1;

    private static string[] Folders(string path)
    {
        string[] folders = path.Split('/', StringSplitOptions.RemoveEmptyEntries);
        return StoreIn(folders) is >= 0 and int store ? [.. folders[..store], "v" + folders[store + 1][1..], .. folders[(store + 2)..]] : folders;
    }

    private bool IsVersion(string folder) => folder == DrsComponent.Latest || new DrsComponent(Standard, DrsComponent.Version).Fault(folder) is null;

    private bool Accepts(NamePart part, string folder) => part.Slot.Facet == DrsComponent.Version ? IsVersion(folder) : !part.IsSound || part.Is(folder, Standard);
}
