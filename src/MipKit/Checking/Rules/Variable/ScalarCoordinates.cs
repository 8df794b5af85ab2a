using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Checking.Rules;

internal sealed class ScalarCoordinates()
    : FileRule(
        "VAR009",
        "The table's scalar coordinates are present",
        "A height of 2 m, a pressure level or an area type is a variable of its own, named in the field's coordinates "
            + "attribute. Its value lies in the table's range, or, where there is none, should be the table's.",
        "Add the scalar coordinate, and name it in the field's coordinates attribute."
    )
{
    public override RuleScope Scope => RuleScope.Entry;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        string[] listed = file.Variable.Attributes.Text("coordinates").Words();
        foreach (FieldAxis axis in file.Layout.Axes.Where(axis => axis.IsScalar))
        {
            AxisEntry entry = axis.Entry!;
            if (axis.Variable is not { } variable)
            {
                yield return Breach(
                    axis.Name,
                    $"The scalar coordinate '{axis.Name}' "
                        + $"({$"{entry.Value.ToNumber()?.Show() ?? entry.Value} {entry.Units}".Trim()}) is absent.",
                    file.Header.Variable(axis.Name) is null && file.Header.Dimension(axis.Name) is null
                        ? new(MendKind.AddScalar, entry.Value!)
                        : null
                );
            }
            else if (variable.Name != axis.Name)
            {
                yield return Breach(
                    variable.Name,
                    $"The scalar coordinate {Quote(variable.Name)} must be named '{axis.Name}'."
                );
            }
            else if (!listed.Contains(variable.Name) && !variable.IsCoordinateVariable)
            {
                yield return Breach(
                    file.Variable.Name + ":coordinates",
                    $"The coordinates attribute of '{file.Variable.Name}' does not name '{variable.Name}'.",
                    Mend.Set(string.Join(' ', listed.Append(variable.Name)))
                );
            }
            else if (JudgeValue(file, entry, variable) is { } finding)
            {
                yield return finding with
                {
                    Remedy = "Give the coordinate its true value, or choose the table entry for that value.",
                };
            }
        }
    }

    private Finding? JudgeValue(CheckedFile file, AxisEntry entry, NcVariable variable)
    {
        if (entry.Value.ToNumber() is not { } wanted || entry.Type == NcType.Char)
        {
            string? label = variable.Type.IsText() ? file.Identity.Dataset.ReadText(variable).FirstOrDefault() : null;
            return label == entry.Value
                ? null
                : Doubt(variable.Name, $"'{variable.Name}' is {Quote(label)}, but the table has '{entry.Value}'.");
        }

        if (!variable.Type.IsNumeric() || file.Values(variable) is not [var value])
        {
            return Breach(variable.Name, $"{variable} must be a single number.");
        }

        if (Math.Abs(value - wanted) <= entry.Tolerance * Math.Abs(wanted))
        {
            return null;
        }

        if (value < entry.ValidMin || value > entry.ValidMax || double.IsNaN(value))
        {
            return Breach(
                variable.Name,
                $"'{variable.Name}' is {value.Show()}, "
                    + $"outside the table's range of {entry.ValidMin?.Show()} to {entry.ValidMax?.Show()}."
            );
        }

        return entry.ValidMin is null && entry.ValidMax is null
            ? Doubt(variable.Name, $"'{variable.Name}' is {value.Show()}, but the table has {wanted.Show()}.")
            : null;
    }
}
