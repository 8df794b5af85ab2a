using MipKit.Cf;
using MipKit.Findings;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Planning;

/// <summary>Makes sorted steps an unbroken series, as far as the recipe allows dropping and padding.</summary>
internal sealed class StepSequence(PlanContext context, IReadOnlyList<InputTimes> inputs, Period period, bool hasBounds)
{
    private const string NoResampling = "MipKit does not resample in time: choose a table of the input's frequency, "
        + "or resample it first (for example with cdo monmean).";
    private const int MostListed = 5;
    private readonly Report report = context.Report;

    public List<Step> Complete(List<Step> steps) => FitsFrequency(steps) ? WithoutGaps(WithoutRepeats(steps)) : steps;

    public List<Step> WithoutRepeats(List<Step> steps)
    {
        var groups = steps.GroupBy(step => context.TimeAxis!.IsClimatology ? step.Stamp : Slot(step)).ToList();
        var repeated = groups.FindAll(group => group.Count() > 1);
        if (repeated.Count > 0 && context.Settings.Duplicates == DuplicateSteps.Refuse)
        {
            IEnumerable<string> repeats =
                repeated.Select(group => $"{group.First().Original} ({string.Join(" and ", group.Take(3).Select(Where))})");
            report.Error(
                Codes.Steps,
                null,
                $"{repeated.Count} of the steps occur more than once: {repeats.Listed(MostListed)}.",
                Remedy.Set("duplicates", "\"drop\"", "To keep the first of each") + Remedy.Offer("duplicates", "\"keep_last\"", " (or \"keep_last\")"));
        }

        bool keepsLast = context.Settings.Duplicates == DuplicateSteps.KeepLast;
        if (repeated.Count > 0)
        {
            report.Changed($"dropped {steps.Count - groups.Count} repeated steps, keeping the {(keepsLast ? "last" : "first")} of each");
        }

        // The first is that of the file which starts earliest, whatever the files' names.
        CfDate?[] starts = [.. inputs.Select(times => times.Stamps.Count > 0 ? times.Stamps.Min() : (CfDate?)null)];
        return repeated.Count == 0 ? steps : [.. groups
            .Select(group => group.OrderBy(step => (starts[step.Source!.Value.Input], step.Source.Value.Input, step.Source.Value.Index)))
            .Select(group => keepsLast ? group.Last() : group.First())];
    }

    /// <summary>The instant by which a step is placed in the series. A monthly or yearly instant may lie anywhere in its period.</summary>
    private CfDate Slot(Step step) => hasBounds || period.Months == 0 ? step.Start : period.StartOf(step.Stamp);

    /// <summary>How many periods lie from one step to another; null when it is not a whole number.</summary>
    private long? Distance(Step from, Step to)
    {
        (CfDate a, CfDate b) = (Slot(from), Slot(to));
        long count = period.Months == 0
            ? (long)((b - a) / period.Milliseconds)
            : (((b.Date.Year - a.Date.Year) * 12L) + b.Date.Month - a.Date.Month) / period.Months;
        return period.After(a, count) == b ? count : null;
    }

    private bool FitsFrequency(List<Step> steps)
    {
        var pairs = steps.Zip(steps.Skip(1), (a, b) => (From: a, To: b, Distance: Distance(a, b))).ToList();

        // Two different stamps in one period are a repeat only where two files overlap, and that is the exception.
        var shared = pairs.FindAll(pair => pair.Distance == 0 && Math.Abs(pair.To.Original - pair.From.Original) > CfDate.Minute);
        bool isFiner = shared.Exists(pair => pair.From.Source?.Input == pair.To.Source?.Input)
            || (shared.Count > 0 && inputs.All(times => times.Stamps.Count == 1));
        int odd = pairs.FindIndex(pair => pair.Distance is null);
        bool isCoarser = pairs.Count >= 2 && pairs.TrueForAll(pair => pair.Distance > 1) && inputs.All(times => times.Bounds is null);
        if (!isFiner && !isCoarser && odd < 0)
        {
            return true;
        }

        (Step first, Step second, _) = isFiner ? shared[0] : pairs[Math.Max(odd, 0)];
        bool mayMarkEnds = isFiner && hasBounds && shared.Count * 2 < pairs.Count;
        report.Error(
            Codes.Steps,
            null,
            $"The steps do not fit the frequency {context.Entry.Frequency}, whose step is {period}: "
                + $"{second.Original} ({Where(second)}) follows {first.Original} after {Period.Of(second.Original - first.Original)}.",
            NoResampling + (mayMarkEnds ? " " + Remedy.Set("time_stamps", "\"end\"", "If the stamps mark the ends of their periods") : ""));
        return false;
    }

    private List<Step> WithoutGaps(List<Step> steps)
    {
        var gaps = steps.Zip(steps.Skip(1), (a, b) => (After: a, Before: b, Missing: Distance(a, b)!.Value - 1)).Where(gap => gap.Missing > 0).ToList();
        long missing = gaps.Sum(gap => gap.Missing);
        if (missing == 0)
        {
            return steps;
        }

        if (!context.Settings.PadGaps || steps.Count + missing > TimePlanner.MostSteps)
        {
            IEnumerable<string> absences = gaps.Select(gap =>
                $"{gap.Missing} from {period.After(Slot(gap.After))}, before {gap.Before.Original} ({Where(gap.Before)})");
            report.Error(
                Codes.Steps,
                null,
                $"{missing} steps of {period} are absent: {absences.Listed(MostListed)}.",
                context.Settings.PadGaps
                    ? $"A time value is probably wrong: padding would pass the limit of {TimePlanner.MostSteps} steps."
                    : Remedy.Set("gaps", "\"pad\"", "Supply them; or to write them as missing values"));
            return steps;
        }

        report.Changed($"padded {missing} absent steps with missing values");
        IEnumerable<Step> padding = gaps.SelectMany(gap => Enumerable.Range(1, (int)gap.Missing)
            .Select(count => Step.Over(period.After(gap.After.Start, count), period.After(gap.After.End, count), null)));
        return [.. steps.Concat(padding).OrderBy(step => step.Stamp)];
    }

    private string Where(Step step) => $"index {step.Source!.Value.Index} of {inputs[step.Source.Value.Input].Path}";
}
