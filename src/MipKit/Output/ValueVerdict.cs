using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Support;

namespace MipKit.Output;

/// <summary>Reports on what the threads saw while they streamed one variable.</summary>
/// <param name="variable">The variable with all its steps.</param>
internal sealed class ValueVerdict(PlanContext context, PlannedFile file, VariableSink sink, OutputVariable variable)
{
    private const int MostFillsListed = 8;

    private readonly Report report = context.Report;
    private readonly string name = variable.Target.Name;

    /// <summary>It is the file's field, and no formula term.</summary>
    private bool IsField => variable == file.Main;

    private bool IsDifference => IsField && (context.Settings.IsDifference ?? context.Entry.IsDifference);

    public void Judge(string output)
    {
        int errors = report.ErrorCount;
        JudgeFills();
        if (report.ErrorCount > errors)
        {
            return;
        }

        JudgeExtremes(output, sink.Stores.Min(store => store.Least), sink.Stores.Max(store => store.Most));
        long masked = sink.Readers.Sum(reader => reader.MaskedByRange);
        if (masked > 0 && context.Settings.ValidRange is null)
        {
            report.Warn(
                Codes.Masked,
                output,
                masked == 1
                    ? "1 value lies outside the input's valid range, and is written as missing."
                    : $"{masked} values lie outside the input's valid range, and are written as missing.",
                Remedy.Set("valid_range", "\"ignore\"", "If they are data")
            );
        }
    }

    private void JudgeExtremes(string output, double least, double most)
    {
        Extent extent = new Domain(file.Dataset, variable.Target, Policy.Strict).Grid.Extent;
        ValueJudge judge = new(variable.Target, extent, IsDifference);
        double mean = sink.Stores.Sum(store => store.Sum) / sink.Stores.Sum(store => store.Count);
        if (sink.Stores.Min(store => store.Unstorable) is { } unstorable)
        {
            report.Error(
                Codes.Unstorable,
                output,
                $"{name} is a field of integers, but the input gives the value {unstorable.Show()}.",
                "Check the variable, its units and its missing values."
            );
        }
        else if (least > most)
        {
            report.Warn(
                Codes.Implausible,
                output,
                $"Every value of {name} is missing.",
                "Check the input's missing values and its valid range."
            );
        }
        else if (double.IsInfinity(least) || double.IsInfinity(most))
        {
            report.Error(
                Codes.Unstorable,
                output,
                $"Some values of {name} are infinite, or too large for its type.",
                "Check the units, the packing and the missing values."
            );
        }
        else if (judge.DoubtSign(new(least, most, mean, sink.Stores.Any(store => store.SawMissing))) is { } sign)
        {
            ReportSign(output, sign);
        }
        else if (judge.Doubt(least, most) is { } outside && MistakenFraction(least, most) is var (labelled, seeming))
        {
            report.Error(
                Codes.Units,
                output,
                $"{name}: {outside}",
                Remedy.Set(
                    "units",
                    $"\"{seeming}\"",
                    "If the input is " + $"{(seeming == "%" ? "in per cent" : "a fraction")}"
                )
                    + " (if these values are truly meant: "
                    + Remedy.Offer("units", $"\"{labelled}\"")
                    + ")"
            );
        }
        else if ((judge.Doubt(least, most) ?? OutsideFlags(least, most)) is { } doubt)
        {
            report.Warn(
                Codes.Implausible,
                output,
                $"{name}: {doubt}",
                Remedy.Set("units", "\"<the input's true units>\"", "If the units are wrong")
            );
        }
    }

    // ECMWF's files count fluxes downwards under standard names that say upwards, and some tables have the wrong
    // direction. So the remedy names the sign itself, which no direction overrules.
    private void ReportSign(string output, SignDoubt doubt)
    {
        string message = $"{name}: {doubt.Reason} Their sign looks reversed.";
        if (!IsField)
        {
            report.Warn(Codes.Implausible, output, message, "Check the formula term in the input.");
            return;
        }

        bool wasFlipped = variable.Reads.Any(read => read.Plan.ReversesSign);
        (string other, string same) = wasFlipped ? ("false", "true") : ("true", "false");
        Remedy turn = Remedy.Set("flip_sign", other, wasFlipped ? "To keep the input's sign" : "To reverse the sign");
        if (doubt.IsEvident && context.Settings.FlipSign is null)
        {
            report.Error(
                Codes.Sign,
                output,
                message,
                turn + " (if these values are truly meant: " + Remedy.Offer("flip_sign", same) + ")"
            );
        }
        else
        {
            report.Warn(Codes.Implausible, output, message, turn);
        }
    }

