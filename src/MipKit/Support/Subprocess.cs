using System.ComponentModel;
using System.Diagnostics;

namespace MipKit.Support;

/// <summary>Runs another program, without a shell, and collects what it prints.</summary>
internal static class Subprocess
{
    /// <summary>Null when the program is not installed. Cancelling kills it.</summary>
    public static (int Status, string Output, string Error)? Run(ProcessStartInfo start, CancellationToken cancellation)
    {
        (start.RedirectStandardInput, start.RedirectStandardOutput, start.RedirectStandardError) = (true, true, true);
        try
        {
            using Process process = Process.Start(start)!;
            process.StandardInput.Close();
            using CancellationTokenRegistration stop = cancellation.Register(() =>
                process.Kill(entireProcessTree: true)
            );
            Task<string> error = process.StandardError.ReadToEndAsync(CancellationToken.None);
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            cancellation.ThrowIfCancellationRequested();
            return (process.ExitCode, output, error.GetAwaiter().GetResult());
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
