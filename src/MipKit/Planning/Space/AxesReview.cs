using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning.Space;

/// <summary>
/// Looks for signs that axes which claim to be latitude and longitude do not say where the cells are.
/// </summary>
internal sealed partial class AxesReview(SourceSpace space, AxisEntry latitude, AxisEntry longitude)
{
    /// <summary>South of this, a tripolar grid is one of latitudes and longitudes.</summary>
    private const double TripolarJoin = 66;

    private readonly PlanContext context = space.Context;

    /// <summary>False after an error.</summary>
    public bool AreTrue(NcVariable? north, NcVariable? east, AxisValues y, AxisValues x)
    {
        if (latitude.IsOfOneSite && y.Values.Length * x.Values.Length > 1)
        {
            string[] picks =
            [
                .. new[] { y, x }
                    .Where(axis => axis.Values.Length > 1)
                    .Select(axis => $"\"{axis.Dimension}\": <index>"),
            ];
            return Refuse(
                $"{context.Entry} is for one site, "
                    + $"but the input has {y.Values.Length} latitudes and {x.Values.Length} longitudes.",
                "Choose an entry with the axes latitude and longitude, or give one in \"definition\". "
                    + Remedy.Set("select", $"{{{string.Join(", ", picks)}}}", "To take one cell as the site")
            );
        }

        // A recipe that names the axes has had its say.
        if (
            north is null
            || east is null
            || y.Values.Length < 2
            || x.Values.Length < 2
            || context.AxisSettings(latitude) is { From: not null } or { Values: not null } or { Units: not null }
        )
        {
            return true;
        }

        Remedy confirmation = Remedy.Set(
            "axes",
            $"{{\"{latitude.Key}\": \"{north.Name}\"}}",
            "If they are the true positions"
        );
        if (Angles.LookLikeRadians(y.Values, x.Values))
        {
            return Refuse(
                $"'{north.Name}' and '{east.Name}' are labelled as degrees, "
                    + $"but run from {y.Values.Min().Show()} to {y.Values.Max().Show()} "
                    + $"and from {x.Values.Min().Show()} to {x.Values.Max().Show()}, as the globe does in radians.",
                Remedy.Set(
                    "axes",
                    $"{{\"{latitude.Key}\": {{\"units\": \"radians\"}}, \"{longitude.Key}\": {{\"units\": "
                        + $"\"radians\"}}}}",
                    "If they are radians"
                )
                    + ". "
                    + confirmation
            );
        }

        return (SignOfTile(north, y, x) ?? SignOfCurves(north, y, x)) is not { } sign
            || Refuse(
                $"'{north.Name}' and '{east.Name}' do not seem to be the cells' true positions: {sign}.",
                TruePositions(north, east) + ". " + confirmation
            );
    }

    private static bool IsEven(double[] values) =>
        values.Neighbours().Select(pair => pair.Later - pair.Earlier).ToList() is var gaps
        && gaps.Max() - gaps.Min() < Math.Abs(gaps[0]) / 20;

    private static bool Counts(double[] values) =>
        double.IsInteger(values[0])
        && values[0] >= 1
        && values.Neighbours().All(pair => pair.Later == pair.Earlier + 1);

    /// <summary>It is called latitude, and has CF's own units or has bounds.</summary>
    private static bool IsDeclared(NcVariable north, AxisValues y) =>
        (
            CoordinateKinds.ByName(north.BaseName) == CoordinateKind.Latitude
            || north.Attributes.Text("standard_name") == "latitude"
        ) && (north.Attributes.Text("units") is "degrees_north" or "degree_north" || y.Bounds is not null);

    private string? SignOfTile(NcVariable north, AxisValues y, AxisValues x)
    {
        string described =
            $"{north.Name} {north.Attributes.Text("long_name")} "
            + $"{space.Source.Dataset.Header.Attributes.Text("grid_type")}";
        bool isWholeTile = y.Values[0] == 1 && y.Values.SequenceEqual(x.Values) && y.Values.Length >= 12;
        bool isNamedTile = Tile().IsMatch(Path.GetFileName(space.Source.Path));
        bool isTile =
            Tile().IsMatch(described)
            || (IsDeclared(north, y) ? isWholeTile && isNamedTile : isWholeTile || isNamedTile);
        return Counts(y.Values) && Counts(x.Values) && isTile
            ? "they count the cells, as on a tile of a cubed sphere"
            : null;
    }

    private string? SignOfCurves(NcVariable north, AxisValues y, AxisValues x)
    {
        string? absent = space
            .Source.Variable.Attributes.Text("coordinates")
            .Words()
            .FirstOrDefault(name => PositionName().IsMatch(name) && space.Source.Resolve(name) is null);
        bool isNominal =
            north.Attributes.Text("long_name")?.Contains("nominal", StringComparison.OrdinalIgnoreCase) == true;
        bool isOfMom = north.BaseName is "yt_ocean" or "yu_ocean";
        bool reachesArctic = y.Values.Max() > TripolarJoin;
        bool isGlobal = x.Values.Max() - x.Values.Min() > 300;
        if ((isNominal || isOfMom) && !reachesArctic && isGlobal)
        {
            return null;
        }

        // Regridding leaves stale attributes behind, but makes the axes even.
        bool mayBeRegridded = IsEven(y.Values) && CoordinateKinds.ByName(north.BaseName) == CoordinateKind.Latitude;
        return mayBeRegridded ? null
            : isNominal ? "they are called nominal, as on a tripolar or a rotated grid"
            : isOfMom && reachesArctic ? "MOM's grids have three poles, and curve north of 65 N"
            : absent is not null && !IsDeclared(north, y)
                ? $"the variable names '{absent}' as its coordinate, which the file lacks"
            : null;
    }

    private Remedy TruePositions(NcVariable north, NcVariable east)
    {
        NcVariable? Map(CoordinateKind kind) =>
            space.Source.Dataset.Header.Variables.Find(each =>
                each.Dimensions.SequenceEqual([.. north.Dimensions, .. east.Dimensions])
                && CoordinateKinds.Of(each) == kind
            );
        return (Map(CoordinateKind.Latitude), Map(CoordinateKind.Longitude)) is ({ } y, { } x)
            ? Remedy.Set("axes", $"{{\"{latitude.Key}\": \"{y.Name}\", \"{longitude.Key}\": \"{x.Name}\"}}")
            : Remedy.Set("grid_file", "\"<the model's grid or static file>\"");
    }

    private bool Refuse(string message, Remedy remedy)
    {
        space.Error(Codes.Grid, message, remedy);
        return false;
    }

    [GeneratedRegex(@"^grid_y|tile[0-9]|cubic|cubed|fake", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Tile();

    [GeneratedRegex(@"^(geo|nav_|[tuvx])(lat|lon)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PositionName();
}
