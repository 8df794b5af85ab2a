using System.CommandLine;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Scanning;
using MipKit.Archive.Stac;
using MipKit.Cli.Cluster;
using MipKit.Cli.Commands;
using MipKit.Cli.Terminal;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Cli.Archive;

internal sealed class CatalogCommand
{
    private readonly CommonOptions common = new();
    private readonly ClusterOptions cluster = new();
    private readonly Argument<string[]> paths = new("paths")
    {
        Description = "Files or trees to index. With none, the catalogue is only exported",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string> database = ArchiveCommands.DatabaseOption();
    private readonly Setting<string?> intake = new(
        "--intake",
        "file.json",
        "Export the latest versions for intake-esm, to this file and a .csv beside it"
    );
    private readonly Setting<string?> csv = new("--csv", "file", "Export every file of every version as CSV");
    private readonly Setting<string?> stac = new(
        "--stac",
        "dir",
        "Export a STAC item for each dataset version, to this folder. It implies --checksums"
    );
    private readonly SiteOptions outside = new("The address that the files are downloaded from, for --stac");
    private readonly Flag checksums = new("--checksums", "Read each file whole, for its SHA-256");
    private readonly Flag noCheck = new("--no-check", "Do not check the files");
    private readonly Flag rescan = new("--rescan", "Read unchanged files too, as after new tables were installed");
    private readonly Option<string> format = CommonOptions.Format("text", "json");

    public static Command Create() => new CatalogCommand().Build();

    private Command Build() =>
        new Command(
            "catalog",
            "Index an archive in SQLite. A rerun reads only the files that changed.\n\n"
                + "Example: mipkit catalog archive --db archive.db --intake archive.json"
        )
        {
            paths,
            database,
            intake,
            csv,
            stac,
            outside.PublicUrl,
            outside.Schemas,
            checksums,
            noCheck,
            rescan,
            common.Standard,
            common.Tables,
            common.Jobs,
            common.Timeout,
            format,
            common.Quiet,
        }
            .With(cluster.All)
            .Runs(Run);

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        (string file, string? intakeFile, string? csvFile) = (
            parsed.GetValue(database)!,
            parsed.GetValue(intake),
            parsed.GetValue(csv)
        );
        string[] outputs =
        [
            .. new[]
            {
                file,
                intakeFile,
                intakeFile is null ? null : CatalogExport.TableOf(intakeFile),
                csvFile,
            }.OfType<string>(),
        ];
        if (outputs.Contains("") || outputs.DistinctBy(path => RealPath.Of(path)).Count() < outputs.Length)
        {
            throw new SetupException(
                "--db, --csv, --intake and the .csv beside that each need a file of their own. "
                    + "Give them different names."
            );
        }

        StacItems? items = ItemsOf(parsed);
        Scanner scanner = new(common, parsed, cancellation) { WantsChecksums = Hashes(parsed) };
        Sharding sharding = cluster.Read(parsed, cancellation);
        if (sharding.IsPart)
        {
            return sharding.DoPart(scanner.Workload, () =>
                Requests(parsed, scanner, Changes(parsed, Walk(parsed, cancellation)))
            );
        }

        Update update =
            parsed.GetValue(paths) is [_, ..] || (outputs.Length == 1 && items is null)
                ? Index(parsed, scanner, sharding, cancellation)
                : new(0, 0, 0, 0, [], []);
        using Catalog catalog = new(file);
        if (intakeFile is not null)
        {
            CatalogExport.Intake(catalog, intakeFile, cancellation);
        }

        if (csvFile is not null)
        {
            CatalogExport.Csv(catalog, csvFile, cancellation);
        }

        if (items is not null)
        {
            update.Warnings.AddRange(StacExport.Write(catalog, parsed.GetValue(stac)!, items, cancellation));
            if (outside.PublicUrlOf(parsed) is null)
            {
                update.Warnings.Add($"The items point to {items.Root}. To publish them, give --public-url.");
            }
        }

        if (items is not null || parsed.GetValue(paths) is [_, ..])
        {
            update.Warnings.AddRange(ArchiveCommands.Incompleteness(catalog));
        }

        return Report(parsed, update, catalog);
    }

    private bool Hashes(ParseResult parsed) => parsed.GetValue(checksums) || parsed.GetValue(stac) is not null;

