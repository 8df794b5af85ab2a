using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class ParentTimeUnits()
    : FileRule(
        "ATT009",
        "The parent's time units are valid",
        "They have the form of CF time units, "
            + "followed by the parent's calendar in brackets if that differs from the file's. "
            + "A scenario that counts time in other units than its parent is a warning.",
        "Write them as 'days since 1850-1-1', or as 'days since 1000-1-1 (noleap)'."
    )
{
    public override IReadOnlyList<Type> After => [typeof(DerivedAttributes)];

    public override bool AppliesTo(Standard standard) =>
        standard.Attributes.Values.Any(spec => spec.Form == FactForm.TimeUnits);

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        TimeUnits? own = file.Identity.Time?.Units;
        foreach ((string name, FactSpec spec, string value) in file.Attributes)
        {
            if (spec.Form != FactForm.TimeUnits || spec.Exempt.Contains(value))
            {
                continue;
            }

            if (Fault(value, own?.Calendar ?? CfCalendar.Proleptic, out TimeUnits? parent) is { } fault)
            {
                yield return Breach(":" + name, $"'{name}' is not valid: {fault}.");
            }
            else if (
                own is not null
                && file.Standard.Checks.ParentTimeUnitsWhen is { } condition
                && file.FromSoundFacts(facts => facts.Render(condition)) is { } activity
                && (parent!.Unit != own.Unit || parent.Epoch.ToIso() != own.Epoch.ToIso())
            )
            {
                NcVariable time = file.Identity.TimeVariable!;
                string message =
                    $"The units of '{time.Name}' are {Quote(time.Attributes.Text("units"))}, "
                    + $"but a run of {activity} should adopt its parent's, {Quote(value)}.";
                yield return Doubt(time.Name + ":units", message) with
                {
                    Remedy = "Count time, and branch_time_in_child, in the parent's units.",
                };
            }
        }
    }

    private static string? Fault(string value, CfCalendar own, out TimeUnits? units)
    {
        units = null;
        string[] parts = value.TrimEnd(')').Split('(', 2, StringSplitOptions.TrimEntries);
        if (parts is [_, var calendar] && !CfCalendar.Names.Contains(calendar))
        {
            return $"{Quote(calendar)} is not a CF calendar";
        }

        try
        {
            units = TimeUnits.Parse(parts[0], parts.Length > 1 ? CfCalendar.Parse(parts[1])! : own);
            return null;
        }
        catch (FormatException error)
        {
            return error.Message;
        }
    }
}
