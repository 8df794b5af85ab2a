using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Operations;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Inputs.Stations;

/// <summary>Brings a site's rows to the table's frequency, by the statistic of the entry's cell methods.</summary>
internal sealed class RowAveraging(PlanContext context, string path, double leastCoverage)
{
    /// <summary>So many equal gaps in a row are a slower pace of logging, and not absent rows.</summary>
    private const int RowsOfAPace = 4;

    public StationSeries Average(StationSeries series, StampPosition? position, string? units)
    {
        Period period = TargetPeriod();
        Period step = series.Step
            ?? throw Refusal(
                "This is the only row of its site, and alone it does not show how long a row lasts.",
                "Check the spelling of the site, or give the row's start and its end."
            );
        if (step.MeanMilliseconds > period.MeanMilliseconds)
        {
            throw Refusal(
                $"The rows are {step} apart, "
                    + $"so they cannot be averaged to the steps of {period} that {context.Entry} has.",
                "Choose a table of the rows' frequency, or a coarser one."
            );
        }

        Field field = AsField(
            series.HasBounds ? series.Samples : Intervals(series.Samples, step, period, position),
            units
        );
        bool areTotals = AreTotals(field);
        List<CellMethod> methods =
        [
            .. (CellMethods.Parse(context.Entry.CellMethods) ?? []).Where(method => method.Names.Contains("time")),
        ];
        if (methods is [{ Qualifier: "within days" } daily, _] && step.MeanMilliseconds < CfDate.Day)
        {
            field = Reduce(field, Period.Of(CfDate.Day), StatisticOf(daily.Method, areTotals));
        }

        field = Reduce(field, period, StatisticOf(methods.LastOrDefault()?.Method, areTotals));
        IReadOnlyList<Step> steps = field.Steps;
        double[] values = new double[steps.Count];
        using SourcePool sources = SourcePool.InMemory();
        new ValueReader(sources, new(steps.Count, [])).ReadInto(field.Values, new(steps, []), values);
        return new(
            new ComputedList<Sample>(values.Length, index => new(steps[index].Start, steps[index].End, values[index])),
            period
        );
    }

    private RefusalException Refusal(string problem, Remedy remedy) => StationTable.Refusal(path, problem, remedy);

    // The first row stands for the metadata, so that the others need not be copied.
    private Field AsField(IReadOnlyList<Sample> rows, string? units)
    {
        MemoryDataset first = new StationSeries([rows[0]], null).AsDataset(path, "value", []);
        Field field = FieldReader.Read(first, first.Header.Variable("value")!, Policy.Lenient, new() { Units = units });
        Step StepAt(int index)
        {
            Sample row = rows[index];
            return Step.Over(row.Start, row.End, new(0, index));
        }

        return field.WithSteps(new ComputedList<Step>(rows.Count, StepAt)) with
        {
            Values = new RowValues(rows),
        };
    }

    // Rates are averaged even where the recipe calls them totals: the sum of a month's mm/day is not in mm/day.
    private bool AreTotals(Field rows)
    {
        bool saysTotals = context.Settings.Accumulation == Accumulation.PerStep;
        PlanContext trial = context with
        {
            Report = new(),
            Settings = context.Settings with { Accumulation = Accumulation.PerStep },
        };
        if (
            rows.Units is null
            || context.Entry.Units is null
            || new UnitPlanner(trial, rows, hasTimeBounds: true).Plan() is not { } plan
        )
        {
            return saysTotals;
        }

        return plan switch
        {
            { Per: null, StepPower: < 0 } => saysTotals,
            { Per: null, StepPower: 0 } => CellMethods.Along(context.Entry.CellMethods, "time") == "sum",
            _ => false,
        };
    }

    private Statistic StatisticOf(string? method, bool areTotals) =>
        method switch
        {
            null or "mean" or "point" or "sum" => areTotals ? Statistic.Sum : Statistic.Mean,
            "maximum" when !areTotals => Statistic.Maximum,
            "minimum" when !areTotals => Statistic.Minimum,
            _ => throw Refusal(
                $"{context.Entry} is a {method} in time, which MipKit cannot make from these rows.",
                "Give rows of the table's frequency."
            ),
        };

    private Period TargetPeriod() =>
        Obstacle() is { } obstacle
            ? throw Refusal(
                $"{context.Entry} {obstacle}, so a mean of rows would not be its value.",
                "Give rows of the table's frequency, and remove \"average\"."
            )
            : context.Entry.Frequency!.Step!.Value;

