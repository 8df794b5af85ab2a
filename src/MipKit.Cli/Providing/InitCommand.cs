using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using MipKit.Cli.Commands;
using MipKit.Cli.Terminal;
using MipKit.Cli.Workers;
using MipKit.Drafting;
using MipKit.Findings;
using MipKit.Inputs;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Cli.Providing;

internal sealed class InitCommand
{
    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };
    private readonly CommonOptions common = new();
    private readonly Argument<string[]> inputs = new("inputs")
    {
        Description = "netCDF or GRIB files, station tables (CSV, TSV), globs, or folders of netCDF files",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Setting<string?> output = new(
        "--out",
        "file",
        $"Write the recipe here, and {RecipeSchema.FileName} beside it. By default it is printed",
        "-o"
    );
    private readonly Setting<string[]> from = new(
        "--from",
        "name",
        "Make an entry for this variable or column. May be repeated; by default, all that are recognised"
    );
    private readonly Setting<string?> table = new("--table", "name", "The table, if you know it");
    private readonly Setting<string?> variable = new(
        "--variable",
        "name",
        "The table's variable, or a name for one that the tables lack"
    );
    private readonly Setting<string[]> set = new(
        "--set",
        "name=value",
        "A global attribute that you know, such as a registered source_id. May be repeated"
    );
    private readonly Flag noInput = new("--no-input", "Ask nothing, and mark what is unknown with TODO");
    private readonly Flag overwrite = new("--overwrite", "Replace the file that --out names");
    private readonly Flag schema = new("--schema", "Print the JSON Schema of recipes, and do nothing else");

    public static Command Create()
    {
        InitCommand init = new();
        return new Command(
            "init",
            "Write a first, commented recipe from raw files. On a terminal, ask for what only you know.\n\n"
                + "Example: mipkit init raw/*.nc --standard obs4MIPs-2.6 --out recipe.json"
        )
        {
            init.inputs,
            init.common.Standard,
            init.common.Tables,
            init.output,
            init.from,
            init.table,
            init.variable,
            init.set,
            init.noInput,
            init.overwrite,
            init.schema,
            init.common.Timeout,
            init.common.Quiet,
        }.Runs(init.Run);
    }

    private static string Text(JsonNode json) => json.ToJsonString(Layout) + "\n";

    private static List<string> Files(string[] patterns)
    {
        Report report = new();
        List<string> files = [.. InputPaths.Expand(patterns, report)];
        return patterns.Length == 0
                ? throw new SetupException("Name the raw files, as in: mipkit init raw/*.nc --standard obs4MIPs-2.6")
            : report.HasErrors
                ? throw new SetupException(string.Join('\n', report.Findings.Select(finding => finding.Message)))
            : files;
    }

    private static void Save(JsonObject recipe, string path)
    {
        recipe.Insert(0, "$schema", RecipeSchema.FileName);
        PendingFile.WriteAllText(path, Text(recipe));
        PendingFile.WriteAllText(
            Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, RecipeSchema.FileName),
            Text(RecipeSchema.Build())
        );
        Console.WriteLine(path);
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(schema))
        {
            Console.Write(Text(RecipeSchema.Build()));
            return ExitCode.Done;
        }

        string? path = parsed.GetValue(output);
        InitJob job = JobOf(parsed);
        if (
            path is not null
            && (
                Directory.Exists(path)
                || job.Request.Inputs.Contains(Path.GetFullPath(path))
                || (File.Exists(path) && !parsed.GetValue(overwrite))
            )
        )
        {
            throw new SetupException(
                $"{path}: it exists already. "
                    + "Name a new file for the recipe, or replace an earlier recipe with --overwrite."
            );
        }

        JsonObject recipe = Draft(job, parsed, cancellation);
        if (Questions.CanBeAsked && !parsed.GetValue(noInput))
        {
            Questions questions = new(cancellation);
            Messages.Note("An empty answer leaves a TODO, to fill in later.");
            if (
                !job.Request.Attributes.ContainsKey("source_id")
                && !recipe.ContainsKey("#source_id")
                && common.TablesOf(parsed).For(StandardCatalog.Named(job.Standard)).Vocabulary.Terms("source_id")
                    is { } sources
                && questions.AskForSource(sources) is { } id
            )
            {
                Dictionary<string, string> withSource = new(job.Request.Attributes) { ["source_id"] = id };
                recipe = Draft(
                    job with
                    {
                        Request = job.Request with { Attributes = withSource },
                    },
                    parsed,
                    cancellation
                );
            }

            questions.Fill(recipe);
        }

        if (path is null)
        {
            Console.Write(Text(recipe));
        }
        else
        {
            Save(recipe, path);
        }

        if (!parsed.GetValue(common.Quiet))
        {
            List<string> blanks = [.. Blank.AllIn(recipe).Select(blank => blank.Key).Distinct()];
            string task = blanks.Count > 0 ? $"Fill in what is marked TODO ({blanks.Listed(30)}), check" : "Check";
            Messages.Note(
                $"Wrote a recipe for {StandardCatalog.Named(job.Standard)}. "
                    + $"{task} the choices, then run: mipkit rewrite {Shell.Quote(path ?? "RECIPE")}"
            );
        }

        return ExitCode.Done;
    }

    private InitJob JobOf(ParseResult parsed)
    {
        TableLocator tables = common.TablesOf(parsed);
        Standard standard = common.StandardOf(parsed)
            ?? (
                tables.StandardsInNamedFolders() is [var only]
                    ? only
                    : throw new SetupException(
                        "Raw files do not say which standard to write. "
                            + $"Add --standard, with one of: {StandardCatalog.Names.Listed()}."
                    )
            );
        Dictionary<string, string> attributes = Overrides.Parse(parsed.GetValue(set) ?? []);
        if (parsed.GetValue(variable) is not null && parsed.GetValue(from)?.Length > 1)
        {
            throw new SetupException("--variable names one variable, so it takes one --from at most.");
        }

        string folder = parsed.GetValue(output) is { } path
            ? Path.GetDirectoryName(Path.GetFullPath(path)) ?? path
            : Environment.CurrentDirectory;
        DraftRequest request = new(
            Files(parsed.GetValue(inputs) ?? []),
            folder,
            parsed.GetValue(from) ?? [],
            parsed.GetValue(table),
            parsed.GetValue(variable),
            attributes
        );
        return new(request, standard.Reference, tables.Named);
    }

    private JsonObject Draft(InitJob job, ParseResult parsed, CancellationToken cancellation)
    {
        JobOutcome<string> outcome = new WorkerPool(1, common.PatienceOf(parsed)).Run(
            InitJob.Kind,
            [job],
            _ => { },
            cancellation
        )[0];
        return outcome.Failure is not { } failure
            ? JsonNode.Parse(outcome.Result!)!.AsObject()
            : throw (
                failure.Status == ExitCode.CouldNotRun
                    ? new SetupException(failure.Message)
                    : new MipKitException(failure.Describe(job.Request.Inputs[0]))
            );
    }
}
