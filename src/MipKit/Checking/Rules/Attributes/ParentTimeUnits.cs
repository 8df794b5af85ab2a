using MipKit.Cf;
using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class ParentTimeUnits()
    : FileRule(
        "ATT009",
        "The parent's time units are valid",
        "They have the form of CF time units, "
            + "followed by the parent's calendar in brackets if that differs from the file's.",
        "Write them as 'days since 1850-1-1', or as 'days since 1000-1-1 (noleap)'."
    )
{
    public override IReadOnlyList<Type> After => [typeof(DerivedAttributes)];

    public override bool AppliesTo(Standard standard) =>
        standard.Attributes.Values.Any(spec => spec.Form == FactForm.TimeUnits);

    public override IEnumerable<Finding> Check(CheckedFile file) =>
        from each in file.Attributes
        where each.Spec.Form == FactForm.TimeUnits && !each.Spec.Exempt.Contains(each.Value)
        let fault = Fault(each.Value, file.Identity.Time?.Units.Calendar ?? CfCalendar.Proleptic)
        where fault is not null
        select Breach(":" + each.Name, $"'{each.Name}' is not valid: {fault}.");

    private static string? Fault(string value, CfCalendar own)
    {
        string[] parts = value.TrimEnd(')').Split('(', 2, StringSplitOptions.TrimEntries);
        if (parts is [_, var calendar] && !CfCalendar.Names.Contains(calendar))
        {
            return $"{Quote(calendar)} is not a CF calendar";
        }

        try
        {
            TimeUnits.Parse(parts[0], parts.Length > 1 ? CfCalendar.Parse(parts[1])! : own);
            return null;
        }
        catch (FormatException error)
        {
            return error.Message;
        }
    }
}
