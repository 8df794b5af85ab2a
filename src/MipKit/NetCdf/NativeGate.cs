using MipKit.Support;

namespace MipKit.NetCdf;

/// <summary>The lock around every call into netCDF-C and HDF5, neither of which is thread-safe.</summary>
internal static class NativeGate
{
    private static readonly Lock Gate = new();

    [ThreadStatic]
    private static bool threadIsQuiet;

    public static Lock.Scope Enter()
    {
        if (!threadIsQuiet)
        {
            NativeLibraries.Load(NativeLibraries.NetCdf);
            lock (Gate)
            {
                // HDF5 prints its own error stack unless each thread turns that off.
                _ = Nc.nc_initialize();
                _ = Hdf5.H5Eset_auto2(0, 0, 0);
            }

            threadIsQuiet = true;
        }

        return Gate.EnterScope();
    }
}
