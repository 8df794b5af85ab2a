using MipKit.Fields;

namespace MipKit.Operations;

/// <summary>Several values, one after the other along a new dimension that follows time.</summary>
internal sealed class Stacked(string dimension, ComputedValues[] layers)
    : ComputedValues(
        Union(layers).Prepend(new(dimension, layers.Length)).OrderBy(axis => axis.Name != Slab.Time),
        [.. layers]
    )
{
    public override void Fill(Slab slab, ValueReader reader, Memory<double> target)
    {
        foreach (Slab layer in slab.Cut(dimension, 1))
        {
            ComputedValues values = layers[layer[dimension].Start];
            using Lent part = new(layer.Length(values.Dimensions));
            values.Fill(layer, reader, part.Memory);
            Buffers.Place(part.Span, layer, values.Dimensions, target.Span, slab, Dimensions);
        }
    }

    protected override void Describe(Fingerprint print) => print.Add("stack");
}
