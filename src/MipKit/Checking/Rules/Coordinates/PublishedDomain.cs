using MipKit.Cf;
using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class PublishedDomain()
    : FileRule(
        "COO022",
        "The grid is the domain's",
        "A CORDEX domain_id that ends in i has a regular grid, and no other has. Regular and rotated grids are "
            + "compared with the table of domains: the pole, the first cell, the spacing and the number of cells. "
            + "A model may use another projection, which is not compared.",
        "Check domain_id. Cut off the relaxation zone, or regrid to the published grid."
    )
{
    private const string Domain = "domain_id";

    /// <summary>In degrees. Coordinates are often single-precision numbers.</summary>
    private const double Slack = 1e-3;

    protected override Severity DefaultSeverity => Severity.Warning;

    public override IReadOnlyList<Type> After => [typeof(VocabularyTerms), typeof(UnbrokenLongitudes)];

    public override bool AppliesTo(Standard standard) => standard.Encoding.Regional?.Domains is not null;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (
            file.FromSoundFacts(facts => facts[Domain]) is not { } domain
            || file.Identity.Field?.Domain.Grid is not { Latitude.Length: > 1, Longitude.Length: > 1 } grid
        )
        {
            return [];
        }

        bool isRegular = grid.Kind == GridKind.Rectilinear;
        if (isRegular != domain.EndsWith('i'))
        {
            string fault = isRegular ? $"is regular, but '{domain}' lacks" : $"is not regular, but '{domain}' has";
            return [Breach(null, $"The grid {fault} the final i.")];
        }

        if (!isRegular && !grid.IsRotated)
        {
            return [];
        }

        if (file.Identity.Tables.PathOf(file.Standard.Encoding.Regional!.Domains!) is not { } table)
        {
            return
            [
                Skip("The table of domains is not installed.", $"Run: mipkit tables install {file.Standard.Argument}"),
            ];
        }

        if (DomainGrid.Read(table, domain) is not { } published)
        {
            return [Skip($"The table of domains has no grid for '{domain}'.")];
        }

        NcVariable? Rotated(string name) =>
            file.Header.Variables.Find(each =>
                each.IsCoordinateVariable && each.Attributes.Text("standard_name") == name
            );
        string?[] all =
        [
            isRegular ? null : PoleDifference(grid.Mapping!.Attributes, published),
            Difference(file, isRegular ? grid.Longitude : Rotated("grid_longitude"), published.X),
            Difference(file, isRegular ? grid.Latitude : Rotated("grid_latitude"), published.Y),
        ];
        string differences = string.Join("; ", all.OfType<string>());
        return differences.Length == 0 ? [] : [Breach(null, $"The grid is not that of {domain}: {differences}.")];
    }

    private static bool IsSameAngle(double found, double wanted) =>
        Math.Abs(CellBounds.LongitudeNear(found, wanted) - wanted) < Slack;

    private static string? PoleDifference(NcAttributes mapping, DomainGrid published) =>
        published.Pole is var (east, north)
        && mapping.Number("grid_north_pole_longitude") is { } longitude
        && mapping.Number("grid_north_pole_latitude") is { } latitude
        && !(IsSameAngle(longitude, east) && IsSameAngle(latitude, north))
            ? $"its pole is at {longitude.Show()} E, {latitude.Show()} N, not {east.Show()} E, {north.Show()} N"
            : null;

    private static string? Difference(CheckedFile file, NcVariable? axis, EvenAxis wanted)
    {
        if (axis is null || !axis.Type.IsNumeric() || file.IsFaulty(axis.Name))
        {
            return null;
        }

        double[] values = file.Values(axis);
        double Centre(long index) => wanted.First + (index * wanted.Step);
        return values.Length == wanted.Count && values.Index().All(each => IsSameAngle(each.Item, Centre(each.Index)))
            ? null
            : $"'{axis.Name}' has {values.Length} values from {values.FirstOrDefault().Show()} to "
                + $"{values.LastOrDefault().Show()}, "
                + $"not {wanted.Count} from {wanted.First.Show()} to {Centre(wanted.Count - 1).Show()}";
    }
}
