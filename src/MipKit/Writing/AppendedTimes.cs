using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Planning;

namespace MipKit.Writing;

/// <summary>What a program's time values count.</summary>
internal sealed record TimeScale(string Units, string Calendar);

/// <summary>The time axis of a file whose steps come one by one.</summary>
internal interface IAppendedTimes
{
    IReadOnlyList<Step> Steps { get; }

    /// <summary>Adds a step, or throws and stays as it was.</summary>
    /// <param name="edges">Its start and its end, or nothing.</param>
    /// <exception cref="MipKitException">It is not the step that follows the last one.</exception>
    void Add(double stamp, params ReadOnlySpan<double> edges);

    /// <summary>The plan with the earlier file's steps and the appended ones; null after an error.</summary>
    FieldPlan? PlanAll(Report report);
}

/// <summary>Times of which each is planned as by <c>rewrite</c>.</summary>
/// <param name="plan">The plan of all but time.</param>
/// <param name="earlier">The time coordinate of the file that is continued.</param>
internal sealed class AppendedTimes(FieldPlan plan, TimeScale scale, TimeCoordinate? earlier) : IAppendedTimes
{
    /// <summary>Three steps show the spacing of a sub-hourly series, and whether the last one keeps it.</summary>
    private const int StepsLookedAt = 3;

    private readonly Statements stated = plan.Context.Statements() with { ForecastStart = plan.Field.ForecastStart };
    private readonly List<double> stamps = [];
    private readonly List<double> bounds = [];
    private readonly List<Step> steps = [];

    public IReadOnlyList<Step> Steps => steps;

    /// <exception cref="ArgumentException">Some steps have bounds, and others none.</exception>
    public void Add(double stamp, params ReadOnlySpan<double> edges)
    {
        if (bounds.Count != edges.Length * stamps.Count)
        {
            throw new ArgumentException("Give bounds with every step, or with none.");
        }

        int skipped = Math.Max(0, stamps.Count + 1 - StepsLookedAt);
        PlanContext trial = plan.Context with { Report = new() };
        Field read = Read([.. stamps[skipped..], stamp], [.. bounds[(edges.Length * skipped)..], .. edges]);
        if (stamps.Count == 0)
        {
            // Whether a sum is that of its own step may rest on there being bounds.
            Statements timeless = stated with { IgnoresTime = true };
            Field asGiven = FieldReader.Read(plan.Field.Stored.Source, plan.Field.Domain, timeless);
            new ValuePlanner(trial).Plan(asGiven, read.Time?.Sources[0].Bounds is not null);
        }

        Field planned = Plan(trial, read, skipped == 0 ? earlier : null) ?? throw trial.Report.Refusal();
        steps.Add(planned.Steps[^1] with { Source = new(0, stamps.Count) });
        stamps.Add(stamp);
        bounds.AddRange(edges);
    }

    public FieldPlan? PlanAll(Report report)
    {
        Field read = Read([.. stamps], [.. bounds]);
        PlanContext context = plan.Context with { Report = report };
        Field? planned = stamps.Count == 0 && earlier is null ? read : Plan(context, read, earlier);
        return planned is null
            ? null
            : plan with
            {
                Context = context,
                Field = plan.Field with { Time = planned.Time },
            };
    }

    private static Field? Plan(PlanContext context, Field read, TimeCoordinate? earlier)
    {
        InputTimeReview.Report(context, read);
        if (context.Report.HasErrors)
        {
            return null;
        }

        Timeline given = Timeline.Of([.. read.Time!.Sources.Prepend(earlier).OfType<TimeCoordinate>()]);
        Field? planned = new TimePlanner(context).Plan(read with { Time = given });
        return planned is not null && Appendable.Verify(planned.Steps, given.Steps, context.Report) ? planned : null;
    }

    private Field Read(double[] values, double[] edges)
    {
        VariableDescription series = new(
            null,
            "",
            "1",
            Coordinate.Time(scale.Units, scale.Calendar, values, edges.Length == 0 ? null : edges)
        );
        IDataset dataset = new AppendedInput(series, NcType.Double).Open().Dataset;
        return FieldReader.Read(dataset, dataset.Header.Variable(AppendedInput.FieldName)!, Policy.Lenient, stated);
    }
}

/// <summary>A program's values are written as they come, so planning may not move, drop or add a step.</summary>
internal static class Appendable
{
    public static bool Verify(IReadOnlyList<Step> planned, IReadOnlyList<Step> given, Report report)
    {
        bool isAsGiven = planned
            .Select(step => (step.Source, step.Baseline))
            .SequenceEqual(given.Select(step => (step.Source, step.Baseline)));
        if (!isAsGiven)
        {
            Refuse(report);
        }

        return isAsGiven;
    }

    public static void Refuse(Report report) =>
        report.Error(
            Codes.Steps,
            OutputDataset.Origin,
            "Each appended step must become the next step of one file.",
            "Give the times in order, and do without settings that select, pad, split or subtract steps."
        );
}
