using System.Numerics;
using MipKit.Drs;
using MipKit.Findings;
using MipKit.Inputs;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Rewriting;
using MipKit.Standards;
using MipKit.Tables;

namespace MipKit.Writing;

/// <summary>
/// A dataset whose variables a program writes directly, with the checks and the speed of <c>mipkit rewrite</c>.
/// Several threads may create and write variables of one dataset at once.
/// </summary>
public sealed class OutputDataset
{
    internal const string Origin = "the dataset's description";
    private const string ComputeFromFiles = $"To compute a variable from files, call {nameof(Rewrite)}.";
    private readonly Standard standard;
    private readonly Dictionary<string, string> attributes;
    private readonly Lazy<TableSet> tables;

    /// <summary>Describes a dataset.</summary>
    /// <param name="standard">Its standard, such as <c>CMIP6</c>.</param>
    /// <param name="attributes">The global attributes that cannot be derived, as a recipe states them.</param>
    /// <exception cref="SetupException">There is no such standard.</exception>
    public OutputDataset(string standard, IReadOnlyDictionary<string, string> attributes)
    {
        (this.standard, this.attributes) = (StandardCatalog.Named(standard), new(attributes));
        tables = new(() => new TableLocator(Tables).For(this.standard));
    }

    /// <summary>The root of the output tree. By default the current folder.</summary>
    public string OutputFolder { get; init; } = ".";

    /// <summary>
    /// The dataset version, as <c>vYYYYMMDD</c>. By default the day, in UTC, on which this object was made.
    /// </summary>
    public string Version { get; init; } = DatasetVersion.Of(DateTimeOffset.UtcNow);

    /// <summary>
    /// Folders of official tables. By default those that MIPKIT_TABLES names, then the installed ones, then the starter
    /// tables.
    /// </summary>
    public IReadOnlyList<string> Tables { get; init; } = [];

    /// <summary>Replace a file that exists, where otherwise that is refused.</summary>
    public bool Overwrite { get; init; }

    /// <summary>The most threads that one variable's compression uses. By default one for each core.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Checks a variable's description, and starts its file.</summary>
    /// <typeparam name="T">The type of the values that will be appended, such as <see cref="float"/>.</typeparam>
    /// <param name="variable">The variable and its coordinates.</param>
    /// <param name="cancellation">Stops this call and those of the writer.</param>
    /// <exception cref="MipKitException">The description is refused. The message lists every problem.</exception>
    public VariableWriter<T> Create<T>(VariableDescription variable, CancellationToken cancellation = default)
        where T : unmanaged, INumber<T> => Start<T>(variable, null, cancellation);

