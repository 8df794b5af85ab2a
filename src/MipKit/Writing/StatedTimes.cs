using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Output;
using MipKit.Planning;

namespace MipKit.Writing;

/// <summary>How times that are written as they are stated are judged.</summary>
/// <param name="Slack">The share of the frequency's step by which the distance of two steps may differ from it.</param>
/// <param name="Announced">The times that are expected, if they are known, for which the file is laid out.</param>
/// <param name="AnnouncedBounds">Two for each of those, or none.</param>
internal sealed record TimePolicy(double Slack, double[] Announced, double[] AnnouncedBounds)
{
    /// <summary>The times are instants, which stay where they are though they have bounds.</summary>
    public bool AreInstants { get; init; }
}

/// <summary>
/// Times that are kept as a program states them, as CMOR keeps them: only a mean's time moves, to the middle of its
/// bounds. Whether they are the calendar's periods is left to the checker's rules.
/// </summary>
/// <param name="plan">The plan of all but time.</param>
/// <param name="earlier">The time coordinate of the file that is continued.</param>
internal sealed class StatedTimes(FieldPlan plan, TimePolicy policy, TimeCoordinate? earlier) : IAppendedTimes
{
    private readonly TimeCoordinate own = plan.Field.Time!.Sources[0];
    private readonly IReadOnlyList<Step> before = earlier is null ? [] : Timeline.Of(earlier).Steps;
    private readonly List<Step> steps = [];

    public IReadOnlyList<Step> Steps => steps;

    /// <summary>The announced times; null where there are none.</summary>
    public static StatedTimes? Announce(FieldPlan plan, TimePolicy policy)
    {
        StatedTimes times = new(plan, policy, null);
        int edges = policy.AnnouncedBounds.Length == 0 ? 0 : 2;
        foreach ((int index, double stamp) in policy.Announced.Index())
        {
            times.Add(stamp, policy.AnnouncedBounds.AsSpan(edges * index, edges));
        }

        return policy.Announced.Length == 0 ? null : times;
    }

    public void Add(double stamp, params ReadOnlySpan<double> edges)
    {
        Step step = StepOf(DateOf(stamp), edges);
        IReadOnlyList<Step> last = steps.Count > 0 ? steps : before;
        if (last.Count > 0)
        {
            VerifyFollows(last[^1].Stamp, step.Stamp);
        }

        steps.Add(step);
    }

    public FieldPlan PlanAll(Report report)
    {
        if (earlier is not null && earlier.Units.Calendar != own.Units.Calendar)
        {
            throw Continuation.Refusal(earlier.Path, $"its calendar is {earlier.CalendarName.Value}");
        }

        Timeline time = new([earlier ?? own], [.. before, .. steps]);
        return plan with { Context = plan.Context with { Report = report }, Field = plan.Field with { Time = time } };
    }

    private static MipKitException Refusal(string message, string remedy) => new($"{message} [{Codes.Steps}] {remedy}");

    // A climatology is named after its bounds, and one that is a second early would give the month before.
    private static CfDate Snapped(CfDate bound) =>
        bound.RoundTo(CfDate.Hour) is var hour && Math.Abs(hour - bound) < CfDate.Minute ? hour : bound;

    private CfDate DateOf(double value)
    {
        try
        {
            return own.Units.ToDate(value);
        }
        catch (FormatException error)
        {
            throw Refusal($"A time cannot be read: {error.Message}.", "Check the time values and their units.");
        }
    }

    private Step StepOf(CfDate stamp, ReadOnlySpan<double> edges)
    {
        StepSource source = new(0, steps.Count);
        if (!plan.Context.TimeAxis!.MustHaveBounds)
        {
            return new(stamp, stamp, stamp, source);
        }

        if (edges.IsEmpty)
        {
            throw Refusal(
                $"The step at {stamp} has no bounds, which its time axis needs.",
                "Give them with the times."
            );
        }

        (CfDate start, CfDate end) = (DateOf(edges[0]), DateOf(edges[1]));
        if (stamp < start || stamp > end)
        {
            throw Refusal($"The time {stamp} lies outside its bounds, {start} to {end}.", "Correct one or the other.");
        }

        if (plan.Context.TimeAxis.IsClimatology)
        {
            return new(stamp, Snapped(start), Snapped(end), source);
        }

        return policy.AreInstants ? new(stamp, start, end, source) : Step.Over(start, end, source);
    }

    private void VerifyFollows(CfDate last, CfDate next)
    {
        if (next <= last)
        {
            throw Refusal($"The step at {next} does not follow that at {last}.", "Give the steps in order, each once.");
        }

        if (
            !plan.Context.TimeAxis!.IsClimatology
            && plan.Context.Entry.Frequency?.Step is { } period
            && Math.Abs(((next - last) / period.MeanMilliseconds) - 1) > policy.Slack
        )
        {
            throw Refusal(
                $"The step at {next} comes {Period.Of(next - last)} after that at {last}, "
                    + $"but the frequency {plan.Context.Entry.Frequency} has steps of {period}.",
                "Check the times and their units, supply the absent steps, or choose a table of this frequency."
            );
        }
    }
}
