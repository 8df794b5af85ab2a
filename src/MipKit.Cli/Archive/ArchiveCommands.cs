using MipKit.Cli.Commands;
using MipKit.Cli.Terminal;

namespace MipKit.Cli.Archive;

internal static class ArchiveCommands
{
    public static Setting<string> DatabaseOption() => new("--db", "file", "The catalogue's file") { Required = true };

    /// <summary>Prints the errors, and returns the exit status that they call for.</summary>
    public static int Report(IReadOnlyList<string> errors)
    {
        errors.ToList().ForEach(Messages.Error);
        return errors.Count == 0 ? ExitCode.Done : ExitCode.Errors;
    }
}
