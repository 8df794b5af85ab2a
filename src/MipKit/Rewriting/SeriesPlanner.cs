using MipKit.Fields;
using MipKit.Inputs;
using MipKit.Output;
using MipKit.Planning;
using MipKit.Support;

namespace MipKit.Rewriting;

/// <summary>All the files that one series of inputs gives.</summary>
internal sealed record SeriesPlan(FieldPlan Plan, IReadOnlyList<PlannedFile> Files);

/// <summary>Goes from inputs to planned files. It writes nothing, and reports all that the headers show.</summary>
/// <param name="progress">Told the fraction done. It may throw, to stop the planning.</param>
internal sealed class SeriesPlanner(InputSeries series, DateTimeOffset now, Action<double> progress)
{
    /// <summary>The inputs hold their values already, so an ocean field's mask can be read where it matters.</summary>
    public bool MayReadValues { get; init; }

    /// <summary>Null after an error.</summary>
    public FieldPlan? PlanField(bool leavesTimeOpen = false)
    {
        FieldPlanner planner = new(series.Context, leavesTimeOpen);
        new SeriesReader(series, planner).Read(progress);
        FieldPlan? plan = planner.Finish(series.Sources.Count);
        if (plan is null)
        {
            new GlobalAttributes(series.Context, planner.Space, planner.Members[0].Facts, now).CheckAlone();
        }

        return plan;
    }

    /// <summary>A file for each member and each stretch of years; null after an error.</summary>
    /// <param name="isOneFile">
    /// The standard's years per file do not apply, since the caller decides what a file holds.
    /// </param>
    public SeriesPlan? PlanFiles(bool isOneFile = false)
    {
        if (PlanField() is not { } plan)
        {
            return null;
        }

        if (MayReadValues)
        {
            SeaResolution.Settle(plan);
        }

        return FilesOf(plan, now, progress, isOneFile);
    }

    /// <summary>The same for a field that is planned already.</summary>
    public static SeriesPlan? FilesOf(
        FieldPlan plan,
        DateTimeOffset now,
        Action<double> progress,
        bool isOneFile = false
    )
    {
        List<PlannedFile> files = [];
        foreach (Member member in plan.Members)
        {
            foreach (Field stretch in Split(plan.Context, plan.Field, isOneFile))
            {
                progress(1);
                if (new FileLayout(plan with { Field = stretch }, member, now).Build() is not { } file)
                {
                    return null;
                }

                files.Add(file);
            }
        }

        return new(plan, files);
    }

    private static IEnumerable<Field> Split(PlanContext context, Field field, bool isOneFile)
    {
        int? stated = context.Settings.SplitYears;
        int? years = stated ?? (isOneFile ? null : context.Encoding.Time.YearsInFile(context.Entry.Frequency));
        if (field.Time is null || years is null)
        {
            return [field];
        }

        // Every file counts from the first one's epoch.
        Timeline time = field.Time with { Earliest = field.Time.Earliest };
        int firstYear = stated is null ? 1 : field.Steps[0].Stamp.Date.Year;
        return field
            .Steps.Runs(step => (step.Stamp.Date.Year - firstYear) / years)
            .Select(steps => field with { Time = time with { Steps = steps } });
    }
}
