using MipKit.Cf;
using MipKit.Findings;
using MipKit.Recipes;

namespace MipKit.Inputs.Stations;

/// <summary>A value and the time that it covers. Where a table gives a stamp alone, start and end are that stamp.</summary>
internal readonly record struct Sample(CfDate Start, CfDate End, double Value);

/// <summary>One site's rows in time order, with sub-daily times in UTC.</summary>
/// <param name="Samples">The rows.</param>
/// <param name="Step">The usual time from one row to the next; null for a single row with a stamp alone.</param>
internal sealed record StationSeries(IReadOnlyList<Sample> Samples, Period? Step)
{
    private static readonly Period OneDay = Period.Of(CfDate.Day);

    public bool HasBounds => Samples[0].End > Samples[0].Start;

    /// <summary>The usual time between stamps: calendar months where they are about that far apart.</summary>
    public static Period? UsualStep(IEnumerable<CfDate> stamps)
    {
        List<CfDate> sorted = [.. stamps.Distinct().Order()];
        return sorted.Zip(sorted.Skip(1), (a, b) => b - a)
            .Select(gap => (gap / (double)CfDate.Day) switch
            {
                >= 28 and <= 31.5 => Period.OfMonths(1),
                >= 360 and <= 366.5 => Period.OfMonths(12),
                _ => Period.Of(gap),
            })
            .CountBy(step => step).OrderByDescending(count => count.Value)
            .ThenBy(count => count.Key.MeanMilliseconds).Select(count => (Period?)count.Key).FirstOrDefault();
    }

    /// <summary>True when the times of day matter: a daily row is known by its date, whatever the clock beside it says.</summary>
    public static bool IsSubDaily(IReadOnlyList<Reading> rows) =>
        rows.Any(row => row.End is not null && (row.Time.Local.TimeOfDay != 0 || Whole(row.End.Value.Local - row.Time.Local) % CfDate.Day != 0))
        || UsualStep(rows.Select(row => row.Time.Local))?.MeanMilliseconds < 23 * CfDate.Hour;

    /// <param name="rows">The rows, in the order of their files.</param>
    /// <param name="settings">The variable's entry.</param>
    /// <param name="utcOffset">The recipe's offset.</param>
    /// <param name="needsClock">The output's steps are instants, or shorter than a day.</param>
    /// <param name="report">Told of what is changed.</param>
    public static StationSeries Of(IReadOnlyList<Reading> rows, VariableRecipe settings, long? utcOffset, bool needsClock, Report report)
    {
        if (rows.FirstOrDefault(row => row.Time.Named?.Months != rows[0].Time.Named?.Months
            && (row.Time.Named?.Months > 0 || rows[0].Time.Named?.Months > 0)) is { Line: > 0 } odd)
        {
            throw new RefusalException(
                Codes.StationTable,
                odd.Place,
                $"The date is not as exact as that of {rows[0].Place}: one names a whole month or year.",
                "Keep rows of one kind in a table.");
        }

        // Zoned stamps that all fall on midnight in UTC are UTC's days.
        bool usesClock = IsSubDaily(rows) || (needsClock && rows.Any(row => row.Time.Named is null))
            || rows.All(row => row.Time.Offset is { } zone && (row.Time.Local - zone).TimeOfDay == 0);
        CfDate InUtc(LocalTime time, Reading row) => !usesClock ? time.Local : time.Local - (time.Offset ?? utcOffset ?? throw new RefusalException(
            Codes.StationTable,
            row.Place,
            $"The time {time.Local} has no zone, and stations often log local time.",
            StationRecipe.Set("utc_offset", "\"-05:00\"", "For a clock five hours behind UTC") + " (for UTC itself, 0)"));
        if (usesClock && rows.Any(row => (row.Time.Offset ?? utcOffset ?? 0) != 0))
        {
            string zone = (utcOffset < 0 ? "UTC-" : "UTC+") + TimeSpan.FromMilliseconds(utcOffset ?? 0).ToString(@"hh\:mm", CultureInfo.InvariantCulture);
            report.Changed($"moved the times from {(rows[0].Time.Offset is null ? zone : "their zones")} to UTC");
        }

        bool endsAreInclusive = EndsAreInclusive(rows);
        List<(Sample Sample, Reading Row)> timed = [.. rows.Select(row =>
        {
            CfDate start = InUtc(row.Time, row);
            CfDate end = row.End is not { } own ? start : endsAreInclusive ? own.Named!.Value.After(own.Local) : start + Whole(InUtc(own, row) - start);
            return row.End is null || end > start ? (new Sample(start, end, row.Value), row) : throw new RefusalException(
                Codes.StationTable,
                row.Place,
                $"The row ends at {row.End.Value.Local}, which is not after its start, {row.Time.Local}.",
                "Correct the row.");
        }).OrderBy(each => each.Item1.Start)];
        List<Sample> samples = WithoutRepeats(timed, settings.Duplicates, report);
        Period? step = UsualStep(samples.Select(sample => sample.Start));
        Period? named = rows.All(row => row.Time.Named is not null) ? rows[0].Time.Named : null;
        return rows[0].End is not null ? new(samples, UsualStep([samples[0].Start, samples[0].End]))

            // Dates a month apart stand for months, though each names a day.
            : named is { } period && !usesClock && settings.TimeStamps is null && !(period == OneDay && (step?.Months ?? 1) > 0)
                ? new([.. samples.Select(sample => sample with { End = period.After(sample.Start) })], period)
                : new(samples, step ?? (named?.Months > 0 ? named : null));
    }

