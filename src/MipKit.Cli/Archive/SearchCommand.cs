using System.CommandLine;
using Microsoft.AspNetCore.WebUtilities;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Scanning;
using MipKit.Cli.Commands;
using MipKit.Cli.Terminal;
using MipKit.Support;

namespace MipKit.Cli.Archive;

internal sealed class SearchCommand
{
    private const int MostBytesInMemory = 64 << 20;
    private readonly CommonOptions common = new();
    private readonly Argument<string[]> terms = new("terms")
    {
        Description = "FACET=VALUE, FACET=VALUE,VALUE for either, or FACET!=VALUE",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string> database = ArchiveCommands.DatabaseOption();
    private readonly Setting<string?> start = new(
        "--start",
        "date",
        "Only files with data at or after this date, such as 1990 or 1990-06-15"
    );
    private readonly Setting<string?> end = new(
        "--end",
        "date",
        "Only files with data up to the end of this year, month or day"
    );
    private readonly Flag latest = new("--latest", "Only each dataset's newest version");
    private readonly Setting<string?> text = new(
        "--text",
        "words",
        "Words, ids, file names or terms, as in the search page's box"
    );
    private readonly Setting<string[]> facets = new(
        "--facets",
        "name,name",
        "Count the values of these facets, or of 'all', instead of listing datasets"
    );
    private readonly Option<int> limit = CommonOptions.Positive(
        new("--limit") { Description = "List this many dataset versions at most", HelpName = "n" }
    );
    private readonly Option<string> format = CommonOptions.Format("text", "paths", "json");

    public static Command Create() => new SearchCommand().Build();

    private static string?[] Row(CatalogDataset dataset) =>
        [
            dataset.First.DatasetId,
            dataset.First.Version,
            dataset.First.IsLatest ? "yes" : "no",
            $"{dataset.Files.Count}",
            Wording.Size(dataset.Size),
            dataset.Coverage?.Start.Split('T')[0],
            dataset.Coverage?.End.Split('T')[0],
            dataset.Status,
        ];

    private static void PrintJson(
        Stream output,
        Selection selection,
        IEnumerable<CatalogDataset> datasets,
        string[] counted
    ) => StandardOutput.Json(output, json =>
        {
            json.WriteStartObject();
            json.WriteSummary(selection);
            if (counted.Length > 0)
            {
                json.WriteCounts(counted.Select(facet => (facet, selection.Count(facet))));
            }
            else
            {
                json.WriteObjects("datasets", datasets, dataset =>
                {
                    json.WriteDataset(dataset);
                    json.WriteObjects("files", dataset.Files, file =>
                    {
                        json.WriteString("path", file.Stamp.Path);
                        json.WriteFile(file);
                    });
                });
            }

            json.WriteEndObject();
        });

    private static void PrintPaths(TextWriter output, IEnumerable<CatalogDataset> datasets)
    {
        foreach (CatalogFile file in datasets.SelectMany(dataset => dataset.Files))
        {
            output.WriteLine(Console.IsOutputRedirected ? file.Stamp.Path : Messages.Printable(file.Stamp.Path));
        }
    }

    private static string Counts(Selection selection, string[] counted) =>
        StandardOutput.Columns(
            ["facet", "value", "datasets", "files"],
            counted.SelectMany(facet =>
                selection
                    .Count(facet)
                    .Select(count => (string?[])[facet, count.Value, $"{count.Datasets}", $"{count.Files}"])
            )
        );

    private Command Build() =>
        new Command(
            "search",
            "Find datasets in a catalogue.\n\n"
                + "Example: mipkit search --db archive.db variable_id=tas,pr frequency=mon "
                + "--start 1990 --latest --format paths"
        )
        {
            terms,
            database,
            start,
            end,
            latest,
            text,
            facets,
            limit,
            format,
            common.Quiet,
        }.Runs(Run);

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(facets) is [_, ..] && parsed.GetValue(format) == "paths")
        {
            throw new SetupException(
                "--facets counts values, which have no paths. Leave out --facets or --format paths."
            );
        }

        // The answer is whole before any of it is printed, so that a slow reader does not keep the catalogue open.
        (FileBufferingWriteStream answer, string note) = Catalog.Read(parsed.GetValue(database)!, catalog =>
        {
            CatalogQuery query = CatalogQuery
                .Parse(parsed.GetValue(terms) ?? [], catalog.OwnFacets)
                .With(parsed.GetValue(start), parsed.GetValue(end), parsed.GetValue(text));
            string[] counted = Counted(parsed, catalog.OwnFacets);
            Selection selection = catalog.Select(parsed.GetValue(latest) ? query.LatestOnly() : query);
            string hints = selection.FileCount == 0 ? catalog.Hints(query) : "";
            string datasetCount = selection.DatasetCount.Counted("dataset version");
            return (
                Answer(parsed, selection, counted, cancellation),
                $"Found {selection.FileCount.Counted("file")} in {datasetCount}.{hints}"
            );
        });
        using (answer)
        {
            answer.DrainBufferAsync(StandardOutput.Open(), cancellation).GetAwaiter().GetResult();
        }

        if (!parsed.GetValue(common.Quiet) && parsed.GetValue(format) != "json")
        {
            Messages.Note(note);
        }

        return ExitCode.Done;
    }

    private FileBufferingWriteStream Answer(
        ParseResult parsed,
        Selection selection,
        string[] counted,
        CancellationToken cancellation
    )
    {
        IEnumerable<CatalogDataset> datasets = selection
            .Datasets()
            .Take(parsed.GetValue(limit) is > 0 and int most ? most : int.MaxValue)
            .Select(dataset =>
            {
                cancellation.ThrowIfCancellationRequested();
                return dataset;
            });
        FileBufferingWriteStream answer = new(MostBytesInMemory);
        try
        {
            using StreamWriter output = new(answer, bufferSize: 1 << 16, leaveOpen: true);
            switch (parsed.GetValue(format))
            {
                case "json":
                    PrintJson(answer, selection, datasets, counted);
                    break;
                case "paths":
                    PrintPaths(output, datasets);
                    break;
                case var _ when counted.Length > 0:
                    output.Write(Counts(selection, counted));
                    break;
                case var _ when selection.FileCount > 0:
                    output.Write(
                        StandardOutput.Columns(
                            ["dataset", "version", "latest", "files", "size", "start", "end", "check"],
                            datasets.Select(Row)
                        )
                    );
                    break;
            }

            return answer;
        }
        catch
        {
            answer.Dispose();
            throw;
        }
    }

    private string[] Counted(ParseResult parsed, IReadOnlyList<string> own) =>
        [
            .. (parsed.GetValue(facets) ?? [])
                .SelectMany(list =>
                    list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                )
                .SelectMany(name =>
                    name == "all" ? FacetNames.Shown.Concat(own)
                    : FacetNames.All.Concat(own).Contains(name) || name == FacetNames.Latest ? [name]
                    : throw CatalogQuery.Unknown(name, own)
                )
                .Distinct(),
        ];
}
