using MipKit.Findings;
using MipKit.Inputs;
using MipKit.Inputs.Stations;
using MipKit.NetCdf;
using MipKit.Output;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Rewriting;

/// <summary>Does one job: plans all of its files, and only then writes them.</summary>
/// <param name="job">What to do.</param>
/// <param name="locator">The tables in the job's folders.</param>
/// <param name="progress">Told the fraction done, from any thread.</param>
/// <param name="reading">Told of each file before it is opened.</param>
/// <param name="cancellation">Heeded between files and chunks.</param>
internal sealed class Rewriter(RewriteJob job, TableLocator locator, Action<double> progress, Action<string> reading, CancellationToken cancellation)
{
    private const double PlanningShare = 0.05;
    private const int ManyInputs = 20;
    private readonly Report report = new();
    private readonly List<Report> reports = [];
    private readonly List<OutputResult> results = [];
    private readonly EarlierRuns earlier = new(reading);

    public RewriteResult Run(DateTimeOffset now) => Run(RecipeReader.Read(job.Recipe, new()), now);

    /// <summary>Does the job from its recipe as already read, which many jobs may share.</summary>
    public RewriteResult Run(Recipe recipe, DateTimeOffset now)
    {
        VariableRecipe settings = SettingsOf(recipe);
        Destination destination = new(job.OutputFolder, job.Version, now);
        List<VariablePlan> plans = Plan(recipe, settings, destination);
        if (job.MayResume && earlier.VersionOf(plans, destination) is { } resumed && resumed != destination.Version)
        {
            reports.Clear();
            plans = Plan(recipe, settings, destination = destination with { Version = resumed });
        }

        List<(VariablePlan Plan, PlannedFile File, OutputStatus Status)> files =
            [.. from plan in plans from file in plan.Files where job.Only.Count == 0 || job.Only.Contains(file.Path) select (plan, file, StatusOf(plan, file))];
        foreach (string repeated in files.CountBy(each => each.File.Path).Where(pair => pair.Value > 1).Select(pair => pair.Key))
        {
            report.Error(Codes.Output, repeated, "Several outputs would have this one path.", "Give each its own attributes, or do not split the output.");
        }

        if (!report.HasErrors && !reports.Exists(each => each.HasErrors))
        {
            Write(files);
        }

        string subject = plans.FirstOrDefault()?.Context.Entry.ToString() ?? string.Join('.', new[] { settings.Table, settings.Variable }.OfType<string>());
        return new(subject, destination.Version, [.. reports.Prepend(report).SelectMany(each => each.Findings).Select(finding => finding with { Place = null }).Distinct()], results);
    }

    private VariableRecipe SettingsOf(Recipe recipe)
    {
        VariableRecipe entry = job.Entry is not { } index ? recipe.Defaults
            : recipe.Variables.ElementAtOrDefault(index)
                ?? throw new MipKitException($"{job.Recipe}: the recipe changed while it was in use. Run the command again.");
        return entry with
        {
            Table = job.Table ?? entry.Table,
            Variable = job.Variable ?? entry.Variable,
            From = job.From ?? entry.From,
            Inputs = job.Inputs.Count > 0 && entry.Companion?.Own.Inputs is null or [] ? job.Inputs : entry.Inputs,
            DeflateLevel = job.DeflateLevel ?? entry.DeflateLevel,
            ChunkShape = job.ChunkShape ?? entry.ChunkShape,
            SignificantBits = job.SignificantBits ?? entry.SignificantBits,
        };
    }

    private List<VariablePlan> Plan(Recipe recipe, VariableRecipe settings, Destination destination)
    {
        Standard standard = StandardCatalog.Named(job.Standard);
        TableSet tables = locator.For(standard);
        IReadOnlyList<VariableEntry> entries = new EntryLookup(recipe, settings, standard, tables, report).Find();
        IReadOnlyList<string> paths = InputPaths.Expand(settings.Inputs, report);
        if (settings.Inputs.Count == 0)
        {
            report.Error(
                Codes.InputFile,
                recipe.Path,
                "No input is named.",
                Remedy.Set("inputs", "[\"raw/*.nc\"]") + " (or name the files after the recipe)");
        }

        // Entries that share an out_name are told apart by which of them the input's dimensions fit.
        var tried = entries.Select(entry => PlanEntry(new(recipe, settings, standard, tables, entry, new()), paths, destination)).ToList();
        var fitting = tried.FindAll(each => !each.Reports.Exists(own => own.HasErrors));
        if (fitting.Count > 1 && fitting.FindAll(each => !each.Plans.Exists(plan => plan.DropsLevels)) is { Count: > 0 } exact)
        {
            fitting = exact;
        }

        if (fitting.Count > 1 && paths.Count > 0)
        {
            report.Error(
                Codes.TableEntry,
                recipe.Path,
                $"Several entries are written as '{settings.Variable}' and fit the input: "
                    + $"{fitting.Select(each => each.Plans[0].Context.Entry.Key).Listed()}.",
                "Name the variable by its key.");
            return [];
        }

        (List<VariablePlan> plans, List<Report> own) = fitting
            .Concat(tried.OrderBy(each => each.Reports.Sum(part => part.ErrorCount)))
            .FirstOrDefault(([], []));
        reports.AddRange(own);
        return plans;
    }

