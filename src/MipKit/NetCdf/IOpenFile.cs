using MipKit.NetCdf.Direct;

namespace MipKit.NetCdf;

/// <summary>A netCDF file that is open for reading, with or without netCDF-C.</summary>
internal interface IOpenFile : IDataset, IDisposable
{
    /// <summary>Reads the header without netCDF-C where the file is ordinary, which is several times faster.</summary>
    /// <exception cref="NetCdfException">The file is not a whole netCDF file.</exception>
    static IOpenFile OpenQuickly(string path) => DirectFile.TryOpen(path) ?? (IOpenFile)NetCdfFile.Open(path);

    /// <summary>The fastest reader of a variable's bulk data. The file must stay open while it is in use.</summary>
    ISlabReader OpenSlabs(NcVariable variable);

    /// <summary>Reads a box of values in the variable's own type, through netCDF-C.</summary>
    void Read(NcVariable variable, ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values);
}
