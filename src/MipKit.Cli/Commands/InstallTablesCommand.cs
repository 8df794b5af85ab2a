using System.CommandLine;
using MipKit.Cli.Terminal;
using MipKit.Standards;

namespace MipKit.Cli.Commands;

internal static class InstallTablesCommand
{
    public static Command Create()
    {
        Argument<string> standard = new("standard")
        {
            Description = "The standard whose tables to install",
            HelpName = "standard",
            CompletionSources = { _ => StandardCatalog.Names },
        };
        Setting<string[]> source = new(
            "--source",
            "dir|git-url",
            "A folder or a git URL. By default, the official repository. Repeat it for a standard that has several"
        );
        Setting<string?> revision = new(
            "--revision",
            "revision",
            "A commit, tag or branch. By default, the one that MipKit is tested with, if the source has it"
        );
        return new Command(
            "install",
            "Put a standard's official tables in your data folder.\n\nExample: mipkit tables install CMIP6"
        )
        {
            standard,
            source,
            revision,
        }.Runs(
            (parsed, cancellation) =>
            {
                Standard chosen = StandardCatalog.Named(parsed.GetValue(standard)!);
                string folder = TableInstaller.Install(
                    chosen,
                    parsed.GetValue(source) ?? [],
                    parsed.GetValue(revision),
                    TableLocator.InstalledFolder,
                    Messages.Warning,
                    cancellation
                );
                string? installed = TableInstaller.RevisionIn(folder);
                string pinned =
                    installed == chosen.Tables.Revision ? "It is the one" : $"{chosen.Tables.Revision} is the one";
                Messages.Note(
                    $"Installed the {chosen} tables, revision {installed ?? "unknown"}. "
                        + $"{pinned} that MipKit is tested with."
                );
                Console.WriteLine(folder);
                return ExitCode.Done;
            }
        );
    }
}
