using System.CommandLine;
using System.CommandLine.Help;
using MipKit.Cli.Archive;
using MipKit.Cli.Checking;
using MipKit.Cli.Commands;
using MipKit.Cli.Providing;
using MipKit.Cli.Rewriting;
using MipKit.Cli.Serving;
using MipKit.Cli.Terminal;
using MipKit.Cli.Workers;

namespace MipKit.Cli;

internal static class Program
{
    private static int Main(string[] args)
    {
        if (args is [WorkerHost.Argument, var kind])
        {
            return WorkerHost.Serve(JobKinds().First(each => each.Name == kind));
        }

        if (args is [CompletionCommand.Argument, .. var words])
        {
            return CompletionCommand.PrintCandidates(Root(), words);
        }

        // A path may begin with "@", so response files are off.
        ParseResult parsed = Root()
            .Parse(
                args.Length == 0 ? ["--help"] : CmorCommand.WithProgramSetApart(args),
                new ParserConfiguration { ResponseFileTokenReplacer = null }
            );
        if (parsed.Errors.Count > 0)
        {
            Messages.Error(
                string.Join("\n", parsed.Errors.Select(error => error.Message))
                    + $"\nRun '{CommandLine(parsed.CommandResult.Command)} --help' for the usage."
            );
            return ExitCode.CouldNotRun;
        }

        return parsed.Invoke(
            new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
        );
    }

    internal static Command Root() =>
        new(
            "mipkit",
            "Makes climate data comply with obs4MIPs, CMIP, CORDEX or the C3S seasonal forecast encoding.\n\n"
                + "Example: mipkit rewrite recipe.json --out archive"
        )
        {
            new HelpOption(),
            VersionAction.Option(),
            RewriteCommand.Create(),
            InitCommand.Create(),
            SourceCommand.Create(),
            CmorCommand.Create(),
            CheckCommand.Create(),
            FixCommand.Create(),
            RulesCommand.Create(),
            DrsCommand.Create(),
            OrganizeCommand.Create(),
            MapfileCommand.Create(),
            CatalogCommand.Create(),
            SearchCommand.Create(),
            ServeCommand.Create(),
            TablesCommand.Create(),
            CompletionCommand.Create(),
        };

    private static IJobKind[] JobKinds() =>
        [CheckRun.Kind, CheckRun.BatchKind, FixRun.Kind, Scanner.Kind, FileView.Kind, InitJob.Kind, RewriteRun.Kind];

    private static string CommandLine(Command command) =>
        command.Parents.OfType<Command>().FirstOrDefault() is { } parent
            ? $"{CommandLine(parent)} {command.Name}"
            : command.Name;
}
