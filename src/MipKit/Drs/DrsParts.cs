using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Drs;

/// <summary>A name, a directory or an id as its parts, settled but for the version. Every one is joined here.</summary>
/// <param name="Parts">Null stands where the version goes.</param>
internal sealed record DrsParts(DrsKind Kind, IReadOnlyList<string?> Parts)
{
    public static char SeparatorOf(DrsKind kind) =>
        kind switch
        {
            DrsKind.FileName => '_',
            DrsKind.Directory => '/',
            _ => '.',
        };

    public static string[] OfFileName(string path) => Path.GetFileNameWithoutExtension(path).Split('_');

    public static string[] OfFolder(string path) => path.Split('/', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Leaves out the parts that are null.</summary>
    public static string Join(DrsKind kind, IEnumerable<string?> parts) =>
        string.Join(SeparatorOf(kind), parts.OfType<string>()) + (kind == DrsKind.FileName ? NetCdfName.Extension : "");

    public string With(string? version) => Join(Kind, Parts.Select(part => part ?? version));
}
