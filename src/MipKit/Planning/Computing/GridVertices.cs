using MipKit.Cf;
using MipKit.NetCdf;

namespace MipKit.Planning.Computing;

/// <summary>The vertices of cells, from the ways in which models' grid files give them.</summary>
internal static class GridVertices
{
    private const double SlackDegrees = 1e-4;

    /// <summary>The tracer points of MOM6, MOM5, NEMO and CICE, and the corners north-east of them.</summary>
    private static readonly (string Centres, string North, string East)[] Staggered =
    [
        ("geolat", "geolat_c", "geolon_c"),
        ("geolat_t", "geolat_c", "geolon_c"),
        ("gphit", "gphif", "glamf"),
        ("tlat", "ulat", "ulon"),
        ("TLAT", "ULAT", "ULON"),
    ];

    /// <summary>In degrees, cell by cell; null where the file has none.</summary>
    public static (double[] North, double[] East)? Of(
        NcHeader header,
        NcVariable north,
        NcVariable east,
        Func<NcVariable, double[]> degrees,
        Func<NcVariable, double[]> values
    )
    {
        if (
            north.Name == "latCell"
            && (
                header.Variable("verticesOnCell"),
                header.Variable("nEdgesOnCell"),
                header.Variable("latVertex"),
                header.Variable("lonVertex")
            )
                is ({ } around, { } counts, { } y, { } x)
        )
        {
            return OfMesh(values(around), values(counts), degrees(y), degrees(x));
        }

        // NEMO's output names its tracer points nav_lat, and its mesh holds them under both names.
        string centres =
            north.Name == "nav_lat"
            && header.Variable("gphit") is { } tracers
            && tracers.Length == north.Length
            && degrees(tracers).Zip(degrees(north)).All(pair => Math.Abs(pair.First - pair.Second) < SlackDegrees)
                ? tracers.Name
                : north.Name;
        (_, string? northName, string? eastName) = Array.Find(Staggered, each => each.Centres == centres);
        if (
            (header.Variable(northName), header.Variable(eastName))
                is not
                ({ Shape: [.., var high, var wide] } cornersNorth, { } cornersEast)
            || north.Shape is not [.., > 1 and var rows, > 1 and var columns]
            || high - rows is not (0 or 1)
            || wide - columns != high - rows
            || cornersEast.Length != high * wide
        )
        {
            return null;
        }

        return OfCorners(
            degrees(north),
            degrees(east),
            degrees(cornersNorth),
            degrees(cornersEast),
            (int)columns,
            (int)(high - rows)
        );
    }

    // A cell that has fewer vertices than the most repeats its last.
    private static (double[], double[])? OfMesh(double[] around, double[] counts, double[] north, double[] east)
    {
        int most = around.Length / counts.Length;
        if (!counts.All(count => count >= 3 && count <= most))
        {
            return null;
        }

        double[] vertices =
        [
            .. around.Select(
                (_, at) => around[(at / most * most) + Math.Min(at % most, (int)counts[at / most] - 1)] - 1
            ),
        ];
        return vertices.All(vertex => vertex >= 0 && vertex < north.Length)
            ? ([.. vertices.Select(vertex => north[(int)vertex])], [.. vertices.Select(vertex => east[(int)vertex])])
            : null;
    }

    /// <param name="margin">1 where the corners include the southern and western edge, else 0.</param>
    private static (double[], double[]) OfCorners(
        double[] north,
        double[] east,
        double[] cornersNorth,
        double[] cornersEast,
        int columns,
        int margin
    )
    {
        int width = columns + margin;
        SpherePoint Given(int row, int column) =>
            SpherePoint.At(cornersNorth[(row * width) + column], cornersEast[(row * width) + column]);
        static double Distance(SpherePoint one, SpherePoint other) => Math.Sqrt((one - other).Dot(one - other));

        // Beyond the edge, a global grid's last column comes round again; else the grid's lines are carried on.
        SpherePoint Corner(int row, int column)
        {
            if (row < 0 || column >= 0)
            {
                return row < 0 ? (Corner(0, column) * 2) - Corner(1, column) : Given(row, column);
            }

            SpherePoint guess = (Given(row, 0) * 2) - Given(row, 1);
            return Distance(guess, Given(row, width - 1)) < Distance(guess, Given(row, 0)) / 2
                ? Given(row, width - 1)
                : guess;
        }

        (double[] latitudes, double[] longitudes) = (new double[4 * north.Length], new double[4 * east.Length]);
        for (int vertex = 0; vertex < latitudes.Length; vertex++)
        {
            (int row, int column) = Math.DivRem(vertex / 4, columns);
            (row, column) = (row + margin - (vertex % 4 < 2 ? 1 : 0), column + margin - (vertex % 4 is 0 or 3 ? 1 : 0));
            (latitudes[vertex], longitudes[vertex]) =
                row >= 0 && column >= 0
                    ? (cornersNorth[(row * width) + column], cornersEast[(row * width) + column])
                    : (Corner(row, column).Latitude, Corner(row, column).Longitude);
        }

        return (latitudes, longitudes);
    }
}
