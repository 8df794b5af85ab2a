using System.CommandLine;
using MipKit.Cli.Workers;

namespace MipKit.Cli.Providing;

/// <summary>The commands that lead a provider to a first recipe.</summary>
internal static class ProviderCommands
{
    public static IEnumerable<Command> Create() => [InitCommand.Create(), SourceCommand.Create()];

    public static IEnumerable<IJobKind> Jobs() => [InitJob.Kind];
}
