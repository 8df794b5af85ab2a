using MipKit.Checking.Data;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class NoZerosForMissing()
    : DataRule(
        "DAT030",
        "Zero does not stand for missing",
        "Models often leave zero over land in an ocean field, or the other way round, and it then enters every mean. "
            + "It shows as a steady share of exact zeros at every step: in a quantity such as a temperature or a "
            + "salinity, which is not zero over a region, or far from all the other values.",
        "Write the file again with 'mipkit rewrite', with \"missing_values\": [0] in the recipe."
    )
{
    private const int LeastZeros = 4;
    private const double LeastShare = 0.02;

    /// <summary>A few values may be zero by chance, so the count may vary by this factor between steps.</summary>
    private const double MostVariation = 1.05;

    /// <summary>Zeros stand apart where no other value is below this share of the largest.</summary>
    private const double Gap = 0.1;

    protected override Severity DefaultSeverity => Severity.Warning;

    public static bool AreSeen(FieldScan scan)
    {
        Tally all = scan.Total;
        if (scan.Encoding.Packing.Offset != 0 || all.Zeros < LeastShare * all.Valid || all.Zeros == all.Valid)
        {
            return false;
        }

        List<long> counts = [.. scan.Steps.Where(step => step.Valid > 0).Select(step => step.Zeros)];
        if (counts.Min() < LeastZeros || scan.Judge.Quantity is not { } quantity)
        {
            return false;
        }

        if (quantity.IsNeverZero)
        {
            return counts.Max() <= MostVariation * counts.Min();
        }

        // A mask or a map of classes has a gap too, but it does not change.
        double peak = Math.Max(all.Most, -all.Least);
        bool changes = scan.Steps.Where(step => step.Valid > 0).DistinctBy(step => step.Print).Skip(1).Any();
        return counts.Max() == counts.Min()
            && changes
            && scan.Judge.Range is not null
            && all.NearestZero > Gap * peak
            && all.NearestZero < peak
            && !quantity.StandardName.Contains("area_fraction", StringComparison.Ordinal);
    }

    protected override Finding? Check(CheckedFile file, FieldScan scan, string name)
    {
        if (!AreSeen(scan))
        {
            return null;
        }

        Tally all = scan.Total;
        double scale = scan.Encoding.Packing.Scale;
        double one = scale * (all.Least < 0 ? all.Least : all.NearestZero);
        double other = scale * (all.Most > 0 ? all.Most : -all.NearestZero);
        string others =
            scan.UndeclaredFills.Count > 0
                ? ""
                : $", and the rest run from {Math.Min(one, other).Show()} to {Math.Max(one, other).Show()}";
        return Breach(
            name,
            $"{Math.Round(100.0 * all.Zeros / all.Valid).Show()}% of the values of '{name}' are exactly 0"
                + $"{(scan.Steps.Length > 1 ? " at every step" : "")}{others}. The zeros look like missing values."
        );
    }
}
