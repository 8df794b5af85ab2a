namespace MipKit.Cf;

/// <summary>CF's <c>rotated_latitude_longitude</c> grid mapping, in degrees.</summary>
internal sealed record RotatedPole(double PoleLatitude, double PoleLongitude, double TruePoleGridLongitude)
{
    /// <summary>The true position of a point of the grid.</summary>
    public SpherePoint Locate(double gridLatitude, double gridLongitude)
    {
        // The true North Pole lies on the grid's prime meridian, unless north_pole_grid_longitude moves it.
        SpherePoint up = SpherePoint.At(PoleLatitude, PoleLongitude);
        SpherePoint origin = SpherePoint.At(90 - PoleLatitude, PoleLongitude + 180);
        SpherePoint point = SpherePoint.At(gridLatitude, gridLongitude - TruePoleGridLongitude);
        return (origin * point.X) + (up.Cross(origin) * point.Y) + (up * point.Z);
    }
}
