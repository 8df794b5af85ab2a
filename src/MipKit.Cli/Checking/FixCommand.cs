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
    private readonly Setting<string> output = new("--out", "dir", "The folder for the copies") { Required = true };
    private readonly Setting<string?> to = new(
        "--to",
        "standard",
        "Migrate obs4MIPs files to obs4MIPs-2.5 or obs4MIPs-2.6"
    );
    private readonly Setting<string[]> set = new(
        "--set",
        "name=value",
        "Give an attribute, or variable:attribute, a value; an empty one removes it. May be repeated"
    );
    private readonly Setting<string?> version = new(
        "--dataset-version",
        "vYYYYMMDD",
        "The version's folder for files of a tree. By default their own, else today's"
    );
    private readonly Flag dryRun = new("--dry-run", "Show the changes, and write nothing");
    private readonly Flag overwrite = new("--overwrite", "Replace the copies of an earlier run");
    private readonly Flag strict = new("--strict", "Let the warnings that are left fail too");
    private readonly Option<string> format = CommonOptions.Format("text", "json");

    public static Command Create()
    {
        FixCommand fix = new();
        return new Command(
            "fix",
            "Correct the metadata that has one right answer, in copies of the files.\n\n"
                + "Example: mipkit fix archive --out fixed --set contact=data@example.org --dry-run"
        )
        {
            fix.shared.Paths,
            fix.output,
            fix.to,
            fix.set,
            fix.version,
            fix.dryRun,
            fix.overwrite,
            fix.strict,
            fix.format,
        }
            .With(fix.shared.All)
            .Runs(fix.Run);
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
            To = parsed.GetValue(to) is { } name ? StandardCatalog.Named(name).Reference : null,
            Set = FixOptions.ParseSet(parsed.GetValue(set) ?? []),
            Version = parsed.GetValue(version),
        };
        bool quiet = parsed.GetValue(shared.Common.Quiet);
        FixRun run = new(options, shared.Common.PoolOf(parsed), quiet)
        {
            IsDry = parsed.GetValue(dryRun),
            Overwrites = parsed.GetValue(overwrite),
        };
        FixReport report = new(run.Run(parsed.GetValue(shared.Paths)!, cancellation), run.IsDry);
        if (parsed.GetValue(format) == "json")
        {
            StandardOutput.Object(report.WriteJson);
        }
        else
        {
            Console.Out.Write(report.Text(quiet));
        }

        int failures = report.Count(Severity.Error) + (parsed.GetValue(strict) ? report.Count(Severity.Warning) : 0);
        return run.CouldNotRun ? ExitCode.CouldNotRun
            : failures + report.NotCopied > 0 ? ExitCode.Errors
            : ExitCode.Done;
    }
}
