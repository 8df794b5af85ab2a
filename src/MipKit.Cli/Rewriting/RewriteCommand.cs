using System.CommandLine;
using MipKit.Checking;
using MipKit.Cli.Checking;
using MipKit.Cli.Cluster;
using MipKit.Cli.Commands;
using MipKit.Cli.Terminal;
using MipKit.Cli.Workers;
using MipKit.Drafting;
using MipKit.Findings;
using MipKit.Recipes;
using MipKit.Rewriting;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Cli.Rewriting;

internal static class RewriteCommand
{
    public static Command Create()
    {
        (RewriteOptions options, ClusterOptions cluster) = (new(), new());
        Command command = new(
            "rewrite",
            """
            Rewrite raw data into files that comply with a standard.

            Examples:
              mipkit rewrite recipe.json --out archive
              mipkit rewrite cmor_input.json raw/*.nc --table Amon --variable tas --from t2m
            """
        );
        options.AddTo(command);
        return command
            .With(cluster.All)
            .Runs((parsed, cancellation) => Run(options, cluster.Read(parsed, cancellation), parsed, cancellation));
    }

    private static int Run(
        RewriteOptions options,
        Sharding sharding,
        ParseResult parsed,
        CancellationToken cancellation
    )
    {
        bool quiet = parsed.GetValue(options.Common.Quiet);
        bool asJson = parsed.GetValue(options.Format) == "json";
        string path = parsed.GetRequiredValue(options.Recipe);
        Standard? named = options.Common.StandardOf(parsed);
        string? page = options.ReportPath(parsed);
        Report form = new();
        Dictionary<string, string> overrides = Overrides.Parse(parsed.GetValue(options.Set) ?? []);
        Recipe recipe = File.Exists(path)
            ? RecipeReader.Read(path, form, overrides)
            : throw new SetupException(
                $"{path}: there is no such recipe. To make one, run: mipkit init INPUT --standard STANDARD"
            );
        RewriteResult ofRecipe = new("", "", form.Findings, []);
        RewriteOutput.Findings(asJson ? [] : ofRecipe.Findings, quiet);
        if (form.HasErrors)
        {
            if (asJson)
            {
                RewriteOutput.Json(named?.Name ?? recipe.Standard, [ofRecipe], []);
            }

            return ExitCode.Errors;
        }

        TableLocator tables = options.TablesOf(parsed, recipe);
        Standard standard = named ?? StandardChoice.For(recipe, tables);
        if (named is null && recipe.Standard is null && !quiet)
        {
            Messages.Note($"Standard: {standard} (inferred)");
        }

        if (
            CodeLocation.LackingIn(recipe, standard) is { } lacking
            && DeriveLocation(recipe, lacking, quiet, cancellation) is { } location
        )
        {
            overrides[lacking] = location;
        }

        Selection? selection = Selection.Parse(parsed.GetValue(options.Select) ?? [], () => tables.For(standard));
        List<RewriteJob> jobs = options.Jobs(parsed, recipe, overrides, standard, tables, selection, sharding.Version);
        List<string> unmapped = recipe.Variables.Count > 0 ? selection?.Unmapped(recipe.Variables) ?? [] : [];
        WorkerPool pool = options.Common.PoolOf(parsed);
        using RewriteRun run = new(pool.Processes, pool.Patience, quiet, cancellation);
        if (sharding.IsPart)
        {
            return new ShardedRewrite(run, sharding, recipe, jobs).DoPart();
        }

        JobOutcome<RewriteResult>[] outcomes =
            sharding == Sharding.None ? run.Run(jobs) : new ShardedRewrite(run, sharding, recipe, jobs).Gather();
        List<RewriteResult> results =
        [
            .. outcomes.Zip(jobs, (outcome, job) => outcome.Result ?? Failed(outcome.Failure!, job, recipe)),
        ];
        if (asJson)
        {
            RewriteOutput.Json(standard.Name, [ofRecipe, .. results], unmapped);
        }
        else
        {
            RewriteOutput.Text(results, unmapped, quiet);
        }

        if (page is not null)
        {
            List<string> written = jobs[0].DryRun
                ? []
                : [.. results.SelectMany(result => result.Files).Select(file => file.Path)];
            QuickLook(page, written, tables, pool, quiet, cancellation);
        }

        return outcomes.Max(outcome =>
            outcome.Failure?.Status ?? (outcome.Result!.HasErrors ? ExitCode.Errors : ExitCode.Done)
        );
    }

    private static string? DeriveLocation(Recipe recipe, string attribute, bool quiet, CancellationToken cancellation)
    {
        string file = RealPath.Of(recipe.Path);
        if (CodeLocation.Of(Path.GetDirectoryName(file)!, cancellation) is not { } location)
        {
            return null;
        }

        string? path = recipe
            .Included.Prepend(recipe.Path)
            .FirstOrDefault(each => !CodeLocation.IsCommitted(RealPath.Of(each), cancellation));
        bool isCommitted = path is null;
        if (!quiet)
        {
            Messages.Note(
                isCommitted
                    ? $"{attribute}: {location} (derived; push that commit before you publish)"
                    : $"{path} is not committed as it stands. Once it is, {attribute} is derived from its clone."
            );
        }

        return isCommitted ? location : null;
    }

    private static void QuickLook(
        string page,
        List<string> written,
        TableLocator tables,
        WorkerPool pool,
        bool quiet,
        CancellationToken cancellation
    )
    {
        CheckReport? report =
            written.Count > 0 ? CheckRun.WriteReport(page, written, tables.Named, pool, quiet, cancellation) : null;
        if (!quiet)
        {
            Messages.Note(
                report is null
                    ? "No file was written, so there is no report."
                    : $"Report: {page} (errors: {report.Errors}, warnings: {report.Warnings})"
            );
        }
    }

    private static RewriteResult Failed(JobFailure failure, RewriteJob job, Recipe recipe)
    {
        string subject = job.Variable
            ?? (job.Entry is { } index ? recipe.Variables[index] : recipe.Defaults).Variable
            ?? "";
        string code = failure.Kind == FailureKind.CouldNotRun ? Codes.Output : Codes.InputFile;
        return new(subject, job.Version, [new(code, Severity.Error, failure.Describe(recipe.Path))], []);
    }
}
