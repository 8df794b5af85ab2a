namespace MipKit.NetCdf.Direct;

/// <summary>
/// Where and how a netCDF-4 file holds a variable's values, so that they can be read without its header.
/// </summary>
/// <param name="Address">Of the values, or of the index of their chunks.</param>
internal readonly record struct DataPlace(StoredType Type, List<ChunkFilter> Filters, long Address);
