using System.CommandLine;
using MipKit.Cli.Workers;

namespace MipKit.Cli.Checking;

internal static class CheckCommands
{
    public static IEnumerable<Command> Create() => [];

    public static IEnumerable<IJobKind> Jobs() => [];
}
