using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Tables;

namespace MipKit.Planning;

/// <summary>Compares what the input's values are over time (a mean, an extreme, an instant) with the table's.</summary>
internal static partial class StatisticReview
{
    /// <summary>A mean over no more than this share of the table's step counts as an instant.</summary>
    private const double MomentShare = 0.05;

    public static void Report(PlanContext context, Field field)
    {
        VariableEntry entry = context.Entry;
        (List<string> given, List<string> wanted) = (OfSamples(field.CellMethods), OverTime(entry.CellMethods));
        if (given is not [var first, ..] || wanted is not [var asked, ..])
        {
            return;
        }

        // Totals are labelled as instants, means and sums alike.
        bool areTotals = context.Settings.Accumulation is not null && !given.Exists(IsNonlinear);
        if (areTotals || given.SequenceEqual(OfSamples(entry.CellMethods)))
        {
            return;
        }

        string Words(List<string> methods) => string.Join(" and then ", methods.Select(method => $"'time: {method}'"));
        string fact = $"'{field.Name}' has the cell method {Words(given)}, but {entry} has {Words(wanted)}.";
        Remedy remedy =
            "Choose the entry for the input's statistic, or give the variable a \"definition\" of its own. "
            + Remedy.Set("cell_methods", $"\"{TimeMethodsOf(entry)}\"", "If it is the input's label that is wrong");

        // Many models label every variable a mean, and tell an extreme by its name alone.
        bool isNamedSo = first is "mean" or "point" && IsExtreme(asked) && NamesExtreme(field, asked);
        bool isLong = entry.Frequency?.Step?.Months > 0;
        bool isOtherExtreme =
            first != asked && (IsExtreme(first) || (IsExtreme(asked) && first == "mean" && !isLong && !isNamedSo));
        bool isDifference = context.Settings.IsDifference ?? entry.IsDifference;
        bool isOtherStatistic = given
            .Except(wanted)
            .Concat(wanted.Except(given).Where(method => !IsExtreme(method)))
            .Any(method => IsNonlinear(method) && !(isDifference && CellMethods.Spreads.Contains(method)));
        bool isMeanOfExtremes = isLong && given is [_, "mean"] && wanted is [_] && IsExtreme(asked);

        // GRIB codes many a mean as an instant, and the recipe has then been asked for its period.
        bool isGivenPeriod = context.Settings.TimeStamps is not null && field.Variable.Attributes.Has("GRIB_stepType");
        bool isOtherSampling =
            asked == "point"
                ? first is "mean" or "sum" && !AreMoments(field, entry)
                : first == "point" && given.Count == 1 && !isNamedSo && !isGivenPeriod;
        if (
            first == asked
            && IsExtreme(first)
            && given.Count == 1
            && wanted is [_, "mean", ..]
            && isLong
            && IsOfWholePeriods(field)
        )
        {
            context.Report.Error(
                Codes.Variable,
                field.Path,
                $"'{field.Name}' is labelled the {first} of each whole step, "
                    + $"but {entry} is the mean of each day's {first}.",
                Remedy.Set("cell_methods", $"\"{TimeMethodsOf(entry)}\"", "If it is such a mean already")
                    + ". If not, give the daily values as input, with \"resample\": true."
            );
        }
        else if ((isOtherExtreme || isOtherStatistic || isMeanOfExtremes || isOtherSampling) && IsOfWholePeriods(field))
        {
            context.Report.Error(Codes.Variable, field.Path, fact, remedy);
        }
        else if (
            (first == "point") != (asked == "point")
            || (first == "mean" && IsExtreme(asked) && !(isLong && isNamedSo))
        )
        {
            context.Report.Warn(Codes.Variable, field.Path, fact, remedy);
        }

        // Finer steps are refused as such, or are reduced by the table's statistic.
        bool IsOfWholePeriods(Field input) =>
            input.Steps.Count < 2
            || !(Math.Abs(input.Steps[1].Stamp - input.Steps[0].Stamp) < entry.Frequency?.Step?.MeanMilliseconds / 2);
    }

    /// <summary>The methods along time, in the order in which they were applied, each repeat left out.</summary>
    public static List<string> OverTime(string? cellMethods) => [.. MethodsOf(cellMethods).Distinct()];

    /// <summary>The same without the samples' own method: the maximum of hourly means is a maximum.</summary>
    public static List<string> OfSamples(string? cellMethods)
    {
        List<string> methods = MethodsOf(cellMethods);
        if (methods is ["point", "mean", ..])
        {
            methods.RemoveAt(0);
        }

        List<string> rest = [.. methods.SkipWhile(method => method is "mean" or "point")];
        return [.. (rest is [var next, ..] && IsExtreme(next) ? rest : methods).Distinct()];
    }

    /// <summary>The method that decides whether the wanted statistic follows from values with these.</summary>
    public static string? Deciding(List<string> given, string? wanted) =>
        given.Find(method => IsNonlinear(method) && method != wanted) ?? given.FirstOrDefault();

    private static List<string> MethodsOf(string? cellMethods) =>
        [.. AlongTime(cellMethods).Select(method => CellMethods.Respelt(method.Method))];

    // A raw file may name its own dimension, such as "Time" or "time_counter".
    public static IEnumerable<CellMethod> AlongTime(string? cellMethods) =>
        CellMethods
            .Parse(cellMethods)
            ?.Where(method =>
                method.Names.Any(name => name == "leadtime" || CoordinateKinds.ByName(name) == CoordinateKind.Time)
            )
        ?? [];

    // A model may label a single one of its own steps as a mean, and the bounds then show that.
    private static bool AreMoments(Field field, VariableEntry entry) =>
        field.Time?.Sources[0].Coverage is [var start, var end, ..] and var edges
        && Math.Max(end - start, edges[^1] - edges[^2]) <= MomentShare * (entry.Frequency?.Step?.MeanMilliseconds ?? 0);

    private static string TimeMethodsOf(VariableEntry entry) =>
        string.Join(' ', AlongTime(entry.CellMethods).Select(method => method with { Names = ["time"] }));

    private static bool IsExtreme(string method) => CellMethods.Extremes.Contains(method);

    private static bool IsNonlinear(string method) => CellMethods.Nonlinear.Contains(method);

    public static bool NamesExtreme(Field field, string method) =>
        (method == "maximum" ? Maximum() : Minimum()).IsMatch(
            $"{field.Name} {field.Variable.Attributes.Text("long_name")}"
        );

    [GeneratedRegex(@"max|mx|^tx\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Maximum();

    [GeneratedRegex(@"min|mn|^tn\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Minimum();
}
