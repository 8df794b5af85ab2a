using System.Runtime.InteropServices;
using MipKit.Support;

namespace MipKit.NetCdf;

/// <summary>HDF5's functions, from 1.10.3. Call them inside <see cref="NativeGate"/>; negative is a failure.</summary>
internal static unsafe partial class Hdf5
{
    public const uint ReadOnly = 0,
        ReadWrite = 1;
    public const long Default = 0;
    public const int BigEndian = 1,
        SelectSet = 0;
    private const string Library = NativeLibraries.Hdf5;
    private static readonly Lazy<nint> ReadChunkAddress = new(() =>
        Export("H5Dread_chunk1") ?? Export("H5Dread_chunk") ?? 0
    );
    private static readonly Lazy<nint> ChunkInfoAddress = new(() => Export("H5Dget_chunk_info_by_coord") ?? 0);
    private static readonly Lazy<nint> UncompressAddress = new(() => Export("uncompress") ?? 0);

    public static string Version
    {
        get
        {
            using Lock.Scope gate = NativeGate.Enter();
            return H5get_libversion(out uint major, out uint minor, out uint release) < 0
                ? "unknown"
                : $"{major}.{minor}.{release}";
        }
    }

    /// <summary>H5P_FILE_ACCESS, which is a macro for a variable.</summary>
    public static long FileAccessClass => Export("H5P_CLS_FILE_ACCESS_ID_g") is { } address ? *(long*)address : -1;

    /// <summary>H5Dread_chunk, which HDF5 2.0 exports under a numbered name.</summary>
    public static delegate* unmanaged<long, long, ulong*, uint*, void*, int> ReadChunk =>
        (delegate* unmanaged<long, long, ulong*, uint*, void*, int>)ReadChunkAddress.Value;

    /// <summary>H5Dget_chunk_info_by_coord; null before HDF5 1.10.5.</summary>
    public static delegate* unmanaged<long, ulong*, uint*, ulong*, ulong*, int> ChunkInfo =>
        (delegate* unmanaged<long, ulong*, uint*, ulong*, ulong*, int>)ChunkInfoAddress.Value;

    /// <summary>The uncompress of the zlib that HDF5 uses, or null. It needs no lock.</summary>
    public static delegate* unmanaged<byte*, nuint*, byte*, nuint, int> Uncompress =>
        (delegate* unmanaged<byte*, nuint*, byte*, nuint, int>)UncompressAddress.Value;

    [LibraryImport(Library)]
    public static partial int H5Eset_auto2(long stack, nint report, nint data);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int H5PLprepend(string folder);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Fopen(string path, uint flags, long access);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int H5Fclose(long file);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int H5Lexists(long location, string name, long access);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Dopen2(long location, string name, long access);

    [LibraryImport(Library)]
    public static partial int H5Dclose(long dataset);

    [LibraryImport(Library)]
    public static partial long H5Dget_space(long dataset);

    [LibraryImport(Library)]
    public static partial long H5Dget_type(long dataset);

    [LibraryImport(Library)]
    public static partial long H5Dget_create_plist(long dataset);

    [LibraryImport(Library)]
    public static partial ulong H5Dget_offset(long dataset);

    [LibraryImport(Library)]
    public static partial nint H5Fget_name(long item, byte* name, nuint size);

    [LibraryImport(Library)]
    public static partial int H5Dset_extent(long dataset, ulong* shape);

    [LibraryImport(Library)]
    public static partial int H5Dget_chunk_storage_size(long dataset, ulong* offset, out ulong bytes);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int H5Dwrite_chunk(
        long dataset,
        long transfer,
        uint skippedFilters,
        ulong* offset,
        nuint bytes,
        void* chunk
    );

    [LibraryImport(Library, SetLastError = true)]
    public static partial int H5Dwrite(
        long dataset,
        long type,
        long inMemory,
        long inFile,
        long transfer,
        void* values
    );

    [LibraryImport(Library)]
    public static partial long H5Screate_simple(int rank, ulong* shape, ulong* limits);

    [LibraryImport(Library)]
    public static partial int H5Sselect_hyperslab(
        long space,
        int operation,
        ulong* start,
        ulong* stride,
        ulong* count,
        ulong* block
    );

    [LibraryImport(Library)]
    public static partial int H5Sget_simple_extent_ndims(long space);

    [LibraryImport(Library)]
    public static partial int H5Sget_simple_extent_dims(long space, ulong* shape, ulong* limits);

    [LibraryImport(Library)]
    public static partial int H5Sclose(long space);

    [LibraryImport(Library)]
    public static partial int H5Tget_order(long type);

    [LibraryImport(Library)]
    public static partial nuint H5Tget_size(long type);

    [LibraryImport(Library)]
    public static partial int H5Tclose(long type);

    [LibraryImport(Library)]
    public static partial int H5Pget_nfilters(long properties);

    [LibraryImport(Library)]
    public static partial int H5Pget_filter2(
        long properties,
        uint index,
        uint* flags,
        nuint* count,
        uint* values,
        nuint nameLength,
        byte* name,
        uint* configuration
    );

    [LibraryImport(Library)]
    public static partial int H5Pget_chunk_opts(long properties, out uint options);

    [LibraryImport(Library)]
    public static partial int H5Pclose(long properties);

    [LibraryImport(Library)]
    public static partial long H5Pcreate(long kind);

    [LibraryImport(Library)]
    public static partial int H5Pset_meta_block_size(long access, ulong bytes);

    [LibraryImport(Library)]
    private static partial int H5get_libversion(out uint major, out uint minor, out uint release);

    private static nint? Export(string name) =>
        NativeLibrary.TryGetExport(NativeLibraries.Load(Library).Handle, name, out nint address) ? address : null;
}
