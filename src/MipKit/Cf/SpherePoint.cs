namespace MipKit.Cf;

/// <summary>
/// A vector from the Earth's centre. Geometry in this form has no trouble at the poles or the date line.
/// </summary>
internal readonly record struct SpherePoint(double X, double Y, double Z)
{
    public double Latitude => double.RadiansToDegrees(Math.Atan2(Z, Math.Sqrt((X * X) + (Y * Y))));

    public double Longitude => CellBounds.WrapLongitude(double.RadiansToDegrees(Math.Atan2(Y, X)));

    public static SpherePoint operator +(SpherePoint a, SpherePoint b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static SpherePoint operator -(SpherePoint a, SpherePoint b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static SpherePoint operator *(SpherePoint a, double factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

    public static SpherePoint At(double latitude, double longitude)
    {
        (double sinLat, double cosLat) = double.SinCosPi(latitude / 180);
        (double sinLon, double cosLon) = double.SinCosPi(longitude / 180);
        return new(cosLat * cosLon, cosLat * sinLon, sinLat);
    }

    public double Dot(SpherePoint other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    public SpherePoint Cross(SpherePoint other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));
}
