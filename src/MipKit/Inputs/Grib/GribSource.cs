using System.Security.Cryptography;
using System.Text;
using MipKit.Fields;
using MipKit.NetCdf;

namespace MipKit.Inputs.Grib;

/// <summary>
/// A field's messages as one input, though its steps, levels and members may each lie in files of their own.
/// </summary>
/// <param name="files">Those that hold its messages.</param>
/// <param name="selection">What chose the messages among those of the files.</param>
internal sealed class GribSource(
    GribDataset content,
    IReadOnlyList<GribIndex> files,
    string selection,
    Action<string> opening
) : IFieldSource
{
    public string Path => content.Dataset.Path;

    public string Stamp { get; } =
        Digest(files.Select(file => $"{System.IO.Path.GetFileName(file.Path)} {file.Stamp}").Append(selection));

    public string? Identity { get; } =
        files.Any(file => file.Identity is null) ? null : Digest(files.Select(file => file.Identity));

    public GribDataset Content => content;

    public OpenSource Open()
    {
        VerifyUnchanged();
        return new(content.Dataset, ReaderOf) { IsOnDisk = true };
    }

    public void VerifyUnchanged()
    {
        foreach (GribIndex file in files)
        {
            NetCdfSource.VerifyStamp(file.Path, file.Stamp);
        }
    }

    private static string Digest(IEnumerable<string?> lines) =>
        Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))));

    private ISlabReader ReaderOf(NcVariable variable) =>
        content.Variables.Find(each => each.Variable == variable) is { } packed
            ? new GribReader(packed, opening)
            : new ArrayReader(content.Dataset.ReadNumbers(variable), variable.Shape);
}
