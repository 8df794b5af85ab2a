using MipKit.Fields;

namespace MipKit.Operations;

/// <summary>The values at one index of a dimension, such as a level or a category.</summary>
internal sealed class Pick(ComputedValues values, string dimension, int index)
    : ComputedValues(values.Axes.Where(axis => axis.Name != dimension), values)
{
    public override void Fill(Slab slab, ValueReader reader, Memory<double> target) =>
        values.Fill(slab.With(dimension, index, 1), reader, target);

    protected override void Describe(Fingerprint print) => print.Add($"{dimension} at {index}");
}
