namespace MipKit.Cf;

/// <summary>
/// CF's <c>lambert_conformal_conic</c>, on a sphere or an ellipsoid. Angles are in degrees, lengths in metres.
/// </summary>
internal sealed class LambertConformal
{
    private const int Refinements = 6;

    private readonly double eccentricity;
    private readonly double meridian;

    /// <summary>The share of a full turn that the unrolled cone takes; negative in the south.</summary>
    private readonly double cone;
    private readonly double scale;
    private readonly double originRadius;

    public LambertConformal(
        double majorAxis,
        double minorAxis,
        double firstParallel,
        double secondParallel,
        double originLatitude,
        double centralMeridian
    )
    {
        (eccentricity, meridian) = (Math.Sqrt(1 - Math.Pow(minorAxis / majorAxis, 2)), centralMeridian);
        cone =
            firstParallel == secondParallel
                ? double.SinPi(firstParallel / 180)
                : Math.Log(ParallelRadius(firstParallel) / ParallelRadius(secondParallel))
                    / (Isometric(secondParallel) - Isometric(firstParallel));
        scale = majorAxis * ParallelRadius(firstParallel) * Math.Exp(cone * Isometric(firstParallel)) / cone;
        originRadius = Radius(originLatitude);
    }

    public (double X, double Y) Project(double latitude, double longitude)
    {
        (double sine, double cosine) = double.SinCosPi(
            cone * (CellBounds.LongitudeNear(longitude, meridian) - meridian) / 180
        );
        return (Radius(latitude) * sine, originRadius - (Radius(latitude) * cosine));
    }

    public (double Latitude, double Longitude) Locate(double x, double y)
    {
        (double across, double down) = (Math.Sign(cone) * x, Math.Sign(cone) * (originRadius - y));
        double isometric = -Math.Log(double.Hypot(across, down) / Math.Abs(scale)) / cone;
        double sine = Math.Tanh(isometric);
        for (int turn = 0; turn < Refinements && eccentricity > 0; turn++)
        {
            sine = Math.Tanh(isometric + (eccentricity * Math.Atanh(eccentricity * sine)));
        }

        return (180 * double.AsinPi(sine), meridian + (180 * double.Atan2Pi(across, down) / cone));
    }

    /// <summary>The distance on the map from the cone's tip.</summary>
    private double Radius(double latitude) => scale * Math.Exp(-cone * Isometric(latitude));

    private double Isometric(double latitude)
    {
        double sine = double.SinPi(latitude / 180);
        return Math.Atanh(sine) - (eccentricity * Math.Atanh(eccentricity * sine));
    }

    /// <summary>In major axes.</summary>
    private double ParallelRadius(double latitude) =>
        double.CosPi(latitude / 180) / Math.Sqrt(1 - Math.Pow(eccentricity * double.SinPi(latitude / 180), 2));
}
