using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Operations;

internal enum Statistic
{
    Mean,

    /// <summary>In time: of amounts, scaled from the time that they cover to the whole period.</summary>
    Sum,
    Minimum,
    Maximum,
}

/// <summary>One step's part in a longer one.</summary>
/// <param name="Row">The step's index.</param>
/// <param name="Weight">How much of the longer step it covers.</param>
/// <param name="Portion">How much of the step itself lies within the longer one, from 0 to 1.</param>
internal readonly record struct Share(int Row, double Weight, double Portion = 1);

/// <summary>The steps that make up a longer one, in order, and the weight that they have when none is absent.</summary>
internal sealed record Window(IReadOnlyList<Share> Shares, double Whole);

/// <summary>Reduces steps to fewer, each of which is a statistic of some of them.</summary>
/// <param name="leastCoverage">The share of a window that valid values must cover, or it is missing.</param>
internal sealed class Average(
    ComputedValues rows,
    IReadOnlyList<Window> windows,
    Statistic statistic,
    double leastCoverage
) : ComputedValues(rows.Axes.Skip(1).Prepend(new(Slab.Time, windows.Count)), rows)
{
    private const double CoverageSlack = 1e-9;

    /// <summary>Reduces a field's sorted steps, which have bounds, to every period that they reach into.</summary>
    public static Field Apply(Field field, Period period, Statistic statistic, double leastCoverage, Report report)
    {
        string taken =
            statistic == Statistic.Sum ? "sum, scaled to the whole period," : statistic.ToString().ToLowerInvariant();
        report.Changed(
            $"took the {taken} of the rows in each {period}, "
                + $"where they cover at least {(leastCoverage * 100).Show()}% of it"
        );

        IReadOnlyList<Step> rows = field.Steps;
        IReadOnlyList<Step> periods = Periods(period.StartOf(rows[0].Start), rows.Max(row => row.End), period);
        return field.WithSteps(periods) with
        {
            Values = new Average(new InputValues(field), Windows(rows, periods), statistic, leastCoverage),
        };
    }

    /// <summary>The periods from one date on that start before another.</summary>
    public static IReadOnlyList<Step> Periods(CfDate origin, CfDate until, Period period)
    {
        int count = 0;
        while (period.After(origin, count) < until)
        {
            count++;
        }

        return new ComputedList<Step>(count, index =>
            Step.Over(period.After(origin, index), period.After(origin, index + 1), new(0, index))
        );
    }

    /// <summary>A row that straddles an edge counts on each side by the time that it spends there.</summary>
    public static IReadOnlyList<Window> Windows(IReadOnlyList<Step> rows, IReadOnlyList<Step> periods)
    {
        int[] firstRows = new int[periods.Count];
        for (int index = 0, next = 0; index < firstRows.Length; index++)
        {
            CfDate start = periods[index].Start;
            while (next < rows.Count && rows[next].End <= start)
            {
                next++;
            }

            firstRows[index] = next;
        }

        return new ComputedList<Window>(periods.Count, index =>
        {
            Step period = periods[index];
            List<Share> shares = [];
            for (int at = firstRows[index]; at < rows.Count && rows[at] is var row && row.Start < period.End; at++)
            {
                long overlap =
                    Math.Min(row.End - period.Start, period.End - period.Start) - Math.Max(row.Start - period.Start, 0);
                if (overlap > 0)
                {
                    shares.Add(new(at, overlap, overlap / (double)(row.End - row.Start)));
                }
            }

            return new(shares, period.End - period.Start);
        });
    }

    public override void Fill(Slab slab, ValueReader reader, Memory<double> target)
    {
        Stretch time = slab[Slab.Time];
        int cells = target.Length / time.Count;
        int mostRows = Math.Max(1, (int)(Slab.TileValues / rows.Spread / cells));
        using Lent batch = new(mostRows * cells);
        using Lent covered = new(cells);
        for (int step = 0; step < time.Count; step++)
        {
            Window window = windows[time.Start + step];
            IReadOnlyList<Share> shares = window.Shares;
            Span<double> results = target.Span.Slice(step * cells, cells);
            results.Fill(statistic is Statistic.Mean or Statistic.Sum ? 0 : double.NaN);
            covered.Span.Fill(SpreadsMissing ? shares.Sum(share => share.Weight) : 0);
            for (int first = 0, count; first < shares.Count; first += count)
            {
                count = Neighbours(shares, first, mostRows);
                reader.Working();
                rows.Fill(slab.With(Slab.Time, shares[first].Row, count), reader, batch.Memory[..(count * cells)]);
                for (int row = 0; row < count; row++)
                {
                    Add(shares[first + row], batch.Span.Slice(row * cells, cells), results, covered.Span);
                }
            }

            Finish(results, covered.Span, window.Whole);
        }
    }

    protected override void Describe(Fingerprint print)
    {
        print.Add($"{statistic} {leastCoverage:R}");
        foreach (Window window in windows)
        {
            print.Add(window.Whole, window.Shares.Count, window.Shares.Count > 0 ? window.Shares[0].Row : -1);
        }
    }

    /// <summary>Where every value is needed, a NaN in a sum does the bookkeeping.</summary>
    private bool SpreadsMissing => leastCoverage >= 1 && statistic is Statistic.Mean or Statistic.Sum;

    private static int Neighbours(IReadOnlyList<Share> shares, int first, int most)
    {
        int count = 1;
        while (count < most && first + count < shares.Count && shares[first + count].Row == shares[first].Row + count)
        {
            count++;
        }

        return count;
    }

    private void Add(Share share, ReadOnlySpan<double> values, Span<double> results, Span<double> covered)
    {
        double factor = statistic == Statistic.Sum ? share.Portion : share.Weight;
        if (SpreadsMissing)
        {
            Lanes.Apply(new Lanes.AddScaled(factor), results, values);
        }
        else if (statistic is Statistic.Mean or Statistic.Sum)
        {
            Lanes.AddPresent(results, covered, values, factor, share.Weight);
        }
        else
        {
            Lanes.Apply(new Lanes.Extreme(statistic == Statistic.Maximum), results, values);
            Lanes.Apply(new Lanes.AddWherePresent(share.Weight), covered, values);
        }
    }

    private void Finish(Span<double> results, ReadOnlySpan<double> covered, double whole)
    {
        double least = leastCoverage * whole * (1 - CoverageSlack);
        for (int cell = 0; cell < results.Length; cell++)
        {
            results[cell] = statistic switch
            {
                _ when covered[cell] == 0 || covered[cell] < least => double.NaN,
                Statistic.Mean => results[cell] / covered[cell],
                Statistic.Sum => results[cell] * (whole / covered[cell]),
                _ => results[cell],
            };
        }
    }
}
