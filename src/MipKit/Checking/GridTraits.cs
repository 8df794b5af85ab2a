using System.Text.Json.Serialization;
using MipKit.Cf;
using MipKit.Support;

namespace MipKit.Checking;

/// <summary>A field's grid, in little enough room to be kept for every file of an archive.</summary>
/// <param name="Shape">The field's dimensions other than time, with their lengths.</param>
/// <param name="Axes">Its coordinates other than time.</param>
/// <param name="Map">The lengths of the dimensions along which latitude and longitude lie. Empty without both.</param>
internal sealed record GridTraits(string Shape, IReadOnlyList<AxisTraits> Axes, IReadOnlyList<long> Map)
{
    /// <summary>Equal for grids that are the same to the last bit.</summary>
    [JsonIgnore]
    public string Key => field ??= $"{Shape}; {string.Join(' ', Axes.Select(axis => axis.Digest))}";

    /// <summary>Equal for grids that are the same as floats.</summary>
    [JsonIgnore]
    public string FloatKey => field ??= $"{Shape}; {string.Join(' ', Axes.Select(axis => axis.FloatDigest))}";
}

/// <summary>Enough of a coordinate to tell whether another differs from it, and by how much.</summary>
/// <param name="Rounding">The largest difference that rounding can explain.</param>
/// <param name="Sample">Values at even intervals, with <see cref="Missing"/> for those that are.</param>
internal sealed record AxisTraits(
    string Name,
    CoordinateKind Kind,
    int Length,
    ulong Digest,
    ulong FloatDigest,
    double Sum,
    double Rounding,
    double[] Sample
)
{
    private const double Missing = 1e20;
    private const int SampleLength = 16;
    private const ulong FnvBasis = 14695981039346656037,
        FnvPrime = 1099511628211;

    // As shares of the largest value: what a few operations on floats lose, and what printing five digits does.
    private const double FloatRounding = 1e-6,
        TextRounding = 1e-5;
    private const double ShareOfSpacing = 0.01;

    /// <param name="values">NaN where missing.</param>
    /// <param name="isAxis">They lie along one dimension, in order.</param>
    public static AxisTraits Of(string name, CoordinateKind kind, double[] values, bool isAxis)
    {
        (ulong digest, ulong floatDigest, double sum, double peak) = (FnvBasis, FnvBasis, 0, 0);
        foreach (double each in values)
        {
            // Adding zero makes minus zero the same as zero.
            double value = Math.Abs(each) < Missing ? each + 0.0 : 0;
            digest = unchecked((ulong.RotateLeft(digest, 5) ^ BitConverter.DoubleToUInt64Bits(value)) * FnvPrime);
            floatDigest = unchecked((floatDigest ^ BitConverter.SingleToUInt32Bits((float)value + 0f)) * FnvPrime);
            sum += value;
            peak = double.MaxNative(peak, Math.Abs(value));
        }

        double rounding = FloatRounding * peak;
        if (isAxis && values.Length > 1)
        {
            rounding = TextRounding * peak;
            foreach ((double earlier, double later) in values.Neighbours())
            {
                rounding = double.MinNumber(rounding, ShareOfSpacing * Math.Abs(later - earlier));
            }
        }

        double[] sample = new double[Math.Min(SampleLength, values.Length)];
        for (int index = 0; index < sample.Length; index++)
        {
            double value = values[index * (values.Length - 1L) / Math.Max(1, sample.Length - 1)];
            sample[index] = Math.Abs(value) < Missing ? value : Missing;
        }

        return new(name, kind, values.Length, digest, floatDigest, sum, rounding, sample);
    }

    /// <summary>The largest difference between the samples. Longitudes may be a turn apart.</summary>
    public double SampledDistance(AxisTraits other, bool ignoresTurns = false) =>
        Sample
            .Zip(other.Sample)
            .Where(pair => pair.First != Missing && pair.Second != Missing)
            .Select(pair => (pair.First, Second: ignoresTurns ? Near(pair.Second, pair.First) : pair.Second))
            .Select(pair => Math.Abs(pair.First - pair.Second))
            .DefaultIfEmpty()
            .Max();

    /// <summary>
    /// About the largest difference. Where the samples are the same, the sums show what lies between.
    /// </summary>
    public double Distance(AxisTraits other) =>
        SampledDistance(other) is > 0 and var sampled ? sampled : Math.Abs(Sum - other.Sum);

    private double Near(double value, double other) =>
        Kind == CoordinateKind.Longitude ? CellBounds.LongitudeNear(value, other) : value;
}
