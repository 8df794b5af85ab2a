using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Operations;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning.Computing;

/// <summary>Brings a field's steps to the table's, by the statistics that its cell methods name.</summary>
internal sealed class Resampling(PlanContext context)
{
    /// <summary>The operand that weighs the steps of a mean.</summary>
    public const string Weight = "weight";

    /// <summary>Unlike land and sea, these kinds of surface cover another share of a cell at each step.</summary>
    private static readonly string[] ChangingSurfaces =
    [
        "sea_ice",
        "sea_ice_melt_pond",
        "sea_ice_ridges",
        "ice_free_sea",
        "snow",
        "cloud",
        "convective_cloud",
        "stratiform_cloud",
    ];

    private readonly VariableEntry entry = context.Entry;
    private readonly double leastCoverage = context.Settings.Computation.LeastCoverage ?? 1;

    /// <param name="cellMethods">Those of the input.</param>
    public ComputedField Apply(ComputedField field, string? cellMethods, ComputedValues? weight)
    {
        List<CellMethod> methods = [.. StatisticReview.AlongTime(entry.CellMethods)];
        if (weight is null)
        {
            return methods.Find(IsWeighted) is not { } weighted
                ? Unweighted(field, cellMethods)
                : throw context.Stop(
                    Codes.Variable,
                    field.Field.Path,
                    $"{entry} is a mean in time that must be weighted: "
                        + $"'{weighted}{(weighted.Remark.Length > 0 ? $" ({weighted.Remark})" : "")}'.",
                    Remedy.Set("with", $"{{\"{Weight}\": {{\"from\": \"<the variable, such as the area fraction>\"}}}}")
                );
        }

        if (
            methods.Exists(method => method.Method != "mean")
            || !weight.Has(Slab.Time)
            || !weight.Dimensions.All(field.Values.Has)
        )
        {
            throw context.Stop(
                Codes.RecipeValue,
                null,
                $"The operand '{Weight}' must change with time and lie on the variable's grid, "
                    + $"and {entry} must be a mean.",
                "Correct the operand, or remove it."
            );
        }

        // A value need not be present where it has no weight.
        ComputedValues zero = ArrayValues.Of(0);
        ComputedValues products = Arithmetic.Where(
            Arithmetic.Operator("==", weight, zero),
            zero,
            Arithmetic.Operator("*", field.Values, weight)
        );
        ComputedField sums = Unweighted(field with { Values = products }, cellMethods);
        ComputedField weights = Unweighted(
            field with
            {
                Values = Arithmetic.Masked(weight, Arithmetic.IsMissing(products)),
            },
            cellMethods
        );
        context.Report.Changed($"weighted the mean in time by the operand {Weight}");
        return sums with { Values = Arithmetic.Operator("/", sums.Values, weights.Values) };
    }

    private static bool IsWeighted(CellMethod method) =>
        method.Method == "mean"
        && (
            method.Remark.Contains("weighted", StringComparison.Ordinal)
            || (
                method.Qualifier.Words() is ["where", var surface, .. var rest]
                && ChangingSurfaces.Contains(surface)
                && !rest.Contains("over")
            )
        );

    private ComputedField Unweighted(ComputedField field, string? cellMethods)
    {
        if (field.Sampling is { } sampling)
        {
            field = ToFrequency(field, sampling, StatisticReview.OverTime(cellMethods));
            string? interval = sampling.AreInstants ? $"time: point (interval: {sampling.Step})" : cellMethods;
            field = field with { Field = field.Field with { CellMethods = interval }, Sampling = null };
        }

        return context.Settings.Computation.AveragesWholePeriod ? OverWholePeriod(field) : field;
    }

    private static Window Equally(IReadOnlyList<int> rows) =>
        new([.. rows.Select(row => new Share(row, 1))], rows.Count);

    private ComputedField ToFrequency(ComputedField field, Sampling sampling, List<string> given)
    {
        Period period = entry.Frequency!.Step!.Value;
        List<CellMethod> methods = [.. StatisticReview.AlongTime(entry.CellMethods)];
        if (context.TimeAxis!.IsClimatology)
        {
            if (methods is not [{ Qualifier: "within years" or "within days" } within, var over] || period.Months > 1)
            {
                throw Unknown(field);
            }

            ReviewInput(field, sampling, given, within.Method, period);
            return Climatology(Reduced(field, period, within.Method), period, over.Method);
        }

        if (methods is [var inner, var outer] && inner.Qualifier.Words() is ["within", "days" or "hours", ..] words)
        {
            Period part = Period.Of(words[1] == "days" ? CfDate.Day : CfDate.Hour);
            if (
                given is [_, _]
                && given.SequenceEqual(StatisticReview.OverTime(entry.CellMethods))
                && sampling.Step.MeanMilliseconds >= part.Milliseconds
            )
            {
                return Reduced(field, period, outer.Method);
            }

            if (sampling.Step.MeanMilliseconds > part.Milliseconds)
            {
                throw context.Stop(
                    Codes.Steps,
                    field.Field.Path,
                    $"{entry} needs the {inner.Method} of each period of {part}, "
                        + $"but the input's steps are {sampling.Step} long.",
                    $"Give an input with steps of {part} or less."
                );
            }

            ReviewInput(field, sampling, given, inner.Method, part);
            return Reduced(Reduced(field, part, inner.Method), period, outer.Method);
        }

        string method = methods is [var only] ? only.Method : throw Unknown(field);
        ReviewInput(field, sampling, given, method, period);
        return Reduced(field, period, method);
    }

