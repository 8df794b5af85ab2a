using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class RegionalMapping()
    : FileRule(
        "COO020",
        "A regional grid describes its projection",
        "The grid mapping of a CORDEX file is called crs, or after its grid_mapping_name, and states the Earth's "
            + "shape. The field's last dimensions are y and x. A grid without a projection says '(no grid_mapping)' "
            + "in the global attribute 'grid'.",
        "Give the raw file a complete grid mapping, and write the file with 'mipkit rewrite'."
    )
{
    private const string NoMapping = "(no grid_mapping)";

    protected override Severity DefaultSeverity => Severity.Warning;

    public override bool AppliesTo(Standard standard) => standard.Encoding.Regional is not null;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (file.Identity.Field is not { Domain.Grid: var grid, Variable: var field })
        {
            yield break;
        }

        if (grid.Mapping is not { } mapping)
        {
            bool isExplained = file.Identity.Stated("grid")?.Contains(NoMapping, StringComparison.Ordinal) == true;
            if (grid.Kind == GridKind.Curvilinear && !field.Attributes.Has("grid_mapping") && !isExplained)
            {
                yield return Breach(null, $"'{field.Name}' is on a curvilinear grid without a grid mapping.") with
                {
                    Remedy = $"Give it one. If the grid has no projection, add '{NoMapping}' to the attribute 'grid'.",
                };
            }

            yield break;
        }

        string usual = file.Standard.Encoding.Regional!.Mapping;
        if (mapping.Name != usual && mapping.Name != grid.MappingName)
        {
            yield return Breach(null, $"The grid mapping is called '{mapping.Name}', and not '{usual}'.");
        }

        if (!mapping.Attributes.Has("earth_radius") && !mapping.Attributes.Has("semi_major_axis"))
        {
            yield return Breach(null, $"'{mapping.Name}' does not state the Earth's shape.") with
            {
                Remedy = "Give the grid mapping the model's earth_radius, or CF's attributes of an ellipsoid.",
            };
        }

        if (field.Dimensions is [.., var slower, _] && IsEastward(file.Header.Variable(slower.Name)))
        {
            yield return Breach(null, $"The dimensions of {field} end in x and y, and not in y and x.");
        }
    }

    private static bool IsEastward(NcVariable? axis) =>
        axis?.Attributes.Text("standard_name") is "projection_x_coordinate" or "grid_longitude";
}
