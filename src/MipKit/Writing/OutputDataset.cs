using System.Numerics;
using MipKit.Drs;
using MipKit.Findings;
using MipKit.Output;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Tables;

namespace MipKit.Writing;

/// <summary>
/// A dataset whose variables a program writes directly, with the checks and the speed of <c>mipkit rewrite</c>.
/// Several threads may create and write variables of one dataset at once.
/// </summary>
public sealed class OutputDataset
{
    private const string Origin = "the dataset's description";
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

    /// <summary>The dataset version, as <c>vYYYYMMDD</c>. By default the day, in UTC, on which this object was made.</summary>
    public string Version { get; init; } = DatasetVersion.Of(DateTimeOffset.UtcNow);

    /// <summary>Folders of official tables. By default those that MIPKIT_TABLES names, then the installed ones, then the starter tables.</summary>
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
        where T : unmanaged, INumber<T>
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Threads, 1);
        Destination destination = new(
            Path.GetFullPath(OutputFolder),
            DatasetVersion.ParseDated(Version) ?? throw new SetupException($"The version '{Version}' is not a date of the form vYYYYMMDD."),
            DateTimeOffset.UtcNow);
        Report report = new();
        Recipe recipe = RecipeReader.Parse(variable.Settings ?? "{}", Origin, report);
        foreach (string unknown in recipe.Attributes.Keys)
        {
            report.Error(Codes.RecipeKey, Origin, $"The settings have the key \"{unknown}\", which is none of a recipe's entry.", "Correct it.");
        }

        recipe = recipe with { Attributes = attributes };
        VariableRecipe settings = variable.Over(recipe.Defaults);
        AppendedInput input = new(variable, AppendedInput.TypeOf<T>());
        IReadOnlyList<VariableEntry> entries = new EntryLookup(recipe, settings, standard, tables.Value, report).Find();
        if (entries.Count > 1)
        {
            report.Error(
                Codes.TableEntry,
                Origin,
                $"Several entries are written as '{variable.Name}': {string.Join(", ", entries.Select(entry => entry.Key))}.",
                "Name the variable by its key.");
        }

        VariablePlan? plan = report.HasErrors
            ? null
            : VariablePlanner.Plan(new(recipe, settings, standard, tables.Value, entries[0], report), [input], destination, _ => { }, cancellation);
        if (plan is not null)
        {
            VerifyAppendable(plan, variable, report);
        }

        return plan is null || report.HasErrors ? throw report.Refusal() : new(plan, input, Threads, Overwrite, cancellation);
    }

    private void VerifyAppendable(VariablePlan plan, VariableDescription variable, Report report)
    {
        IReadOnlyList<Step> steps = plan.Files[0].Field.Steps ?? [];
        if (plan.Files.Count > 1
            || steps.Count != variable.StepCount
            || steps.Index().Any(at => at.Item.Source?.Index != at.Index || at.Item.Baseline is not null))
        {
            report.Error(
                Codes.Steps,
                Origin,
                "Each appended step must become the next step of one file.",
                "Give the times in order, and do without settings that select, pad, split or subtract steps.");
        }
        else if (Path.Exists(plan.Files[0].Path) && !Overwrite)
        {
            report.Error(Codes.Output, plan.Files[0].Path, "The file exists.", $"Set {nameof(Overwrite)}, or choose another {nameof(Version)}.");
        }
    }
}
