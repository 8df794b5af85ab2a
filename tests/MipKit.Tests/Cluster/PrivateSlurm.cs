using System.Diagnostics;

namespace MipKit.Tests.Cluster;

/// <summary>
/// A one-node Slurm on loopback, which <c>scripts/with-slurm</c> keeps from its first use until this process closes its
/// input or dies.
/// </summary>
public sealed class PrivateSlurm : IDisposable
{
    private Process? process;
    private string? configuration;

    /// <summary>The value for SLURM_CONF.</summary>
    public string Configuration => configuration ??= Start();

    public void Dispose()
    {
        process?.StandardInput.Close();
        process?.WaitForExit();
        process?.Dispose();
    }

    private string Start()
    {
        Needs.Program("slurmctld");
        process = Process.Start(
            new ProcessStartInfo(
                Path.Combine(Needs.Root, "scripts", "with-slurm"),
                ["sh", "-c", "echo \"$SLURM_CONF\" && cat"]
            )
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        return process.StandardOutput.ReadLine()
            ?? throw new InvalidOperationException(process.StandardError.ReadToEnd());
    }
}
