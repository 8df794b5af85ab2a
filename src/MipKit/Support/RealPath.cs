using System.Runtime.InteropServices;

namespace MipKit.Support;

internal static partial class RealPath
{
    /// <summary>The full path with every link resolved, as far as the path exists.</summary>
    public static string Of(string path)
    {
        nint resolved = realpath(path, 0);
        string? text = Marshal.PtrToStringUTF8(resolved);
        Marshal.FreeHGlobal(resolved);
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        return text ?? (Path.GetDirectoryName(full) is { } parent ? Path.Join(Of(parent), Path.GetFileName(full)) : full);
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint realpath(string path, nint buffer);
}
