using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;
using MipKit.Support;

namespace MipKit.NetCdf;

/// <summary>Tells from a file's first bytes whether netCDF-C should be given it at all.</summary>
internal static class FileSignature
{
    private static ReadOnlySpan<byte> Hdf5Magic => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>Returns the layout of a netCDF-3 file, or null for netCDF-4.</summary>
    /// <exception cref="NetCdfException">The file is unreadable, empty, of another format, or cut short.</exception>
    public static ClassicLayout? Verify(string path)
    {
        try
        {
            // A pipe or a device has no length, and opening one may block for ever.
            if (!Directory.Exists(path) && RealPath.FileAt(path).Length == 0)
            {
                throw new NetCdfException(path, FileFault.Empty, "the file is empty. Copy or make it again.");
            }

            using SafeFileHandle file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            return Verify(path, file, RandomAccess.GetLength(file));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause =
                Directory.Exists(path) ? "it is a folder. Name the files in it."
                : error is FileNotFoundException or DirectoryNotFoundException
                    ? "there is no such file. Check the path, and any link in it."
                : error is UnauthorizedAccessException ? "permission is denied. Ask its owner for read access."
                : error.Message;
            throw new NetCdfException(path, FileFault.Unreadable, $"cannot be read: {cause}", error);
        }
    }

    private static ClassicLayout? Verify(string path, SafeFileHandle file, long length)
    {
        Span<byte> start = stackalloc byte[64];
        RandomAccess.Read(file, start, 0);
        if (start is [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..])
        {
            ClassicLayout layout = ClassicLayout.Read(path, file, length);
            return length >= layout.LeastLength ? layout : throw Truncated(path, length, layout.LeastLength);
        }

        // A user block moves HDF5's superblock to 512 bytes or a doubling of that.
        Span<byte> block = stackalloc byte[64];
        for (long offset = 0; offset < length; offset = Math.Max(512, offset * 2))
        {
            block.Clear();
            if (RandomAccess.Read(file, block, offset) >= Hdf5Magic.Length && block.StartsWith(Hdf5Magic))
            {
                long expected = Hdf5EndAddress(block);
                return length >= expected ? null : throw Truncated(path, length, expected);
            }
        }

        throw new NetCdfException(path, FileFault.NotNetCdf, OtherFormat(path, start));
    }

    private static long Hdf5EndAddress(ReadOnlySpan<byte> superblock)
    {
        (int addressSize, int at) = superblock[8] switch
        {
            0 => (superblock[13], 40),
            1 => (superblock[13], 44),
            _ => (superblock[9], 28),
        };
        return Math.Max(
            superblock.Length,
            addressSize == 8 ? BinaryPrimitives.ReadInt64LittleEndian(superblock[at..]) : 0
        );
    }

    private static NetCdfException Truncated(string path, long length, long expected) =>
        new(
            path,
            FileFault.Truncated,
            $"the file is truncated: it has {length} bytes, and its header describes {expected}. Copy or make it again."
        );

    private static string OtherFormat(string path, ReadOnlySpan<byte> start)
    {
        string source = Shell.Quote(path);
        string target = Shell.Quote(
            Path.ChangeExtension(path, path.EndsWith(".nc", StringComparison.Ordinal) ? ".converted.nc" : ".nc")
        );
        return start switch
        {
            [0x0E, 0x03, 0x13, 0x01, ..] =>
                $"the file is HDF4, not netCDF. Convert it first: h4tonccf_nc4 {source} {target}",
            _ when Path.GetExtension(path).ToLowerInvariant() is ".xlsx" or ".xls" or ".ods" =>
                "the file is a spreadsheet. Save its sheet as CSV first.",
            [0x1F, 0x8B, ..] or [(byte)'B', (byte)'Z', (byte)'h', ..] or [(byte)'P', (byte)'K', 3, 4, ..] =>
                "the file is a compressed archive, not netCDF. Unpack it first.",
            _ when start.IndexOf("GRIB"u8) >= 0 =>
                "the file is GRIB, not netCDF. 'mipkit rewrite' and 'mipkit init' read it, "
                    + "if it is whole and its name does not end in .nc.",
            _ => "the file is not netCDF: it starts with neither the netCDF-3 nor the HDF5 signature. "
                + "Check that it is the file you meant, and that its download finished.",
        };
    }
}
