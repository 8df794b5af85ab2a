using MipKit.Drs;
using MipKit.Standards;

namespace MipKit.Archive.Mapfiles;

/// <summary>Tells a file's dataset and version from its path alone, as ESGF's tools do.</summary>
internal sealed class PathIdentity(IReadOnlyList<Standard> standards)
{
    private readonly Dictionary<string, (Standard Standard, DrsName Name)?> folders = [];

    /// <summary>
    /// Null unless folder and name are valid and agree. The version is empty in a layout without one.
    /// </summary>
    public (string DatasetId, string Version)? Of(string path)
    {
        if (
            Folder(path)?.Standard is not { } standard
            || DrsParser.Parse(standard, path) is not { IsValid: true, IsLegacy: false } name
        )
        {
            return null;
        }

        DrsParts? id = DrsForm.Named(standard, DrsForm.DatasetId).Fill(name.Facets.GetValueOrDefault);
        return id is null ? null : (id.With(version: null), name.Facets.GetValueOrDefault(DrsComponent.Version, ""));
    }

    /// <summary>What a file's folder has in common with the same folder of a replica under another root.</summary>
    public string FolderKey(string path) =>
        Folder(path) is { } folder ? string.Join('/', folder.Name.Facets.Values) : DatasetVersion.OfDatedFolder(path);

    private (Standard Standard, DrsName Name)? Folder(string path)
    {
        string folder = Path.GetDirectoryName(path) ?? "";
        return folders.TryGetValue(folder, out var known)
            ? known
            : folders[folder] = standards
                .Select(standard =>
                    DrsParser.Directory(standard, folder) is { IsValid: true } name
                        ? (standard, name)
                        : ((Standard, DrsName)?)null
                )
                .FirstOrDefault(found => found is not null);
    }
}
