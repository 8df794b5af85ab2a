using System.CommandLine;
using MipKit.Archive.Mapfiles;
using MipKit.Archive.Scanning;
using MipKit.Cli.Commands;
using MipKit.Cli.Terminal;
using MipKit.Drs;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;
using Mapped = (MipKit.Archive.Scanning.FileStamp File, string DatasetId, string Version);

namespace MipKit.Cli.Archive;

internal sealed class MapfileCommand
{
    private readonly CommonOptions common = new();
    private readonly Argument<string[]> paths = new("paths")
    {
        Description = "Files or trees. With --verify, the replica; by default the paths in the mapfiles",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Setting<string?> output = new("--out", "dir", "The folder for the mapfiles");
    private readonly Setting<string[]> verify = new(
        "--verify",
        "mapfiles",
        "Compare with this mapfile or folder of mapfiles, instead of writing. May be repeated"
    );
    private readonly Setting<string?> version = new(
        "--dataset-version",
        "vYYYYMMDD",
        "Map this version alone. Files outside a version's folder take it"
    );
    private readonly Flag latest = new("--latest", "Map each dataset's newest version alone");
    private readonly Flag dotted = new(
        "--dotted-version",
        "Write id.vYYYYMMDD, as esgprep 3 does, instead of id#YYYYMMDD"
    );
    private readonly Setting<string?> notesUrl = new(
        "--tech-notes-url",
        "url",
        "The address of the datasets' technical notes"
    );
    private readonly Setting<string?> notesTitle = new("--tech-notes-title", "text", "Their title");
    private readonly Option<string> format = CommonOptions.Format("text", "json");

    public static Command Create() => new MapfileCommand().Build();

    private static (string, string) Field(string name, Option<string?> option, string value) =>
        value.Any(letter => letter is '=' or '|' || char.IsControl(letter))
            ? throw new SetupException(
                $"{option.Name} may not hold '=', '|' or a line break, at which ESGF's publisher splits a line."
            )
            : (name, value);

    private Command Build() =>
        new Command(
            "mapfile",
            "Write ESGF mapfiles, or compare a replica with them.\n\nExample: mipkit mapfile archive --out maps\n"
                + "         mipkit mapfile replica --verify maps"
        )
        {
            paths,
            output,
            verify,
            version,
            latest,
            dotted,
            notesUrl,
            notesTitle,
            common.Standard,
            common.Tables,
            common.Jobs,
            common.Timeout,
            format,
            common.Quiet,
        }.Runs(
            (parsed, cancellation) =>
                (parsed.GetValue(output), parsed.GetValue(verify), parsed.GetValue(paths)) switch
                {
                    ({ Length: > 0 } folder, null or [], [_, ..] trees) => Write(parsed, trees, folder, cancellation),
                    (null, [_, ..] mapfiles, var replica) => Verify(parsed, mapfiles, replica ?? [], cancellation),
                    _ => throw new SetupException(
                        "Give either PATH... --out DIR to write mapfiles, "
                            + "or [PATH...] --verify MAPFILES to compare a replica with them."
                    ),
                }
        );

    private T Hashed<T>(ParseResult parsed, Func<Hashing, T> work, CancellationToken cancellation) =>
        ProgressBar.Show("Hashing", parsed.GetValue(common.Quiet), progress =>
            work(new(parsed.GetValue(common.Jobs), progress, cancellation))
        );

    private int Write(ParseResult parsed, string[] trees, string folder, CancellationToken cancellation)
    {
        (string Name, Option<string?> Option)[] notes =
        [
            ("dataset_tech_notes", notesUrl),
            ("dataset_tech_notes_title", notesTitle),
        ];
        MapfileWriter writer = new(
            Path.GetFullPath(folder),
            parsed.GetValue(dotted) ? ".v" : "#",
            [
                .. notes
                    .Where(note => parsed.GetValue(note.Option) is not null)
                    .Select(note => Field(note.Name, note.Option, parsed.GetValue(note.Option)!)),
            ]
        );
        TreeWalk walk = new TreeWalk(trees, NetCdfName.Extension, cancellation).RequireFiles();
        List<(string Path, string Message)> unmapped = [.. walk.Problems];
        List<Mapped> files = Chosen(parsed, Identify(parsed, walk, unmapped, cancellation), unmapped);
        (List<string> written, List<string> problems) = Hashed(
            parsed,
            hashing => writer.Write(files, [.. unmapped.Select(file => file.Path)], hashing),
            cancellation
        );
        List<string> errors = [.. unmapped.Select(file => file.Message), .. problems];
        if (parsed.GetValue(format) == "json")
        {
            StandardOutput.Object(json =>
            {
                json.WriteStrings("mapfiles", written);
                json.WriteStrings("errors", errors);
            });
        }
        else
        {
            written.ForEach(path => Console.WriteLine(Messages.Printable(path)));
        }

        return ArchiveCommands.Report(errors);
    }

    // A file in a DRS tree is known by its path. Only the others are opened.
    private List<Mapped> Identify(
        ParseResult parsed,
        TreeWalk walk,
        List<(string Path, string Message)> unmapped,
        CancellationToken cancellation
    )
    {
        PathIdentity identity = new(common.StandardOf(parsed) is { } standard ? [standard] : [.. StandardCatalog.All]);
        var named = walk.Files.Select(file => (File: file, Dataset: identity.Of(file.Path))).ToList();
        IReadOnlyList<ScannedFile> opened = new Scanner(common, parsed, cancellation).Scan(
            named.Where(each => each.Dataset is null).Select(each => each.File),
            ScanPurpose.Identify
        );
        unmapped.AddRange(
            opened
                .Where(file => file.Placement is not { Faults: [] })
                .Select(file =>
                    (
                        file.Stamp.Path,
                        file.Problem
                            ?? $"{file.Stamp.Path}: it cannot be given a dataset id: "
                                + $"{file.Placement!.Faults[0]} Correct the attribute."
                    )
                )
        );
        return
        [
            .. named
                .Where(each => each.Dataset is not null)
                .Select(each => (each.File, each.Dataset!.Value.DatasetId, each.Dataset.Value.Version)),
            .. opened
                .Where(file => file.Placement is { Faults: [] })
                .Select(file => (file.Stamp, file.Placement!.DatasetId, file.Placement.Version)),
        ];
    }

    private List<Mapped> Chosen(ParseResult parsed, List<Mapped> files, List<(string Path, string Message)> unmapped)
    {
        if (parsed.GetValue(version) is { } text)
        {
            string wanted = DatasetVersion.ParseNumbered(text);
            var chosen = files
                .Where(file => file.Version == wanted || !DatasetVersion.IsNumbered(file.Version))
                .Select(file => file with { Version = wanted })
                .ToList();
            return chosen.Count + unmapped.Count > 0
                ? chosen
                : throw new MipKitException(
                    $"No file there is of version {wanted}. Correct --dataset-version, or leave it out."
                );
        }

        unmapped.AddRange(
            files
                .Where(file => !DatasetVersion.IsNumbered(file.Version))
                .Select(file =>
                    (
                        file.File.Path,
                        $"{file.File.Path}: it lies in no version's folder. "
                            + "Give --dataset-version, or place it with 'mipkit organize'."
                    )
                )
        );
        IEnumerable<Mapped> versioned = files.Where(file => DatasetVersion.IsNumbered(file.Version));
        return
        [
            .. !parsed.GetValue(latest)
                ? versioned
                : versioned
                    .GroupBy(file => file.DatasetId)
                    .SelectMany(dataset =>
                        dataset.GroupBy(file => file.Version).MaxBy(each => DatasetVersion.Rank(each.Key))!
                    ),
        ];
    }

    private int Verify(ParseResult parsed, string[] mapfiles, string[] replica, CancellationToken cancellation)
    {
        TreeWalk maps = new TreeWalk(mapfiles, MapEntry.Extension, cancellation).RequireFiles();
        TreeWalk walk = new(replica, NetCdfName.Extension, cancellation);
        List<MapEntry> entries = [.. maps.Files.SelectMany(mapfile => MapEntry.Read(mapfile.Path))];
        IReadOnlyCollection<FileStamp> present =
            replica.Length > 0
                ? walk.Files
                : [.. entries.Select(entry => FileStamp.Of(entry.Path)).OfType<FileStamp>().Distinct()];
        List<Discrepancy> found = Hashed(
            parsed,
            hashing => ReplicaCheck.Run(entries, present, hashing, common.StandardOf(parsed)),
            cancellation
        );
        bool asJson = parsed.GetValue(format) == "json";
        if (asJson || found.Count > 0)
        {
            StandardOutput.Table(
                ["status", "path", "dataset", "detail"],
                found.Select(each => (string?[])[each.Status, each.Path, each.Dataset, each.Detail]),
                asJson
            );
        }

        if (!parsed.GetValue(common.Quiet))
        {
            int unsummed = entries.Count(entry => entry["checksum"] is null);
            string result =
                found.Count == 0
                    ? "all are the same"
                    : string.Join(
                        ", ",
                        found.CountBy(each => each.Status).Select(count => $"{count.Value} {count.Key}")
                    );
            string caveat = unsummed > 0 ? $" {unsummed} had no checksum, so only their sizes were compared." : "";
            Messages.Note(
                $"Compared {entries.Count.Counted("file")} of {maps.Files.Count.Counted("mapfile")}: {result}.{caveat}"
            );
        }

        return Math.Max(
            ArchiveCommands.Report([.. maps.Problems.Concat(walk.Problems).Select(problem => problem.Message)]),
            found.Count == 0 ? ExitCode.Done : ExitCode.Errors
        );
    }
}
