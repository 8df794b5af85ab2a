using System.Diagnostics;
using System.Runtime.InteropServices;

namespace MipKit.Tests.Archive;

internal static class Signals
{
    /// <summary>Sends INT, KILL or TERM to a process that a test started, unless it has ended.</summary>
    public static void Signal(this Process process, string name)
    {
        if (!process.HasExited)
        {
            _ = kill(
                process.Id,
                name switch
                {
                    "INT" => 2,
                    "KILL" => 9,
                    _ => 15,
                }
            );
        }
    }

    [DllImport("libc")]
    private static extern int kill(int process, int signal);
}
