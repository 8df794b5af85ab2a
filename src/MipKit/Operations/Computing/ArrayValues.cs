using MipKit.Fields;

namespace MipKit.Operations;

/// <summary>Values that planning has in memory, such as a constant, a coordinate or the cells' areas.</summary>
internal sealed class ArrayValues(double[] numbers, params IEnumerable<ValueAxis> axes) : ComputedValues(axes)
{
    public double[] Numbers { get; } = numbers;

    public static ArrayValues Of(double number) => new([number]);

    public override void Fill(Slab slab, ValueReader reader, Memory<double> target)
    {
        Slab whole = slab.WithWhole(Axes);
        Buffers.Copy(
            Numbers.AsSpan(whole.OffsetOf(slab, Dimensions)),
            whole.Strides(Dimensions, Dimensions),
            target.Span,
            slab.Strides(Dimensions, Dimensions),
            slab.Counts(Dimensions)
        );
    }

    protected override void Describe(Fingerprint print) => print.Add<double>(Numbers);
}