    private Statistic StatisticOf(ComputedField field, string method) =>
        method switch
        {
            "mean" => Statistic.Mean,
            "sum" => Statistic.Sum,
            "maximum" or "max" => Statistic.Maximum,
            "minimum" or "min" => Statistic.Minimum,
            _ => throw Unknown(field),
        };

    private PlanStoppedException Unknown(ComputedField field) =>
        context.Stop(
            Codes.Variable,
            field.Field.Path,
            $"The cell methods of {entry} are '{entry.CellMethods}', and MipKit resamples only to a mean, a sum, "
                + "a minimum or a maximum.",
            "Give an input that has the table's frequency."
        );

    // The mean of daily maxima is no monthly mean, and a daily mean holds no daily maximum.
    private void ReviewInput(ComputedField field, Sampling sampling, List<string> given, string method, Period period)
    {
        Statistic wanted = StatisticOf(field, method);
        bool wantsExtreme = wanted is Statistic.Minimum or Statistic.Maximum;
        string asked = wanted.ToString().ToLowerInvariant();
        string? own = StatisticReview.Deciding(given, asked);
        if (own == asked || (wantsExtreme && own is null or "mean" && StatisticReview.NamesExtreme(field.Field, asked)))
        {
            return;
        }

        bool isWholePeriod = sampling.Step == period;
        string fact =
            $"Each value of '{field.Field.Name}' is a {own} of {sampling.Step}, "
            + $"but {entry} needs the {asked} of {period}.";
        Remedy remedy =
            $"Give the input's {asked}, or its instants. "
            + Remedy.Set("cell_methods", $"\"time: {asked}\"", "If it is the input's label that is wrong");
        if (
            own is not (null or "mean" or "point" or "sum")
            || (wantsExtreme && own is not null && (isWholePeriod || sampling.Step.MeanMilliseconds >= CfDate.Day))
        )
        {
            throw context.Stop(Codes.Variable, field.Field.Path, fact, remedy);
        }

        if (wantsExtreme && own == "mean")
        {
            context.Report.Warn(
                Codes.Variable,
                field.Field.Path,
                $"{fact} The {asked} of means is less extreme.",
                remedy
            );
        }
        else if (wantsExtreme && own is null && !sampling.AreInstants)
        {
            context.Report.Assumed($"that each value is the {asked} of its own step");
        }
    }

    private ComputedField Reduced(ComputedField field, Period period, string method)
    {
        IReadOnlyList<Step> rows = field.Field.Steps;
        IReadOnlyList<Step> periods = WholePeriods(field, period);
        IReadOnlyList<Window> windows = Average.Windows(rows, periods);
        Statistic statistic = StatisticOf(field, method);
        if (
            windows.SelectMany(window => window.Shares).FirstOrDefault(share => share.Portion < 1) is
            { Weight: > 0 } split
        )
        {
            string fact =
                $"The step from {rows[split.Row].Start} to {rows[split.Row].End} lies in two periods of {period}.";
            if (
                field.Sampling!.AreInstants
                || statistic is Statistic.Minimum or Statistic.Maximum
                || field.Sampling.Step == period
            )
            {
                throw context.Stop(
                    Codes.Steps,
                    field.Field.Path,
                    fact,
                    "Give an input whose steps divide the table's periods."
                );
            }

            context.Report.Warn(
                Codes.Steps,
                field.Field.Path,
                $"{fact} It counts in each by the time that it spends there.",
                "For exact values, give steps that divide the table's periods."
            );
        }

        string source = field.Sampling!.AreInstants ? "instants" : "steps";
        context.Report.Changed(
            $"took the {method} of the {source} within each period of {period}"
                + (leastCoverage < 1 ? $", where valid values cover {leastCoverage.Show()} of it" : "")
        );
        return With(field, periods, windows, statistic) with { Sampling = new(period, AreInstants: false) };
    }

    private ComputedField With(
        ComputedField field,
        IReadOnlyList<Step> steps,
        IReadOnlyList<Window> windows,
        Statistic statistic
    )
    {
        ComputedValues MeanOf(ComputedValues map) =>
            map.Has(Slab.Time) ? new Average(map, windows, Statistic.Mean, leastCoverage) : map;
        return field.WithTerms(MeanOf) with
        {
            Field = field.Field.WithSteps(steps),
            Values = new Average(field.Values, windows, statistic, leastCoverage),
            Area = field.Area is null ? null : MeanOf(field.Area),
        };
    }

