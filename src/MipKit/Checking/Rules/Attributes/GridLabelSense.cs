using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class GridLabelSense()
    : FileRule(
        "ATT012",
        "The grid label does not contradict the grid",
        "A label that ends in z marks a zonal mean, and gm a global mean; such means have those labels and no other. "
            + "One that ends in g marks a grid of Greenland alone, and one in a a grid of Antarctica.",
        "Use gn for the native grid, and gr or gr1 to gr9 for regridded data. Append z for a zonal mean."
    )
{
    /// <summary>No grid that is centred on an ice sheet comes closer to the equator.</summary>
    private const double PolarLatitude = 40;

    public override IReadOnlyList<Type> After => [typeof(NameCharacters)];

    protected override Severity DefaultSeverity => Severity.Warning;

    public override bool AppliesTo(Standard standard) => standard.Attributes.ContainsKey("grid_label");

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (file.Header.Attributes.Text("grid_label") is { } label && Contradiction(file, label) is { } fault)
        {
            yield return Breach(":grid_label", $"grid_label {Quote(label)} {fault}.");
        }
    }

    private static string? Contradiction(CheckedFile file, string label)
    {
        NcVariable? latitude = file.Layout.Latitude;
        (bool hasRows, bool hasColumns) = (latitude?.Length > 1, file.Layout.Longitude?.Length > 1);
        bool Reaches(Func<double, bool> isOutside) => hasRows && file.Values(latitude!).Any(isOutside);
        return label switch
        {
            "gm" => hasRows || hasColumns ? "marks a global mean, but the field is on a grid" : null,
            not ['g', 'n' or 'r', ..] => null,
            [.., 'z'] when hasColumns => "marks a zonal mean, but the field has longitudes",
            [.., 'g'] when Reaches(north => north is < PolarLatitude and >= -90) =>
                "marks a grid of Greenland, but the field reaches far beyond it",
            [.., 'a'] when Reaches(north => north is > -PolarLatitude and <= 90) =>
                "marks a grid of Antarctica, but the field reaches far beyond it",
            [.., 'g' or 'a'] => null,
            not [.., 'z'] when hasRows && IsMeanAlong(file, "longitude") =>
                $"is on a zonal mean, whose label should be '{label}z'",
            _ when latitude is null && IsGlobalMean(file) => "is on a global mean, whose label should be 'gm'",
            _ => null,
        };
    }

    // A transport across latitudes is a sum along them, and has the label of the grid that it comes from.
    private static bool IsMeanAlong(CheckedFile file, string axis) =>
        file.Identity.Entry is { } entry
        && file.Layout is { Longitude: null, IsMap: false }
        && (CellMethods.Along(entry.CellMethods, axis) ?? "mean") == "mean";

    // Tables tell a hemisphere's or a strait's mean from the globe's by its long name alone.
    private static bool IsGlobalMean(CheckedFile file) =>
        IsMeanAlong(file, "area")
        && CellMethods.Along(file.Entry.CellMethods, "area") is not null
        && file.Layout.Axes.All(axis => axis.Kind is CoordinateKind.Time or CoordinateKind.Vertical)
        && !Patterns.Of("(?i)north|south|hemispher|strait").IsMatch(file.Entry.LongName ?? "");
}
