using MipKit.Support;

namespace MipKit.NetCdf;

/// <summary>The lock around every call into netCDF-C and HDF5, neither of which is thread-safe.</summary>
internal static class NativeGate
{
    private static readonly Lock Gate = new();

    private static bool isInitialised;

    [ThreadStatic]
    private static bool threadIsQuiet;

    public static Lock.Scope Enter()
    {
        if (!threadIsQuiet)
        {
            string library = NativeLibraries.Load(NativeLibraries.NetCdf).Path;
            lock (Gate)
            {
                isInitialised = isInitialised || Initialise(library);

                // HDF5 prints its own error stack unless each thread turns that off.
                _ = Hdf5.H5Eset_auto2(0, 0, 0);
            }

            threadIsQuiet = true;
        }

        return Gate.EnterScope();
    }

    private static bool Initialise(string library)
    {
        if (Nc.nc_initialize() is not 0 and int status)
        {
            throw new SetupException(
                $"netCDF-C ({library}) cannot start: {Nc.Explain(status)}. "
                    + "Check any .ncrc file here and in your home folder."
            );
        }

        // A library that was moved after it was built no longer knows where its zstd, bzip2 and blosc filters are.
        string plugins = Path.Combine(Path.GetDirectoryName(library) ?? "", "hdf5", "plugin");
        if (Path.IsPathRooted(plugins) && Directory.Exists(plugins))
        {
            _ = Hdf5.H5PLprepend(plugins);
        }

        return true;
    }
}
