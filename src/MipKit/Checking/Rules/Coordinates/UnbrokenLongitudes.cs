using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class UnbrokenLongitudes()
    : FileRule(
        "COO021",
        "A region's longitudes are not wrapped",
        "CORDEX's longitudes run unbroken across the region, between -180 and 360, and as near to zero as that "
            + "allows: America's are negative, and Australasia's pass 180. A region around a pole may break anywhere.",
        "Write the file again; 'mipkit rewrite' shifts the longitudes."
    )
{
    /// <summary>Longitudes that span more than this, however they are shifted, go round a pole.</summary>
    private const double AllRound = 350;
    private const double Slack = 1e-4;

    public override IReadOnlyList<Type> After => [typeof(CoordinateRanges)];

    public override bool AppliesTo(Standard standard) => standard.Encoding.Regional is not null;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (file.Layout.Longitude is not { } longitude || !longitude.Type.IsNumeric() || file.IsFaulty(longitude.Name))
        {
            return [];
        }

        double[] values = Array.FindAll(file.Values(longitude), double.IsFinite);
        if (values.Length == 0)
        {
            return [];
        }

        double west = RegionalLongitudes.West(values);
        double[] unbroken = Array.ConvertAll(values, value => RegionalLongitudes.From(west, value));
        (double least, double most) = (values.Min(), values.Max());
        (double low, double high) = unbroken.Max() - unbroken.Min() > AllRound ? (-180, 360) : (west, west + 360);
        string found = $"'{longitude.Name}' runs from {least.Show()} to {most.Show()}";
        return least < low - Slack || most > high + Slack
            ?
            [
                Breach(
                    longitude.Name,
                    $"{found}, but must run from {unbroken.Min().Show()} to {unbroken.Max().Show()}."
                ),
            ]
            : [];
    }
}
