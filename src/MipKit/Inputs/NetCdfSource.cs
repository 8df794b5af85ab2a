using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.NetCdf.Known;
using MipKit.Support;

namespace MipKit.Inputs;

/// <param name="isOneOfMany">Opening it through netCDF-C would take longer than rewriting it.</param>
internal sealed class NetCdfSource(string path, Action<string> opening, bool isOneOfMany) : IFieldSource
{
    public string Path { get; } = path;

    public string Stamp { get; } = StampOf(path);
    public string? Identity { get; } = Posix.IdentityOf(path);

    public static string StampOf(string path) =>
        File.Exists(path) && RealPath.FileAt(path) is { Exists: true } file
            ? $"{file.Length} {file.LastWriteTimeUtc.Ticks}"
            : "";

    public OpenSource Open()
    {
        VerifyUnchanged();
        IOpenFile file = KnownFiles.OfThisProcess?.Open(Path, $"{Stamp} {Identity}", opening) ?? OpenAfresh();
        return new(file, file.OpenSlabs, file);
    }

    public void VerifyUnchanged() => VerifyStamp(Path, Stamp);

    /// <exception cref="MipKitException">The file no longer has that stamp.</exception>
    public static void VerifyStamp(string path, string stamp)
    {
        string now = StampOf(path);
        if (now != stamp)
        {
            throw new MipKitException(
                $"{path}: the file {(now.Length == 0 ? "vanished" : "changed")} while it was being rewritten. "
                    + "Run the command again when it is complete."
            );
        }
    }

    private IOpenFile OpenAfresh()
    {
        opening(Path);
        return isOneOfMany ? IOpenFile.OpenQuickly(Path) : NetCdfFile.Open(Path);
    }
}
