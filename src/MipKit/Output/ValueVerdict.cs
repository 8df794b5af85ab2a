using MipKit.Cf;
using MipKit.Findings;
using MipKit.Inputs;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Output;

/// <summary>Judges what the threads saw while they streamed one variable.</summary>
internal sealed class ValueVerdict(PlanContext context, IReadOnlyList<IInput> inputs, Transfer transfer, IReadOnlyList<ChunkAssembler> assemblers, bool isField)
{
    private readonly Report report = context.Report;
    private readonly string name = transfer.Target.Name;
    private readonly string? units = transfer.Target.Attributes.Text("units");

    private PlausibleRange? Range => isField && (context.Settings.IsDifference ?? context.Entry.IsDifference)
        ? null
        : PlausibleRange.For(transfer.Target.Attributes.Text("standard_name"), units);

    public void Judge(string output)
    {
        int errors = report.ErrorCount;
        foreach (var seen in assemblers.SelectMany(assembler => assembler.Watches).GroupBy(pair => pair.Key, pair => pair.Value, ReferenceEqualityComparer.Instance))
        {
            JudgeFills((ValuePlan)seen.Key!, seen);
        }

        (double least, double most) = (assemblers.Min(assembler => assembler.Store.Least), assemblers.Max(assembler => assembler.Store.Most));
        if (report.ErrorCount > errors)
        {
            return;
        }

        if (assemblers.Select(assembler => assembler.Store.Unstorable).Min() is { } unstorable)
        {
            report.Error(
                Codes.Unstorable,
                output,
                $"{name} is a field of integers, but the input gives the value {unstorable.Show()}.",
                "Check the variable, its units and its missing values.");
        }
        else if (least > most)
        {
            report.Warn(Codes.Implausible, output, $"Every value of {name} is missing.", "Check the input's missing values and its valid range.");
        }
        else if (double.IsInfinity(least) || double.IsInfinity(most))
        {
            report.Error(
                Codes.Unstorable,
                output,
                $"Some values of {name} are infinite, or too large for its type.",
                "Check the units, the packing and the missing values.");
        }
        else if ((Range?.Judge(least, most, units!) ?? OutsideFlags(least, most)) is { } doubt)
        {
            report.Warn(Codes.Implausible, output, $"{name}: {doubt}", Remedy.Set("units", "\"<the input's true units>\"", "If the units are wrong"));
        }
        else if (Range is not null && -least > 3 * most && PlausibleRange.IsPositiveOnAverage(transfer.Target.Attributes.Text("standard_name")))
        {
            // ECMWF's files count these fluxes downwards, under standard names that say upwards.
            report.Warn(
                Codes.Implausible,
                output,
                $"{name}: The values run from {least.Show()} to {most.Show()} {units}, but this flux is mostly positive. Their sign looks reversed.",
                Remedy.Set("positive", "\"down\"", "If the input counts it downwards"));
        }

        if (assemblers.Sum(assembler => assembler.MaskedByRange) is > 0 and long masked && context.Settings.ValidRange is null)
        {
            report.Warn(
                Codes.Masked,
                output,
                $"{masked} values lie outside the input's valid range, and are written as missing.",
                Remedy.Set("valid_range", "\"ignore\"", "If they are data"));
        }
    }

    private string? OutsideFlags(double least, double most) =>
        transfer.Target.Attributes["flag_values"]?.Numbers is { Count: > 0 } flags && (least < flags.Min() || most > flags.Max())
        ? $"The values run from {least.Show()} to {most.Show()}, but the flags from {flags.Min().Show()} to {flags.Max().Show()}."
        : null;

    private void JudgeFills(ValuePlan plan, IEnumerable<ValueWatch> watches)
    {
        ValueWatch all = new(plan.Encoding.Packing);
        foreach (ValueWatch watch in watches)
        {
            all.Merge(watch);
        }

        Linear map = plan.FromStored.Then(new(transfer.Steps is [var step, ..] ? plan.FactorFor(step, transfer.IsClimatology) : 1));
        PlausibleRange? range = isField && context.Settings.Accumulation == Accumulation.SinceStart ? null : Range;
        List<double> fills = [.. all.UndeclaredFills(range is null ? null : stored => range.Contains(map.Apply(stored)))
            .Where(fill => !context.Settings.NotMissing.Any(datum => (float)datum == (float)fill))];
        if (fills.Count == 0)
        {
            return;
        }

        List<int> culprits = [.. transfer.InputsRead.Where(input => ReferenceEquals(transfer.Reads[input].Values, plan)).DefaultIfEmpty()];
        string listed = string.Join(
            ", ",
            fills.Take(8).Select(fill => !double.IsFinite(fill) ? $"\"{fill.Exact()}\""
                : (float)fill == fill && plan.Encoding.Type == NetCdf.NcType.Float ? ((float)fill).ToString(CultureInfo.InvariantCulture).Replace('E', 'e')
                : fill.Exact()));
        report.Error(
            Codes.UndeclaredFill,
            inputs[culprits[0]].Path + (culprits.Count > 1 ? $" or one of {culprits.Count - 1} more" : ""),
            $"'{transfer.Reads[culprits[0]].Variable}' holds {listed}, which looks like a fill value but is not declared as missing.",
            Remedy.Set("missing_values", $"[{listed}]") + " (if it is data: " + Remedy.Offer("not_missing", $"[{listed}]") + ")");
    }
}
