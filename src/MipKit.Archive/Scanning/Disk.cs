using System.Runtime.InteropServices;
using MipKit.Support;

namespace MipKit.Archive.Scanning;

/// <summary>What archives need of the file system and .NET lacks.</summary>
internal static partial class Disk
{
    private const int BufferBytes = 1 << 18;

    public static bool IsWithin(string path, string folder) =>
        path == folder || path.StartsWith(folder.TrimEnd('/') + "/", StringComparison.Ordinal);

    /// <summary>Makes a hard link to the real file. False where that cannot be done, as across file systems.</summary>
    public static bool TryHardLink(string source, string target) => link(RealPath.Of(source), target) == 0;

    /// <summary>Has a folder's list of names reach the disk.</summary>
    public static void FlushFolder(string folder)
    {
        nint stream = opendir(folder);
        if (stream != 0)
        {
            // Some network file systems refuse this, and have nothing to flush.
            _ = fsync(dirfd(stream));
            _ = closedir(stream);
        }
    }

    public static bool HaveSameContent(string one, string other, CancellationToken cancellation)
    {
        using FileStream first = File.OpenRead(one);
        using FileStream second = File.OpenRead(other);
        if (first.Length != second.Length || RealPath.Of(one) == RealPath.Of(other))
        {
            return first.Length == second.Length;
        }

        byte[] left = new byte[BufferBytes];
        byte[] right = new byte[BufferBytes];
        for (int read; (read = first.Read(left)) > 0; )
        {
            cancellation.ThrowIfCancellationRequested();
            second.ReadExactly(right, 0, read);
            if (!left.AsSpan(0, read).SequenceEqual(right.AsSpan(0, read)))
            {
                return false;
            }
        }

        return true;
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int link(string from, string to);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint opendir(string path);

    [LibraryImport("libc")]
    private static partial int dirfd(nint stream);

    [LibraryImport("libc")]
    private static partial int fsync(int descriptor);

    [LibraryImport("libc")]
    private static partial int closedir(nint stream);
}