    private IReadOnlyList<Step> WholePeriods(ComputedField field, Period period)
    {
        (CfDate from, CfDate until) = (field.Field.Steps[0].Start, field.Field.Steps[^1].End);
        if ((until - from) / period.MeanMilliseconds > ShapeLimits.MostSteps)
        {
            throw context.Stop(
                Codes.Steps,
                field.Field.Path,
                $"The input runs from {from} to {until}, which is more than {ShapeLimits.MostSteps} steps.",
                "Correct the time value that is wrong."
            );
        }

        // A decade may start in any year.
        CfDate first = period.StartOf(from);
        first =
            first == from ? first
            : period.Months > 12 ? first.AddMonths(12)
            : period.After(first);
        IReadOnlyList<Step> periods = Average.Periods(first, until, period);
        periods = periods.Part(0, periods is [.., var last] && last.End > until ? periods.Count - 1 : periods.Count);
        ReviewEnds(field, periods, period.ToString());
        return periods;
    }

    private void ReviewEnds(ComputedField field, IReadOnlyList<Step> kept, string period)
    {
        (CfDate from, CfDate until) = (field.Field.Steps[0].Start, field.Field.Steps[^1].End);
        if (kept.Count == 0)
        {
            throw context.Stop(
                Codes.Steps,
                field.Field.Path,
                $"The input runs from {from} to {until}, which holds no whole period of {period}.",
                context.Settings.IsSequel
                    ? "Keep these inputs, since nothing of them has been stored, "
                        + "and give them again with those that complete the period."
                    : "Give all the inputs of a period in one entry."
            );
        }

        foreach (
            (CfDate start, CfDate end) in new[] { (from, kept[0].Start), (kept[^1].End, until) }.Where(part =>
                part.Item1 < part.Item2
            )
        )
        {
            context.Report.Changed($"left out {start} to {end}");
            context.Report.Warn(
                Codes.Steps,
                null,
                $"The input from {start} to {end} is only part of a period of {period}, and is left out.",
                "Add the rest of that period to the inputs, or choose whole ones with \"period\"."
            );
        }
    }

    // The same month of each year, or the same time of each day in a month (CF 7.4).
    private ComputedField Climatology(ComputedField field, Period period, string method)
    {
        IReadOnlyList<Step> rows = field.Field.Steps;
        bool spansYears = period.Months > 0 || context.Settings.Climatology is not null;
        Period whole = Period.OfMonths(spansYears ? 12 : 1);
        (CfDate from, CfDate until) = (rows[0].Start, rows[^1].End);
        if (context.Settings.Climatology is var (firstYear, lastYear))
        {
            (CfDate start, CfDate end) = (CfDate.Of(from.Calendar, firstYear), CfDate.Of(from.Calendar, lastYear + 1));
            (from, until) =
                start >= from && end <= until
                    ? (start, end)
                    : throw context.Stop(
                        Codes.Steps,
                        field.Field.Path,
                        $"The climatology is of {firstYear} to {lastYear}, but the input runs from {from} to {until}.",
                        "Supply the other years, or correct \"climatology\"."
                    );
        }
        else
        {
            IReadOnlyList<Step> kept = WholePeriods(field, whole);
            (from, until) = (kept[0].Start, kept[^1].End);
        }

        List<List<int>> groups =
        [
            .. Indices
                .Where(rows.Count, at => rows[at].Start >= from && rows[at].End <= until)
                .GroupBy(at =>
                    (spansYears ? 0 : rows[at].Start.Date.Year, rows[at].Start.Date.Month, rows[at].Start.TimeOfDay)
                )
                .Select(group => group.ToList()),
        ];
        Step StepOf(List<int> group) =>
            StepPeriods.OverYears(
                rows[group[0]],
                period,
                rows[group[0]].Start.Date.Year,
                rows[group[^1]].Start.Date.Year
            );
        context.Report.Changed(
            $"took the {method} over the {(period.Months > 0 ? "years" : "days of each month")} from {from} to {until}"
        );
        return With(field, groups.ConvertAll(StepOf), groups.ConvertAll(Equally), StatisticOf(field, method));
    }

    private ComputedField OverWholePeriod(ComputedField field)
    {
        IReadOnlyList<Step> rows = field.Field.Steps;
        if (
            !context.Standard.Drs.TimeAverages
            || context.TimeAxis is not { MustHaveBounds: true, IsClimatology: false }
            || StatisticReview.AlongTime(entry.CellMethods).LastOrDefault()?.Method != "mean"
        )
        {
            throw context.Stop(
                Codes.RecipeValue,
                null,
                $"{context.Standard} has no file for one mean of {entry} over a whole period.",
                Remedy.Set("resample", "true", "For the table's frequency")
            );
        }

        Step[] whole = [Step.Over(rows[0].Start, rows[^1].End, new(0, 0))];
        context.Report.Changed($"took the mean of all steps from {whole[0].Start} to {whole[0].End}");
        return With(field, whole, Average.Windows(rows, whole), Statistic.Mean);
    }
}
