using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Operations;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Planning;

/// <summary>Finds when running totals start from zero, and which of them close the table's periods.</summary>
internal sealed class TotalsPlanner(PlanContext context, Period period)
{
    private readonly HashSet<long> dates = [];
    private readonly HashSet<long> timesOfDay = context.Settings.Accumulation == Accumulation.SinceMidnight ? [0] : [];

    /// <param name="field">Each step runs from its lower bound, if it has one, to the time of its total.</param>
    /// <returns>Without steps, after an error.</returns>
    public Field Plan(Field field)
    {
        IReadOnlyList<Step> totals = field.Steps.At([
            .. Enumerable.Range(0, field.Steps.Count).OrderBy(at => field.Steps[at].End.Milliseconds),
        ]);
        CfDate? start = field.ForecastStart?.Value;
        if (totals.Count == 0 || !ReadRestarts(totals, start))
        {
            return field.WithSteps([]);
        }

        long offset = period.Months == 0 ? start?.TimeOfDay ?? 0 : 0;
        bool Closes(int at) => period.StartOf(totals[at].End - offset) == totals[at].End - offset;
        bool IsBeforeAll(int at) =>
            totals[at].End == start
            || (
                totals[at].Start == totals[0].End
                && totals[at].End == totals[0].End
                && dates.Contains(totals[0].End.Milliseconds)
            );
        IReadOnlyList<Step> inner = totals.At(
            Indices.Where(totals.Count, at => !Closes(at) && (at == 0 || totals[at].End != totals[at - 1].End))
        );
        IReadOnlyList<Step> closing = totals
            .At(Indices.Where(totals.Count, at => Closes(at) && !IsBeforeAll(at)))
            .View(total =>
                Step.Over(period.After(total.End, -1), total.End, total.Source) with
                {
                    Original = total.Original,
                }
            );
        int errors = context.Report.ErrorCount;
        Field periods = new StepSequence(context, period).Complete(field.WithSteps(closing));
        if (closing.Count == 0 || context.Report.ErrorCount > errors || !HasTotalAtEachRestart(periods.Steps, inner))
        {
            return field.WithSteps([]);
        }

        Step first = periods.Steps[0];
        bool losesFirst = !RestartsAt(first.Start);
        if (losesFirst)
        {
            context.Report.Changed($"used the total of {first.End} only as the baseline of the next");
        }

        TotalsReview review = new(context, field)
        {
            Lost =
                losesFirst && context.Settings is { Period: null, IsSequel: false } && inner.Count == 0 ? first : null,
        };
        Field amounts = new Deaccumulate(inner, RestartsAt, review.Observe).Apply(periods, context.Report);
        return amounts with { Reviews = [.. amounts.Reviews, review] };
    }

    private bool RestartsAt(CfDate time) => dates.Contains(time.Milliseconds) || timesOfDay.Contains(time.TimeOfDay);

    private bool ReadRestarts(IReadOnlyList<Step> totals, CfDate? forecastStart)
    {
        if (forecastStart is { } start)
        {
            dates.Add(start.Milliseconds);
        }

        // Bounds that begin at one date for several totals are those of the totals, not of their steps.
        if (
            totals
                .Neighbours()
                .Any(pair =>
                    pair.Earlier.Start == pair.Later.Start
                    && pair.Earlier.End < pair.Later.End
                    && pair.Earlier.Start < pair.Earlier.End
                )
        )
        {
            dates.UnionWith(totals.Where(total => total.Start < total.End).Select(total => total.Start.Milliseconds));
        }

        foreach (string text in context.Settings.TotalsFrom)
        {
            try
            {
                bool isClock = Patterns.MatchesWhole("[0-9]{1,2}:[0-9]{2}", text);
                CfDate date = CfDate.Parse(isClock ? $"2000-01-01 {text}" : text, totals[0].End.Calendar);
                (isClock ? timesOfDay : dates).Add(isClock ? date.TimeOfDay : date.Milliseconds);
            }
            catch (FormatException error)
            {
                context.RecipeError(
                    Codes.RecipeValue,
                    $"\"totals_from\" cannot be used: {error.Message}.",
                    "Give dates such as \"2000-01-01 06:00\", or times of day such as \"06:00\"."
                );
                return false;
            }
        }

        return true;
    }

    // What was gathered between the last total and a restart is lost.
    private bool HasTotalAtEachRestart(IReadOnlyList<Step> periods, IReadOnlyList<Step> inner)
    {
        HashSet<long> known = [.. inner.Concat(periods).Select(total => total.End.Milliseconds)];
        CfDate first = RestartsAt(periods[0].Start) ? periods[0].Start : periods[0].End;
        CfDate last = periods[^1].End;
        IEnumerable<long> daily = Enumerable
            .Range(0, (int)((last - first) / CfDate.Day) + 2)
            .SelectMany(day =>
                timesOfDay.Select(time => first.FloorTo(CfDate.Day).Milliseconds + (day * CfDate.Day) + time)
            );
        List<long> lacking =
        [
            .. dates
                .Concat(daily)
                .Where(time => time > first.Milliseconds && time < last.Milliseconds && !known.Contains(time)),
        ];
        if (lacking.Count > 0)
        {
            context.Report.Error(
                Codes.Steps,
                null,
                $"The totals start again at {first with { Milliseconds = lacking.Min() }}, "
                    + "but the input has no total for that time.",
                "Supply it, or correct \"accumulation\" and \"totals_from\"."
            );
        }

        return lacking.Count == 0;
    }
}
