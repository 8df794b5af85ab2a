using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MipKit.Support;

/// <summary>Finds netCDF-C, UDUNITS-2 and ecCodes where Debian, conda and Homebrew put them.</summary>
internal static class NativeLibraries
{
    public const string NetCdf = "netcdf";
    public const string Udunits = "udunits2";

    /// <summary>Needed only for GRIB.</summary>
    public const string EcCodes = "eccodes";

    /// <summary>Resolves through netCDF's own handle, which ensures that both use one HDF5.</summary>
    public const string Hdf5 = "hdf5";

    private const int NewestAbi = 30;
    private static readonly ConcurrentDictionary<string, Lazy<(nint Handle, string Path)>> Loaded = new();

    static NativeLibraries() =>
        NativeLibrary.SetDllImportResolver(typeof(NativeLibraries).Assembly, (name, _, _) =>
            name is NetCdf or Udunits or Hdf5 or EcCodes ? Load(name).Handle : 0
        );

    /// <exception cref="SetupException">The library is not installed.</exception>
    public static (nint Handle, string Path) Load(string name) =>
        Loaded.GetOrAdd(name == Hdf5 ? NetCdf : name, key => new(() => Search(key))).Value;

    /// <summary>
    /// conda's netCDF-C needs its own OpenSSL, and cannot load once a checksum has loaded the system's.
    /// </summary>
    [ModuleInitializer]
    [SuppressMessage(
        "Usage",
        "CA2255",
        Justification = "Any of the library's checksums may come before its first netCDF call."
    )]
    internal static void LoadCondasFirst()
    {
        if (
            Candidates(NetCdf)
                .Any(path =>
                    Path.IsPathRooted(path) && File.Exists(Path.Combine(Path.GetDirectoryName(path)!, "libssl.so.3"))
                )
        )
        {
            try
            {
                Load(NetCdf);
            }
            catch (SetupException)
            {
                // The first call that needs the library reports this.
            }
        }
    }

    private static (nint, string) Search(string name)
    {
        if (name == NetCdf)
        {
            // A child process inherits HDF5's lock and holds it for life, and many cluster file systems have no locks.
            // Outputs have a lock file of their own, and an input that changes is noticed by its size and time.
            Posix.SetDefaultVariable("HDF5_USE_FILE_LOCKING", "FALSE");
        }

        // A program that is linked with a netCDF-C would have parts of that one called from within any other.
        if (name == NetCdf && LinkedNetCdf() is { } linked && NativeLibrary.TryLoad(linked, out nint own))
        {
            return (own, linked);
        }

        string? broken = null;
        foreach (string candidate in Candidates(name))
        {
            if (NativeLibrary.TryLoad(candidate, out nint handle))
            {
                return (handle, candidate);
            }

            broken ??= Path.IsPathRooted(candidate) ? candidate : null;
        }

        string fault = broken is null ? "was not found" : $"{broken} cannot be loaded ({WhyNotLoaded(broken)})";
        string folder = Path.Combine(UserData.Folder, "native");
        if (name == EcCodes)
        {
            throw new SetupException(
                $"GRIB is read by the ecCodes library, which {(broken is null ? fault : $"is there, but {fault}")}. "
                    + "Install it with one of:\n"
                    + "  sudo apt-get install libeccodes0\n"
                    + "  sudo dnf install eccodes\n"
                    + "  brew install eccodes\n"
                    + $"  micromamba create -p \"{folder}\" -c conda-forge libnetcdf udunits2 eccodes\n"
                    + "  scripts/install-native --grib    (in a clone of MipKit)\n"
                    + "or set MIPKIT_ECCODES to the folder that holds it."
            );
        }

        throw new SetupException(
            $"The {(name == NetCdf ? "netCDF-C" : "UDUNITS-2")} library {fault}. Install it with one of:\n"
                + "  sudo apt-get install libnetcdf-dev libudunits2-0\n"
                + "  sudo dnf install netcdf udunits2\n"
                + "  brew install netcdf udunits\n"
                + $"  micromamba create -p \"{folder}\" -c conda-forge libnetcdf udunits2\n"
                + "or set MIPKIT_NATIVE to the folder that holds it."
        );
    }

    private static string? LinkedNetCdf() =>
        NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "nc_inq_libvers", out nint function)
            ? Posix.LibraryOf(function)
            : null;

    // The runtime's message ends with the loader's own, which names the missing dependency or symbol version.
    private static string WhyNotLoaded(string path)
    {
        try
        {
            NativeLibrary.Load(path);
            return "it is being replaced";
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            return error.Message.Trim().Split('\n')[^1];
        }
    }

    private static IEnumerable<string> Candidates(string name)
    {
        IEnumerable<string>? Chosen(string variable) =>
            UserData.Variable(variable) is { } folder ? InFolders(name, folder, Path.Combine(folder, "lib")) : null;

        // ecCodes need not lie beside the other two.
        return name == EcCodes
            ? Chosen("MIPKIT_ECCODES") ?? (Chosen("MIPKIT_NATIVE") ?? []).Concat(Usual(name))
            : Chosen("MIPKIT_NATIVE") ?? Usual(name);
    }

    private static IEnumerable<string> Usual(string name)
    {
        string? conda = UserData.Variable("CONDA_PREFIX");
        return InFolders(name, Path.Combine(AppContext.BaseDirectory, "native", "lib"))
            .Concat(FileNames(name))
            .Concat(InFolders(name, Path.Combine(UserData.Folder, "native", "lib")))
            .Concat(conda is null ? [] : InFolders(name, Path.Combine(conda, "lib")))
            .Concat(InFolders(name, "/opt/homebrew/lib", "/usr/local/lib", "/home/linuxbrew/.linuxbrew/lib"));
    }

    private static IEnumerable<string> InFolders(string name, params string[] folders) =>
        folders
            .Where(Directory.Exists)
            .SelectMany(folder => FileNames(name).Select(file => Path.GetFullPath(Path.Combine(folder, file))))
            .Where(File.Exists);

    // Without a development package there is no unversioned link, so each ABI number is tried.
    private static IEnumerable<string> FileNames(string name) =>
        OperatingSystem.IsMacOS() ? [$"lib{name}.dylib"]
        : name != NetCdf ? [$"lib{name}.so.0", $"lib{name}.so"]
        : Enumerable.Range(15, NewestAbi - 14).Reverse().Select(abi => $"lib{name}.so.{abi}").Prepend($"lib{name}.so");
}
