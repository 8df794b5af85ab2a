using System.CommandLine;

namespace MipKit.Cli.Providing;

/// <summary>The commands that lead a provider to a first recipe.</summary>
internal static class ProviderCommands
{
    public static IEnumerable<Command> Create() => [SourceCommand.Create()];
}
