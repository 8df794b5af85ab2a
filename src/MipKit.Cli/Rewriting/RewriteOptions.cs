using System.CommandLine;
using System.Text.RegularExpressions;
using MipKit.Cli.Commands;
using MipKit.Drs;
using MipKit.Recipes;
using MipKit.Rewriting;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Cli.Rewriting;

/// <summary>The arguments of <c>rewrite</c>, and the jobs that they and a recipe ask for.</summary>
internal sealed partial class RewriteOptions
{
    private readonly Argument<string[]> inputs = new("input")
    {
        Description = "Raw files or globs, in place of the recipe's",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Setting<string?> table = new("--table", "name", "The table, such as Amon");
    private readonly Setting<string?> variable = new(
        "--variable",
        "name",
        "The table's variable. Among a recipe's variables, the only one to write"
    );
    private readonly Setting<string?> from = new("--from", "name", "The input's variable");
    private readonly Setting<string?> output = new(
        "--out",
        "dir",
        "The root of the output tree. By default the recipe's outpath, else the current folder",
        "-o"
    );
    private readonly Setting<string?> version = new(
        "--dataset-version",
        "vYYYYMMDD",
        "By default today's date in UTC, or that of the run being resumed"
    );
    private readonly Flag dryRun = new("--dry-run", "Print the plan and write nothing");
    private readonly Flag overwrite = new("--overwrite", "Replace files that exist");
    private readonly Flag continues = new(
        "--continue",
        "Add the times after those that each dataset already has, in its version"
    );
    private readonly Flag verify = new(
        "--verify",
        "Read each file back through netCDF-C and compare, before it gets its name"
    );
    private readonly Setting<string?> memory = new("--memory", "size", "A limit on the buffers, such as 500M or 4G");
    private readonly Setting<int?> deflate = new("--deflate-level", "n", "From 0 to 9. By default the standard's");
    private readonly Setting<string?> chunks = new(
        "--chunk-shape",
        "n,n,...",
        "The chunk's length along each dimension, such as 1,180,360"
    );
    private readonly Setting<int?> bits = new(
        "--significant-bits",
        "n",
        "Lossy: keep so many bits of each mantissa, from 1 to 23"
    );

    public CommonOptions Common { get; } = new();

    public Argument<string> Recipe { get; } = new("recipe") { Description = "A recipe, or CMOR's user-input JSON" };

    public Option<string> Format { get; } = CommonOptions.Format("text", "json");

    public Setting<string[]> Set { get; } =
        new("--set", "name=value", "A global attribute, in place of the recipe's. May be repeated");

    public Setting<string[]> Select { get; } =
        new("--select", "patterns", "Write only these variables, such as 'Amon.*,day.pr', or those listed in @FILE");

    public Setting<string?> Report { get; } =
        new("--report", "file.html", "Check what was written, and save the report with its pictures");

    public void AddTo(Command command)
    {
        command.Add(Recipe);
        command.Add(inputs);
        command.With(
            table,
            variable,
            from,
            Select,
            Set,
            output,
            version,
            dryRun,
            overwrite,
            continues,
            verify,
            Report,
            Common.Standard,
            Common.Tables,
            Common.Jobs,
            memory,
            deflate,
            chunks,
            bits,
            Common.Timeout,
            Format,
            Common.Quiet
        );
    }

    /// <summary>The report replaces any file of its name, so a slip must not be able to name an input.</summary>
    public string? ReportPath(ParseResult parsed) =>
        parsed.GetValue(Report) is not { } page ? null
        : Path.GetExtension(page).ToLowerInvariant() is ".html" or ".htm" && !Directory.Exists(page) ? page
        : throw new SetupException($"--report {page}: name a file that ends in .html.");

    public TableLocator TablesOf(ParseResult parsed, Recipe recipe) =>
        parsed.GetValue(Common.Tables) is { Length: > 0 } folders ? new(folders) : new(recipe.Tables);

    /// <summary>One job for each variable, all with one dataset version.</summary>
    public List<RewriteJob> Jobs(
        ParseResult parsed,
        Recipe recipe,
        Dictionary<string, string> overrides,
        Standard standard,
        TableLocator tables,
        Selection? selection,
        Func<string, string> agreeOnVersion
    )
    {
        if (parsed.GetValue(continues) && parsed.GetValue(overwrite))
        {
            throw new SetupException(
                "--continue keeps the files that exist, and --overwrite replaces them. Give one of the two."
            );
        }

        string? named = NamedVersion(parsed, recipe);
        RewriteJob common = new(
            Path.GetFullPath(recipe.Path),
            standard.Reference,
            Path.GetFullPath(parsed.GetValue(output).NullIfBlank() ?? recipe.OutputFolder ?? "."),
            named ?? agreeOnVersion(DatasetVersion.Of(DateTimeOffset.UtcNow))
        )
        {
            RecipeChecksum = recipe.Checksum,
            Overrides = overrides,
            Table = parsed.GetValue(table),
            Variable = parsed.GetValue(variable),
            From = parsed.GetValue(from),
            Inputs =
            [
                .. (parsed.GetValue(inputs) ?? []).Select(path => Path.Combine(Environment.CurrentDirectory, path)),
            ],
            Tables = tables.Named,
            MayResume = named is null && !parsed.GetValue(overwrite),
            DryRun = parsed.GetValue(dryRun),
            Overwrite = parsed.GetValue(overwrite),
            Continues = parsed.GetValue(continues),
            NamesVersion = named is not null,
            Verify = parsed.GetValue(verify),
            MemoryBytes = Bytes(parsed.GetValue(memory)),
            DeflateLevel = Within(parsed, deflate, 0, 9),
            SignificantBits = Within(parsed, bits, 1, 23),
            ChunkShape = parsed
                .GetValue(chunks)
                ?.Split(',')
                .Select(length =>
                    long.TryParse(length, CultureInfo.InvariantCulture, out long value) && value > 0
                        ? value
                        : throw new SetupException(
                            "--chunk-shape takes lengths from 1, separated by commas, such as 1,180,360."
                        )
                )
                .ToList(),
        };
        bool IsSelected(int? index) =>
            selection?.Takes(
                index is { } at
                    ? recipe.Variables[at]
                    : recipe.Defaults with
                    {
                        Table = common.Table ?? recipe.Defaults.Table,
                        Variable = common.Variable ?? recipe.Defaults.Variable,
                    }
            ) != false;
        List<int?> entries = Entries(recipe, common).FindAll(IsSelected);
        if (entries.Count == 0)
        {
            throw new SetupException(
                $"{recipe.Path}: --select matches none of its variables: "
                    + $"{recipe.Variables.Select(each => $"{each.Table}.{each.Variable}").Listed(20)}."
            );
        }

        return [.. entries.Select(entry => common with { Entry = entry, IsOneOfSeveral = entries.Count > 1 })];
    }

    private string? NamedVersion(ParseResult parsed, Recipe recipe)
    {
        if (parsed.GetValue(version) is { } given)
        {
            return DatasetVersion.ParseDated(given)
                ?? throw new SetupException($"--dataset-version {given} is not a date of the form vYYYYMMDD.");
        }

        if (recipe.Attributes.GetValueOrDefault("version") is not { } stated)
        {
            return null;
        }

        return DatasetVersion.ParseDated(stated)
            ?? throw new MipKitException(
                $"{recipe.PlaceOf("version")}: \"version\" names the version's folder, so it must be a date of the "
                    + "form vYYYYMMDD. For the source's own version, use \"source_version_number\"."
            );
    }

    private static List<int?> Entries(Recipe recipe, RewriteJob flags)
    {
        if (recipe.Variables.Count(entry => entry.Companion is null) <= 1)
        {
            return recipe.Variables.Count == 0 ? [null] : [.. Enumerable.Range(0, recipe.Variables.Count)];
        }

        List<int?> chosen =
        [
            .. recipe
                .Variables.Index()
                .Where(each =>
                    (flags.Variable ?? each.Item.Variable) == each.Item.Variable
                    && (flags.Table ?? each.Item.Table) == (each.Item.Table ?? flags.Table)
                )
                .Select(each => (int?)each.Index),
        ];
        if (chosen.Count == 0)
        {
            string listed = recipe.Variables.Select(each => $"{each.Table} {each.Variable}".Trim()).Listed();
            throw new SetupException($"{recipe.Path}: --table and --variable match none of its variables: {listed}.");
        }

        return chosen.Count(index => recipe.Variables[index!.Value].Companion is null) > 1 && flags.From is not null
            ? throw new SetupException(
                $"{recipe.Path} has several variables, so --from needs --variable to say which it is for."
            )
            : chosen;
    }

    private static int? Within(ParseResult parsed, Option<int?> option, int least, int most)
    {
        int? value = parsed.GetValue(option);
        return value < least || value > most
            ? throw new SetupException($"{option.Name} must be from {least} to {most}.")
            : value;
    }

    private static long? Bytes(string? size)
    {
        if (size is null)
        {
            return null;
        }

        if (Size().Match(size) is { Success: true } match)
        {
            return (long)(
                match.Groups[1].Value.ToNumber()!.Value
                * Math.Pow(1024, 1 + "KMGT".IndexOf(match.Groups[2].Value.ToUpperInvariant(), StringComparison.Ordinal))
            );
        }

        throw new SetupException($"--memory {size} is not a size with a unit, such as 500M or 4G.");
    }

    [GeneratedRegex(@"\A([0-9]{1,6}(?:\.[0-9]+)?) ?([KMGTkmgt])(?:i?[Bb])?\z")]
    private static partial Regex Size();
}
