using MipKit.Cf;
using MipKit.NetCdf;

namespace MipKit.Checking.Rules;

internal sealed class FieldType()
    : FileRule(
        "VAR002",
        "The variable has the table's type",
        "Fields are stored unpacked, as float unless the table says double or integer.",
        "Write the variable again in the table's type."
    )
{
    public override RuleScope Scope => RuleScope.Entry;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (file.Variable.Type != file.Entry.Type)
        {
            yield return Breach(
                file.Variable.Name,
                $"'{file.Variable.Name}' is of type {file.Variable.Type.CdlName()}, "
                    + $"but the table has {file.Entry.Type.CdlName()}."
            );
        }
        else if (!ValueEncoding.Of(file.Variable).Packing.IsIdentity)
        {
            yield return Doubt(
                file.Variable.Name,
                $"'{file.Variable.Name}' is packed with scale_factor or add_offset, "
                    + "which some readers of the archive ignore."
            );
        }
    }
}
