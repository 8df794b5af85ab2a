using System.CommandLine;
using MipKit.Cli.Serving;
using MipKit.Cli.Terminal;
using MipKit.Cli.Workers;

namespace MipKit.Cli.Archive;

internal static class ArchiveCommands
{
    public static IEnumerable<Command> Create() =>
        [
            DrsCommand.Create(),
            OrganizeCommand.Create(),
            MapfileCommand.Create(),
            CatalogCommand.Create(),
            SearchCommand.Create(),
            ServeCommand.Create(),
        ];

    public static IEnumerable<IJobKind> Jobs() => [Scanner.Kind, FileView.Kind];

    public static Option<string> DatabaseOption() =>
        new("--db")
        {
            Description = "The catalogue's file",
            HelpName = "file",
            Required = true,
        };

    /// <summary>Prints the errors, and returns the exit status that they call for.</summary>
    public static int Report(IReadOnlyList<string> errors)
    {
        errors.ToList().ForEach(Messages.Error);
        return errors.Count == 0 ? ExitCode.Done : ExitCode.Errors;
    }
}
