using System.CommandLine;
using System.Text;
using MipKit.Checking;
using MipKit.Cli.Checking.Reports;
using MipKit.Cli.Cluster;
using MipKit.Cli.Commands;
using MipKit.Cli.Terminal;
using MipKit.Cli.Workers;

namespace MipKit.Cli.Checking;

internal sealed class CheckCommand
{
    private readonly PathOptions shared = new();
    private readonly ClusterOptions cluster = new();
    private readonly Option<string> format = CommonOptions.Format("text", "json", "junit", "html");
    private readonly Flag data = new("--data", "Read every value too. The HTML report then has maps and time series");
    private readonly Flag strict = new("--strict", "Let warnings fail the check");
    private readonly Flag all = new("--all", "In text, name every file of each finding, and the files that pass");
    private readonly Flag hideProgress = new("--hide-progress", "Show no progress bar");
    private readonly Setting<int?> maxProcesses = new(
        "--max-processes",
        "n",
        "PrePARE's name for --jobs; -1 means all cores"
    );

    public static Command Create()
    {
        CheckCommand check = new();
        check.shared.Common.Tables.Aliases.Add("--table-path");
        return new Command(
            "check",
            "Check files and trees against their standard.\n\n"
                + "Example: mipkit check archive --data --format html > report.html"
        )
        {
            check.shared.Paths,
            check.data,
            check.format,
            check.strict,
            check.all,
        }
            .With([.. check.shared.All, check.maxProcesses, check.hideProgress, .. check.cluster.All])
            .Runs(check.Run);
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        CheckOptions options = shared.Read(parsed);
        options.Data = parsed.GetValue(data);
        int processes = parsed.GetValue(maxProcesses) switch
        {
            null => parsed.GetValue(shared.Common.Jobs),
            -1 => Environment.ProcessorCount,
            int given => given > 0
                ? given
                : throw new SetupException("--max-processes must be 1 or more, or -1 for all cores."),
        };
        WorkerPool pool = new(processes, shared.Common.PatienceOf(parsed));
        CheckRun run = new(options, pool, parsed.GetValue(shared.Common.Quiet) || parsed.GetValue(hideProgress))
        {
            TakesPictures = parsed.GetValue(format) == "html",
            Sharding = cluster.Read(parsed, cancellation),
        };
        if (run.Sharding.IsPart)
        {
            return run.DoPart(parsed.GetValue(shared.Paths)!, cancellation);
        }

        int status = Print(run.Report(parsed.GetValue(shared.Paths)!, cancellation), options, parsed);
        run.Sharding.Clear();
        return status;
    }

    private int Print(CheckReport report, CheckOptions options, ParseResult parsed)
    {
        using StreamWriter output = new(
            StandardOutput.Open(),
            new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            1 << 16
        )
        {
            NewLine = "\n",
        };
        switch (parsed.GetValue(format))
        {
            case "json":
                StandardOutput.Object(json => JsonReport.Write(report, json));
                break;
            case "junit":
                JUnitReport.Write(report, parsed.GetValue(strict), output);
                break;
            case "html":
                HtmlReport.Write(report, options, output);
                break;
            default:
                TextReport text = new(output, Messages.HasColour(Console.IsOutputRedirected))
                {
                    ShowsAll = parsed.GetValue(all),
                    OnlyFailures = parsed.GetValue(shared.Common.Quiet),
                };
                text.Write(report, parsed.GetValue(strict));
                break;
        }

        return report.Errors > 0 || (parsed.GetValue(strict) && report.Warnings > 0) ? ExitCode.Errors : ExitCode.Done;
    }
}
