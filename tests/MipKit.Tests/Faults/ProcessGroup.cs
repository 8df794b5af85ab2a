using System.Diagnostics;
using System.Runtime.InteropServices;

namespace MipKit.Tests.Faults;

/// <summary>
/// The command, started as a shell starts a job: in a process group of its own, which its workers share.
/// </summary>
internal sealed class ProcessGroup : IDisposable
{
    public const int Interrupt = 2,
        Kill = 9,
        Terminate = 15,
        Continue = 18,
        Stop = 19;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);
    private readonly Process process;
    private readonly Task<string> output,
        error;

    public ProcessGroup(Scratch scratch, params string[] arguments)
    {
        // A test run in the background would otherwise pass on its deafness to Ctrl-C.
        ProcessStartInfo start = scratch.StartInfo(
            Needs.Program("setsid"),
            ["env", "--default-signal=INT", Scratch.Command, .. arguments]
        );
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        process = Process.Start(start)!;
        (output, error) = (Drain(process.StandardOutput), Drain(process.StandardError));
    }

    public void WaitUntil(Func<bool> condition) =>
        Assert.True(SpinWait.SpinUntil(() => process.HasExited || condition(), Patience));

    public void Signal(int signal, bool wholeGroup) =>
        _ = process.HasExited ? 0 : kill(wholeGroup ? -process.Id : process.Id, signal);

    /// <summary>Waits for the command, and for any worker that it has left behind.</summary>
    public Ran End()
    {
        Assert.True(process.WaitForExit(Patience), "The command hangs.");
        Assert.True(
            SpinWait.SpinUntil(() => !Directory.EnumerateDirectories("/proc").Any(IsLiveMember), Patience),
            "A worker outlives the command."
        );
        return new(process.ExitCode, output.Result, error.Result);
    }

    public void Dispose()
    {
        Signal(Kill, wholeGroup: true);
        process.Dispose();
    }

    private static Task<string> Drain(StreamReader reader) =>
        Task.Factory.StartNew(
            reader.ReadToEnd,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private bool IsLiveMember(string folder)
    {
        try
        {
            return char.IsAsciiDigit(folder[^1])
                && File.ReadAllText(folder + "/stat").Split(") ")[^1].Split(' ') is [not "Z", _, var group, ..]
                && group == $"{process.Id}";
        }
        catch (IOException)
        {
            return false;
        }
    }

    [DllImport("libc")]
    private static extern int kill(int process, int signal);
}
