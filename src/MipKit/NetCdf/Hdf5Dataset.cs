using System.Runtime.InteropServices;
using MipKit.Support;

namespace MipKit.NetCdf;

/// <summary>A variable whose chunks HDF5 moves as stored, so that any thread can compress them.</summary>
internal sealed unsafe class Hdf5Dataset : SafeHandle
{
    private readonly string path;
    private long dataset = -1;

    private Hdf5Dataset(string path, long file)
        : base(-1, ownsHandle: true)
    {
        this.path = path;
        SetHandle((nint)file);
    }

    public override bool IsInvalid => handle < 0;

    public long[] Shape { get; private set; } = [];

    public IReadOnlyList<ChunkFilter> Filters { get; private set; } = [];

    /// <summary>HDF5 can be told to leave the chunks at the edges unfiltered, which no mask then shows.</summary>
    public bool FiltersEveryChunk { get; private set; }

    public bool IsBigEndian { get; private set; }

    public int ValueSize { get; private set; }

    /// <summary>The first byte of a contiguous variable; null for any other, and for one never written.</summary>
    public long? ContiguousOffset { get; private set; }

    public static Hdf5Dataset? TryOpen(string path, NcVariable variable, bool writable)
    {
        using Lock.Scope gate = NativeGate.Enter();
        Hdf5Dataset opened = new(
            path,
            Hdf5.H5Fopen(NcHandle.LocalPath(path), writable ? Hdf5.ReadWrite : Hdf5.ReadOnly, Hdf5.Default)
        );
        if (!opened.IsInvalid && opened.Describe(variable))
        {
            return opened;
        }

        opened.Dispose();
        return null;
    }

    /// <summary>Grows the variable along its unlimited dimension.</summary>
    public void Extend(long[] shape)
    {
        using Lock.Scope gate = NativeGate.Enter();
        fixed (long* lengths = shape)
        {
            CheckWritten(Shape.AsSpan().SequenceEqual(shape) ? 0 : Hdf5.H5Dset_extent(dataset, (ulong*)lengths));
        }

        Shape = shape;
    }

    public void WriteChunk(ReadOnlySpan<long> start, ReadOnlySpan<byte> stored, uint skippedFilters = 0)
    {
        using Lock.Scope gate = NativeGate.Enter();
        fixed (long* offset = start)
        fixed (byte* first = stored)
        {
            CheckWritten(
                Hdf5.H5Dwrite_chunk(dataset, Hdf5.Default, skippedFilters, (ulong*)offset, (nuint)stored.Length, first)
            );
        }
    }

    /// <summary>Writes a box as netCDF-C does: HDF5 runs its own filters, and deflates with zlib.</summary>
    public void WriteValues(ReadOnlySpan<long> start, ReadOnlySpan<long> count, ReadOnlySpan<byte> values)
    {
        using Lock.Scope gate = NativeGate.Enter();
        fixed (
            long* offset = start,
                lengths = count
        )
        fixed (byte* first = values)
        {
            long type = Hdf5.H5Dget_type(dataset);
            long inFile = Hdf5.H5Dget_space(dataset);
            long inMemory = Hdf5.H5Screate_simple(count.Length, (ulong*)lengths, null);
            try
            {
                CheckWritten(
                    Hdf5.H5Sselect_hyperslab(inFile, Hdf5.SelectSet, (ulong*)offset, null, (ulong*)lengths, null)
                );
                CheckWritten(Hdf5.H5Dwrite(dataset, type, inMemory, inFile, Hdf5.Default, first));
            }
            finally
            {
                _ = Hdf5.H5Sclose(inMemory) | Hdf5.H5Sclose(inFile) | Hdf5.H5Tclose(type);
            }
        }
    }

    /// <summary>
    /// Reads a chunk as stored, with the mask of its skipped filters; false when it was never written.
    /// </summary>
    public bool TryReadChunk(
        ReadOnlySpan<long> start,
        ScratchBuffer buffer,
        out Span<byte> stored,
        out uint skippedFilters
    )
    {
        using Lock.Scope gate = NativeGate.Enter();
        stored = default;
        uint skipped = 0;
        fixed (long* offset = start)
        {
            bool exists =
                Hdf5.H5Dget_chunk_storage_size(dataset, (ulong*)offset, out ulong bytes) >= 0
                && bytes is > 0 and < 1 << 30;
            if (exists)
            {
                stored = buffer.Take((int)bytes);
                fixed (byte* first = stored)
                {
                    exists = Hdf5.ReadChunk(dataset, Hdf5.Default, (ulong*)offset, &skipped, first) >= 0;
                }
            }

            skippedFilters = skipped;
            return exists;
        }
    }

