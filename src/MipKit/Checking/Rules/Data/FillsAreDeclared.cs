using MipKit.Checking.Data;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class FillsAreDeclared()
    : DataRule(
        "DAT003",
        "The field holds no undeclared fill value",
        "A number such as -9999 or -1e30 that stands far from all other values marks missing points, "
            + "yet readers take it for data. In C3S, fill attributes on a complete field are a warning.",
        "Write the file again with 'mipkit rewrite', declaring the number as missing in the recipe."
    )
{
    protected override string CommonClause => "CF 2.5.1";

    protected override Finding? Check(CheckedFile file, FieldScan scan, string name)
    {
        if (scan.UndeclaredFills.Count > 0)
        {
            return Breach(
                name,
                $"'{name}' holds {scan.UndeclaredFills.Select(value => value.Show()).Listed(4)}, "
                    + "which looks like a fill value but is not declared as one."
            );
        }

        if (
            file.Standard.Encoding.FillOnlyWhenMissing
            && file.Variable.Attributes.Has("_FillValue")
            && scan.Total.Valid == file.Variable.Length
        )
        {
            return Doubt(name + ":_FillValue", $"'{name}' declares a fill value, but no point is missing.") with
            {
                Remedy = "Leave out _FillValue and missing_value.",
            };
        }

        return null;
    }
}
