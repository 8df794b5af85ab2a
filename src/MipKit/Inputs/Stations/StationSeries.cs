using MipKit.Cf;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

/// <summary>A value and the time that it covers. A stamp alone is both start and end.</summary>
internal readonly record struct Sample(CfDate Start, CfDate End, double Value);

/// <summary>One site's rows in time order, with sub-daily times in UTC.</summary>
/// <param name="Step">The usual time from one row to the next; null for a single row with a stamp alone.</param>
internal sealed record StationSeries(IReadOnlyList<Sample> Samples, Period? Step)
{
    private static readonly Period OneDay = Period.Of(CfDate.Day);

    public bool HasBounds => Samples[0].End > Samples[0].Start;

    /// <summary>The series as a CF dataset, with the variable of that name along a time axis.</summary>
    public MemoryDataset AsDataset(string path, string name, NcAttributes attributes)
    {
        MemoryDataset dataset = new(path);
        CfDate epoch = CfDate.Of(Samples[0].Start.Calendar, Samples[0].Start.Date.Year);
        double Days(CfDate date) => (date - epoch) / (double)CfDate.Day;
        double[] Column(int length, Func<int, double> valueAt) => [.. Enumerable.Range(0, length).Select(valueAt)];

        NcDimension time = dataset.Dimension("time", Samples.Count);
        NcAttributes axis = new()
        {
            { "standard_name", "time" },
            { "units", $"days since {epoch}" },
            { "calendar", epoch.Calendar.Name },
            { "bounds", HasBounds ? "time_bnds" : null },
        };
        dataset.Add(
            "time",
            NcType.Double,
            [time],
            axis,
            Column(Samples.Count, row => Days(CfDate.Midpoint(Samples[row].Start, Samples[row].End)))
        );
        if (HasBounds)
        {
            double[] edges = Column(2 * Samples.Count, edge =>
                Days(edge % 2 == 0 ? Samples[edge / 2].Start : Samples[edge / 2].End)
            );
            dataset.Add("time_bnds", NcType.Double, [time, dataset.Dimension("bnds", 2)], [], edges);
        }

        dataset.Add(name, NcType.Double, [time], attributes, Column(Samples.Count, row => Samples[row].Value));
        return dataset;
    }

    /// <summary>True when times of day matter. A daily row is known by its date, whatever its clock says.</summary>
    public static bool IsSubDaily(IReadOnlyList<Reading> rows) =>
        rows.Any(row =>
            row.End is not null
            && (row.Time.Local.TimeOfDay != 0 || Whole(row.End.Value.Local - row.Time.Local) % CfDate.Day != 0)
        )
        || StepCount.Usual(rows.View(row => row.Time.Local))?.MeanMilliseconds < 23 * CfDate.Hour;

    /// <param name="rows">The rows, in the order of their files.</param>
    /// <param name="needsClock">The output's steps are instants, or shorter than a day.</param>
    /// <param name="namesOwnPeriods">A date without a time of day stands for that whole day, month or year.</param>
    public static StationSeries Of(
        IReadOnlyList<Reading> rows,
        double[] values,
        DuplicateSteps duplicates,
        long? utcOffset,
        bool needsClock,
        bool namesOwnPeriods,
        Report report
    )
    {
        RefuseMixedPrecision(rows);
        Reading first = rows[0];
        bool areAllNamed = rows.All(row => row.Time.Named is not null);

        // Zoned stamps that all fall on midnight in UTC are UTC's days.
        bool usesClock =
            (needsClock && !areAllNamed)
            || IsSubDaily(rows)
            || rows.All(row => row.Time.Offset is { } zone && (row.Time.Local - zone).TimeOfDay == 0);
        if (usesClock && rows.Any(row => (row.Time.Offset ?? utcOffset ?? 0) != 0))
        {
            string zone =
                (utcOffset < 0 ? "UTC-" : "UTC+")
                + TimeSpan.FromMilliseconds(utcOffset ?? 0).ToString(@"hh\:mm", CultureInfo.InvariantCulture);
            report.Changed($"moved the times from {(first.Time.Offset is null ? zone : "their zones")} to UTC");
        }

        (long[] starts, long[] ends) = Periods(rows, usesClock, utcOffset);
        IReadOnlyList<int> kept = WithoutRepeats(rows, starts, ends, duplicates, report);
        IReadOnlyList<Sample> samples = SamplesOf(first.Time.Local.Calendar, starts, ends, values).At(kept);
        if (first.End is not null)
        {
            return new(samples, StepCount.Usual([samples[0].Start, samples[0].End]));
        }

        Period? step = StepCount.Usual(samples.View(sample => sample.Start));
        Period? named = areAllNamed ? first.Time.Named : null;
        if (named is { } period && !usesClock && namesOwnPeriods)
        {
            return new(samples.View(sample => sample with { End = period.After(sample.Start) }), period);
        }

        return new(samples, step ?? (named?.Months > 0 ? named : null));
    }

    private static ComputedList<Sample> SamplesOf(CfCalendar calendar, long[] starts, long[] ends, double[] values) =>
        new(values.Length, row => new(new(calendar, starts[row]), new(calendar, ends[row]), values[row]));

