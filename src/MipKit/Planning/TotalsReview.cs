using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Planning;

/// <summary>Looks for restarts of running totals that neither their bounds nor the recipe told of.</summary>
internal sealed partial class TotalsReview(PlanContext context, Field field) : IValueReview
{
    /// <summary>Packing makes totals fall too, but by far less than this share of themselves.</summary>
    private const double LeastShareLost = 0.02;
    private const double NoiseShare = 1e-3;
    private const int MostListed = 5;

    private readonly bool onlyGrows = OnlyGrows(context.Entry.StandardName);
    private readonly Dictionary<long, Change> changes = [];

    /// <summary>The first period, if its total serves only as a baseline.</summary>
    public Step? Lost { get; init; }

    /// <summary>True for a quantity that cannot be negative.</summary>
    public static bool OnlyGrows(string? standardName) => NeverNegative().IsMatch(standardName ?? "");

    public void Observe(Step later, ReadOnlySpan<double> before, ReadOnlySpan<double> after)
    {
        (double was, double now, double moved, double fell, double steepest, double most) = (0, 0, 0, 0, 0, 0);
        for (int cell = 0; cell < after.Length; cell++)
        {
            double rise = after[cell] - before[cell];
            if (!double.IsNaN(rise))
            {
                double fall = before[cell] > 0 && rise < 0 ? -rise : 0;
                (was, now, moved, fell) = (
                    was + Math.Abs(before[cell]),
                    now + Math.Abs(after[cell]),
                    moved + Math.Abs(rise),
                    fell + fall
                );
                (steepest, most) = (double.MaxNative(steepest, fall), double.MaxNative(most, before[cell]));
            }
        }

        lock (changes)
        {
            Change sum = changes.GetValueOrDefault(later.Start.Milliseconds);
            changes[later.Start.Milliseconds] = new(
                sum.Before + was,
                sum.After + now,
                sum.Moved + moved,
                sum.Fell + fell,
                Math.Max(sum.SteepestFall, steepest),
                Math.Max(sum.Most, most)
            );
        }
    }

    public void Judge(Report report)
    {
        CfCalendar calendar = field.Time!.Earliest.Units.Calendar;
        List<CfDate> restarts = [.. Restarts().Order().Select(time => new CfDate(calendar, time))];
        if (restarts.Count > 0)
        {
            report.Error(
                Codes.Steps,
                field.Path,
                $"'{field.Name}' is taken as a running total, "
                    + $"but falls back after {restarts.Select(date => date.ToString()).Listed(MostListed)}.",
                RemedyFor(
                    restarts,
                    [.. changes.Where(pair => pair.Value.Before > 0).Select(pair => new CfDate(calendar, pair.Key))]
                )
            );
        }
        else if (Lost is { } lost && changes.GetValueOrDefault(lost.End.Milliseconds).Before > 0)
        {
            report.Warn(
                Codes.Steps,
                field.Path,
                $"The step from {lost.Start} to {lost.End} is left out, since nothing gives the total at its start.",
                "Add the input that holds that total. "
                    + Remedy.Set(
                        "totals_from",
                        WithStated([lost.Start.ToString()]),
                        "If the totals start from zero there"
                    )
            );
        }

        changes.Clear();
    }

    private IEnumerable<long> Restarts()
    {
        if (onlyGrows)
        {
            double noise = NoiseShare * changes.Values.Select(change => change.Most).DefaultIfEmpty().Max();
            return changes
                .Where(pair => pair.Value.Fell > LeastShareLost * pair.Value.Before && pair.Value.SteepestFall > noise)
                .Select(pair => pair.Key);
        }

        // A flux of either sign may bring its total back to zero, but not in one leap far beyond its other steps.
        static bool Collapses(Change change) => change.After < change.Moved / 2;
        double usual = changes
            .Values.Where(change => !Collapses(change))
            .Select(change => change.Moved)
            .DefaultIfEmpty(double.NaN)
            .Max();
        return changes.Where(pair => Collapses(pair.Value) && pair.Value.Moved > 2 * usual).Select(pair => pair.Key);
    }

    /// <param name="times">Each time at which a fall could have shown.</param>
    private Remedy RemedyFor(List<CfDate> restarts, List<CfDate> times)
    {
        List<long> clocks = [.. restarts.Select(date => date.TimeOfDay).Distinct().Order()];
        int chances = times.Count(time => clocks.Contains(time.TimeOfDay));
        bool isSubDaily = times.Exists(time => !clocks.Contains(time.TimeOfDay));
        List<Remedy> readings = [];
        if (isSubDaily && restarts.Count * 2 > chances && (clocks is [0] || restarts.Count > clocks.Count))
        {
            IEnumerable<string> shown = clocks.Select(clock =>
                $"{clock / CfDate.Hour:00}:{clock / CfDate.Minute % 60:00}"
            );
            readings.Add(
                clocks is [0]
                    ? Remedy.Set("accumulation", "\"since_midnight\"", "If the totals start again each day at 00 UTC")
                    : Remedy.Set("totals_from", WithStated(shown), "If they start again each day at those times")
            );
        }

        if (restarts.Count <= 2 * MostListed)
        {
            readings.Add(
                Remedy.Set(
                    "totals_from",
                    WithStated(restarts.Select(date => date.ToString())),
                    "If they start from zero just there, as at a restart of the model"
                )
            );
        }

        if (!isSubDaily || readings.Count == 0)
        {
            readings.Add(Remedy.Set("accumulation", "\"per_step\"", "If each value is the total of its own step"));
        }

        return readings.Aggregate((text, next) => text + "\n" + next);
    }

    private string WithStated(IEnumerable<string> more) =>
        $"[{string.Join(", ", context.Settings.TotalsFrom.Concat(more).Select(item => $"\"{item}\""))}]";

    [GeneratedRegex(
        "^(?!.*(net|tendency|anomaly)).*(precipitation|rainfall|snowfall|welling|incoming|outgoing|sunshine)"
    )]
    private static partial Regex NeverNegative();

    /// <summary>From one total to the next, summed over the cells without regard to sign.</summary>
    private readonly record struct Change(
        double Before,
        double After,
        double Moved,
        double Fell,
        double SteepestFall,
        double Most
    );
}
