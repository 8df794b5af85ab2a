using System.Runtime.InteropServices;
using MipKit.Support;

namespace MipKit.NetCdf.Packing;

/// <summary>
/// Holds open a file that has no chunk yet, with room for all its chunk indexes ahead of the data. HDF5 takes metadata
/// from blocks, so one block is made large enough. Whoever opens the file meanwhile shares that block.
/// </summary>
internal sealed class IndexReserve : SafeHandle
{
    /// <summary>A node of a version 1 B-tree has room for so many children, and keeps half when it splits.</summary>
    private const int NodeEntries = 64;
    private const int NodePrefixBytes = 24;
    private const int SpareBytes = 2048;

    private readonly string path;

    /// <param name="variables">With their shapes and storage.</param>
    public IndexReserve(string path, IEnumerable<NcVariable> variables)
        : base(-1, ownsHandle: true)
    {
        this.path = path;
        long bytes = SpareBytes + variables.Where(variable => variable.Storage.Chunks is not null).Sum(IndexBytes);
        using Lock.Scope gate = NativeGate.Enter();
        long access = Hdf5.H5Pcreate(Hdf5.FileAccessClass);
        if (Hdf5.H5Pset_meta_block_size(access, (ulong)bytes) >= 0)
        {
            SetHandle((nint)Hdf5.H5Fopen(NcHandle.LocalPath(path), Hdf5.ReadWrite, access));
        }

        _ = Hdf5.H5Pclose(access);
        Verify(!IsInvalid, "open the new file to fill it");
    }

    public override bool IsInvalid => handle < 0;

    /// <summary>Closes the file and reports a failure to store what was written.</summary>
    public void Complete()
    {
        using Lock.Scope gate = NativeGate.Enter();
        SetHandleAsInvalid();
        Verify(Hdf5.H5Fclose(handle) >= 0, "finish the file");
    }

    protected override bool ReleaseHandle()
    {
        using Lock.Scope gate = NativeGate.Enter();
        return Hdf5.H5Fclose(handle) >= 0;
    }

    private static long IndexBytes(NcVariable variable)
    {
        long nodes = 1;
        for (long entries = PackedStorage.ChunkCount(variable); entries > NodeEntries; nodes += entries)
        {
            // The nodes at either end of a level may be less than half full.
            entries = (entries / (NodeEntries / 2)) + 2;
        }

        long keyBytes = sizeof(long) * (variable.Dimensions.Count + 2L);
        return nodes * (NodePrefixBytes + (NodeEntries * sizeof(long)) + ((NodeEntries + 1) * keyBytes));
    }

    private void Verify(bool succeeded, string action)
    {
        if (!succeeded)
        {
            throw new NetCdfException(path, FileFault.Unwritable, $"HDF5 cannot {action}. {DiskFault.Remedy(path)}");
        }
    }
}
