using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MipKit.Tests.Support;

internal static class FileLocks
{
    /// <summary>
    /// A program that one test starts inherits the HDF5 files that another has open, and with them their locks.
    /// Those programs take their environment from .NET's own copy, so they still lock as usual.
    /// </summary>
    [ModuleInitializer]
    internal static void TurnOffInThisProcess()
    {
        _ = Environment.GetEnvironmentVariables();
        _ = setenv([.. "HDF5_USE_FILE_LOCKING\0"u8], [.. "FALSE\0"u8], 1);
    }

    [DllImport("libc")]
    private static extern int setenv(byte[] name, byte[] value, int overwrite);
}
