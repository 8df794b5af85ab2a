using System.Text.Json;
using System.Text.Json.Nodes;
using MipKit.Archive.Scanning;
using Line = (double X, double Y)[];

namespace MipKit.Archive.Stac;

/// <summary>GeoJSON's geometries, whose edges are straight in longitude and latitude.</summary>
internal static class GeoJson
{
    /// <summary>A box without an area is a point or a line, and one across the antimeridian is cut there.</summary>
    public static JsonObject Of(BoundingBox extent)
    {
        static JsonArray Position(double east, double north) => new(east, north);
        bool isPoint = extent.West == extent.East && extent.South == extent.North;
        bool isLine = extent.West == extent.East || extent.South == extent.North;
        JsonNode Coordinates(BoundingBox box) =>
            isPoint ? Position(box.West, box.South)
            : isLine ? new JsonArray(Position(box.West, box.South), Position(box.East, box.North))
            : new JsonArray(
                (JsonNode)
                    new JsonArray(
                        Position(box.West, box.South),
                        Position(box.East, box.South),
                        Position(box.East, box.North),
                        Position(box.West, box.North),
                        Position(box.West, box.South)
                    )
            );
        string type =
            isPoint ? "Point"
            : isLine ? "LineString"
            : "Polygon";
        return extent.Pieces is [var whole]
            ? new() { ["type"] = type, ["coordinates"] = Coordinates(whole) }
            : new()
            {
                ["type"] = "Multi" + type,
                ["coordinates"] = new JsonArray([.. extent.Pieces.Select(Coordinates)]),
            };
    }

    /// <summary>The test whether a geometry touches a box.</summary>
    /// <exception cref="SetupException">The node is no geometry.</exception>
    public static Func<BoundingBox, bool> Touches(JsonNode? geometry)
    {
        List<Line> lines = [];
        List<Line[]> polygons = [];
        Collect(geometry, lines, polygons);
        lines.AddRange(polygons.SelectMany(rings => rings));
        return extent =>
            extent.Pieces.Any(box =>
                lines.Exists(line => Crosses(line, box)) || polygons.Exists(rings => Holds(rings, box.West, box.South))
            );
    }

    private static SetupException Invalid() => new("This is no GeoJSON geometry: give its type and its coordinates.");

    private static void Collect(JsonNode? geometry, List<Line> lines, List<Line[]> polygons)
    {
        static JsonArray Items(JsonNode? node) => node as JsonArray ?? throw Invalid();
        static (double, double) Point(JsonNode? node) =>
            Items(node) is [{ } x, { } y, ..]
            && (x.GetValueKind(), y.GetValueKind()) is (JsonValueKind.Number, JsonValueKind.Number)
                ? ((double)x, (double)y)
                : throw Invalid();
        static Line Points(JsonNode? node) => [.. Items(node).Select(Point)];
        static Line[] Rings(JsonNode? node) => [.. Items(node).Select(Points)];

        JsonObject members = geometry as JsonObject ?? throw Invalid();
        JsonNode? coordinates = members["coordinates"];
        switch (members["type"]?.ToString())
        {
            case "Point":
                lines.Add([Point(coordinates)]);
                break;
            case "MultiPoint":
                lines.AddRange(Points(coordinates).Chunk(1));
                break;
            case "LineString":
                lines.Add(Points(coordinates));
                break;
            case "MultiLineString":
                lines.AddRange(Rings(coordinates));
                break;
            case "Polygon":
                polygons.Add(Rings(coordinates));
                break;
            case "MultiPolygon":
                polygons.AddRange(Items(coordinates).Select(Rings));
                break;
            case "GeometryCollection":
                Items(members["geometries"]).ToList().ForEach(part => Collect(part, lines, polygons));
                break;
            default:
                throw Invalid();
        }
    }

    // A segment meets the box if its stretch within the box's longitudes overlaps that within its latitudes.
    private static bool Crosses(Line line, BoundingBox box)
    {
        static (double From, double To) Stretch(double start, double end, double least, double most)
        {
            if (start == end)
            {
                return start >= least && start <= most ? (0, 1) : (1, 0);
            }

            (double one, double other) = ((least - start) / (end - start), (most - start) / (end - start));
            return (Math.Max(0, Math.Min(one, other)), Math.Min(1, Math.Max(one, other)));
        }

        return line.Zip(line.Skip(1).Concat(line.TakeLast(1)))
            .Any(segment =>
            {
                (double From, double To) x = Stretch(segment.First.X, segment.Second.X, box.West, box.East);
                (double From, double To) y = Stretch(segment.First.Y, segment.Second.Y, box.South, box.North);
                return Math.Max(x.From, y.From) <= Math.Min(x.To, y.To);
            });
    }

    // A ray from inside a polygon crosses its rings an odd number of times.
    private static bool Holds(Line[] rings, double x, double y) =>
        int.IsOddInteger(
            rings
                .SelectMany(ring => ring.Zip(ring.Skip(1), (a, b) => (A: a, B: b)))
                .Count(edge =>
                    (edge.A.Y > y) != (edge.B.Y > y)
                    && x < edge.A.X + ((y - edge.A.Y) / (edge.B.Y - edge.A.Y) * (edge.B.X - edge.A.X))
                )
        );
}