    private StacItems? ItemsOf(ParseResult parsed) =>
        parsed.GetValue(stac) switch
        {
            null => null,
            var folder when folder.Length == 0 || File.Exists(folder) => throw new SetupException(
                "--stac must name a folder."
            ),
            _ => new(
                outside.PublicUrlOf(parsed) ?? new($"http://127.0.0.1:{SiteOptions.DefaultPort}"),
                outside.SchemasOf(parsed)
            ),
        };

    private TreeWalk Walk(ParseResult parsed, CancellationToken cancellation)
    {
        string[] trees = parsed.GetValue(paths) is [_, ..] named
            ? named
            : throw new SetupException(
                "Name the folders to index, or export the catalogue with --intake, --csv or --stac."
            );
        TreeWalk walk = new(trees, NetCdfName.Extension, cancellation);
        return File.Exists(parsed.GetValue(database)) ? walk : walk.RequireFiles();
    }

    private CatalogChanges Changes(ParseResult parsed, TreeWalk walk)
    {
        bool readsAll = parsed.GetValue(rescan);
        bool checks = !parsed.GetValue(noCheck);
        bool hashes = Hashes(parsed);
        bool namesStandard = common.StandardOf(parsed) is not null;
        return CatalogChanges.Between(walk, CatalogWriter.Known(parsed.GetValue(database)!, walk.Roots), known =>
            readsAll
            || (known.IsPlaced ? (checks && !known.IsChecked) || (hashes && !known.HasChecksum) : namesStandard)
        );
    }

    private List<ScanRequest> Requests(ParseResult parsed, Scanner scanner, CatalogChanges changes) =>
        [
            .. scanner.Requests(changes.Changed, parsed.GetValue(noCheck) ? ScanPurpose.Identify : ScanPurpose.Check),
            .. changes.Incomplete.Select(scanner.Completion),
        ];

    private Update Index(ParseResult parsed, Scanner scanner, Sharding sharding, CancellationToken cancellation)
    {
        TreeWalk walk = Walk(parsed, cancellation);
        using CatalogWriter writer = new(parsed.GetValue(database)!);
        CatalogChanges changes = Changes(parsed, walk);
        List<ScanRequest> requests = Requests(parsed, scanner, changes);
        try
        {
            sharding.Gather(scanner.Workload, requests, (index, outcome) =>
                writer.Stage(Scanner.Settle(requests[index], outcome))
            );
        }
        catch (OperationCanceledException)
        {
            writer.Save();
            throw;
        }

        IReadOnlyList<string> hidden = writer.Publish(changes.Vanished, cancellation);
        sharding.Clear();
        ILookup<bool, string> problems = writer
            .Problems(walk.Roots)
            .ToLookup(problem => problem.IsUnreadable, problem => problem.Message);
        return new(
            changes.Changed.Count,
            walk.Files.Count - changes.Changed.Count,
            changes.Vanished.Count,
            changes.Incomplete.Count,
            [.. walk.Problems.Select(problem => problem.Message), .. problems[true]],
            [
                .. problems[false].Select(message => "not catalogued: " + message),
                .. hidden.Select(path =>
                    $"{path}: another file has its dataset, version and name, and searches show that one."
                ),
            ]
        );
    }

    private int Report(ParseResult parsed, Update update, Catalog catalog)
    {
        if (!parsed.GetValue(common.Quiet))
        {
            update.Warnings.ForEach(Messages.Warning);
        }

        int status = ArchiveCommands.Report(update.Errors);
        if (parsed.GetValue(format) == "json")
        {
            StandardOutput.Object(json =>
            {
                json.WriteNumber("datasets", catalog.Index.FirstFiles.Length);
                json.WriteNumber("files", catalog.Index.Size);
                json.WriteNumber("read", update.Read);
                json.WriteNumber("unchanged", update.Unchanged);
                json.WriteNumber("dropped", update.Dropped);
                json.WriteNumber("migrated", update.Migrated);
                json.WriteStrings("errors", update.Errors);
                json.WriteStrings("warnings", update.Warnings);
            });
        }
        else
        {
            Console.WriteLine(
                $"{catalog.Index.Size.Counted("file")} in "
                    + $"{catalog.Index.FirstFiles.Length.Counted("dataset version")}: "
                    + $"{update.Read} read, {update.Unchanged} unchanged, {update.Dropped} dropped."
                    + (update.Migrated > 0 ? $" {update.Migrated} migrated from schema 1." : "")
            );
        }

        return status;
    }

    private sealed record Update(
        int Read,
        int Unchanged,
        int Dropped,
        int Migrated,
        List<string> Errors,
        List<string> Warnings
    );
}
