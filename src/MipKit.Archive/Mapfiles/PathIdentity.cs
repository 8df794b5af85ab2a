using MipKit.Archive.Scanning;
using MipKit.Standards;

namespace MipKit.Archive.Mapfiles;

/// <summary>Tells a file's dataset and version from its path alone, as ESGF's tools do.</summary>
internal sealed class PathIdentity(IReadOnlyList<Standard> standards)
{
    private readonly Dictionary<string, (Standard Standard, DrsName Name)?> folders = [];

    /// <summary>Null unless the directory and the name are valid and agree. The version is empty in a layout without one.</summary>
    public (string DatasetId, string Version)? Of(string path) =>
        Folder(path)?.Standard is { } standard && DrsParser.Parse(standard, path) is { IsValid: true, IsLegacy: false, Facets: var facets }
        && DrsForm.Named(standard, DrsForm.DatasetId)
            .Render(name => name == DrsComponent.Version ? null : facets.GetValueOrDefault(name), (_, _, value) => value) is { } id
            ? (id, facets.GetValueOrDefault(DrsComponent.Version, ""))
            : null;

    /// <summary>What a file's folder has in common with the same folder of a replica under another root.</summary>
    public string FolderKey(string path) => Folder(path) is { } folder ? string.Join('/', folder.Name.Facets.Values) : Versions.OfDatedFolder(path);

    private (Standard Standard, DrsName Name)? Folder(string path)
    {
        string folder = Path.GetDirectoryName(path) ?? "";
        return folders.TryGetValue(folder, out var known) ? known
            : folders[folder] = standards
                .Select(standard => DrsParser.Directory(standard, folder) is { IsValid: true } name ? (standard, name) : ((Standard, DrsName)?)null)
                .FirstOrDefault(found => found is not null);
    }
}
