using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Cf;

/// <summary>
/// How a variable's stored numbers stand for values (CF 2.5.1 and 8.1). Missing markers and the valid range
/// are held as stored numbers, because masking comes before unpacking.
/// </summary>
internal sealed record ValueEncoding(
    NcType Type,
    Linear Packing,
    IReadOnlyList<double> Missing,
    double ValidMin = double.NegativeInfinity,
    double ValidMax = double.PositiveInfinity
)
{
    private static readonly string[] MarkerNames =
    [
        "fillvalue",
        "missingvalue",
        "fmissingvalue",
        "missingdata",
        "nodata",
        "nodatavalue",
    ];

    /// <summary>The valid range has the type of the unpacked values, so it was read in their units.</summary>
    public bool RangeWasUnpacked { get; private init; }

    public bool HasValidRange => double.IsFinite(ValidMin) || double.IsFinite(ValidMax);

    private bool IsUnsigned => Type is NcType.UByte or NcType.UShort or NcType.UInt or NcType.UInt64;

    public static ValueEncoding Of(NcVariable variable)
    {
        NcAttributes attributes = variable.Attributes;
        bool isUnsigned = attributes.Text("_Unsigned")?.ToLowerInvariant() == "true";
        NcType type = !isUnsigned
            ? variable.Type
            : variable.Type switch
            {
                NcType.Byte => NcType.UByte,
                NcType.Short => NcType.UShort,
                NcType.Int => NcType.UInt,
                NcType.Int64 => NcType.UInt64,
                var other => other,
            };
        List<double> markers = [];
        foreach (NcAttribute attribute in attributes)
        {
            if (IsMarker(attribute.Name))
            {
                markers.AddRange(Numbers(attribute));
            }
        }

        // The netCDF guide gives bytes no default fill, since every value of so small a type may be needed.
        // Read as unsigned, the signed type's default lies in the middle of the range.
        if (!attributes.Has("_FillValue") && variable.Type.Size() > 1 && type == variable.Type)
        {
            markers.Add(variable.Type.DefaultFill());
        }

        Linear packing = new(Sole(attributes["scale_factor"], 1), Sole(attributes["add_offset"], 0));
        ValueEncoding encoding = new(type, packing, []);
        double Unsigned(double number) => type != variable.Type ? encoding.Wrapped(number) : number;
        encoding = encoding.WithMissing(markers.ConvertAll(Unsigned));
        NcAttribute? range = attributes["valid_range"];
        NcAttribute? least = attributes["valid_min"];
        NcAttribute? most = attributes["valid_max"];
        (double low, double high) = Numbers(range) is [var first, var second]
            ? (first, second)
            : (
                Numbers(least).FirstOrDefault(double.NegativeInfinity),
                Numbers(most).FirstOrDefault(double.PositiveInfinity)
            );
        if (variable.Type.IsInteger() && !packing.IsIdentity && (range ?? least ?? most)?.Type.IsFloating() == true)
        {
            return encoding.WithUnpackedRange(low, high) with { RangeWasUnpacked = true };
        }

        return encoding.WithStoredRange(Unsigned(low), Unsigned(high));
    }

    /// <summary>What a number that netCDF gave as signed stands for, where the type is unsigned.</summary>
    public double Wrapped(double stored) => stored < 0 && IsUnsigned ? stored + Math.Pow(256, Type.Size()) : stored;

    /// <summary>
    /// Adds markers. Each is rounded as the variable would store it, since a double attribute often marks float data.
    /// </summary>
    public ValueEncoding WithMissing(IEnumerable<double> markers)
    {
        List<double> all = [];
        foreach (double marker in Missing.Concat(markers.Select(AsStored)))
        {
            if (!double.IsNaN(marker) && !all.Contains(marker))
            {
                all.Add(marker);
            }
        }

        return this with
        {
            Missing = [.. all],
        };
    }

    /// <summary>For raw files' coordinates, whose valid ranges are often stale.</summary>
    public ValueEncoding WithoutRange() => WithUnpackedRange(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Replaces the valid range by one in the units of the unpacked values.</summary>
    public ValueEncoding WithUnpackedRange(double low, double high)
    {
        (double a, double b) = ((low - Packing.Offset) / Packing.Scale, (high - Packing.Offset) / Packing.Scale);
        double slack = Type.IsInteger() && !Packing.IsIdentity ? 0.5 : 0;
        return WithStoredRange(Math.Min(a, b) - slack, Math.Max(a, b) + slack);
    }

    /// <summary>
    /// Unpacked values, NaN where missing, from all of a small variable's numbers as netCDF-C gives them.
    /// </summary>
    public double[] Unpack(IEnumerable<double> stored)
    {
        double[] values = IsUnsigned ? [.. stored.Select(Wrapped)] : [.. stored];
        Mask(values);
        for (int index = 0; !Packing.IsIdentity && index < values.Length; index++)
        {
            values[index] = Packing.Apply(values[index]);
        }

        return values;
    }

    /// <summary>
    /// As <see cref="Unpack"/>, but without a copy where nothing would change. The caller must not change the result.
    /// </summary>
    public double[] Unpacked(double[] stored) =>
        Type.IsFloating()
        && Packing.IsIdentity
        && !HasValidRange
        && ValueWatch.Extremes(stored) is var (least, most)
        && Missing.All(marker => marker < least || marker > most)
            ? stored
            : Unpack(stored);

    /// <summary>
    /// Turns raw bytes into stored numbers, NaN where missing. Returns how many only the valid range masked.
    /// </summary>
    public int Decode(ReadOnlySpan<byte> raw, Span<double> stored)
    {
        _ = Type switch
        {
            NcType.Float => Widen<float>(raw, stored),
            NcType.Double => Widen<double>(raw, stored),
            NcType.Byte => Widen<sbyte>(raw, stored),
            NcType.UByte => Widen<byte>(raw, stored),
            NcType.Short => WidenShorts(raw, stored),
            NcType.UShort => Widen<ushort>(raw, stored),
            NcType.Int => Widen<int>(raw, stored),
            NcType.UInt => Widen<uint>(raw, stored),
            NcType.Int64 => Widen<long>(raw, stored),
            NcType.UInt64 => Widen<ulong>(raw, stored),
            _ => throw new InvalidOperationException($"{Type} is not numeric."),
        };
        return Mask(stored);
    }

    private static bool IsMarker(string name) =>
        name.TrimStart('_') is [var initial, ..]
        && char.ToLowerInvariant(initial) is 'f' or 'm' or 'n'
        && MarkerNames.Contains(name.Replace("_", "").ToLowerInvariant());

    /// <summary>NaN for an attribute that holds words, or several different numbers.</summary>
    private static double Sole(NcAttribute? attribute, double absent) =>
        attribute is null || attribute.Text?.Trim().ToLowerInvariant() is "" or "none" or "n/a" ? absent
        : Numbers(attribute).Distinct().ToList() is [var only] ? only
        : double.NaN;

    private static IReadOnlyList<double> Numbers(NcAttribute? attribute) =>
        attribute?.Text is { } text
            ?
            [
                .. text.Replace(',', ' ')
                    .Words()
                    .Select(word => word.ToNumber() ?? word.TrimEnd('f', 'F').ToNumber())
                    .OfType<double>(),
            ]
            : attribute?.Numbers ?? [];

    private static int Widen<T>(ReadOnlySpan<byte> raw, Span<double> stored)
        where T : unmanaged, INumberBase<T>
    {
        TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, T>(raw)[..stored.Length], stored);
        return stored.Length;
    }

    // Packed data is common, and TensorPrimitives has no vector path from short to double.
    private static int WidenShorts(ReadOnlySpan<byte> raw, Span<double> stored)
    {
        ReadOnlySpan<short> shorts = MemoryMarshal.Cast<byte, short>(raw)[..stored.Length];
        ReadOnlySpan<Vector<short>> source = MemoryMarshal.Cast<short, Vector<short>>(shorts);
        Span<Vector<double>> target = MemoryMarshal.Cast<double, Vector<double>>(stored);
        for (int block = 0; block < source.Length; block++)
        {
            Span<Vector<double>> four = target.Slice(block * 4, 4);
            Vector.Widen(source[block], out Vector<int> low, out Vector<int> high);
            Vector.Widen(Vector.ConvertToSingle(low), out four[0], out four[1]);
            Vector.Widen(Vector.ConvertToSingle(high), out four[2], out four[3]);
        }

        for (int index = source.Length * Vector<short>.Count; index < shorts.Length; index++)
        {
            stored[index] = shorts[index];
        }

        return stored.Length;
    }

    private ValueEncoding WithStoredRange(double low, double high) =>
        this with
        {
            ValidMin = double.IsNaN(low) ? double.NegativeInfinity : AsStored(low),
            ValidMax = double.IsNaN(high) ? double.PositiveInfinity : AsStored(high),
            RangeWasUnpacked = false,
        };

    private double AsStored(double number) => Type == NcType.Float ? (float)number : number;

    private int Mask(Span<double> stored)
    {
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(stored);
        Span<double> tail = stored[(vectors.Length * Vector<double>.Count)..];
        for (int index = 0; index < Missing.Count; index++)
        {
            // All bits set is a NaN, so a comparison's mask marks a value missing by itself.
            Vector<double> marker = new(Missing[index]);
            foreach (ref Vector<double> vector in vectors)
            {
                vector |= Vector.Equals<double>(vector, marker);
            }

            foreach (ref double value in tail)
            {
                value = value == marker[0] ? double.NaN : value;
            }
        }

        return HasValidRange ? MaskOutsideRange(vectors, tail) : 0;
    }

    private int MaskOutsideRange(Span<Vector<double>> vectors, Span<double> tail)
    {
        Vector<double> low = new(ValidMin);
        Vector<double> high = new(ValidMax);
        Vector<long> negatedCount = default;
        foreach (ref Vector<double> vector in vectors)
        {
            Vector<long> outside = Vector.LessThan(vector, low) | Vector.GreaterThan(vector, high);
            negatedCount += outside;
            vector |= Vector.AsVectorDouble(outside);
        }

        int count = (int)-Vector.Sum(negatedCount);
        foreach (ref double value in tail)
        {
            if (value < ValidMin || value > ValidMax)
            {
                (value, count) = (double.NaN, count + 1);
            }
        }

        return count;
    }
}
