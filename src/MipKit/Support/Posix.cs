using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace MipKit.Support;

internal static partial class Posix
{
    private const int WriteOnly = 1;

    /// <summary>Opens a file for writing without the advisory lock that .NET takes on every file.</summary>
    public static SafeFileHandle OpenUnlocked(string path) => open(path, WriteOnly) is >= 0 and int descriptor
        ? new(descriptor, ownsHandle: true)
        : throw new IOException($"{path}: {Marshal.GetLastPInvokeErrorMessage()}.");

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int open(string path, int flags);
}
