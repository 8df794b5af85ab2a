using MipKit.Drs;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class FolderAgrees()
    : FileRule(
        "NAM004",
        "The folder is the one that the attributes give",
        "It applies where most of the folders above a file are its own facets; any other folder is just where the file "
            + "lies. A link named latest and esgdrs's files/dVERSION are accepted beside a version's folder. "
            + "A tree without the standard's top folder is a warning.",
        "Move the file; 'mipkit organize' builds the tree."
    )
{
    public override IReadOnlyList<Type> After => [typeof(ForecastTimes), typeof(NominalResolutionFits)];

    public override RuleScope Scope => RuleScope.Disk;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (TreePlace.Of(file) is not { } place)
        {
            yield break;
        }

        Mend? Move() =>
            !file.Name.IsDisputed && place.Right(place.Version ?? DatasetVersion.Placeholder) is { } right
                ? new(MendKind.Move, right)
                : null;
        string Form() =>
            string.Join('/', place.Parts.Select(part => part.Slot.Facet is { } facet ? $"<{facet}>" : part.Expected));
        if (!place.HasTop)
        {
            yield return Doubt(
                null,
                $"The folders resemble a tree of {file.Standard.Project}, but are not laid out as {Form()}.",
                Move()
            );
        }
        else if (place.Misfits.Any())
        {
            yield return Breach(
                null,
                place.Found.Count == place.Parts.Count
                    ? Differences(place)
                    : $"{Surplus(place)} The layout is {Form()}.",
                Move()
            );
        }
        else if (MissingVersion(Path.GetFullPath(file.Identity.Dataset.Path), place) is { } message)
        {
            yield return Doubt(null, message, Move());
        }
    }

    private static string Differences(TreePlace place)
    {
        string Expected(NamePart part) =>
            part.IsVersion
                ? $"a version such as {DatasetVersion.Placeholder} belongs"
                : $"the file's {part.Slot} is {Quote(part.Expected)}";
        IEnumerable<string> differences = place.Misfits.Select(level =>
            $"{Quote(place.Found[level])} where {Expected(place.Parts[level])}"
        );
        return $"The path has {string.Join(", and ", differences)}.";
    }

    private static string Surplus(TreePlace place)
    {
        List<string> spare = [.. place.Found];
        bool Fits(NamePart part, string folder) =>
            part.IsVersion ? folder == (place.Version ?? DatasetVersion.Latest) : part.Is(folder, place.Standard);
        string[] absent =
        [
            .. place
                .Parts.Where(part => !spare.Remove(spare.Find(folder => Fits(part, folder))!))
                .Select(part => part.Slot.ToString()),
        ];
        IEnumerable<string?> details =
        [
            absent.Length > 0 ? $"no folder for {absent.Listed()}" : null,
            spare.Count > 0 ? $"{spare.Select(Quote).Listed()} besides" : null,
        ];
        return $"The path has {place.Found.Count} levels, not {place.Parts.Count}: "
            + $"it has {string.Join(", and ", details.OfType<string>())}.";
    }

    private static string? MissingVersion(string path, TreePlace place)
    {
        int latest = path.LastIndexOf($"/{DatasetVersion.Latest}/", StringComparison.Ordinal);
        int store = path.LastIndexOf($"/{DatasetVersion.Store}/d", StringComparison.Ordinal);

        if (
            place.Found.Contains(DatasetVersion.Latest)
            && new DirectoryInfo(path[..(latest + 1 + DatasetVersion.Latest.Length)])
                is { Exists: true, LinkTarget: null }
        )
        {
            return "'latest' is a folder in place of a version, not a link to one.";
        }

        if (
            DatasetVersion.IsInStore(path)
            && place.Version is { } version
            && !Directory.Exists(Path.Join(path[..store], version))
        )
        {
            return $"The file lies in {DatasetVersion.StoreOf(version)}, "
                + $"and there is no folder {version} that links to it.";
        }

        return null;
    }
}
