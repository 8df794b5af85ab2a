using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Drs;

/// <summary>
/// For a standard with several valid layouts: tells which of them a dataset lies under, and which files of a folder
/// are of another dataset.
/// </summary>
internal sealed class DatasetFolders(Standard standard)
{
    private readonly DrsForm id = DrsForm.Named(standard, DrsForm.DatasetId);
    private readonly DrsForm file = DrsForm.Named(standard, DrsForm.File);

    /// <summary>The layouts that are valid beside the usual one.</summary>
    public IEnumerable<DrsForm> Others =>
        DrsForm.Of(standard).Where(form => form.Name.StartsWith(DrsForm.OtherDirectory, StringComparison.Ordinal));

    /// <summary>The layout that gives each dataset a folder of its own, if there is one.</summary>
    public DrsForm? Separating => Others.Prepend(DrsForm.Named(standard, DrsForm.Directory)).FirstOrDefault(Separates);

    /// <summary>The folders above the version, joined.</summary>
    public static string AboveVersion(DrsParts folders) =>
        DrsParts.Join(DrsKind.Directory, folders.Parts.TakeWhile(level => level is not null));

    public bool Separates(DrsForm layout) => id.Required.All(token => layout.Has(token.Name));

    /// <summary>The parts of a file's name that tell its dataset.</summary>
    /// <param name="layout">If given, only those for which it has folders.</param>
    public string KeyOf(string path, DrsForm? layout = null) =>
        string.Join(
            '_',
            DrsParts
                .OfFileName(path)
                .Zip(file.Slots)
                .Where(part => part.Second.Facet is { } facet && id.Has(facet) && layout?.Has(facet) != false)
                .Select(part => part.First)
        );

    /// <summary>True when a version in the folder has a file of the same dataset as the named one.</summary>
    public bool Holds(string folder, string name)
    {
        string key = KeyOf(name);
        return Directory.Exists(folder)
            && Directory
                .EnumerateDirectories(folder)
                .Where(version => DatasetVersion.IsNumbered(Path.GetFileName(version)))
                .SelectMany(version => Directory.EnumerateFiles(version, "*" + NetCdfName.Extension))
                .Any(other => KeyOf(other) == key);
    }
}
