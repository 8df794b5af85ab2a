using MipKit.Checking;
using MipKit.Drs;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Output;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Rewriting.Continuing;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Rewriting;

/// <summary>Does one job: plans all of its files, and only then writes them.</summary>
/// <param name="progress">Told the fraction done, from any thread.</param>
/// <param name="reading">Told of each file before it is opened.</param>
/// <param name="cancellation">Heeded between files and chunks.</param>
internal sealed class Rewriter(
    RewriteJob job,
    TableLocator locator,
    Action<double> progress,
    Action<string> reading,
    CancellationToken cancellation
)
{
    private const double PlanningShare = 0.05;

    private readonly Standard standard = StandardCatalog.Named(job.Standard);
    private readonly Report report = new();
    private readonly List<OutputResult> results = [];

    public RewriteResult Run(DateTimeOffset now) => Run(RecipeReader.Read(job.Recipe, new(), job.Overrides), now);

    /// <summary>Does the job from its recipe as already read, which many jobs may share.</summary>
    public RewriteResult Run(Recipe recipe, DateTimeOffset now)
    {
        VariableRecipe settings = SettingsOf(recipe);
        if (DrsForm.OfGridFile(standard, settings.Variable) is { } form)
        {
            GridFileRewriter copier = new(job, standard, form, reading);
            return copier.Run(recipe, settings, locator.For(standard), new(1, progress, cancellation), now);
        }

        JobPlan PlanOf(VariableRecipe entry) =>
            new JobPlanner(recipe, entry, now, reading, Planned).Plan(standard, locator.For(standard), new());
        CarriedSteps carried = new(job.OutputFolder, recipe, settings);
        using IDisposable? turn = Turn.Take(job, carried);
        Sequel sequel = job.Continues
            ? new SequelPlanner(job, standard, PlanOf, now, reading).Plan(settings, carried)
            : new(PlanOf(settings), null);
        JobPlan plan = sequel.Plan with { Reports = [report, .. sequel.Plan.Reports] };
        EarlierRuns earlier = new(job, standard, reading, () => Planned(1));
        string version = sequel.Version
            ?? (job.MayResume ? earlier.VersionOf(plan.Series.SelectMany(series => series.Files)) : null)
            ?? job.Version;
        List<Target> targets =
        [
            .. sequel.Complete.Select(each => new Target(each.Plan, each.Like, each.Path) { IsUpToDate = true }),
            .. Place(plan, version, earlier),
        ];
        if (turn is not null)
        {
            Turn.ClearLeftovers(targets.Select(target => target.Path));
        }

        List<string> replaced = Replaced(plan, version);
        bool writesEnd =
            !job.DryRun
            && plan is { ErrorCount: 0, Series: [{ Files: [.., var final] }] }
            && targets.Exists(target => target.File == final && !target.IsUpToDate);
        if (writesEnd)
        {
            carried.Save(plan.Series[0].Plan, version, () => Planned(1));
        }

        if (plan.ErrorCount == 0)
        {
            Write(targets);
        }

        if (plan.ErrorCount == 0 && !job.DryRun)
        {
            replaced.ForEach(File.Delete);
        }

        if (writesEnd)
        {
            carried.Settle(isWritten: plan.ErrorCount == 0);
        }

        string subject = plan.Series is [var first, ..]
            ? first.Plan.Context.Entry.ToString()
            : string.Join('.', new[] { settings.Table, settings.Variable }.OfType<string>());

        // A place in a planned file means nothing to the user, so findings that differ in it alone are one.
        IEnumerable<Finding> findings = plan
            .Reports.SelectMany(each => each.Findings)
            .Select(finding => finding with { Place = null });
        return new(subject, version, [.. findings.Distinct()], results);
    }

    private VariableRecipe SettingsOf(Recipe recipe)
    {
        VariableRecipe entry = job.Entry is not { } index
            ? recipe.Defaults
            : recipe.Variables.ElementAtOrDefault(index)
                ?? throw new MipKitException(
                    $"{job.Recipe}: the recipe changed while it was in use. Run the command again."
                );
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

    private void Planned(double fraction)
    {
        cancellation.ThrowIfCancellationRequested();
        progress(fraction * PlanningShare);
    }

    private List<Target> Place(JobPlan plan, string version, EarlierRuns earlier)
    {
        List<Target> targets = [];
        foreach (SeriesPlan series in plan.Series)
        {
            foreach (PlannedFile file in series.Files)
            {
                Target target = new(series.Plan, file, file.Name.PathIn(job.OutputFolder, version));
                if (job.Only.Count == 0 || job.Only.Contains(target.Path))
                {
                    bool stays = Path.Exists(target.Path) && MayStay(target, () => earlier.IsUpToDate(file, version));
                    targets.Add(target with { IsUpToDate = stays });
                }
            }
        }

        foreach ((string path, _) in targets.CountBy(target => target.Path).Where(pair => pair.Value > 1))
        {
            report.Error(
                Codes.Output,
                path,
                "Several outputs would have this one path.",
                "Give each its own attributes, or do not split the output."
            );
        }

        return targets;
    }

    /// <summary>The files whose times the plan writes again under other names. That too needs --overwrite.</summary>
    private List<string> Replaced(JobPlan plan, string version)
    {
        List<string> replaced = [];
        foreach (
            (string path, bool isCovered) in Overlaps.With([
                .. plan
                    .Series.SelectMany(series => series.Files)
                    .Select(file => file.Name.PathIn(job.OutputFolder, version)),
            ])
        )
        {
            bool isInput = plan.Series.Any(series =>
                series.Plan.Reads.Any(read => RealPath.Of(read.Stored.Source.Path) == RealPath.Of(path))
            );
            if (job.Overwrite && isCovered && !isInput)
            {
                replaced.Add(path);
            }
            else
            {
                Overlaps.Refuse(path, isCovered && !isInput, report);
            }
        }

        return replaced;
    }

    /// <summary>True when the existing file is the planned one. Any other is an error, unless overwritten.</summary>
    private bool MayStay(Target target, Func<bool> isUpToDate)
    {
        string real = RealPath.Of(target.Path);
        if (target.Plan.Reads.Any(read => RealPath.Of(read.Stored.Source.Path) == real))
        {
            report.Error(
                Codes.Output,
                target.Path,
                "The output would replace its own input.",
                "Choose another folder with --out."
            );
            return false;
        }

        if (job.Overwrite || isUpToDate())
        {
            return !job.Overwrite;
        }

        report.Error(
            Codes.Output,
            target.Path,
            "The file exists, and was not made from this recipe and these inputs.",
            "Replace it with --overwrite, or keep it by choosing another --dataset-version or --out."
                + (
                    target.Plan.Field.Time is null || job.Continues || target.Plan.Field.ForecastStart is not null
                        ? ""
                        : " If the run has only grown, add the new times with --continue."
                )
        );
        return false;
    }

    private void Write(List<Target> targets)
    {
        long values = targets
            .Where(target => !target.IsUpToDate)
            .SelectMany(target => target.File.Variables)
            .Sum(each => each.Target.Length);
        long total = job.Verify ? 2 * values : values;
        long done = 0;
        void Wrote(long count) =>
            progress(PlanningShare + ((1 - PlanningShare) * Interlocked.Add(ref done, count) / total));

        // The files of one series share their open inputs.
        foreach (IReadOnlyList<Target> series in targets.Runs(target => target.Plan.Reads))
        {
            StreamBudget budget = StreamBudget.For(series[0].File, job.Threads, job.MemoryBytes);
            using SourcePool sources = new(new StagingArea(budget.StagingBytes, job.OutputFolder), budget.Threads);
            Streaming streaming = new(sources, budget.Threads, cancellation) { Wrote = Wrote, Verify = job.Verify };
            foreach (Target target in series)
            {
                if ((!job.DryRun || job.TidiesUp) && target.IsUpToDate)
                {
                    Keep(target.Path);
                }
                else if (!job.DryRun && !Write(target, streaming))
                {
                    return;
                }

                results.Add(ResultOf(target));
            }
        }
    }

    // A run may have been killed between a file's rename and its lock's removal, or its checksum.
    private void Keep(string path)
    {
        PendingFile.ClearLeftovers(path);
        if (standard.Encoding.ChecksumPath(path) is { } checksum)
        {
            PendingFile.ClearLeftovers(checksum);
            if (!File.Exists(checksum))
            {
                OutputFile.WriteChecksum(path, standard.Encoding);
            }
        }
    }

    private bool Write(Target target, Streaming streaming)
    {
        try
        {
            using OutputFile output = new(target.Plan.Context, target.File, target.Path, streaming);
            foreach (VariableSink sink in output.Sinks)
            {
                output.Append(sink, sink.Variable.Steps);
            }

            IEnumerable<StoredValues> read = output.Sinks[0].Readers.SelectMany(reader => reader.Watches.Keys);
            foreach (StoredValues stored in read.Distinct())
            {
                stored.Source.VerifyUnchanged();
            }

            Report own = target.Plan.Context.Report;
            int errors = own.ErrorCount;
            foreach (IValueReview review in target.Plan.Field.Reviews)
            {
                review.Judge(own);
            }

            return own.ErrorCount == errors && output.Complete(target.File, target.Path, job.Overwrite);
        }
        catch (MipKitException error) when (error is not SetupException)
        {
            report.Error(Codes.InputFile, null, error.Message);
            return false;
        }
    }

    private OutputResult ResultOf(Target target)
    {
        NcVariable variable = target.File.Main.Target;
        string lengths = string.Join(
            ", ",
            variable.Dimensions.Select(dimension => $"{dimension.Name} = {dimension.Length}")
        );
        OutputStatus status =
            target.IsUpToDate ? OutputStatus.Unchanged
            : job.DryRun ? OutputStatus.Planned
            : OutputStatus.Written;
        return new(
            target.Path,
            status,
            $"{variable.Name}({lengths})",
            variable.Length * variable.Type.Size(),
            target.Plan.Context.Report.Changes,
            target.Plan.Context.Report.Assumptions
        );
    }

    /// <summary>A planned file with its version bound.</summary>
    private sealed record Target(FieldPlan Plan, PlannedFile File, string Path)
    {
        public bool IsUpToDate { get; init; }
    }
}
