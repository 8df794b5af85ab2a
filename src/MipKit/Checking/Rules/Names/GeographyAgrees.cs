using MipKit.Cf;
using MipKit.Drs;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class GeographyAgrees()
    : FileRule(
        "NAM005",
        "The geographical indicator describes the field",
        "A zonal mean has one longitude or none, and an area mean no latitudes either. "
            + "On a grid of latitudes and longitudes, a subset's cells lie in its bounding box, or reach into it. "
            + "On other grids some of them do. A named region and the mask of lnd or ocn are not compared.",
        "Correct the indicator, or take the mean or the subset first."
    )
{
    private const double Circle = 360;

    /// <summary>In degrees, for positions that were stored in single precision.</summary>
    private const double Slack = 1e-4;

    public override IReadOnlyList<Type> After => [typeof(CoordinateRanges), typeof(BoundsPresent)];

    public override bool AppliesTo(Standard standard) => standard.Facets.ContainsKey(DrsComponent.Geography);

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (file.Identity.Geography is not { } indicator)
        {
            yield break;
        }

        string? fault = Fault(file, indicator, CoordinateKind.Latitude, file.Layout.Latitude, indicator.Latitudes)
            ?? Fault(file, indicator, CoordinateKind.Longitude, file.Layout.Longitude, indicator.Longitudes);
        if (fault is not null)
        {
            yield return Breach(null, $"The indicator {Quote(file.Identity.Stated(DrsComponent.Geography))} {fault}.");
        }
    }

    private static string? Fault(
        CheckedFile file,
        GeographicalIndicator indicator,
        CoordinateKind kind,
        NcVariable? axis,
        (decimal From, decimal To)? box
    )
    {
        if (axis is null || file.IsFaulty(axis.Name))
        {
            return null;
        }

        if (indicator.Averaged.Contains(kind))
        {
            return axis.Length > 1
                ? $"marks a mean over '{axis.Name}', but the field has {axis.Length} of those"
                : null;
        }

        if (box is not var (from, to))
        {
            return null;
        }

        // Longitudes run eastwards from the first bound to the second; latitudes may be given in either order.
        bool wraps = kind == CoordinateKind.Longitude;
        double start = (double)(wraps ? from : Math.Min(from, to));
        double width = wraps && to < from ? (double)(to - from) + Circle : (double)Math.Abs(to - from);
        bool IsInside(double degrees) =>
            wraps ? CellBounds.WrapLongitude(degrees - start) <= width : degrees >= start && degrees - start <= width;
        bool IsWellInside(double degrees) => IsInside(degrees - Slack) && IsInside(degrees + Slack);

        double[] centres = file.Values(axis);
        double[]? edges = axis.IsCoordinateVariable && file.BoundsOf(axis) is { } bounds ? file.Values(bounds) : null;
        bool Reaches(int cell) =>
            IsInside(centres[cell] - Slack)
            || IsInside(centres[cell] + Slack)
            || (edges is not null && (IsWellInside(edges[2 * cell]) || IsWellInside(edges[(2 * cell) + 1])));
        List<int> outside = Indices.Where(centres.Length, cell => !Reaches(cell));
        return outside.Count > 0 && (axis.IsCoordinateVariable || outside.Count == centres.Length)
            ? $"gives '{axis.Name}' from {((double)from).Show()} to {((double)to).Show()}, "
                + $"but the field has a cell at {centres[outside[0]].Show()}"
            : null;
    }
}
