using MipKit.Cf;
using MipKit.Fields;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class TimeBoundsArePeriods()
    : TimeRule(
        "TIM003",
        "Time bounds span whole periods of the calendar",
        "A monthly mean runs from the first of its month to the first of the next, in the file's calendar, "
            + "and any other mean over exactly one step. A monthly climatology begins and ends with a month.",
        "Correct the bounds, or have 'mipkit rewrite' rebuild them from the stamps."
    )
{
    public override IReadOnlyList<Type> After => [typeof(TimeUnitsValid), typeof(TimeSteps)];

    protected override IEnumerable<Finding> Check(CheckedFile file, TimeCoordinate time, string name)
    {
        if (time.Bounds is not { } bounds || file.Layout.Time?.Entry?.MustHaveBounds == false)
        {
            return file.IsFaulty(name + ":bounds") ? [SkipForFault()] : [];
        }

        if (file.IsFaulty(name) || file.IsFaulty(name + ":bounds"))
        {
            return [SkipForFault()];
        }

        if (file.Frequency is not { } frequency)
        {
            return [Skip("The frequency is not known for certain.")];
        }

        bool spansMany = time.IsClimatology || file.Identity.IsTimeAverage;
        bool Fits(CfDate start, CfDate end) =>
            end > start
            && frequency.Step switch
            {
                null => true,
                { Months: 0 } step => spansMany || Math.Abs(end - start - step.Milliseconds) <= Slack,
                { } step => MonthStarted(start) is { } first
                    && MonthStarted(end) is { } after
                    && (spansMany || after - first == step.Months),
            };
        List<int> wrong = Indices.Where(time.Stamps.Count, index => !Fits(bounds[2 * index], bounds[(2 * index) + 1]));
        return wrong is [var first, ..]
            ?
            [
                Breach(
                    name + ":bounds",
                    $"The bounds {Cell(time, first)} at index {first} are not a whole period of the frequency "
                        + $"'{frequency}' in the {time.Units.Calendar} calendar.{AndMore(wrong.Count, "steps")}"
                ),
            ]
            : [];
    }

    /// <summary>The month that starts at a date, counted from year 0; null within a month.</summary>
    private static long? MonthStarted(CfDate date) =>
        date + Slack is { TimeOfDay: <= 2 * Slack, Date: (var year, var month, 1) } ? (year * 12L) + month : null;
}
