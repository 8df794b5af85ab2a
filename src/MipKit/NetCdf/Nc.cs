using System.Runtime.InteropServices;
using static MipKit.Support.NativeLibraries;

namespace MipKit.NetCdf;

/// <summary>netCDF-C's functions. Call them inside <see cref="NativeGate"/>; each returns 0 or an error code.</summary>
internal static unsafe partial class Nc
{
    public const int Global = -1;
    public const int MaxName = 256;
    public const int ReadOnly = 0,
        Writable = 1;
    public const int Offset64 = 0x200,
        Cdf5 = 0x20,
        NetCdf4 = 0x1000,
        ClassicModel = 0x100;
    public const int Chunked = 0;
    public const int NoMemory = -61,
        NoFilter = -136;
    private const string Library = Support.NativeLibraries.NetCdf;

    public static string Version
    {
        get
        {
            using Lock.Scope gate = NativeGate.Enter();
            return $"{Marshal.PtrToStringUTF8(nc_inq_libvers())?.Split(' ')[0]} ({Load(Library).Path})";
        }
    }

    public static string Explain(int status) => Marshal.PtrToStringUTF8(nc_strerror(status)) ?? $"error {status}";

    [LibraryImport(Library)]
    public static partial int nc_initialize();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int nc_open(string path, int mode, out int ncid);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int nc_create(string path, int mode, out int ncid);

    [LibraryImport(Library)]
    public static partial int nc_close(int ncid);

    [LibraryImport(Library)]
    public static partial int nc_redef(int ncid);

    [LibraryImport(Library)]
    public static partial int nc_enddef(int ncid);

    [LibraryImport(Library)]
    public static partial int nc_inq_format(int ncid, out int format);

    [LibraryImport(Library)]
    public static partial int nc_inq_grps(int ncid, out int count, int* ids);

    [LibraryImport(Library)]
    public static partial int nc_inq_grpname(int ncid, byte* name);

    [LibraryImport(Library)]
    public static partial int nc_inq_dimids(int ncid, out int count, int* ids, int includeParents);

    [LibraryImport(Library)]
    public static partial int nc_inq_unlimdims(int ncid, out int count, int* ids);

    [LibraryImport(Library)]
    public static partial int nc_inq_dim(int ncid, int dimid, byte* name, out nuint length);

    [LibraryImport(Library)]
    public static partial int nc_inq_nvars(int ncid, out int count);

    [LibraryImport(Library)]
    public static partial int nc_inq_varndims(int ncid, int varid, out int rank);

    [LibraryImport(Library)]
    public static partial int nc_inq_var(
        int ncid,
        int varid,
        byte* name,
        out int type,
        out int rank,
        int* dimids,
        out int attributes
    );

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int nc_inq_varid(int ncid, string name, out int varid);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int nc_inq_dimid(int ncid, string name, out int dimid);

    [LibraryImport(Library)]
    public static partial int nc_inq_natts(int ncid, out int count);

    [LibraryImport(Library)]
    public static partial int nc_inq_attname(int ncid, int varid, int index, byte* name);

    [LibraryImport(Library)]
    public static partial int nc_inq_att(int ncid, int varid, byte* name, out int type, out nuint length);

    [LibraryImport(Library)]
    public static partial int nc_inq_var_chunking(int ncid, int varid, out int storage, nuint* chunks);

    [LibraryImport(Library)]
    public static partial int nc_inq_var_deflate(int ncid, int varid, out int shuffle, out int deflate, out int level);

    [LibraryImport(Library)]
    public static partial int nc_inq_var_fletcher32(int ncid, int varid, out int fletcher32);

    [LibraryImport(Library)]
    public static partial int nc_inq_var_filter(int ncid, int varid, out uint id, nuint* count, uint* parameters);

    [LibraryImport(Library)]
    public static partial int nc_get_att_text(int ncid, int varid, byte* name, byte* text);

    [LibraryImport(Library)]
    public static partial int nc_get_att_string(int ncid, int varid, byte* name, byte** strings);

    [LibraryImport(Library)]
    public static partial int nc_get_att_double(int ncid, int varid, byte* name, double* numbers);

    [LibraryImport(Library)]
    public static partial int nc_get_vara(int ncid, int varid, nuint* start, nuint* count, void* values);

    [LibraryImport(Library)]
    public static partial int nc_get_vara_double(int ncid, int varid, nuint* start, nuint* count, double* values);

    [LibraryImport(Library)]
    public static partial int nc_free_string(nuint count, byte** strings);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int nc_def_dim(int ncid, string name, nuint length, out int dimid);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int nc_def_var(int ncid, string name, int type, int rank, int* dimids, out int varid);

    [LibraryImport(Library)]
    public static partial int nc_def_var_chunking(int ncid, int varid, int storage, nuint* chunks);

    [LibraryImport(Library)]
    public static partial int nc_def_var_deflate(int ncid, int varid, int shuffle, int deflate, int level);

    [LibraryImport(Library)]
    public static partial int nc_def_var_fletcher32(int ncid, int varid, int fletcher32);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int nc_put_att_text(int ncid, int varid, string name, nuint length, byte* text);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int nc_put_att_double(
        int ncid,
        int varid,
        string name,
        int type,
        nuint length,
        double* numbers
    );

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int nc_copy_att(int fromNcid, int fromVarid, string name, int ncid, int varid);

    [LibraryImport(Library)]
    public static partial int nc_put_vara(int ncid, int varid, nuint* start, nuint* count, void* values);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int nc_del_att(int ncid, int varid, string name);

    [LibraryImport(Library)]
    public static partial int nc_put_vara_text(int ncid, int varid, nuint* start, nuint* count, byte* text);

    [LibraryImport(Library)]
    public static partial int nc_put_vara_double(int ncid, int varid, nuint* start, nuint* count, double* values);

    [LibraryImport(Library)]
    private static partial nint nc_strerror(int status);

    [LibraryImport(Library)]
    private static partial nint nc_inq_libvers();
}