    // An end of 00:29 or 23:59:59 is the last minute or second of its period.
    private static long Whole(long length) =>
        length > 5 * CfDate.Minute && (5 * CfDate.Minute) - (length % (5 * CfDate.Minute)) is (CfDate.Second or CfDate.Minute) and var lack
            ? length + lack
            : length;

    // "1 to 31 January" includes its last day; "1 January to 1 February" does not.
    private static bool EndsAreInclusive(IReadOnlyList<Reading> rows)
    {
        HashSet<CfDate> starts = [.. rows.Select(row => row.Time.Local)];
        return rows.All(row => row.End?.Named is not null && row.Time.Named is not null)
            && (rows.Any(row => row.End!.Value.Local == row.Time.Local)
                || !rows.Any(row => starts.Contains(row.End!.Value.Local)
                    || (row.End.Value.Local.Date.Day == 1 && row.Time.Local.Date.Day == 1 && row.End.Value.Named == OneDay)));
    }

    private static List<Sample> WithoutRepeats(List<(Sample Sample, Reading Row)> timed, DuplicateSteps duplicates, Report report)
    {
        List<Sample> kept = [];
        foreach ((int index, (Sample sample, Reading row)) in timed.Index())
        {
            if (kept.Count == 0 || (sample.Start > kept[^1].Start && sample.Start >= kept[^1].End))
            {
                kept.Add(sample);
                continue;
            }

            if (duplicates == DuplicateSteps.Refuse || sample.Start != kept[^1].Start)
            {
                throw new RefusalException(
                    Codes.StationTable,
                    row.Place,
                    $"The row of {row.Time.Local} {(sample.Start == kept[^1].Start ? "repeats the time of" : "overlaps")} {timed[index - 1].Row.Place}.",
                    StationRecipe.Set("site", "\"<column>\"", "If the rows are of several sites")
                        + ". A clock on summer time repeats an hour each autumn: give standard time. "
                        + Remedy.Set("duplicates", "\"drop\"", "To keep the first of each"));
            }

            kept[^1] = duplicates == DuplicateSteps.KeepLast ? sample : kept[^1];
            report.Changed($"kept the {(duplicates == DuplicateSteps.KeepLast ? "last" : "first")} of each repeated row");
        }

        return kept;
    }
}
