using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class FillValues()
    : FileRule(
        "VAR008",
        "The variable declares the standard's fill value",
        "_FillValue and missing_value are both present, of the variable's type, and equal to the table's value. "
            + "C3S wants them only where data is missing, and then both.",
        "Write the variable again with the standard's fill value; 'mipkit rewrite' replaces the old one in the data."
    )
{
    private static readonly string[] Names = ["_FillValue", "missing_value"];

    public override RuleScope Scope => RuleScope.Entry;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        (NcVariable field, double wanted) = (file.Variable, file.Entry.FillValue);
        bool IsWanted(NcAttribute attribute) => attribute.Numbers is [var value] && (float)value == (float)wanted;
        NcAttribute[] present = [.. Names.Select(name => field.Attributes[name]).OfType<NcAttribute>()];
        if (present.FirstOrDefault(attribute => !IsWanted(attribute)) is { } wrong)
        {
            yield return Breach(
                $"{field.Name}:{wrong.Name}",
                $"The {wrong.Name} of '{field.Name}' is {Quote(wrong.ToString())}"
                    + $"{(wrong.Type.IsText() ? " as text" : "")}, but must be {wanted.Show()}."
            );
        }
        else if (present is [] && !file.Standard.Encoding.FillOnlyWhenMissing)
        {
            yield return Breach(
                field.Name + ":_FillValue",
                $"'{field.Name}' has neither _FillValue nor missing_value; both must be {wanted.Show()}."
            );
        }
        else if (present is [var only])
        {
            string absent = Names.First(name => name != only.Name);
            yield return Breach(
                $"{field.Name}:{absent}",
                $"'{field.Name}' has {only.Name} but no {absent}.",
                absent == Names[1] ? Mend.Set(wanted.Show()) : null
            );
        }
        else if (present.FirstOrDefault(attribute => attribute.Type != field.Type) is { } other)
        {
            yield return Doubt(
                $"{field.Name}:{other.Name}",
                $"The {other.Name} of '{field.Name}' is of type {other.Type.CdlName()}, "
                    + $"and the variable of type {field.Type.CdlName()}.",
                Mend.Set(wanted.Show())
            );
        }
    }
}