    /// <summary>
    /// Goes on with a file that was completed earlier. The longer file is placed and named like any other. It replaces
    /// the earlier one if that lies in the same folder; until it is complete, the earlier one is not touched.
    /// </summary>
    /// <typeparam name="T">The type of the values that will be appended, such as <see cref="float"/>.</typeparam>
    /// <param name="path">The earlier file.</param>
    /// <param name="variable">
    /// As when that was written, with <see cref="Coordinate.UnlimitedTime"/> for its time.
    /// </param>
    /// <param name="cancellation">Stops this call and those of the writer.</param>
    /// <exception cref="MipKitException">The file is not what this dataset and this description give.</exception>
    public VariableWriter<T> Reopen<T>(
        string path,
        VariableDescription variable,
        CancellationToken cancellation = default
    )
        where T : unmanaged, INumber<T>
    {
        if (variable.UnlimitedTime is null)
        {
            throw new ArgumentException(
                $"To go on with a file, describe its time by {nameof(Coordinate.UnlimitedTime)}.",
                nameof(variable)
            );
        }

        NetCdfFile earlier = NetCdfFile.Open(Path.GetFullPath(path));
        try
        {
            return Start<T>(variable, earlier, cancellation);
        }
        catch
        {
            earlier.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Writes a variable from input files, as <c>mipkit rewrite</c> does for one entry of a recipe. The entry may
    /// compute it, by an expression, a statistic in time, interpolation, regridding or a spatial mean.
    /// </summary>
    /// <param name="entry">The entry, as a JSON object. Its paths are relative to the current folder.</param>
    /// <param name="cancellation">Stops the call.</param>
    /// <returns>The paths of the files.</returns>
    /// <exception cref="MipKitException">
    /// The entry or its input is refused. The message lists every problem.
    /// </exception>
    public IReadOnlyList<string> Rewrite(string entry, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Threads, 1);
        Report report = new();
        Recipe recipe = RecipeReader.OfEntry(entry, Origin, report) with { Attributes = attributes };
        string version = DatedVersion();
        RewriteJob job = new(Origin, standard.Reference, Path.GetFullPath(OutputFolder), version)
        {
            Overwrite = Overwrite,
            Threads = Threads,
        };
        List<string> paths = [];
        for (int index = 0; index < recipe.Variables.Count && !report.HasErrors; index++)
        {
            RewriteResult result = new Rewriter(
                job with
                {
                    Entry = index,
                },
                new(Tables),
                _ => { },
                _ => { },
                cancellation
            ).Run(recipe, DateTimeOffset.UtcNow);
            result.Findings.ToList().ForEach(finding => report.Add(finding));
            paths.AddRange(result.Files.Select(file => file.Path));
        }

        return report.HasErrors ? throw report.Refusal() : paths;
    }

    internal VariableWriter<T> Start<T>(
        VariableDescription variable,
        NetCdfFile? earlier,
        CancellationToken cancellation
    )
        where T : unmanaged, INumber<T>
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Threads, 1);
        AppendedInput input = new(variable, AppendedInput.TypeOf<T>());
        InputSeries given = new(ContextOf(variable), [input]);
        InputSeries series = InputFrequency.Settle(given) ?? throw given.Context.Report.Refusal();
        AppendedFile file = new(Options(), series, variable, earlier, cancellation);
        return new(file, input, Threads, cancellation);
    }

    private string DatedVersion() =>
        DatasetVersion.ParseDated(Version)
        ?? throw new SetupException($"The version '{Version}' is not a date of the form vYYYYMMDD.");

    private WriterOptions Options()
    {
        string folder = Path.GetFullPath(OutputFolder);
        string version = DatedVersion();
        return new(
            file => file.Name.PathIn(folder, version),
            Overwrite,
            $"Set {nameof(Overwrite)}, or choose another {nameof(Version)}."
        );
    }

    private PlanContext ContextOf(VariableDescription variable)
    {
        Report report = new();
        Recipe recipe = RecipeReader.Parse(variable.Settings ?? "{}", Origin, report);
        foreach (string unknown in recipe.Attributes.Keys)
        {
            report.Error(
                Codes.RecipeKey,
                Origin,
                $"The settings have the key \"{unknown}\", which is none of a recipe's entry.",
                ComputingKeys.All.Any(key => key.Name == unknown) ? ComputeFromFiles : "Correct it."
            );
        }

        if (recipe.Defaults.Computation.IsAsked)
        {
            report.Error(
                Codes.RecipeKey,
                Origin,
                "The settings compute the variable, but its values are appended.",
                ComputeFromFiles
            );
        }

        recipe = recipe with { Attributes = attributes };
        VariableRecipe settings = variable.Over(recipe.Defaults);
        IReadOnlyList<VariableEntry> entries = new EntryLookup(recipe, settings, standard, tables.Value, report).Find();
        if (entries.Count > 1)
        {
            report.Error(
                Codes.TableEntry,
                Origin,
                $"Several entries are written as '{variable.Name}': "
                    + $"{string.Join(", ", entries.Select(entry => entry.Key))}.",
                "Name the variable by its key."
            );
        }

        return report.HasErrors
            ? throw report.Refusal()
            : new(recipe, settings, standard, tables.Value, entries[0], report);
    }
}
