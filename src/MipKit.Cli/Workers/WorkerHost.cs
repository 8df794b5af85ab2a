using System.Collections.Concurrent;
using System.Text;
using MipKit.Cli.Commands;

namespace MipKit.Cli.Workers;

/// <summary>
/// A worker process. It reads a job a line, and answers in lines that begin with <see cref="Mark"/> and a letter,
/// which sets them apart from anything that a native library prints.
/// </summary>
internal static class WorkerHost
{
    public const string Argument = "--worker";
    public const char Mark = '\u001E',
        Progress = 'p',
        Reading = 'f',
        Result = 'r',
        Refused = 'e',
        CouldNotRun = 'x';
    private static readonly TimeSpan TimeToCleanUp = TimeSpan.FromSeconds(5);

    public static int Serve(IJobKind kind)
    {
        CancellationTokenSource cancellation = new();
        IDisposable[] signals = CommandRunner.CancelOnSignals(cancellation);
        using Stream output = Console.OpenStandardOutput();
        Lock writing = new();
        void Send(char tag, string text)
        {
            lock (writing)
            {
                output.Write(Encoding.UTF8.GetBytes($"{Mark}{tag}{text}\n"));
            }
        }

        BlockingCollection<string> jobs = [];
        new Thread(() => Listen(jobs, cancellation)) { IsBackground = true }.Start();
        JobContext context = new(Send, cancellation.Token);

        // A worker that was signalled would refuse every further job, so it ends and is replaced.
        foreach (string job in jobs.GetConsumingEnumerable().TakeWhile(_ => !cancellation.IsCancellationRequested))
        {
            try
            {
                Send(Result, kind.Run(job, context));
            }
            catch (Exception error)
            {
                (string message, int status) = CommandRunner.Explain(error);
                Send(status == ExitCode.Errors ? Refused : CouldNotRun, Uri.EscapeDataString(message));
            }
        }

        GC.KeepAlive(signals);
        return ExitCode.Done;
    }

    // The pipe closes when the command is done, cancelled or killed. A job stuck in native code must not outlive it.
    private static void Listen(BlockingCollection<string> jobs, CancellationTokenSource cancellation)
    {
        using StreamReader input = new(Console.OpenStandardInput(), Encoding.UTF8);
        while (input.ReadLine() is { } line)
        {
            jobs.Add(line);
        }

        jobs.CompleteAdding();
        cancellation.Cancel();
        Thread.Sleep(TimeToCleanUp);
        System.Diagnostics.Process.GetCurrentProcess().Kill();
    }
}
