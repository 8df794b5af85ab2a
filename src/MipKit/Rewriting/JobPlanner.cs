using MipKit.Findings;
using MipKit.Inputs;
using MipKit.Planning;
using MipKit.Planning.Computing;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Rewriting;

/// <summary>What a job would write, with a report for each series of inputs and one for the job as a whole.</summary>
internal sealed record JobPlan(IReadOnlyList<SeriesPlan> Series, IReadOnlyList<Report> Reports)
{
    public int ErrorCount => Reports.Sum(report => report.ErrorCount);
}

/// <summary>Finds the table's entry and the inputs of one entry of a recipe, and plans all its files.</summary>
/// <param name="progress">Told the fraction done. It may throw, to stop the planning.</param>
internal sealed class JobPlanner(
    Recipe recipe,
    VariableRecipe settings,
    DateTimeOffset now,
    Action<string> opening,
    Action<double> progress
)
{
    /// <param name="report">Takes what is wrong with the recipe's entry itself.</param>
    public JobPlan Plan(Standard standard, TableSet tables, Report report)
    {
        IReadOnlyList<VariableEntry> entries = new EntryLookup(recipe, settings, standard, tables, report).Find();
        IReadOnlyList<string> paths = InputPaths.Expand(settings.Inputs, report);
        if (settings.Inputs.Count == 0 && settings.Computation.Expression is null)
        {
            Remedy remedy = Remedy.Set("inputs", "[\"raw/*.nc\"]") + " (or name the files after the recipe)";
            report.Error(Codes.InputFile, recipe.Path, "No input is named.", remedy);
        }

        // Entries that share an out_name are told apart by which of them the input's dimensions fit.
        List<JobPlan> tried =
        [
            .. entries.Select(entry => PlanParts(new(recipe, settings, standard, tables, entry, new()), paths)),
        ];
        List<JobPlan> fitting = tried.FindAll(each => each.ErrorCount == 0);
        List<JobPlan> exact = fitting.FindAll(each =>
            !each.Series.Any(series => series.Plan.Space.DropsLevels || series.Plan.Space.PadsLevels)
        );
        fitting = exact.Count > 0 ? exact : fitting;
        if (fitting.Count > 1 && (paths.Count > 0 || settings.Computation.IsAsked))
        {
            report.Error(
                Codes.TableEntry,
                recipe.Path,
                $"Several entries are written as '{settings.Variable}' and fit the input: "
                    + $"{fitting.Select(each => each.Series[0].Plan.Context.Entry.Key).Listed()}.",
                "Name the variable by its key."
            );
            return new([], [report]);
        }

        JobPlan? Tolerated() =>
            entries
                .SelectMany(standard.AtToleratedFrequencies)
                .Select(entry => PlanParts(new(recipe, settings, standard, tables, entry, new()), paths))
                .FirstOrDefault(each => each.ErrorCount == 0);

        JobPlan? chosen = fitting.FirstOrDefault() ?? Tolerated() ?? tried.MinBy(each => each.ErrorCount);
        return new(chosen?.Series ?? [], [report, .. chosen?.Reports ?? []]);
    }

    private JobPlan PlanComputed(PlanContext named)
    {
        using ComputingInputs inputs = new(new(opening, () => progress(0)));
        FieldPlan? plan =
            Companions.Resolve(named) is { } context && inputs.WithFrequency(context) is { } settled
                ? new ComputingPlanner(settled, inputs).Plan()
                : null;
        if (plan is null || SeriesPlanner.FilesOf(plan, now, progress) is not { } files)
        {
            return new([], [named.Report]);
        }

        Companions.Verify(plan);
        return new([files], [named.Report]);
    }

    private JobPlan PlanParts(PlanContext named, IReadOnlyList<string> paths)
    {
        List<JobPlan> parts =
        [
            .. InputFormats
                .For(paths)
                .Parts(named, paths, new(opening, () => progress(0)))
                .Select(part => PlanAs(part, paths)),
        ];
        return new([.. parts.SelectMany(part => part.Series)], [.. parts.SelectMany(part => part.Reports)]);
    }

    private JobPlan PlanAs(PlanContext named, IReadOnlyList<string> paths)
    {
        if (ComputingReview.IsNeeded(named))
        {
            return PlanComputed(named);
        }

        IReadOnlyList<InputSeries> inputs = Companions.Resolve(named) is { } context
            ? InputFormats.For(paths).Open(context, paths, new(opening, () => progress(0)))
            : [];
        List<SeriesPlan> plans =
        [
            .. inputs
                .Select(InputFrequency.Settle)
                .OfType<InputSeries>()
                .Select(series => new SeriesPlanner(series, now, progress) { MayReadValues = true }.PlanFiles())
                .OfType<SeriesPlan>(),
        ];
        plans.ForEach(series => Companions.Verify(series.Plan));
        return new(plans, [.. inputs.Select(series => series.Context.Report).Prepend(named.Report).Distinct()]);
    }
}
