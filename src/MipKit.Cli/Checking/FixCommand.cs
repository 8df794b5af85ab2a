using System.CommandLine;
using MipKit.Checking;
using MipKit.Cli.Checking.Reports;
using MipKit.Cli.Commands;
using MipKit.Cli.Terminal;
using MipKit.Fixing;
using MipKit.Standards;

namespace MipKit.Cli.Checking;

internal sealed class FixCommand
{
    private readonly PathOptions shared = new();
    private readonly Option<string> output = new("--out")
    {
        Description = "The folder for the copies",
        HelpName = "dir",
        Required = true,
    };
    private readonly Option<string?> to = new("--to")
    {
        Description = "Migrate obs4MIPs files to obs4MIPs-2.5 or obs4MIPs-2.6",
        HelpName = "standard",
    };
    private readonly Option<string[]> set = new("--set")
    {
        Description = "Give an attribute, or variable:attribute, a value; an empty one removes it. May be repeated",
        HelpName = "name=value",
    };
    private readonly Option<string?> version = new("--dataset-version")
    {
        Description = "The version's folder for files of a tree. By default their own, else today's",
        HelpName = "vYYYYMMDD",
    };
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Show the changes, and write nothing" };
    private readonly Option<bool> overwrite = new("--overwrite")
    {
        Description = "Replace the copies of an earlier run",
    };
    private readonly Option<string> format = CommonOptions.Format("text", "json");

    public static Command Create()
    {
        FixCommand fix = new();
        Command command = new(
            "fix",
            "Mend the metadata that has one right answer, in copies of the files.\n\n"
                + "Example: mipkit fix archive --out mended --set contact=data@example.org --dry-run"
        )
        {
            fix.shared.Paths,
            fix.output,
            fix.to,
            fix.set,
            fix.version,
            fix.dryRun,
            fix.overwrite,
            fix.format,
        };
        fix.shared.All.ToList().ForEach(command.Add);
        return command.Runs(fix.Run);
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        string folder =
            parsed.GetValue(output) is { Length: > 0 } given && !File.Exists(given)
                ? given
                : throw new SetupException("--out must name a folder.");
        FixOptions options = new(
            shared.Read(parsed),
            folder,
            TimeProvider.System.GetUtcNow().ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture)
        )
        {
            To = parsed.GetValue(to) is { } name ? StandardCatalog.Named(name).Name : null,
            Set = FixOptions.ParseSet(parsed.GetValue(set) ?? []),
            Version = parsed.GetValue(version),
        };
        bool quiet = parsed.GetValue(shared.Common.Quiet);
        FixRun run = new(
            options,
            new(parsed.GetValue(shared.Common.Jobs), TimeSpan.FromSeconds(parsed.GetValue(shared.Common.Timeout))),
            quiet
        )
        {
            IsDry = parsed.GetValue(dryRun),
            Overwrites = parsed.GetValue(overwrite),
        };
        FixReport report = new(run.Run(parsed.GetValue(shared.Paths)!, cancellation), run.IsDry);
        if (parsed.GetValue(format) == "json")
        {
            StandardOutput.Json(report.WriteJson);
        }
        else
        {
            Console.Out.Write(report.Text(quiet));
        }

        return run.CouldNotRun ? ExitCode.CouldNotRun
            : report.Count(Severity.Error) + report.NotCopied > 0 ? ExitCode.Errors
            : ExitCode.Done;
    }
}
