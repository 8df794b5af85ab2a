using System.CommandLine;
using MipKit.Archive.Trees;
using MipKit.Cli.Commands;
using MipKit.Cli.Terminal;
using MipKit.Drs;
using MipKit.Standards;

namespace MipKit.Cli.Archive;

internal sealed class OrganizeCommand
{
    private readonly CommonOptions common = new();
    private readonly Argument<string[]> paths = new("paths")
    {
        Description = "Files, or folders to search for .nc files",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Setting<string> root = new("--root", "dir", "The archive's top folder") { Required = true };
    private readonly Setting<string?> version = new(
        "--dataset-version",
        "vYYYYMMDD",
        "The version to publish; by default today's date in UTC"
    );
    private readonly Option<string> layout = new Option<string>("--layout")
    {
        Description =
            "esgdrs keeps real files under files/, with links from each version and from latest; "
            + "plain keeps them in the version's folder",
        DefaultValueFactory = _ => "esgdrs",
    }.AcceptOnlyFromAmong("esgdrs", "plain");

    private readonly Dictionary<Transfer, Option<bool>> transfers = new()
    {
        [Transfer.Move] = new("--move")
        {
            Description = "Remove each input once its version is safely on disk, instead of copying",
        },
        [Transfer.Link] = new("--link") { Description = "Make hard links to the inputs, instead of copying" },
        [Transfer.Symlink] = new("--symlink") { Description = "Make symbolic links to the inputs, instead of copying" },
    };

    private readonly Flag carryOver = new(
        "--carry-over",
        "Keep the last version's files that the new ones do not replace",
        "--upgrade-from-latest"
    );
    private readonly Flag allowErrors = new("--allow-errors", "Place files although they have errors");
    private readonly Setting<string?> product = new("--product", "name", "For CMIP5: output1, output2 or unsolicited");
    private readonly Flag dryRun = new("--dry-run", "Show the tree, and change nothing");
    private readonly Option<string> format = CommonOptions.Format("text", "json");

    public static Command Create() => new OrganizeCommand().Build();

    private Command Build() =>
        new Command(
            "organize",
            "Place files in a versioned tree.\n\n"
                + "Example: mipkit organize incoming --root archive --dataset-version v20250101"
        )
        {
            paths,
            root,
            version,
            layout,
            transfers[Transfer.Move],
            transfers[Transfer.Link],
            transfers[Transfer.Symlink],
            carryOver,
            allowErrors,
            product,
            dryRun,
            common.Standard,
            common.Tables,
            common.Jobs,
            common.Timeout,
            format,
            common.Quiet,
        }.Runs(Run);

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        string[] inputs = parsed.GetValue(paths)!;
        (OrganizeOptions options, bool isDry) = (OptionsOf(parsed), parsed.GetValue(dryRun));
        Scanner scanner = new(common, parsed, cancellation) { Product = ProductOf(parsed) };
        using IDisposable? claim = isDry ? null : Organizer.Claim(options.Root);
        Journal? resumed =
            Journal.Read(options.Root) is { } journal
            && inputs.Any(journal.Covers)
            && inputs.All(path => Path.Exists(path) || journal.Covers(path))
                ? journal
                : null;
        options =
            resumed is not null && parsed.GetValue(version) is null
                ? options with
                {
                    Version = resumed.Version,
                }
                : options;

        Organizer organizer = new(options, resumed, scanner.Scan, cancellation);
        OrganizePlan plan = organizer.Plan(inputs);
        int status = ArchiveCommands.Report(plan.Refusals);
        foreach (string warning in plan.Warnings)
        {
            Messages.Warning(warning);
        }

        if (!isDry && (plan.Versions.Count > 0 || resumed is not null))
        {
            ProgressBar.Show("Placing", parsed.GetValue(common.Quiet), progress =>
            {
                organizer.Publish(plan, progress);
                return 0;
            });
        }

        new OrganizeReport(options, plan, isDry).Print(
            parsed.GetValue(format) == "json",
            parsed.GetValue(common.Quiet)
        );
        return status;
    }

    private OrganizeOptions OptionsOf(ParseResult parsed) =>
        new(
            Path.TrimEndingDirectorySeparator(
                Path.GetFullPath(
                    parsed.GetValue(root) is { Length: > 0 } folder
                        ? folder
                        : throw new SetupException("--root is empty. Name the archive's top folder.")
                )
            ),
            parsed.GetValue(version) is { } given
                ? DatasetVersion.ParseNumbered(given)
                : DatasetVersion.Of(TimeProvider.System.GetUtcNow()),
            parsed.GetValue(layout) == "plain" ? TreeLayout.Plain : TreeLayout.Esgdrs,
            transfers.Where(transfer => parsed.GetValue(transfer.Value)).ToList() switch
            {
                [] => Transfer.Copy,
                [var only] => only.Key,
                _ => throw new SetupException("Give one of --move, --link and --symlink at most."),
            },
            parsed.GetValue(carryOver),
            parsed.GetValue(allowErrors)
        );

    private string? ProductOf(ParseResult parsed)
    {
        IEnumerable<string> choices = StandardCatalog.All.SelectMany(standard => standard.Archive.Products).Distinct();
        return parsed.GetValue(product) is not { } given ? null
            : choices.Contains(given) ? given
            : throw new SetupException($"--product '{given}' is not one of {string.Join(", ", choices)}.");
    }
}