    private string? Obstacle()
    {
        VariableEntry entry = context.Entry;
        if (
            context.TimeAxis is not { MustHaveBounds: true, IsClimatology: false }
            || entry.Frequency?.Step is not { Months: <= 12 }
        )
        {
            return "has no plain periods of a year or less";
        }

        if (context.Settings.Accumulation == Accumulation.SinceStart)
        {
            return "is given as running totals";
        }

        if (entry.StandardName?.EndsWith("_direction", StringComparison.Ordinal) == true)
        {
            return "is a direction";
        }

        if (entry.Properties["flag_meanings"] is not null)
        {
            return "holds flags";
        }

        bool hasModifier = entry.StandardName?.Contains(' ') == true;
        return
            hasModifier
            || context.Standard.Companions.EntriesNamed(entry.Key, entry.Frequency.Name, context.Tables).Any()
            ? "is an uncertainty or a count"
            : null;
    }

    // A row never reaches past its neighbour, so a spell of faster logging is not counted twice.
    private IReadOnlyList<Sample> Intervals(
        IReadOnlyList<Sample> rows,
        Period step,
        Period period,
        StampPosition? position
    )
    {
        if (step.Months > 0)
        {
            return rows.View(row =>
            {
                (CfDate start, CfDate end) = TimeBounds.Around(row.Start, step, position);
                return new Sample(start, end, row.Value);
            });
        }

        if (position is null && rows.Any(row => period.StartOf(row.Start) == row.Start))
        {
            const string Reading =
                "Some stamps lie on the edges of the periods. Each is taken as the start of its row.";
            context.Report.Warn(Codes.Time, path, Reading, StepPeriods.StampsAtEnds);
        }

        long[] paces = Paces(rows, (long)step.Milliseconds, period);
        return new ComputedList<Sample>(rows.Count, index =>
        {
            (CfDate stamp, _, double value) = rows[index];
            (long before, long after) = (paces[index], paces[index + 1]);

            // Without a position, the row counts wholly in the period that holds its stamp.
            long overshoot = position is null ? Math.Max(0, stamp + after - TimeBounds.Around(stamp, period).End) : 0;
            return position switch
            {
                StampPosition.End => new(stamp - before, stamp, value),
                StampPosition.Middle => new(stamp - (before / 2), stamp + (after / 2), value),
                _ => new(stamp - overshoot, stamp + after - overshoot, value),
            };
        });
    }

    /// <summary>How much of the time before each row, and after the last, a row beside it stands for.</summary>
    private long[] Paces(IReadOnlyList<Sample> rows, long usual, Period period)
    {
        long[] paces = new long[rows.Count + 1];
        Array.Fill(paces, usual);
        (int next, bool isTold) = (1, false);
        foreach (
            IReadOnlyList<long> run in new ComputedList<long>(rows.Count - 1, row =>
                rows[row + 1].Start - rows[row].Start
            ).Runs(gap => gap)
        )
        {
            // One reading a period is no mean of it.
            bool isSlower = run[0] > usual && run.Count >= RowsOfAPace && 2 * run[0] <= period.MeanMilliseconds;
            if (isSlower && !isTold)
            {
                isTold = true;
                context.Report.Warn(
                    Codes.Time,
                    path,
                    $"From {rows[next - 1].Start} the rows are {Period.Of(run[0])} apart, not {Period.Of(usual)}. "
                        + "Each is taken to stand for that longer time.",
                    "If rows are absent there, add them with empty cells."
                );
            }

            Array.Fill(paces, isSlower ? run[0] : Math.Min(usual, run[0]), next, run.Count);
            next += run.Count;
        }

        (paces[0], paces[^1]) = (Math.Max(usual, paces[1]), Math.Max(usual, paces[^2]));
        return paces;
    }

    private Field Reduce(Field rows, Period period, Statistic statistic)
    {
        (CfDate first, CfDate last) = (period.StartOf(rows.Steps[0].Start), rows.Steps[^1].End);
        if ((last - first) / period.MeanMilliseconds > ShapeLimits.MostSteps)
        {
            throw Refusal(
                $"The rows run from {first} to {last}, which is more than {ShapeLimits.MostSteps} steps.",
                "Correct the date that is wrong."
            );
        }

        return Operations.Average.Apply(rows, period, statistic, leastCoverage, context.Report);
    }

    private sealed class RowValues(IReadOnlyList<Sample> rows) : IFieldValues
    {
        public void Read(Box box, ValueReader reader, BlockHandler take) =>
            take(box.Steps!.Select(step => rows[step.Source!.Value.Index].Value).ToArray(), Linear.Identity);
    }
}
