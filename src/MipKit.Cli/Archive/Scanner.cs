using System.CommandLine;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Scanning;
using MipKit.Cli.Cluster;
using MipKit.Cli.Commands;
using MipKit.Cli.Terminal;
using MipKit.Cli.Workers;

namespace MipKit.Cli.Archive;

/// <summary>Reads files in worker processes, as a command's options say.</summary>
internal sealed class Scanner(CommonOptions common, ParseResult parsed, CancellationToken cancellation)
{
    private readonly IReadOnlyList<string> tables = common.TablesOf(parsed).Named;
    private readonly string? standard = common.StandardOf(parsed)?.Reference;
    private readonly WorkerPool pool = common.PoolOf(parsed);

    public static JobKind<ScanRequest, ScannedFile> Kind { get; } =
        new("scan", ScanJson.Default.ScanRequest, ScanJson.Default.ScannedFile, Work);

    public string? Product { get; init; }

    public bool WantsChecksums { get; init; }

    public Workload<ScanRequest, ScannedFile> Workload =>
        new(
            Kind,
            request => [request.Stamp.Path],
            WantsChecksums,
            (requests, take) =>
                ProgressBar.Show("Reading", parsed.GetValue(common.Quiet) || requests.Count == 0, progress =>
                {
                    pool.Run(Kind, requests, progress, take, cancellation);
                    return 0;
                })
        );

    /// <summary>A crash or a hang is the file's fault.</summary>
    /// <exception cref="SetupException">No file can be read, as when a library is absent.</exception>
    public static ScannedFile Settle(ScanRequest request, JobOutcome<ScannedFile> outcome) =>
        outcome.Result
        ?? (
            outcome.Failure!.Kind == FailureKind.CouldNotRun
                ? throw new SetupException(outcome.Failure.Message)
                : ScannedFile.Unreadable(request.Stamp, outcome.Failure.Describe(request.Stamp.Path))
        );

    public List<ScanRequest> Requests(IEnumerable<FileStamp> files, ScanPurpose purpose) =>
        [.. files.Select(file => new ScanRequest(file, purpose, tables, standard, Product, WantsChecksums))];

    /// <summary>Asks for what a catalogue lacks of a file that it has.</summary>
    public ScanRequest Completion(RememberedFile file) =>
        new(
            file.Stamp,
            file.IsChecked ? ScanPurpose.Check : ScanPurpose.Identify,
            tables,
            file.IncompleteAs,
            OnlyCompletes: true
        );

    public IReadOnlyList<ScannedFile> Scan(IEnumerable<FileStamp> files, ScanPurpose purpose)
    {
        List<ScanRequest> requests = Requests(files, purpose);
        var scanned = new ScannedFile[requests.Count];
        Workload.RunHere(requests, (index, outcome) => scanned[index] = Settle(requests[index], outcome));
        return scanned;
    }

    private static ScannedFile Work(ScanRequest request, JobContext context)
    {
        try
        {
            return FileScanner.Scan(request, context.Tables(request.Tables), context.Progress, context.Cancellation);
        }
        catch (Exception error)
            when (error is not (SetupException or TypeInitializationException or OperationCanceledException))
        {
            return ScannedFile.Unreadable(
                request.Stamp,
                $"{request.Stamp.Path}: {CommandRunner.Explain(error).Message}"
            );
        }
    }
}
