using MipKit.Operations;

namespace MipKit.Planning.Computing;

/// <summary>The value of a part of an expression.</summary>
/// <param name="Units">Null where they are not known, or the term is plain.</param>
internal sealed record Term(ComputedValues Values, string? Units)
{
    /// <summary>A number that has no units of its own, and takes those of what it is compared with.</summary>
    public bool IsPlain { get; init; }

    /// <summary>
    /// How many temperatures on a scale such as Celsius it adds up to: 1 for a temperature or a mean of some, 0 for a
    /// difference. NaN for anything else.
    /// </summary>
    public double Temperatures { get; init; } = double.NaN;

    /// <summary>Set where it is the same everywhere.</summary>
    public double? Number => Values is ArrayValues { Axes: [] } constant ? constant.Numbers[0] : null;

    public static Term Plain(double number) => new(ArrayValues.Of(number), null) { IsPlain = true };
}
