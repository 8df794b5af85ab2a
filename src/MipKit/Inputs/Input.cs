using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Inputs;

/// <summary>A source of raw data. It is opened once to plan and again to stream, so that thousands need not be open at once.</summary>
internal interface IInput
{
    string Path { get; }

    /// <summary>Changes when the content does.</summary>
    string Stamp { get; }

    OpenInput Open();
}

/// <summary>An input's header and coordinates, and a way to its bulk data.</summary>
internal sealed record OpenInput(IDataset Dataset, Func<NcVariable, ISlabReader> Reader) : IDisposable
{
    /// <summary>Only then does the order of the reads matter.</summary>
    public bool IsOnDisk => Dataset is IOpenFile;

    public void Dispose() => (Dataset as IDisposable)?.Dispose();
}

/// <param name="path">The file.</param>
/// <param name="opening">Told of each opening, so that a crash can be laid at the file's door.</param>
/// <param name="isOneOfMany">Opening it through netCDF-C would take longer than rewriting it.</param>
internal sealed class NetCdfInput(string path, Action<string> opening, bool isOneOfMany) : IInput
{
    public string Path { get; } = path;

    public string Stamp { get; } = StampOf(path);

    public static string StampOf(string path) =>
        File.Exists(path) && RealPath.FileAt(path) is { Exists: true } file
            ? $"{file.Length} {file.LastWriteTimeUtc.Ticks}"
            : "";

    public OpenInput Open()
    {
        opening(Path);
        VerifyUnchanged();
        IOpenFile file = isOneOfMany ? IOpenFile.OpenQuickly(Path) : NetCdfFile.Open(Path);
        return new(file, file.OpenSlabs);
    }

    public void VerifyUnchanged()
    {
        if (StampOf(Path) is var now && now != Stamp)
        {
            throw new MipKitException(
                $"{Path}: the file {(now.Length == 0 ? "vanished" : "changed")} while it was being rewritten. "
                    + "Run the command again when it is complete.");
        }
    }
}
