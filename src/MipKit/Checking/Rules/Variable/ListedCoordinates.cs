using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class ListedCoordinates()
    : FileRule(
        "VAR012",
        "The coordinates attribute names variables of the file",
        "A name without a variable is a warning. "
            + "In C3S the attribute also lists the start date, the member, both times and every axis, in any order.",
        "Make the attribute name the field's coordinates."
    )
{
    public override IReadOnlyList<Type> After => [typeof(FieldDimensions), typeof(ScalarCoordinates)];

    protected override string CommonClause => "CF 5";

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (file.Identity.Variable is not { } field || file.IsFaulty(field.Name + ":coordinates"))
        {
            yield break;
        }

        string[] listed = field.Attributes.Text("coordinates").Words();
        string[] absent = [.. listed.Where(name => file.Header.Resolve(name, field) is null && !file.IsFaulty(name))];
        IEnumerable<string> forecast =
            file.Standard.Encoding.Time.Forecast is { } spec && file.Identity.TimeVariable is not null
                ? [spec.StartVariable, spec.LeadVariable, "time", file.Standard.Encoding.Member.Fact]
                : [];
        string[] unlisted =
        [
            .. forecast
                .Union(field.Dimensions.Select(dimension => dimension.Name))
                .Except(listed)
                .Where(name => file.Header.Variable(name) is not null),
        ];
        if (absent.Length > 0)
        {
            yield return Doubt(
                field.Name + ":coordinates",
                $"The coordinates attribute of '{field.Name}' names {absent.Listed()}, which the file does not hold."
            );
        }
        else if (file.Standard.Encoding.ListsAxesAsCoordinates && unlisted.Length > 0)
        {
            yield return Breach(
                field.Name + ":coordinates",
                $"The coordinates attribute of '{field.Name}' does not name {unlisted.Listed()}.",
                Mend.Set(string.Join(' ', listed.Concat(unlisted)))
            );
        }
    }
}
