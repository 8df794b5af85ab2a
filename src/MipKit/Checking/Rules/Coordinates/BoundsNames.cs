using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class BoundsNames()
    : FileRule(
        "COO011",
        "Bounds have the prescribed names",
        "The C3S guides list the names: lat_bounds along 'bounds' in the draft, and lat_bnds along 'bnds' in the "
            + "releases, and likewise for every other coordinate.",
        "Rename them; 'mipkit rewrite' does."
    )
{
    public override IReadOnlyList<Type> After => [typeof(BoundsPresent)];

    protected override Severity DefaultSeverity => Severity.Warning;

    public override bool AppliesTo(Standard standard) => standard.Checks.PrescribesBoundsNames;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        EncodingSpec encoding = file.Standard.Encoding;
        List<(NcVariable Bounds, string Name)> wrong =
        [
            .. from coordinate in file.Identity.Field?.Domain.Coordinates ?? []
            let bounds = file.IsFaulty(coordinate.Name) ? null : file.BoundsOf(coordinate)
            let name = coordinate.Name + encoding.BoundsSuffix
            where bounds is not null && (bounds.Name != name || bounds.Dimensions[^1].Name != encoding.BoundsDimension)
            select (bounds, name),
        ];
        if (wrong is [var (first, wanted), ..])
        {
            yield return Breach(
                first.Name,
                $"The bounds {first} should be named '{wanted}', with the last dimension '{encoding.BoundsDimension}'."
                    + AndMore(wrong.Count, "bounds")
            );
        }
    }
}
