using System.CommandLine;
using System.Runtime.InteropServices;
using MipKit.Cli.Terminal;
using MipKit.Support;

namespace MipKit.Cli.Commands;

/// <summary>Runs a command's body: signals cancel it, and every failure becomes a message and an exit status.</summary>
internal static class CommandRunner
{
    public static Command With(this Command command, params IEnumerable<Option> options)
    {
        foreach (Option option in options)
        {
            command.Add(option);
        }

        return command;
    }

    public static Command Runs(this Command command, Func<ParseResult, CancellationToken, int> body)
    {
        command.SetAction(parsed => Run(cancellation => body(parsed, cancellation)));
        return command;
    }

    /// <summary>
    /// The first SIGINT or SIGTERM cancels, which removes temporary files; a second ends the process.
    /// </summary>
    public static IDisposable[] CancelOnSignals(CancellationTokenSource cancellation)
    {
        void Cancel(PosixSignalContext signal)
        {
            signal.Cancel = !cancellation.IsCancellationRequested;
            cancellation.Cancel();
        }

        Posix.SurviveFileSizeLimit();
        return
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel),
        ];
    }

    /// <summary>What to tell the user of an exception, and the exit status that it calls for.</summary>
    public static (string Message, int Status) Explain(Exception error) =>
        error switch
        {
            AggregateException { InnerException: { } first } => Explain(first),
            TypeInitializationException { InnerException: { } cause } => Explain(cause),
            OperationCanceledException => (
                "Interrupted. Nothing half-made was left under a final name; run the command again to finish.",
                ExitCode.CouldNotRun
            ),
            SetupException
            or IOException
            or UnauthorizedAccessException
            or NetCdf.NetCdfException { Fault: NetCdf.FileFault.Unwritable } => (error.Message, ExitCode.CouldNotRun),
            _ when DiskFault.Is(error) => (
                $"A write failed: {DiskFault.Cause(error)}. {DiskFault.Remedy(".")}",
                ExitCode.CouldNotRun
            ),
            MipKitException => (error.Message, ExitCode.Errors),
            OutOfMemoryException => (
                "There is not enough memory for this job. Lower --jobs, or run it on a larger machine.",
                ExitCode.CouldNotRun
            ),
            _ => (OwnFault.Explain(error), ExitCode.CouldNotRun),
        };

    private static int Run(Func<CancellationToken, int> body)
    {
        CancellationTokenSource cancellation = new();
        IDisposable[] signals = CancelOnSignals(cancellation);
        try
        {
            StandardOutput.YieldTo(cancellation.Token);
            int status = body(cancellation.Token);
            return StandardOutput.IsCutShort ? throw new OperationCanceledException() : status;
        }
        catch (Exception error)
        {
            (string message, int status) = Explain(error);
            Messages.Error(message);
            return status;
        }
        finally
        {
            Array.ForEach(signals, signal => signal.Dispose());
        }
    }
}
