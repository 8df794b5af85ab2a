using MipKit.Fields;

namespace MipKit.Operations;

/// <summary>
/// Puts values on another horizontal grid, a map at a time. Each is a weighted mean of those present.
/// </summary>
/// <param name="from">The dimensions of the values' grid, slowest first.</param>
/// <param name="to">Those of the new grid. They come last.</param>
internal abstract class Regrid(ComputedValues values, string[] from, ValueAxis[] to)
    : ComputedValues(values.Axes.Where(axis => !from.Contains(axis.Name)).Concat(to), values)
{
    protected ComputedValues Values { get; } = values;

    protected string[] From { get; } = from;

    protected ValueAxis[] To { get; } = to;

    public sealed override void Fill(Slab slab, ValueReader reader, Memory<double> target)
    {
        ValueAxis[] others = [.. Values.Axes.Where(axis => !From.Contains(axis.Name))];
        int length = To.Aggregate(1, (product, axis) => product * slab[axis.Name].Count);
        foreach (Slab map in slab.Tiles(others, 1, mostValues: 1))
        {
            FillMap(map, reader, target.Span[..length]);
            target = target[length..];
        }
    }

    /// <param name="slab">It has one index along each dimension but the new grid's.</param>
    protected abstract void FillMap(Slab slab, ValueReader reader, Span<double> target);
}
