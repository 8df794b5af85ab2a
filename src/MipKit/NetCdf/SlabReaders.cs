namespace MipKit.NetCdf;

/// <summary>Reads boxes of one variable, in its own type and the machine's byte order. Several threads may read at once.</summary>
internal interface ISlabReader : IDisposable
{
    void Read(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values);
}

/// <summary>Chooses the fastest way to read a variable's bulk data.</summary>
internal static class SlabReaders
{
    /// <summary>Below this size, opening the file a second time costs more than it saves.</summary>
    private const long LeastDirectBytes = 1 << 20;

    /// <summary>The file must stay open while the reader is in use.</summary>
    public static ISlabReader Open(NetCdfFile file, NcVariable variable) =>
        (file.Layout is not null || variable.Length >= LeastDirectBytes / variable.Type.Size() ? Direct(file, variable) : null) ?? new LibraryReader(file, variable);

    /// <summary>For a netCDF-4 file whose header was read without netCDF-C, which then opens it only if it must.</summary>
    public static ISlabReader Open(string path, NcVariable variable)
    {
        LateReader library = new(path, variable.Name);
        return ThroughHdf5(path, variable, library) ?? library;
    }

    /// <summary>A reader that goes round netCDF-C and its lock; null where the storage is of a kind that only the library reads.</summary>
    public static ISlabReader? Direct(NetCdfFile file, NcVariable variable) => file.Layout is { } layout
        ? ContiguousReader.ForClassic(file.Path, variable, layout.Offsets[file.Header.Variables.IndexOf(variable)], layout.RecordSize)
        : ThroughHdf5(file.Path, variable, new LibraryReader(file, variable));

    private static ISlabReader? ThroughHdf5(string path, NcVariable variable, ISlabReader library)
    {
        Hdf5Dataset? dataset = variable.Type.IsNumeric() ? Hdf5Dataset.TryOpen(path, variable, writable: false) : null;
        bool isPlain = dataset is not null && dataset.ValueSize == variable.Type.Size() && dataset.Shape.AsSpan().SequenceEqual(variable.Shape);
        if (isPlain && ChunkedReader.CanRead(dataset!, variable))
        {
            return new ChunkedReader(path, variable, dataset!, library);
        }

        using (dataset)
        {
            return isPlain && dataset!.ContiguousOffset is { } offset
                ? new ContiguousReader(path, offset, Boxes.Strides(variable.Shape, variable.Type.Size()), variable.Type.Size(), dataset.IsBigEndian)
                : null;
        }
    }

    private sealed class LibraryReader(NetCdfFile file, NcVariable variable) : ISlabReader
    {
        public void Read(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values) => file.Read(variable, start, count, values);

        public void Dispose()
        {
        }
    }

    private sealed class LateReader(string path, string name) : ISlabReader
    {
        private readonly Lazy<NetCdfFile> file = new(() => NetCdfFile.Open(path));

        public void Read(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values) => file.Value.Read(
            file.Value.Header.Variable(name) ?? throw new NetCdfException(path, FileFault.Damaged, $"netCDF cannot find '{name}'. Copy or make the file again."), start, count, values);

        public void Dispose()
        {
            if (file.IsValueCreated)
            {
                file.Value.Dispose();
            }
        }
    }
}
