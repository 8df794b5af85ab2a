namespace MipKit.Cf;

/// <summary>The size of a cell on a unit sphere, from its vertices.</summary>
internal static class SpherePolygon
{
    public static double SolidAngle(ReadOnlySpan<double> latitudeVertices, ReadOnlySpan<double> longitudeVertices)
    {
        var corners = new SpherePoint[latitudeVertices.Length];
        return Area(corners.AsSpan(0, Corners(latitudeVertices, longitudeVertices, corners)));
    }

    /// <summary>Puts a cell's valid vertices in <paramref name="corners"/>, and counts them.</summary>
    public static int Corners(ReadOnlySpan<double> latitudes, ReadOnlySpan<double> longitudes, SpherePoint[] corners)
    {
        int count = 0;
        for (int vertex = 0; vertex < latitudes.Length; vertex++)
        {
            if (Math.Abs(latitudes[vertex]) <= 90.001 && Math.Abs(longitudes[vertex]) <= 720)
            {
                corners[count++] = SpherePoint.At(latitudes[vertex], longitudes[vertex]);
            }
        }

        return count;
    }

    /// <summary>The largest distance between two corners, in radians.</summary>
    public static double Diameter(ReadOnlySpan<SpherePoint> corners)
    {
        double chord = 0;
        for (int a = 0; a < corners.Length; a++)
        {
            for (int b = a + 1; b < corners.Length; b++)
            {
                SpherePoint between = corners[a] - corners[b];
                chord = Math.Max(chord, between.Dot(between));
            }
        }

        return 2 * Math.Asin(Math.Min(1, Math.Sqrt(chord) / 2));
    }

    // A fan of spherical triangles, each by Van Oosterom and Strackee's formula for the solid angle.
    public static double Area(ReadOnlySpan<SpherePoint> corners)
    {
        double area = 0;
        for (int index = 2; index < corners.Length; index++)
        {
            (SpherePoint a, SpherePoint b, SpherePoint c) = (corners[0], corners[index - 1], corners[index]);
            area += 2 * Math.Atan2(Math.Abs(a.Dot((b - a).Cross(c - a))), 1 + a.Dot(b) + b.Dot(c) + c.Dot(a));
        }

        return area;
    }
}
