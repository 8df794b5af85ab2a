using Microsoft.Win32.SafeHandles;
using MipKit.NetCdf.Direct;

namespace MipKit.NetCdf;

/// <summary>Reads boxes of one variable from any thread, in its own type and the machine's byte order.</summary>
internal interface ISlabReader : IDisposable
{
    void Read(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values);
}

internal static class SlabReaders
{
    /// <summary>Below this size, opening the file a second time costs more than it saves.</summary>
    private const long LeastDirectBytes = 1 << 20;

    public static SafeFileHandle OpenHandle(string path) =>
        File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);

    public static ISlabReader Open(NetCdfFile file, NcVariable variable)
    {
        bool isWorthIt = file.Layout is not null || variable.Length >= LeastDirectBytes / variable.Type.Size();
        return (isWorthIt && !ReferenceIo.IsOn ? Direct(file, variable) : null) ?? new LibraryReader(file, variable);
    }

    /// <summary>netCDF-C opens the file only if it must.</summary>
    public static ISlabReader Open(DirectFile file, NcVariable variable) =>
        ThroughHdf5(file, variable) ?? new LibraryReader(file, variable);

    /// <summary>
    /// A reader that goes round netCDF-C and its lock; null where only the library can read the storage.
    /// </summary>
    public static ISlabReader? Direct(NetCdfFile file, NcVariable variable) =>
        file.Layout is { } layout
            ? ContiguousReader.ForClassic(
                file.Path,
                OpenHandle(file.Path),
                variable,
                layout.Offsets[file.Header.Variables.IndexOf(variable)],
                layout.RecordSize
            )
            : ThroughHdf5(file, variable);

    private static ISlabReader? ThroughHdf5(IOpenFile file, NcVariable variable)
    {
        Hdf5Dataset? dataset = variable.Type.IsNumeric()
            ? Hdf5Dataset.TryOpen(file.Path, variable, writable: false)
            : null;
        bool isPlain =
            dataset is not null
            && dataset.ValueSize == variable.Type.Size()
            && dataset.Shape.AsSpan().SequenceEqual(variable.Shape);
        if (isPlain && ChunkedReader.CanRead(dataset!, variable))
        {
            return new ChunkedReader(file.Path, variable, dataset!, new LibraryReader(file, variable));
        }

        using (dataset)
        {
            return isPlain && dataset!.ContiguousOffset is { } offset
                ? new ContiguousReader(
                    file.Path,
                    OpenHandle(file.Path),
                    offset,
                    Boxes.Strides(variable.Shape, variable.Type.Size()),
                    variable.Type.Size(),
                    dataset.IsBigEndian
                )
                : null;
        }
    }

    private sealed class LibraryReader(IOpenFile file, NcVariable variable) : ISlabReader
    {
        public void Read(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values) =>
            file.Read(variable, start, count, values);

        public void Dispose() { }
    }
}
