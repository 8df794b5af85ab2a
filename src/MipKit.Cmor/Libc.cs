using System.Runtime.InteropServices;
using System.Text;

[assembly: DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]

namespace MipKit.Cmor;

/// <summary>What the library needs of the C library. .NET's Console would install signal handlers.</summary>
internal static unsafe partial class Libc
{
    /// <summary>Room for a struct sigaction or a fenv_t, in words.</summary>
    public const int StructWords = 32;

    private const int StandardError = 2;

    public static void WriteError(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        fixed (byte* first = bytes)
        {
            _ = write(StandardError, first, (nuint)bytes.Length);
        }
    }

    /// <summary>Adds to a file without a lock, since several processes may share a log.</summary>
    public static bool TryAppend(string path, string text)
    {
        nint file = fopen(path, "a");
        return file != 0 && (fputs(text, file) >= 0 & fclose(file) == 0);
    }

    public static bool HasHandler(int signal)
    {
        nint* action = stackalloc nint[StructWords];
        return sigaction(signal, null, action) == 0 && action[0] != 0;
    }

    [LibraryImport("libc")]
    public static partial int getpid();

    [LibraryImport("libc")]
    public static partial int raise(int signal);

    [LibraryImport("libc")]
    public static partial int fflush(nint file);

    [LibraryImport("libm.so.6")]
    public static partial int feholdexcept(nint* environment);

    [LibraryImport("libm.so.6")]
    public static partial int fesetenv(nint* environment);

    [LibraryImport("libc")]
    private static partial int sigaction(int signal, nint* wanted, nint* old);

    [LibraryImport("libc")]
    private static partial nint write(int descriptor, byte* bytes, nuint count);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint fopen(string path, string mode);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int fputs(string text, nint file);

    [LibraryImport("libc")]
    private static partial int fclose(nint file);
}