    /// <summary>
    /// A percentage that ends just at 1, or a fraction that ends just at 100, is the other of the two.
    /// </summary>
    private (string Labelled, string Seeming)? MistakenFraction(double least, double most)
    {
        string? units = variable.Target.Attributes.Text("units");
        if (
            !IsField
            || context.Settings.Units is not null
            || variable.Reads[0].IsOperand
            || units is not ("%" or "1")
            || least < 0
        )
        {
            return null;
        }

        double fraction = units == "%" ? most / 100 : most;
        string labelled = variable.Reads[0].Plan.Units ?? "1";
        double? scale = UnitSpelling.Conversion(labelled, "%")?.Scale;
        return scale == 1 && fraction is >= 0.009 and <= 0.01001 ? (labelled, "1")
            : scale == 100 && fraction is >= 90 and <= 100.1 ? (labelled, "%")
            : null;
    }

    private string? OutsideFlags(double least, double most) =>
        variable.Target.Attributes["flag_values"]?.Numbers is { Count: > 0 } flags
        && (least < flags.Min() || most > flags.Max())
            ? $"The values run from {least.Show()} to {most.Show()}, "
                + $"but the flags from {flags.Min().Show()} to {flags.Max().Show()}."
            : null;

    // Inputs that are encoded alike are judged together.
    private void JudgeFills()
    {
        ILookup<StoredValues, ValueWatch> watches = sink
            .Readers.SelectMany(reader => reader.Watches)
            .ToLookup(pair => pair.Key, pair => pair.Value);
        bool isTotal = IsField && context.Settings.HasRunningTotals;
        IEnumerable<InputRead> watched = variable.Reads.Where(read => watches.Contains(read.Stored));
        foreach (var alike in watched.GroupBy(read => (read.Plan, read.IsOperand, read.Name), read => read.Stored))
        {
            ValuePlan plan = alike.Key.Plan;
            ValueWatch all = new(plan.Encoding.Packing);
            foreach (ValueWatch watch in alike.SelectMany(stored => watches[stored]))
            {
                all.Merge(watch);
            }

            double factor = variable.Steps is [var step, ..]
                ? plan.FactorFor(step, context.TimeAxis!.IsClimatology)
                : 1;
            ValueJudge judge = new(variable.Target, Extent.Small, IsDifference || isTotal || alike.Key.IsOperand);
            List<double> fills =
            [
                .. judge
                    .UndeclaredFills(all, plan.FromStored.Then(new(factor)))
                    .Where(fill => !context.Settings.NotMissing.Any(datum => (float)datum == (float)fill)),
            ];
            if (fills.Count > 0)
            {
                RefuseFills(
                    [.. alike],
                    alike.Key.Name,
                    string.Join(", ", fills.Take(MostFillsListed).Select(fill => AsJson(fill, plan.Encoding.Type)))
                );
            }
        }
    }

    private static string AsJson(double fill, NcType type) =>
        !double.IsFinite(fill) ? $"\"{fill.Exact()}\""
        : type == NcType.Float && (float)fill == fill ? NcAttribute.Of("", type, fill).ToString()
        : fill.Exact();

    private void RefuseFills(List<StoredValues> culprits, string? operand, string fills) =>
        report.Error(
            Codes.UndeclaredFill,
            culprits[0].Source.Path + (culprits.Count > 1 ? $" or one of {culprits.Count - 1} more" : ""),
            $"'{culprits[0].Variable}' holds {fills}, which looks like a fill value but is not declared as missing.",
            ValuePlanner.MissingOrData(fills, "if it is data")
                + (operand is null ? "" : $". For '{operand}' alone, give it \"missing_values\" under \"with\".")
        );
}
