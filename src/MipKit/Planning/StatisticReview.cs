using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Tables;

namespace MipKit.Planning;

/// <summary>Compares what the input's values are over time (a mean, an extreme, an instant) with the table's.</summary>
internal static partial class StatisticReview
{
    public static void Report(PlanContext context, Field field)
    {
        VariableEntry entry = context.Entry;
        (List<string> given, List<string> wanted) = (OfSamples(field.CellMethods), OverTime(entry.CellMethods));
        if (given is not [var first, ..] || wanted is not [var asked, ..] || context.Settings.Accumulation is not null)
        {
            return;
        }

        if (given.SequenceEqual(OfSamples(entry.CellMethods)))
        {
            return;
        }

        string Words(List<string> methods) => string.Join(" and then ", methods.Select(method => $"'time: {method}'"));
        string fact = $"'{field.Name}' has the cell method {Words(given)}, but {entry} has {Words(wanted)}.";
        Remedy remedy =
            "Choose the entry for the input's statistic. "
            + Remedy.Set("cell_methods", $"\"{TimeMethodsOf(entry)}\"", "If it is the input's label that is wrong");

        // Many models label every variable a mean, and tell an extreme by its name alone.
        bool isNamedSo = first == "mean" && NamesExtreme(field, asked);
        bool isLong = entry.Frequency?.Step?.Months > 0;
        bool isOtherExtreme =
            first != asked && (IsExtreme(first) || (IsExtreme(asked) && first == "mean" && !isLong && !isNamedSo));
        bool isOtherSpread =
            given.Any(IsSpread) && !wanted.Any(IsSpread) && !(context.Settings.IsDifference ?? entry.IsDifference);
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
        else if ((isOtherExtreme || isOtherSpread) && IsOfWholePeriods(field))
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

    private static List<string> MethodsOf(string? cellMethods) =>
        [
            .. AlongTime(cellMethods)
                .Select(method =>
                    method.Method.ToLowerInvariant() switch
                    {
                        "average" or "avg" => "mean",
                        "max" => "maximum",
                        "min" => "minimum",
                        var other => other,
                    }
                ),
        ];

    public static IEnumerable<CellMethod> AlongTime(string? cellMethods) =>
        CellMethods.Parse(cellMethods)?.Where(method => method.Names.Any(name => name is "time" or "leadtime")) ?? [];

    private static string TimeMethodsOf(VariableEntry entry) =>
        string.Join(' ', AlongTime(entry.CellMethods).Select(method => method with { Names = ["time"] }));

    private static bool IsExtreme(string method) => method is "maximum" or "minimum";

    private static bool IsSpread(string method) => method is "standard_deviation" or "variance" or "range";

    public static bool NamesExtreme(Field field, string method) =>
        (method == "maximum" ? Maximum() : Minimum()).IsMatch(
            $"{field.Name} {field.Variable.Attributes.Text("long_name")}"
        );

    [GeneratedRegex(@"max|mx|^tx\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Maximum();

    [GeneratedRegex(@"min|mn|^tn\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Minimum();
}
