using MipKit.Cf;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Checking.Rules;

internal sealed class CoordinateAttributes()
    : FileRule(
        "COO001",
        "Each axis has its coordinate, described as in the table",
        "The units, the standard name and the direction are the table's. "
            + "Another type or axis attribute, or a fill value on an axis, is a warning.",
        "Describe the coordinate as the table does, converting its values if the units differ."
    )
{
    private const string North = "degrees?(_north|_?N)",
        East = "degrees?(_east|_?E)";

    // A listed axis that is absent is reported there too, so that rule must not see this one's faults.
    public override IReadOnlyList<Type> After => [typeof(ListedCoordinates)];

    public override RuleScope Scope => RuleScope.Entry;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        foreach (FieldAxis axis in file.Layout.Axes)
        {
            if (axis.Variable is null)
            {
                if (axis.Dimension is not null && (axis.Entry is { IsIndex: false } || axis.Choices.Count > 0))
                {
                    yield return Breach(
                        axis.Name,
                        $"The dimension '{axis.Dimension.Name}' has no coordinate variable."
                    );
                }
            }
            else if (axis.Entry is null)
            {
                string known = axis.Choices.Select(choice => choice.StandardName).OfType<string>().Distinct().Listed();
                yield return Breach(
                    axis.Variable.Name + ":standard_name",
                    $"The standard_name of '{axis.Variable.Name}' is "
                        + $"{Quote(axis.Variable.Attributes.Text("standard_name"))}, "
                        + $"but a model level is one of: {known}."
                );
            }
            else if (axis.Entry is { IsIndex: false, Type: not NcType.Char })
            {
                bool isAxis = file.Standard.Encoding.Time.Forecast is null || axis.Kind != CoordinateKind.Time;
                foreach (Finding finding in Compare(axis.Variable, axis.Entry, isAxis))
                {
                    yield return finding;
                }
            }
        }

        string[] filled =
        [
            .. file
                .Layout.Axes.Select(axis => axis.Variable)
                .OfType<NcVariable>()
                .Where(each =>
                    each.IsCoordinateVariable
                    && each.Attributes.Has("_FillValue")
                    && each.Type.IsNumeric()
                    && !file.Values(each).Any(double.IsNaN)
                )
                .Select(each => each.Name),
        ];
        if (filled.Length > 0)
        {
            Finding finding = Doubt(
                filled[0] + ":_FillValue",
                $"Coordinates cannot have missing values, but a _FillValue is set on {filled.Listed()}.",
                new(MendKind.RemoveAttribute, "")
            );
            yield return finding with
            {
                Remedy = "Remove the attribute.",
            };
        }
    }

    private IEnumerable<Finding> Compare(NcVariable variable, AxisEntry entry, bool isAxis)
    {
        string? Found(string name) => variable.Attributes.Text(name);
        string Differs(string name, string wanted) =>
            $"The {name} attribute of '{variable.Name}' is {Quote(Found(name))}, but the table has '{wanted}'.";
        if (
            entry.Units is { } units
            && !units.Contains('?')
            && Found("units") != units
            && !(units == "1" && Found("units") is null)
        )
        {
            // To UDUNITS all degrees are one unit, but CF tells latitude from longitude by the spelling.
            Mend? mend = Found("units") is { } own && Units.AreEqual(own, units) ? Mend.Set(units) : null;
            bool isSpelling =
                mend is not null
                && (
                    entry.Kind is not (CoordinateKind.Latitude or CoordinateKind.Longitude)
                    || Patterns.MatchesWhole(entry.Kind == CoordinateKind.Latitude ? North : East, Found("units")!)
                );
            yield return isSpelling
                ? Doubt(variable.Name + ":units", Differs("units", units), mend)
                : Breach(variable.Name + ":units", Differs("units", units), mend);
        }

        if (entry.StandardName is { } name && Found("standard_name") != name)
        {
            yield return Breach(
                variable.Name + ":standard_name",
                Differs("standard_name", name),
                Found("standard_name") is null ? Mend.Set(name) : null
            );
        }

        if (entry.Positive is { } positive && !positive.Equals(Found("positive"), StringComparison.OrdinalIgnoreCase))
        {
            yield return Found("positive") is null
                ? Doubt(variable.Name + ":positive", Differs("positive", positive))
                : Breach(variable.Name + ":positive", Differs("positive", positive));
        }

        if (isAxis && !entry.IsScalar && entry.Axis is { } letter && Found("axis") != letter)
        {
            yield return Doubt(variable.Name + ":axis", Differs("axis", letter), Mend.Set(letter));
        }

        if (variable.Type != entry.Type)
        {
            string message =
                $"'{variable.Name}' is of type {variable.Type.CdlName()}, but the table has {entry.Type.CdlName()}.";
            yield return variable.Type.IsNumeric() ? Doubt(variable.Name, message) : Breach(variable.Name, message);
        }
    }
}
