using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class GridLabelSense()
    : FileRule(
        "ATT012",
        "The grid label does not contradict the grid",
        "A label that ends in z marks a zonal mean, and gm a global mean. Neither has longitudes.",
        "Use gn for the native grid, and gr or gr1 to gr9 for regridded data."
    )
{
    public override IReadOnlyList<Type> After => [typeof(NameCharacters)];

    protected override Severity DefaultSeverity => Severity.Warning;

    public override bool AppliesTo(Standard standard) => standard.Attributes.ContainsKey("grid_label");

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        string? label = file.Header.Attributes.Text("grid_label");
        if (label is ['g', .., 'z'] && file.Layout.Longitude?.Length > 1)
        {
            yield return Breach(
                ":grid_label",
                $"grid_label {Quote(label)} marks a zonal mean, but the field has longitudes."
            );
        }
        else if (label == "gm" && (file.Layout.Latitude?.Length > 1 || file.Layout.Longitude?.Length > 1))
        {
            yield return Breach(":grid_label", "grid_label 'gm' marks a global mean, but the field is on a grid.");
        }
    }
}