    private static void RefuseMixedPrecision(IReadOnlyList<Reading> rows)
    {
        int months = rows[0].Time.Named?.Months ?? 0;
        foreach (Reading row in rows)
        {
            if ((row.Time.Named?.Months ?? 0) != months)
            {
                throw StationTable.Refusal(
                    row.Place,
                    $"The date is not as exact as that of {rows[0].Place}: one names a whole month or year.",
                    "Keep rows of one kind in a table."
                );
            }
        }
    }

    /// <summary>Each row's start and end, in milliseconds. Rows with a stamp alone have one array for both.</summary>
    private static (long[] Starts, long[] Ends) Periods(IReadOnlyList<Reading> rows, bool usesClock, long? utcOffset)
    {
        CfDate InUtc(LocalTime time, int row)
        {
            if (!usesClock)
            {
                return time.Local;
            }

            long offset = time.Offset
                ?? utcOffset
                ?? throw StationTable.Refusal(
                    rows[row].Place,
                    $"The time {time.Local} has no zone, and stations often log local time.",
                    StationRecipe.Set("utc_offset", "\"-05:00\"", "For a clock five hours behind UTC")
                        + StationRecipe.Offer("utc_offset", "0", " (for UTC itself, 0)")
                );
            return time.Local - offset;
        }

        bool endsAreInclusive = EndsAreInclusive(rows);
        long[] starts = new long[rows.Count];
        long[] ends = rows[0].End is null ? starts : new long[rows.Count];
        for (int index = 0; index < starts.Length; index++)
        {
            Reading row = rows[index];
            CfDate start = InUtc(row.Time, index);
            starts[index] = start.Milliseconds;
            if (row.End is not { } own)
            {
                continue;
            }

            CfDate end = endsAreInclusive
                ? own.Named!.Value.After(own.Local)
                : start + Whole(InUtc(own, index) - start);
            if (end <= start)
            {
                throw StationTable.Refusal(
                    row.Place,
                    $"The row ends at {own.Local}, which is not after its start, {row.Time.Local}.",
                    "Correct the row."
                );
            }

            ends[index] = end.Milliseconds;
        }

        return (starts, ends);
    }

    // An end of 00:29 or 23:59:59 is the last minute or second of its period.
    private static long Whole(long length)
    {
        const long Round = 5 * CfDate.Minute;
        long lack = Round - (length % Round);
        return length > Round && lack is CfDate.Second or CfDate.Minute ? length + lack : length;
    }

    // "1 to 31 January" includes its last day; "1 January to 1 February" does not.
    private static bool EndsAreInclusive(IReadOnlyList<Reading> rows)
    {
        if (!rows.All(row => row.End?.Named is not null && row.Time.Named is not null))
        {
            return false;
        }

        long[] starts = [.. rows.View(row => row.Time.Local.Milliseconds)];
        Array.Sort(starts);
        bool EndsWhereAnotherStarts(Reading row) => Array.BinarySearch(starts, row.End!.Value.Local.Milliseconds) >= 0;
        static bool RunsFromFirstToFirst(Reading row) =>
            row.Time.Local.Date.Day == 1 && row.End!.Value.Local.Date.Day == 1 && row.End.Value.Named == OneDay;
        return rows.Any(row => row.End!.Value.Local == row.Time.Local)
            || !rows.Any(row => EndsWhereAnotherStarts(row) || RunsFromFirstToFirst(row));
    }

    /// <summary>The rows' indices by their starts. Rows of one start keep their order.</summary>
    private static int[] InTimeOrder(long[] starts)
    {
        int[] order = [.. Enumerable.Range(0, starts.Length)];
        if (Enumerable.Range(1, starts.Length - 1).Any(row => starts[row] < starts[row - 1]))
        {
            Array.Sort(order, (a, b) => starts[a] != starts[b] ? starts[a].CompareTo(starts[b]) : a.CompareTo(b));
        }

        return order;
    }

    /// <summary>The indices of the rows to keep, in time order.</summary>
    private static ArraySegment<int> WithoutRepeats(
        IReadOnlyList<Reading> rows,
        long[] starts,
        long[] ends,
        DuplicateSteps duplicates,
        Report report
    )
    {
        // The rows that are kept gather at the front of the array.
        int[] order = InTimeOrder(starts);
        int count = 1;
        int previous = order[0];
        foreach (int row in order.AsSpan(1))
        {
            int last = order[count - 1];
            bool repeats = starts[row] == starts[last];
            if (!repeats && starts[row] >= ends[last])
            {
                order[count++] = row;
            }
            else if (!repeats || duplicates == DuplicateSteps.Refuse)
            {
                string clash = repeats ? "repeats the time of" : "overlaps";
                throw StationTable.Refusal(
                    rows[row].Place,
                    $"The row of {rows[row].Time.Local} {clash} {rows[previous].Place}.",
                    StationRecipe.Set("site", "\"<column>\"", "If the rows are of several sites")
                        + ". A clock on summer time repeats an hour each autumn: give standard time. "
                        + Remedy.Set("duplicates", "\"drop\"", "To keep the first of each")
                );
            }
            else
            {
                bool keepsLast = duplicates == DuplicateSteps.KeepLast;
                order[count - 1] = keepsLast ? row : last;
                report.Changed($"kept the {(keepsLast ? "last" : "first")} of each repeated row");
            }

            previous = row;
        }

        return new(order, 0, count);
    }
}
