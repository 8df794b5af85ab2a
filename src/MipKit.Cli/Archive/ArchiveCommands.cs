using System.CommandLine;
using MipKit.Cli.Workers;

namespace MipKit.Cli.Archive;

internal static class ArchiveCommands
{
    public static IEnumerable<Command> Create() => [DrsCommand.Create()];

    public static IEnumerable<IJobKind> Jobs() => [];
}
