using MipKit.NetCdf;

namespace MipKit.Rewriting.Inputs;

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
    public bool IsOnDisk => Dataset is NetCdfFile;

    public void Dispose() => (Dataset as IDisposable)?.Dispose();
}

/// <param name="path">The file.</param>
/// <param name="opening">Told of each opening, so that a crash can be laid at the file's door.</param>
internal sealed class NetCdfInput(string path, Action<string>? opening = null) : IInput
{
    public string Path { get; } = path;

    public string Stamp { get; } = StampOf(path);

    public static string StampOf(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path) : null) is { Exists: true } file
            ? $"{file.Length} {file.LastWriteTimeUtc.Ticks}"
            : "";

    public OpenInput Open()
    {
        opening?.Invoke(Path);
        NetCdfFile file = NetCdfFile.Open(Path);
        if (StampOf(Path) != Stamp)
        {
            file.Dispose();
            throw new MipKitException($"{Path}: the file changed while it was being rewritten. Run the command again when it is complete.");
        }

        return new(file, variable => SlabReaders.Open(file, variable));
    }
}
