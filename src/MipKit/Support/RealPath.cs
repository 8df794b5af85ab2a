using System.Runtime.InteropServices;

namespace MipKit.Support;

internal static partial class RealPath
{
    /// <summary>The full path with every link resolved, as far as the path exists.</summary>
    public static string Of(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        return OrNull(path)
            ?? (Path.GetDirectoryName(full) is { } parent ? Path.Join(Of(parent), Path.GetFileName(full)) : full);
    }

    /// <summary>The full path with every link resolved; null when it leads nowhere.</summary>
    public static string? OrNull(string path)
    {
        nint resolved = realpath(path, 0);
        string? text = Marshal.PtrToStringUTF8(resolved);
        Marshal.FreeHGlobal(resolved);
        return text;
    }

    /// <summary>The file that a path leads to. Behind a dangling link it does not exist.</summary>
    /// <exception cref="IOException">The links form a loop.</exception>
    public static FileInfo FileAt(string path)
    {
        FileInfo file = new(path);
        return file.LinkTarget is null
            ? file
            : new(OrNull(path) ?? File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName);
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint realpath(string path, nint buffer);
}
