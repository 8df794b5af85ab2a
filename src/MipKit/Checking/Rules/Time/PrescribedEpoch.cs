using MipKit.Cf;
using MipKit.Fields;
using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class PrescribedEpoch()
    : TimeRule(
        "TIM020",
        "Time counts from the prescribed date",
        "CORDEX counts days since 1950-01-01, or since 1850-01-01 in a group that also simulates earlier years.",
        "Write the file again; 'mipkit rewrite' converts the times."
    )
{
    public override IReadOnlyList<Type> After => [typeof(TimeUnitsValid)];

    public override bool AppliesTo(Standard standard) => standard.Encoding.Time.Epochs.Count > 0;

    protected override IEnumerable<Finding> Check(CheckedFile file, TimeCoordinate time, string name)
    {
        TimeSpec spec = file.Standard.Encoding.Time;
        bool isPrescribed =
            time.Units.Unit == TimeUnits.ParseUnit(spec.Unit)
            && spec.Epochs.Exists(epoch => CfDate.Parse(epoch, time.Units.Calendar) == time.Units.Epoch);
        if (isPrescribed || file.IsFaulty(name + ":units"))
        {
            return [];
        }

        string found = Quote(file.Identity.TimeVariable!.Attributes.Text("units"));
        string wanted = string.Join(" or ", spec.Epochs.Select(epoch => $"'{spec.Unit} since {epoch}'"));
        return [Breach(null, $"The units of '{name}' are {found}, but must be {wanted}.")];
    }
}
