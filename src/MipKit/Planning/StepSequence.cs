using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Operations;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning;

/// <summary>Makes sorted steps an unbroken series, as far as the recipe allows dropping and padding.</summary>
internal sealed class StepSequence(PlanContext context, Period period)
{
    private const int MostListed = 5;

    private readonly Report report = context.Report;
    private readonly AxisEntry axis = context.TimeAxis!;
    private readonly bool hasBounds = context.TimeAxis!.MustHaveBounds;

    public Field Complete(Field field)
    {
        if (axis.IsClimatology)
        {
            return WithoutRepeats(field, step => step.Stamp);
        }

        bool isUnbroken = field.Steps.Neighbours().All(pair => Distance(pair.Earlier, pair.Later) == 1);
        return isUnbroken || !FitsFrequency(field.Time!) ? field : WithoutGaps(WithoutRepeats(field, Slot));
    }

    /// <summary>A step's place in the series. A monthly or yearly instant may lie anywhere in its period.</summary>
    private CfDate Slot(Step step) => hasBounds || period.Months == 0 ? step.Start : period.StartOf(step.Stamp);

    private long? Distance(Step from, Step to) => StepCount.Exactly(Slot(from), Slot(to), period);

    private bool FitsFrequency(Timeline time)
    {
        IReadOnlyList<Step> steps = time.Steps;
        long? DistanceBefore(int at) => Distance(steps[at - 1], steps[at]);

        // Two different stamps in one period are a repeat only where two files overlap, and that is the exception.
        List<int> sharing = Indices.Where(
            steps.Count,
            at => DistanceBefore(at) == 0 && Math.Abs(steps[at].Original - steps[at - 1].Original) > CfDate.Minute,
            first: 1
        );
        bool isFiner =
            sharing.Exists(at => steps[at - 1].Source?.Input == steps[at].Source?.Input)
            || (sharing.Count > 0 && time.Sources.All(source => source.Stamps.Count == 1));
        IEnumerable<int> laterSteps = Enumerable.Range(1, steps.Count - 1);
        int uneven = laterSteps.FirstOrDefault(at => DistanceBefore(at) is null);
        bool isCoarser =
            steps.Count > 2
            && laterSteps.All(at => DistanceBefore(at) > 1)
            && time.Sources.All(source => source.Bounds is null);
        if (!isFiner && !isCoarser && uneven == 0)
        {
            return true;
        }

        int shown = isFiner ? sharing[0] : Math.Max(uneven, 1);
        (Step first, Step second) = (steps[shown - 1], steps[shown]);
        Remedy remedy =
            StepPeriods.OtherFrequency(context, second.Original - first.Original < period.MeanMilliseconds) + ".";
        if (isFiner && hasBounds && sharing.Count * 2 < steps.Count - 1)
        {
            remedy += " " + Remedy.Set("time_stamps", "\"end\"", "If the stamps mark the ends of their periods");
        }

        report.Error(
            Codes.Steps,
            null,
            $"The steps do not fit the frequency {context.Entry.Frequency}, whose step is {period}: "
                + $"{second.Original} ({time.Where(second)}) follows {first.Original} "
                + $"after {Period.Of(second.Original - first.Original)}.",
            remedy
        );
        return false;
    }

    public Field WithoutRepeats(Field field, Func<Step, CfDate> slotOf)
    {
        List<IReadOnlyList<Step>> repeated = [.. field.Steps.Runs(slotOf).Where(run => run.Count > 1)];
        if (repeated.Count == 0)
        {
            return field;
        }

        // Dropping repeats would keep one of many different steps, under a date that is probably none of theirs.
        bool isOneStamp =
            repeated is [{ Count: > 2 } all]
            && all.Count == field.Steps.Count
            && all.All(step => step.Source?.Input == 0 && step.Original == all[0].Original);
        if (isOneStamp && context.Settings.Duplicates == DuplicateSteps.Refuse)
        {
            report.Error(
                Codes.Time,
                field.Path,
                $"All {field.Steps.Count} steps have the one time {field.Steps[0].Original}.",
                InputTimeReview.GiveTimes
            );
        }
        else if (context.Settings.Duplicates == DuplicateSteps.Refuse)
        {
            string Describe(IReadOnlyList<Step> run) =>
                $"{run[0].Original} ({string.Join(" and ", run.Take(3).Select(field.Time!.Where))})";
            report.Error(
                Codes.Steps,
                null,
                $"{repeated.Count} of the steps occur more than once: {repeated.View(Describe).Listed(MostListed)}.",
                Remedy.Set("duplicates", "\"drop\"", "To keep the first of each")
                    + Remedy.Offer("duplicates", "\"keep_last\"", " (or \"keep_last\")")
            );
        }

        return DropRepeats.Apply(field, slotOf, context.Settings.Duplicates == DuplicateSteps.KeepLast, report);
    }

    private Field WithoutGaps(Field field)
    {
        IReadOnlyList<Step> steps = field.Steps;
        List<Gap> gaps =
        [
            .. steps
                .Neighbours()
                .Select((pair, index) => new Gap(index, Distance(pair.Earlier, pair.Later)!.Value - 1))
                .Where(gap => gap.Missing > 0),
        ];
        long missing = gaps.Sum(gap => gap.Missing);
        if (missing == 0)
        {
            return field;
        }

        if (context.Settings.PadGaps && steps.Count + missing <= ShapeLimits.MostSteps)
        {
            return Pad.Apply(field, gaps, period, report);
        }

        string Describe(Gap gap) =>
            $"{gap.Missing} from {period.After(Slot(steps[gap.After]))}, "
            + $"before {steps[gap.After + 1].Original} ({field.Time!.Where(steps[gap.After + 1])})";
        report.Error(
            Codes.Steps,
            null,
            (missing == 1 ? $"1 step of {period} is absent: " : $"{missing} steps of {period} are absent: ")
                + $"{gaps.View(Describe).Listed(MostListed)}.",
            context.Settings.PadGaps
                ? $"A time value is probably wrong: padding would pass the limit of {ShapeLimits.MostSteps} steps."
                : Remedy.Set("gaps", "\"pad\"", "Supply them; or to write them as missing values")
        );
        return field;
    }
}
