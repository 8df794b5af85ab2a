using System.Numerics;
using System.Runtime.InteropServices;
using MipKit.Cf;
using MipKit.NetCdf;

namespace MipKit.Output;

/// <summary>Converts doubles, rounds them once to the output's type, and notes the result. One a thread.</summary>
internal sealed class ValueStore(NcType type, double fill, int? significantBits)
{
    private const int FloatMantissaBits = 23;
    private const int DoubleMantissaBits = 52;
    private const double IntegerSlack = 1e-4;

    public double Least { get; private set; } = double.PositiveInfinity;

    public double Most { get; private set; } = double.NegativeInfinity;

    /// <summary>Of the values that are not missing.</summary>
    public double Sum { get; private set; }

    /// <summary>How many values are not missing.</summary>
    public long Count { get; private set; }

    public bool SawMissing { get; private set; }

    /// <summary>A value that an integer field cannot hold.</summary>
    public double? Unstorable { get; private set; }

    /// <param name="values">NaN where missing.</param>
    /// <param name="map">Applied in double precision.</param>
    public void Store(ReadOnlySpan<double> values, Linear map, Span<byte> target)
    {
        // Adding minus zero changes nothing, not even the sign of a zero.
        map = map.Offset == 0 ? map with { Offset = -0.0 } : map;
        int done =
            type == NcType.Float ? StoreVectors(values, map, MemoryMarshal.Cast<byte, Vector<float>>(target)) : 0;
        for (int index = done; index < values.Length; index++)
        {
            double value = Rounded(map.Apply(values[index]));
            SawMissing |= double.IsNaN(value);
            (Least, Most) = (value < Least ? value : Least, value > Most ? value : Most);
            (Sum, Count) = double.IsNaN(value) ? (Sum, Count) : (Sum + value, Count + 1);
            value = double.IsNaN(value) ? fill : value;
            switch (type)
            {
                case NcType.Float:
                    MemoryMarshal.Cast<byte, float>(target)[index] = (float)value;
                    break;
                case NcType.Int:
                    MemoryMarshal.Cast<byte, int>(target)[index] = (int)value;
                    break;
                default:
                    MemoryMarshal.Cast<byte, double>(target)[index] = value;
                    break;
            }
        }
    }

    private double Rounded(double value)
    {
        if (type == NcType.Int && !double.IsNaN(value))
        {
            bool fits = Math.Abs(value - Math.Round(value)) < IntegerSlack && Math.Abs(value) <= int.MaxValue;
            Unstorable ??= fits ? null : value;
            return fits ? Math.Round(value) : double.NaN;
        }

        value = type == NcType.Float ? (float)value : value;
        if (significantBits is not { } bits || !double.IsFinite(value))
        {
            return value;
        }

        return type == NcType.Float
            ? BitConverter.Int32BitsToSingle(
                unchecked(BitConverter.SingleToInt32Bits((float)value) + Half(bits))
                    & (-1 << (FloatMantissaBits - bits))
            )
            : BitConverter.Int64BitsToDouble(
                unchecked(BitConverter.DoubleToInt64Bits(value) + (1L << (DoubleMantissaBits - bits - 1)))
                    & (-1L << (DoubleMantissaBits - bits))
            );
    }

    // netCDF's BitRound adds half of the last place that is kept, and clears the rest.
    private static int Half(int bits) => 1 << (FloatMantissaBits - bits) >> 1;

    private int StoreVectors(ReadOnlySpan<double> values, Linear map, Span<Vector<float>> target)
    {
        ReadOnlySpan<Vector<double>> source = MemoryMarshal.Cast<double, Vector<double>>(values);
        target = target[..(source.Length / 2)];
        int bits = significantBits ?? FloatMantissaBits;
        Vector<double> scale = new(map.Scale);
        Vector<double> offset = new(map.Offset);
        Vector<float> marker = new((float)fill);
        Vector<float> low = new(float.PositiveInfinity);
        Vector<float> high = new(float.NegativeInfinity);
        Vector<int> half = new(Half(bits));
        Vector<int> kept = new(-1 << (FloatMantissaBits - bits));
        Vector<float> sum = default;
        Vector<int> count = default;
        for (int block = 0; block < target.Length; block++)
        {
            ReadOnlySpan<Vector<double>> pair = source.Slice(unchecked(2 * block), 2);
            Vector<float> narrow = Vector.Narrow((pair[0] * scale) + offset, (pair[1] * scale) + offset);
            Vector<int> present = Vector.Equals(narrow, narrow);
            low = Vector.ConditionalSelect(Vector.LessThan(narrow, low), narrow, low);
            high = Vector.ConditionalSelect(Vector.GreaterThan(narrow, high), narrow, high);
            sum += narrow & Vector.AsVectorSingle(present);
            count -= present;
            target[block] = Vector.ConditionalSelect(
                present,
                Vector.AsVectorSingle((Vector.AsVectorInt32(narrow) + half) & kept),
                marker
            );
        }

        SawMissing |= Vector.Sum(count) < target.Length * Vector<float>.Count;
        (Sum, Count) = (Sum + Vector.Sum(sum), Count + Vector.Sum(count));
        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            (Least, Most) = (Math.Min(Least, low[lane]), Math.Max(Most, high[lane]));
        }

        return target.Length * Vector<float>.Count;
    }
}