    /// <summary>Where a chunk of so many bytes starts in the file; null where HDF5 does not say.</summary>
    public long? ChunkAddress(ReadOnlySpan<long> start, long bytes)
    {
        using Lock.Scope gate = NativeGate.Enter();
        (uint skipped, ulong address, ulong size) = (0, 0, 0);
        fixed (long* offset = start)
        {
            bool isKnown =
                Hdf5.ChunkInfo != null && Hdf5.ChunkInfo(dataset, (ulong*)offset, &skipped, &address, &size) >= 0;
            return isKnown && size == (ulong)bytes && address < long.MaxValue ? (long)address : null;
        }
    }

    /// <summary>Closes the file and reports a failure to store what was written.</summary>
    public void Complete()
    {
        using Lock.Scope gate = NativeGate.Enter();
        SetHandleAsInvalid();
        CheckWritten(Math.Min(Hdf5.H5Dclose(dataset), Hdf5.H5Fclose(handle)));
    }

    protected override bool ReleaseHandle()
    {
        using Lock.Scope gate = NativeGate.Enter();
        return Math.Min(dataset < 0 ? 0 : Hdf5.H5Dclose(dataset), Hdf5.H5Fclose(handle)) >= 0;
    }

    private static byte[] FileNameOf(long item)
    {
        byte[] name = new byte[Math.Max(0, Hdf5.H5Fget_name(item, null, 0)) + 1];
        fixed (byte* first = name)
        {
            _ = Hdf5.H5Fget_name(item, first, (nuint)name.Length);
        }

        return name;
    }

    private bool Describe(NcVariable variable)
    {
        // netCDF renames a variable that shares its name with a dimension without being its coordinate.
        string renamed = $"/{variable.Group}_nc4_non_coord_{variable.BaseName}";
        dataset = Hdf5.H5Dopen2(
            handle,
            Hdf5.H5Lexists(handle, renamed, Hdf5.Default) > 0 ? renamed : "/" + variable.Name,
            Hdf5.Default
        );
        // An external link leads to a variable whose bytes lie in another file.
        if (dataset < 0 || !FileNameOf(dataset).SequenceEqual(FileNameOf(handle)))
        {
            return false;
        }

        long space = Hdf5.H5Dget_space(dataset);
        long type = Hdf5.H5Dget_type(dataset);
        long properties = Hdf5.H5Dget_create_plist(dataset);
        int rank = Hdf5.H5Sget_simple_extent_ndims(space);
        int filters = Hdf5.H5Pget_nfilters(properties);
        Shape = new long[Math.Max(rank, 0)];
        fixed (long* lengths = Shape)
        {
            rank = Math.Min(rank, Hdf5.H5Sget_simple_extent_dims(space, (ulong*)lengths, null));
        }

        Filters =
        [
            .. Enumerable
                .Range(0, Math.Max(filters, 0))
                .Select(index =>
                    (ChunkFilter)Hdf5.H5Pget_filter2(properties, (uint)index, null, null, null, 0, null, null)
                ),
        ];
        FiltersEveryChunk = filters == 0 || (Hdf5.H5Pget_chunk_opts(properties, out uint options) >= 0 && options == 0);
        IsBigEndian = Hdf5.H5Tget_order(type) == Hdf5.BigEndian;
        ValueSize = int.CreateSaturating(Hdf5.H5Tget_size(type));
        ContiguousOffset = Hdf5.H5Dget_offset(dataset) is < long.MaxValue and var offset ? (long)offset : null;
        int closed = Hdf5.H5Sclose(space) | Hdf5.H5Tclose(type) | Hdf5.H5Pclose(properties);
        return rank >= 0 && filters >= 0 && closed >= 0;
    }

    private void CheckWritten(int status)
    {
        if (status < 0)
        {
            string cause = Marshal.GetLastPInvokeError() is not 0 and int error
                ? $" ({Marshal.GetPInvokeErrorMessage(error)})"
                : "";
            throw new NetCdfException(
                path,
                FileFault.Unwritable,
                $"the data could not be written{cause}. {DiskFault.Remedy(path)}"
            );
        }
    }
}
