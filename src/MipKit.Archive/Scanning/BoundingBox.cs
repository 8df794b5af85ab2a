using MipKit.Cf;
using MipKit.Checking;
using MipKit.NetCdf;

namespace MipKit.Archive.Scanning;

/// <summary>
/// A box on the globe, in degrees, with longitudes from -180 to 180. As in GeoJSON, one that crosses the antimeridian
/// has its west beyond its east.
/// </summary>
internal readonly record struct BoundingBox(double West, double South, double East, double North)
{
    private const int Decimals = 3;

    /// <summary>Longitudes go round the globe unless they leave a gap this many times as wide as the next.</summary>
    private const double WidestStep = 1.5;

    public static BoundingBox Globe { get; } = new(-180, -90, 180, 90);

    /// <summary>Itself, or its two sides of the antimeridian.</summary>
    public BoundingBox[] Pieces => West <= East ? [this] : [this with { East = 180 }, this with { West = -180 }];

    /// <summary>Reads what <see cref="ToString"/> wrote.</summary>
    public static BoundingBox Parse(string text)
    {
        double[] edges = [.. text.Split(',').Select(edge => double.Parse(edge, CultureInfo.InvariantCulture))];
        return new(edges[0], edges[1], edges[2], edges[3]);
    }

    /// <summary>
    /// The box of a field's cells: by the bounds of a latitude-longitude grid, else by the centres. A field that has no
    /// positions along an axis, as a zonal mean, spans it all.
    /// </summary>
    public static BoundingBox Of(CheckedFile file)
    {
        (double[] Values, bool AreBounds) Positions(NcVariable? coordinate) =>
            coordinate is null ? ([], false)
            : !file.Layout.IsIrregular && file.BoundsOf(coordinate) is { } bounds ? (file.Values(bounds), true)
            : (file.Values(coordinate), false);

        (double south, double north) = (90, -90);
        foreach (double latitude in Positions(file.Layout.Latitude).Values)
        {
            if (Math.Abs(latitude) <= 100)
            {
                (south, north) = (Math.Min(south, latitude), Math.Max(north, latitude));
            }
        }

        (double[] longitudes, bool areBounds) = Positions(file.Layout.Longitude);
        (double west, double east) = Arc(areBounds ? Cells(longitudes) : Points(longitudes), areBounds);
        return south <= north
            ? new(west, Down(Math.Max(south, -90)), east, Up(Math.Min(north, 90)))
            : new(west, -90, east, 90);
    }

    /// <summary>The smallest box that holds them all.</summary>
    public static BoundingBox Around(IReadOnlyList<BoundingBox> boxes)
    {
        (double west, double east) = Arc(
            [.. boxes.SelectMany(box => box.Pieces).Select(piece => (piece.West, piece.East))],
            areCells: true
        );
        return new(west, boxes.Min(box => box.South), east, boxes.Max(box => box.North));
    }

    public bool Overlaps(BoundingBox other)
    {
        BoundingBox[] others = other.Pieces;
        return South <= other.North
            && other.South <= North
            && Pieces.Any(own => others.Any(piece => own.West <= piece.East && piece.West <= own.East));
    }

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{West},{South},{East},{North}");

    private static double Down(double degrees) =>
        Math.Round(Math.Round(degrees, 2 * Decimals), Decimals, MidpointRounding.ToNegativeInfinity) + 0.0;

    private static double Up(double degrees) => 0.0 - Down(-degrees);

    private static double Signed(double longitude) => CellBounds.WrapLongitude(longitude + 180) - 180;

    private static List<(double, double)> Cells(double[] bounds)
    {
        List<(double, double)> cells = [];
        foreach (double[] pair in bounds.Chunk(2).Where(pair => pair.All(edge => Math.Abs(edge) <= 720)))
        {
            // Bounds such as 359 and 1 are of a narrow cell, unless that is the only one.
            bool wraps = pair.Max() - pair.Min() > 180 && bounds.Length > 2;
            double width = wraps ? Math.Abs(360 - (pair.Max() - pair.Min())) : pair.Max() - pair.Min();
            double west = Signed(wraps ? pair.Max() : pair.Min());
            cells.Add((west, Math.Min(180, west + width)));
            if (west + width > 180)
            {
                cells.Add((-180, Math.Min(180, west + width - 360)));
            }
        }

        return cells;
    }

    // Millions of centres need no sorting: the outermost of each degree will do.
    private static List<(double, double)> Points(double[] longitudes)
    {
        var degrees = new (double West, double East)?[361];
        foreach (double longitude in longitudes)
        {
            if (Math.Abs(longitude) <= 720)
            {
                double signed = Signed(longitude);
                ref (double West, double East)? span = ref degrees[(int)(signed + 180)];
                span = (Math.Min(span?.West ?? signed, signed), Math.Max(span?.East ?? signed, signed));
            }
        }

        return [.. degrees.OfType<(double, double)>()];
    }

    /// <summary>All but the widest gap between some spans of longitude.</summary>
    private static (double West, double East) Arc(List<(double West, double East)> spans, bool areCells)
    {
        if (spans.Count == 0)
        {
            return (-180, 180);
        }

        spans.Sort();
        List<(double Width, double West, double East)> gaps = [];
        double reached = spans[0].East;
        foreach ((double west, double east) in spans.Skip(1))
        {
            gaps.Add((west - reached, west, reached));
            reached = Math.Max(reached, east);
        }

        gaps.Add((spans[0].West + 360 - reached, spans[0].West, reached));
        gaps.Sort();
        double step = areCells || gaps.Count < 4 ? 0.01 : Math.Max(1, WidestStep * gaps[^2].Width);
        return gaps[^1].Width <= step ? (-180, 180) : (Down(gaps[^1].West), Up(gaps[^1].East));
    }
}
