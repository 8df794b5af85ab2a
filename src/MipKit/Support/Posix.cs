using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace MipKit.Support;

internal static unsafe partial class Posix
{
    private const int WriteOnly = 1,
        NotNeeded = 4,
        BrokenPipe = 13,
        FileTooLarge = 25,
        Default = 0,
        Ignore = 1;

    /// <summary>Opens a file for writing without the advisory lock that .NET takes on every file.</summary>
    public static SafeFileHandle OpenUnlocked(string path) =>
        open(path, WriteOnly) is >= 0 and int descriptor
            ? new(descriptor, ownsHandle: true)
            : throw new IOException($"{path}: {Marshal.GetLastPInvokeErrorMessage()}.");

    /// <summary>
    /// Lets Linux drop those of a file's pages that are on the disk. It is only advice, and may fail.
    /// </summary>
    public static void DropFromCache(SafeFileHandle file)
    {
        if (OperatingSystem.IsLinux() && Environment.Is64BitProcess)
        {
            _ = posix_fadvise(file, 0, 0, NotNeeded);
        }
    }

    /// <summary>
    /// Has a write past the limit on file size fail with an error, where its signal would kill without a word.
    /// A .NET handler would not do: it runs later, perhaps after it has been removed.
    /// </summary>
    public static void SurviveFileSizeLimit() => _ = signal(FileTooLarge, Ignore);

    /// <summary>
    /// A file's inode and the time of its last change of any kind, which no program can set. Null where the system
    /// does not tell.
    /// </summary>
    public static unsafe string? IdentityOf(string path)
    {
        const int FromWorkingFolder = -100,
            InodeAndChangeTime = 0x180,
            InodeAt = 4,
            ChangeTimeAt = 12;
        long* status = stackalloc long[32];
        try
        {
            return statx(FromWorkingFolder, path, 0, InodeAndChangeTime, status) == 0
                ? $"{status[InodeAt]} {status[ChangeTimeAt]} {*(uint*)&status[ChangeTimeAt + 1]}"
                : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    /// <summary>
    /// Sets a variable unless the user has. Native libraries do not see .NET's copy of the environment.
    /// </summary>
    public static void SetDefaultVariable(string name, string value) => _ = setenv(name, value, overwrite: 0);

    /// <summary>False if a write would still have to wait. One that would fail need not.</summary>
    public static bool WaitForRoom(int descriptor, TimeSpan patience)
    {
        const short Writable = 4;
        const int Interrupted = 4,
            GetFlags = 3,
            AccessMode = 3,
            ReadOnly = 0;
        PollRequest request = new(descriptor, Writable, Happened: 0);
        int ready = poll(&request, 1, (int)patience.TotalMilliseconds);

        // The runtime takes a descriptor that the shell has closed for a pipe of its own, which never has room.
        return ready switch
        {
            0 => (fcntl(descriptor, GetFlags) & AccessMode) == ReadOnly,
            < 0 => Marshal.GetLastPInvokeError() != Interrupted,
            _ => true,
        };
    }

    /// <summary>How many files this process may have open; 0 where the system does not tell.</summary>
    public static ulong OpenFileLimit()
    {
        ulong* limits = stackalloc ulong[2];
        return getrlimit(OperatingSystem.IsLinux() ? 7 : 8, limits) == 0 ? limits[0] : 0;
    }

    [LibraryImport("libc")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int getrlimit(int resource, ulong* limits);

    public static void SetVariable(string name, string value) => _ = setenv(name, value, overwrite: 1);

    /// <summary>The file of the shared library that holds a function.</summary>
    public static string? LibraryOf(nint function)
    {
        nint* found = stackalloc nint[4];
        return dladdr(function, found) == 0 ? null : Marshal.PtrToStringUTF8(found[0]);
    }

    /// <summary>Replaces this process by a command. It returns only if that fails, with the reason.</summary>
    public static string Become(string[] command)
    {
        // .NET ignores this signal, and the command would inherit that.
        _ = signal(BrokenPipe, Default);
        _ = execvp(command[0], [.. command, null]);
        return Marshal.GetLastPInvokeErrorMessage();
    }

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int execvp(string program, string?[] arguments);

    [LibraryImport("libdl.so.2")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int dladdr(nint address, nint* found);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int setenv(string name, string value, int overwrite);

    [LibraryImport("libc")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int posix_fadvise(SafeFileHandle file, long offset, long length, int advice);

    [LibraryImport("libc")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial nint signal(int number, nint handler);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int statx(int folder, string path, int flags, uint wanted, long* status);

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int open(string path, int flags);

    [LibraryImport("libc", SetLastError = true)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int poll(PollRequest* requests, nuint count, int milliseconds);

    [LibraryImport("libc")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int fcntl(int descriptor, int command);

    private readonly record struct PollRequest(int Descriptor, short Wanted, short Happened);
}
