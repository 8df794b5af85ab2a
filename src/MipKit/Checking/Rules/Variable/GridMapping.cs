using MipKit.Cf;

namespace MipKit.Checking.Rules;

internal sealed class GridMapping()
    : FileRule(
        "VAR011",
        "The grid mapping is present where one is needed",
        "A grid_mapping attribute names a variable with a grid_mapping_name. "
            + "Rotated and projected grids should have one, and every C3S file has the standard's.",
        "Add the grid mapping variable, and name it in the field's grid_mapping attribute."
    )
{
    protected override string CommonClause => "CF 5.6";

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (file.Identity.Variable is not { } field)
        {
            yield break;
        }

        string? name = CoordinateKinds.MappingVariableName(field);
        string? prescribed = file.Standard.Encoding.GridMapping;
        string place = field.Name + ":grid_mapping";
        string? kind = file.Header.Resolve(name, field)?.Attributes.Text("grid_mapping_name");
        if (prescribed is not null && name != prescribed)
        {
            yield return Breach(
                place,
                $"The grid_mapping of '{field.Name}' is {Quote(name)}, but must be '{prescribed}'."
            );
        }
        else if (name is not null && kind is null)
        {
            yield return Breach(place, $"The file has no variable {Quote(name)} with a grid_mapping_name.");
        }
        else if (prescribed is not null && kind != "latitude_longitude")
        {
            yield return Breach(
                name + ":grid_mapping_name",
                $"The grid_mapping_name is {Quote(kind)}, but must be 'latitude_longitude'."
            );
        }
        else if (
            name is null
            && CoordinateKinds
                .CoordinatesOf(field, file.Header)
                .FirstOrDefault(each =>
                    each.Attributes.Text("standard_name") is "grid_latitude" or "projection_y_coordinate"
                )
                is { } axis
        )
        {
            yield return Doubt(
                place,
                $"'{axis.Name}' is an axis of a rotated or projected grid, but '{field.Name}' has no grid_mapping."
            );
        }
    }
}
