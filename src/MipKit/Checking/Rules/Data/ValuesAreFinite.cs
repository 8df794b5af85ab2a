using MipKit.Checking.Data;

namespace MipKit.Checking.Rules;

internal sealed class ValuesAreFinite()
    : DataRule(
        "DAT002",
        "The field holds no NaN and no infinity",
        "Missing points hold the fill value. A NaN that is not declared as missing spoils every sum that it enters.",
        "Replace them by the fill value; 'mipkit rewrite' does."
    )
{
    protected override string CommonClause => "CF 2.5.1";

    protected override Finding? Check(CheckedFile file, FieldScan scan, string name)
    {
        // A fill value of NaN is a fault of the header, which has been reported there.
        long count =
            scan.Total.Infinite + (file.Variable.Attributes.Number("_FillValue") is double.NaN ? 0 : scan.Total.NaN);
        int first = Array.FindIndex(scan.Steps, step => step.NaN + step.Infinite > 0);
        return count == 0
            ? null
            : Breach(
                name,
                $"'{name}' holds {count} {(count == 1 ? "value that is" : "values that are")} NaN or infinite"
                    + $"{(scan.HasSteps ? ", the first at " + StepAt(file, first) : "")}."
            );
    }
}
