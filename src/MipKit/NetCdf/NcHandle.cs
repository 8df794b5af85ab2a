using System.Runtime.InteropServices;
using MipKit.Support;

namespace MipKit.NetCdf;

/// <summary>An open netCDF file, which turns the library's error codes into errors that name it.</summary>
internal sealed class NcHandle : SafeHandle
{
    private readonly string path;
    private readonly FileFault fault;

    private NcHandle(string path, FileFault fault)
        : base(-1, ownsHandle: true) => (this.path, this.fault) = (path, fault);

    public override bool IsInvalid => handle == -1;

    public int Id => IsClosed || IsInvalid ? throw new ObjectDisposedException(path) : (int)handle;

    public static NcHandle Open(string path, bool writable = false)
    {
        NcHandle file = new(path, writable ? FileFault.Unwritable : FileFault.Damaged);
        using Lock.Scope gate = NativeGate.Enter();
        file.Check(Nc.nc_open(LocalPath(path), writable ? Nc.Writable : Nc.ReadOnly, out int id), "open the file");
        file.SetHandle(id);
        return file;
    }

    public static NcHandle Create(string path, NcFormat format)
    {
        int mode = format switch
        {
            NcFormat.Classic => 0,
            NcFormat.Offset64 => Nc.Offset64,
            NcFormat.Cdf5 => Nc.Cdf5,
            NcFormat.NetCdf4 => Nc.NetCdf4,
            _ => Nc.NetCdf4 | Nc.ClassicModel,
        };
        NcHandle file = new(path, FileFault.Unwritable);
        using Lock.Scope gate = NativeGate.Enter();
        file.Check(Nc.nc_create(LocalPath(path), mode, out int id), "create the file");
        file.SetHandle(id);
        return file;
    }

    /// <summary>A full path has no "//" left, so netCDF-C cannot take it for a URL.</summary>
    /// <exception cref="NetCdfException">netCDF-C would open another file than the one named.</exception>
    public static string LocalPath(string path)
    {
        string full = Path.GetFullPath(path);
        return !full.Contains('\\')
            ? full
            : throw new NetCdfException(
                path,
                FileFault.Unreadable,
                "the path holds a backslash, which netCDF-C takes for a slash. Rename the file or folder."
            );
    }

    public void Check(int status, string action)
    {
        if (status == Nc.NoMemory)
        {
            throw new NetCdfException(
                path,
                FileFault.TooLarge,
                $"netCDF has not enough memory to {action}. Lower --jobs, or use a larger machine. "
                    + "If other programs fail on the file too, copy or make it again."
            );
        }

        if (status != 0)
        {
            string remedy =
                status == Nc.NoFilter
                    ? "It is compressed by a filter, such as zstd, that this netCDF-C lacks. "
                        + "Use conda-forge's libraries or MipKit's Linux archive, or set HDF5_PLUGIN_PATH."
                : fault == FileFault.Damaged ? "The file is damaged: copy or make it again."
                : DiskFault.Remedy(path);
            throw new NetCdfException(path, fault, $"netCDF cannot {action} ({Nc.Explain(status)}). {remedy}");
        }
    }

    /// <summary>Closes the file and reports a failure, since that is when a full disk often shows.</summary>
    public void Complete()
    {
        using Lock.Scope gate = NativeGate.Enter();
        int id = Id;
        SetHandleAsInvalid();
        Check(Nc.nc_close(id), "finish the file");
    }

    protected override bool ReleaseHandle()
    {
        using Lock.Scope gate = NativeGate.Enter();
        return Nc.nc_close((int)handle) == 0;
    }
}
