using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class NominalResolutionFits()
    : FileRule(
        "COO008",
        "nominal_resolution is that of the grid",
        "The mean of the cells' largest diagonals, weighted by area, gives the class. "
            + "One class away is a warning. Ocean grids are averaged over sea cells only, "
            + "so there any difference is a warning unless --data lets the mask be read. "
            + "Zonal means, global means and sites may state any class, and '1x1 degree' needs the standard grid.",
        "State the computed class."
    )
{
    public const string Attribute = "nominal_resolution";
    private const string Place = ":" + Attribute;
    private const int SampledCells = 2000;

    public override IReadOnlyList<Type> After => [typeof(RecommendedForms), typeof(BoundsFit)];

    protected override string CommonClause => "CMIP6 Appendix 2";

    public override bool AppliesTo(Standard standard) => standard.Attributes.ContainsKey(Attribute);

    /// <summary>The grid's class; null for what is no map, or has no cells.</summary>
    public static string? Computed(CheckedFile file)
    {
        if (file.Layout is not { IsMap: true, IsPoint: false, Latitude: { } latitude, Longitude: { } longitude })
        {
            return null;
        }

        double mean = Mean(file, latitude, longitude, int.MaxValue);
        return double.IsFinite(mean) ? NominalResolution.Label(mean) : null;
    }

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        if (
            file.Header.Attributes.Text(Attribute) is not { } stated
            || file.IsFaulty(Place)
            || file.Layout is not { IsMap: true, IsPoint: false, Latitude: { } latitude, Longitude: { } longitude }
        )
        {
            yield break;
        }

        // A sample of a large grid's cells is enough to confirm the stated class.
        double mean = Mean(file, latitude, longitude, SampledCells);
        if (!double.IsFinite(mean) || NominalResolution.Label(mean) != stated)
        {
            mean = Mean(file, latitude, longitude, int.MaxValue);
        }

        if (!double.IsFinite(mean))
        {
            yield return Skip("The grid has no valid cell bounds from which to compute its resolution.");
            yield break;
        }

        string overall = NominalResolution.Label(mean);
        string? realms = file.Identity.Entry?.Realm ?? file.Header.Attributes.Text("realm");
        string? atSea = file.Identity.SeaResolution
            ?? (file.ReadsData && SeaGrid.IsMaskedByLand(realms) ? OverSea(file, latitude, longitude, overall) : null);
        string computed = atSea ?? overall;
        string found =
            NominalResolution.Class(computed) == NominalResolution.Class(overall)
                ? $"the grid's mean resolution is {Math.Round(mean, 1).Show()} km, which is '{overall}'"
                : $"that of the sea's cells is '{computed}'";
        string message = $"'nominal_resolution' is {Quote(stated)}, but {found}.";
        int distance = NominalResolution.Class(stated) is { } own
            ? Math.Abs(own - NominalResolution.Class(computed)!.Value)
            : int.MaxValue;
        if (
            stated == NominalResolution.StandardGrid
            && (
                file.Layout.IsIrregular
                || !NominalResolution.IsStandardGrid(file.Values(latitude), file.Values(longitude))
            )
        )
        {
            yield return Breach(
                Place,
                message + " The standard grid has 180 by 360 cells, one of them centred at 0.5 degrees east.",
                Mend.Set(computed)
            );
        }
        else if (distance > 1 && atSea is null && SeaGrid.IsGridOf(realms))
        {
            yield return Doubt(Place, $"{message} Only sea cells count, and the mask was not read.");
        }
        else if (distance > 0)
        {
            yield return distance == 1 ? Doubt(Place, message) : Breach(Place, message, Mend.Set(computed));
        }
    }

    /// <summary>Null where the cells or the first map cannot be had.</summary>
    private static string? OverSea(CheckedFile file, NcVariable latitude, NcVariable longitude, string overall)
    {
        Field field = file.Identity.Field!;
        List<NcDimension> map = [.. latitude.Dimensions.Union(longitude.Dimensions)];
        if (
            (file.BoundsOf(latitude), file.BoundsOf(longitude)) is not ({ } north, { } east)
            || !file.HasNumbers
            || map.Except(field.Variable.Dimensions).Any()
            || (field.Domain.TimeDimension is not null && field.Time is null)
        )
        {
            return null;
        }

        int? corners = file.Layout.IsIrregular ? (int)north.Dimensions[^1].Length : null;
        AxisPick[] picks =
        [
            .. map.Select(each => new AxisPick(each.Name, Enumerable.Range(0, (int)each.Length).ToArray())),
        ];
        try
        {
            return new SeaGrid(file.Values(north), file.Values(east), corners).Resolution(overall, () =>
                FirstMap.Read(field, picks)
            );
        }
        catch (NetCdfException)
        {
            // The rules on values report data that cannot be read.
            return null;
        }
    }

    private static double Mean(CheckedFile file, NcVariable latitude, NcVariable longitude, int mostCells)
    {
        double[]? Edges(NcVariable axis, double limit) =>
            file.IsFaulty(axis.Name) ? null
            : file.BoundsOf(axis) is { } bounds ? (file.IsFaulty(bounds.Name) ? null : file.Values(bounds))
            : axis is { IsCoordinateVariable: true, Length: > 1 } ? CellBounds.Halfway(file.Values(axis), -limit, limit)
            : null;
        if (Edges(latitude, 90) is not [_, ..] north || Edges(longitude, double.PositiveInfinity) is not [_, ..] east)
        {
            return double.NaN;
        }

        if (!file.Layout.IsIrregular)
        {
            return latitude.Dimensions.Count == 1 && longitude.Dimensions.Count == 1
                ? NominalResolution.OfRectilinear(north, east)
                : double.NaN;
        }

        int corners = (int)(north.Length / latitude.Length);
        int stride = (int)(latitude.Length / mostCells) | 1;
        if (file.BoundsOf(latitude) is { } northBounds && file.StrayCells(northBounds) is [_, ..] strays)
        {
            north = [.. north];
            strays.ForEach(cell => Array.Fill(north, double.NaN, cell * corners, corners));
        }

        double[] Sample(double[] vertices) =>
            stride == 1
                ? vertices
                :
                [
                    .. Enumerable
                        .Range(0, (int)latitude.Length / stride * corners)
                        .Select(index => vertices[(index / corners * stride * corners) + (index % corners)]),
                ];
        return north.Length == east.Length
            ? NominalResolution.OfCells(Sample(north), Sample(east), corners)
            : double.NaN;
    }
}
