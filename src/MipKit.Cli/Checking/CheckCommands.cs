using System.CommandLine;
using MipKit.Cli.Workers;

namespace MipKit.Cli.Checking;

internal static class CheckCommands
{
    public static IEnumerable<Command> Create() => [CheckCommand.Create(), FixCommand.Create(), RulesCommand.Create()];

    public static IEnumerable<IJobKind> Jobs() => [CheckRun.Kind, CheckRun.BatchKind, FixRun.Kind];
}
