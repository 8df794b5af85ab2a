using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class SitePosition()
    : FileRule(
        "COO032",
        "A site lies where its id is registered",
        "The position of a single site is within a tenth of a degree of that in the vocabulary of site_id. "
            + "A site can move and the register can be wrong, so it is a warning.",
        "Check the position, its signs, and the site_id."
    )
{
    private const string SiteId = "site_id";
    private const double SlackDegrees = 0.1;

    public override IReadOnlyList<Type> After => [typeof(CoordinateRanges)];

    protected override Severity DefaultSeverity => Severity.Warning;

    protected override string CommonClause => "the vocabulary of site_id";

    public override bool AppliesTo(Standard standard) => standard.Attributes.ContainsKey(SiteId);

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        string? id = file.Identity.Stated(SiteId);
        if (
            file.Layout is not { IsPoint: true, Latitude: { } latitude, Longitude: { } longitude }
            || file.Vocabulary.Find(SiteId, id)?.Facts is not { } site
            || (site.Number("latitude"), site.Number("longitude")) is not ({ } north, { } east)
        )
        {
            yield break;
        }

        double Own(NcVariable coordinate) => file.Values(coordinate)[0];
        bool isOffLatitude = Math.Abs(Own(latitude) - north) > SlackDegrees;
        if (isOffLatitude || Math.Abs(CellBounds.LongitudeNear(Own(longitude), east) - east) > SlackDegrees)
        {
            yield return Breach(
                (isOffLatitude ? latitude : longitude).Name,
                $"The site's latitude and longitude are {Own(latitude).Show()} and {Own(longitude).Show()}, "
                    + $"but {id} is registered at {north.Show()} and {east.Show()}."
            );
        }
    }
}
