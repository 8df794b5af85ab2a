using System.Collections.Concurrent;
using MipKit.Support;

namespace MipKit.Cf;

/// <summary>Units as UDUNITS-2 defines them.</summary>
internal static class Units
{
    private const double FarValue = 1L << 40;
    private static readonly ConcurrentDictionary<(string, string), Linear?> Known = new();

    public static bool AreValid(string units) => Udunits.Parses(units);

    /// <summary>
    /// Null when either is unknown, or they are not linearly related, as with reciprocal and logarithmic units.
    /// </summary>
    public static Linear? Conversion(string from, string to) =>
        from == to ? Linear.Identity : Known.GetOrAdd((from, to), pair => Derive(pair.Item1, pair.Item2));

    /// <summary>Units, or a root of them, as a factor and a product of base units; null where there are none.</summary>
    public static (double Factor, string Units)? InBaseUnits(string units, int root) =>
        Udunits.Definition(units, root).Words() switch
        {
            [var only] => (1, only.Replace('.', ' ')),
            [var number, var basic] when number.ToNumber() is { } factor => (factor, basic.Replace('.', ' ')),
            _ => null,
        };

    public static bool AreEqual(string a, string b) => Conversion(a, b) is { IsIdentity: true };

    private static Linear? Derive(string from, string to)
    {
        if (
            Udunits.Convert(from, to, 0, 1, FarValue) is not [var zero, var one, var far]
            || !double.IsFinite(zero)
            || !double.IsFinite(far)
        )
        {
            return null;
        }

        // Beside an offset, the slope is exact only over a long baseline.
        double scale = zero == 0 ? one : (far - zero) / FarValue;
        bool isLinear =
            Math.Abs(zero + scale - one) <= 1e-9 * (Math.Abs(one) + Math.Abs(zero))
            && Math.Abs(zero + (scale * FarValue) - far) <= 1e-9 * Math.Abs(far);
        return isLinear ? new Linear(Math.Abs(scale - 1) < 1e-14 ? 1 : scale, zero) : null;
    }
}