    private (List<VariablePlan> Plans, List<Report> Reports) PlanEntry(PlanContext named, IReadOnlyList<string> paths, Destination destination)
    {
        List<(PlanContext Context, IInput[] Inputs)> parts = Companions.Resolve(named) is not { } context ? []
            : paths.Any(StationTable.IsTable) ? [.. new StationInputs(context) { Working = Working }.Sites(paths)]
            : [(context, [.. paths.Select(path => new NetCdfInput(path, reading, paths.Count >= ManyInputs))])];
        void Planned(double fraction) => progress(fraction * PlanningShare);
        List<VariablePlan> plans = [.. parts
            .Select(part => VariablePlanner.Plan(part.Context, part.Inputs, destination, Planned, cancellation))
            .OfType<VariablePlan>()];
        plans.ForEach(Companions.Verify);
        return (plans, [.. parts.Select(part => part.Context.Report).Prepend(named.Report).Distinct()]);
    }

    private void Working()
    {
        cancellation.ThrowIfCancellationRequested();
        progress(0);
    }

    private OutputStatus StatusOf(VariablePlan plan, PlannedFile file)
    {
        if (!Path.Exists(file.Path))
        {
            return OutputStatus.Planned;
        }

        if (plan.Inputs.Any(input => RealPath.Of(input.Path) == RealPath.Of(file.Path)))
        {
            report.Error(Codes.Output, file.Path, "The output would replace its own input.", "Choose another folder with --out.");
        }
        else if (!job.Overwrite && earlier.IsUpToDate(plan, file))
        {
            return OutputStatus.Unchanged;
        }
        else if (!job.Overwrite)
        {
            report.Error(
                Codes.Output,
                file.Path,
                "The file exists, and was not made from this recipe and these inputs.",
                "Replace it with --overwrite, or keep it by choosing another --dataset-version or --out.");
        }

        return OutputStatus.Planned;
    }

    private void Write(List<(VariablePlan Plan, PlannedFile File, OutputStatus Status)> files)
    {
        long total = files
            .Where(each => each.Status == OutputStatus.Planned)
            .SelectMany(each => each.File.Transfers)
            .Sum(transfer => transfer.Target.Length) * (job.Verify ? 2 : 1);
        long done = 0;
        void Wrote(long values) => progress(PlanningShare + ((1 - PlanningShare) * Interlocked.Add(ref done, values) / total));
        foreach (var group in files.GroupBy(each => each.Plan, ReferenceEqualityComparer.Instance))
        {
            (VariablePlan plan, PlannedFile first, _) = group.First();
            StreamBudget budget = StreamBudget.For(first, job.Threads, job.MemoryBytes);
            using InputPool inputs = new(plan.Inputs, new StagingArea(budget.StagingBytes, job.OutputFolder), budget.Threads);
            foreach ((_, PlannedFile file, OutputStatus status) in group)
            {
                if (!job.DryRun && !(status == OutputStatus.Unchanged ? Keep(plan, file) : Write(plan, file, inputs, budget.Threads, Wrote)))
                {
                    return;
                }

                NcVariable field = file.Field.Target;
                string shape = $"{field.Name}({string.Join(", ", field.Dimensions.Select(dimension => $"{dimension.Name} = {dimension.Length}"))})";
                OutputStatus outcome = job.DryRun || status == OutputStatus.Unchanged ? status : OutputStatus.Written;
                results.Add(new(file.Path, outcome, shape, field.Length * field.Type.Size(), plan.Context.Report.Changes));
            }
        }
    }

    // A run may have been killed between a file's rename and its lock's removal, or its checksum.
    private static bool Keep(VariablePlan plan, PlannedFile file)
    {
        PendingFile.ClearLeftovers(file.Path);
        if (plan.Context.Standard.Encoding is { ChecksumExtension: { } extension } encoding)
        {
            string checksum = Path.ChangeExtension(file.Path, extension);
            PendingFile.ClearLeftovers(checksum);
            if (!File.Exists(checksum))
            {
                OutputFile.WriteChecksum(file.Path, encoding);
            }
        }

        return true;
    }

    private bool Write(VariablePlan plan, PlannedFile file, InputPool inputs, int threads, Action<long> wrote)
    {
        try
        {
            using OutputFile output = new(plan, file, inputs, threads, wrote, cancellation, job.Verify);
            foreach (Transfer transfer in file.Transfers)
            {
                output.Write(transfer, 0, transfer.Target.Shape[0]);
            }

            foreach (NetCdfInput input in file.Field.InputsRead.Select(index => plan.Inputs[index]).OfType<NetCdfInput>())
            {
                input.VerifyUnchanged();
            }

            return output.Complete(job.Overwrite);
        }
        catch (MipKitException error) when (error is not SetupException)
        {
            report.Error(Codes.InputFile, null, error.Message);
            return false;
        }
    }
}
