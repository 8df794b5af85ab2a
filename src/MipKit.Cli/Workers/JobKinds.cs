using MipKit.Cli.Archive;
using MipKit.Cli.Checking;
using MipKit.Cli.Providing;
using MipKit.Cli.Rewriting;

namespace MipKit.Cli.Workers;

/// <summary>Every kind of job, by the name that a worker is started with.</summary>
internal static class JobKinds
{
    public static IJobKind Named(string name) =>
        CheckCommands
            .Jobs()
            .Concat(ArchiveCommands.Jobs())
            .Concat(ProviderCommands.Jobs())
            .Append(RewriteRun.Kind)
            .First(kind => kind.Name == name);
}
