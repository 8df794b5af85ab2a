using System.Diagnostics;
using System.Text;
using MipKit.Cli.Commands;

namespace MipKit.Cli.Workers;

/// <summary>The command's side of one worker process.</summary>
internal sealed class WorkerProcess : IDisposable
{
    private const int KilledBySignal = 128;
    private const int SigInt = 2,
        SigFloatingPoint = 8,
        SigKill = 9,
        SigSegmentation = 11,
        SigTerm = 15,
        SigCpuLimit = 24;
    private static readonly TimeSpan TimeToEnd = TimeSpan.FromSeconds(10);
    private readonly Process process;
    private readonly Thread errorDrain;
    private readonly Timer watchdog;
    private volatile bool timedOut;

    public WorkerProcess(IJobKind kind)
    {
        ProcessStartInfo start = Self(WorkerHost.Argument, kind.Name);
        foreach ((string name, string value) in kind.Variables)
        {
            start.Environment.TryAdd(name, value);
        }

        (start.RedirectStandardInput, start.RedirectStandardOutput, start.RedirectStandardError) = (true, true, true);
        start.StandardInputEncoding = start.StandardOutputEncoding = new UTF8Encoding(
            encoderShouldEmitUTF8Identifier: false
        );
        process = Process.Start(start)!;

        // What a dying library or runtime prints is of no use to the user.
        errorDrain = new(() => process.StandardError.BaseStream.CopyTo(Stream.Null)) { IsBackground = true };
        errorDrain.Start();
        watchdog = new(_ =>
        {
            timedOut = true;
            process.Kill();
        });
    }

    /// <summary>The watchdog has struck, perhaps just as a result came.</summary>
    public bool WasKilled => timedOut;

    /// <summary>How to start this program again, whether it runs by itself or under the dotnet host.</summary>
    public static ProcessStartInfo Self(params IEnumerable<string> arguments) =>
        new(
            Environment.ProcessPath!,
            Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
                ? arguments.Prepend(Environment.GetCommandLineArgs()[0])
                : arguments
        );

    /// <summary>Has the worker do a job. After a crash or a time-out it is dead.</summary>
    public JobOutcome<string> Run(
        string job,
        TimeSpan patience,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        string? file = null;
        patience = TimeSpan.FromMilliseconds(Math.Min(patience.TotalMilliseconds, int.MaxValue));
        watchdog.Change(patience, Timeout.InfiniteTimeSpan);
        try
        {
            process.StandardInput.WriteLine(job);
            using CancellationTokenRegistration stop = cancellation.Register(CloseInput);
            while (process.StandardOutput.ReadLine() is { } line)
            {
                int mark = line.IndexOf(WorkerHost.Mark);
                if (mark < 0 || line[(mark + 1)..] is not [var tag, .. var text])
                {
                    continue;
                }

                watchdog.Change(
                    tag is WorkerHost.Progress or WorkerHost.Reading ? patience : Timeout.InfiniteTimeSpan,
                    Timeout.InfiniteTimeSpan
                );
                switch (tag)
                {
                    case WorkerHost.Progress:
                        progress(double.Parse(text, CultureInfo.InvariantCulture));
                        break;
                    case WorkerHost.Reading:
                        file = Uri.UnescapeDataString(text);
                        break;
                    case WorkerHost.Result:
                        return new(text, null);
                    default:
                        return new(
                            null,
                            new(
                                tag == WorkerHost.Refused ? FailureKind.Refused : FailureKind.CouldNotRun,
                                Uri.UnescapeDataString(text),
                                file
                            )
                        );
                }
            }
        }
        catch (IOException)
        {
            // The worker died before it took the job; its exit status says how.
        }

        process.WaitForExit();
        return new(null, Death(patience, file));
    }

    public void Dispose()
    {
        watchdog.DisposeAsync().AsTask().Wait();
        CloseInput();
        if (!process.WaitForExit(TimeToEnd))
        {
            process.Kill();
        }

        // A run over many damaged files starts many workers, and each holds three pipes.
        if (errorDrain.Join(TimeToEnd))
        {
            process.StandardOutput.Dispose();
            process.StandardError.Dispose();
            process.Dispose();
        }
    }

    // A sound file that is very large can also be slow, or use up the memory, so only a memory fault blames the file.
    private JobFailure Death(TimeSpan patience, string? file)
    {
        if (timedOut)
        {
            string stalled =
                $"the work on it made no progress for {patience.TotalSeconds} seconds. For a very large job or slow "
                + "storage, raise --timeout. If other programs hang on the file too, copy or make it again.";
            return new(FailureKind.TimedOut, stalled, file);
        }

        int signal = process.ExitCode - KilledBySignal;
        if (signal is SigInt or SigTerm)
        {
            return new(FailureKind.CouldNotRun, CommandRunner.Explain(new OperationCanceledException()).Message, file);
        }

        string cause = signal switch
        {
            SigKill => "the process that worked on it was killed, perhaps for want of memory. "
                + "Run it again, with fewer --jobs.",
            SigCpuLimit => "the process that worked on it used up its processor time. Raise the limit (ulimit -t).",
            SigFloatingPoint or SigSegmentation => $"the netCDF library crashed on it (status {process.ExitCode}). "
                + "The file is probably damaged: copy or make it again.",
            _ => $"the process that worked on it crashed (status {process.ExitCode}). A very large job may need more "
                + "memory. If other programs fail on the file too, copy or make it again.",
        };
        return new(FailureKind.Crashed, cause, file);
    }

    private void CloseInput()
    {
        try
        {
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It is dead already.
        }
    }
}
