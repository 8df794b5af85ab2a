using MipKit.NetCdf;

namespace MipKit.Operations;

/// <summary>A dimension of computed values.</summary>
/// <param name="Grain">So many indices along it cost no more to compute than one, as a compressed chunk's do.</param>
internal readonly record struct ValueAxis(string Name, int Length, int Grain = 1);

/// <summary>So many indices along a dimension, from the first on.</summary>
internal readonly record struct Stretch(string Dimension, int Start, int Count)
{
    public int End => Start + Count;
}

/// <summary>
/// A stretch along each of some dimensions. Values ignore those that they lack, and along a dimension that the slab
/// lacks it has the first index.
/// </summary>
internal sealed class Slab(Stretch[] stretches)
{
    /// <summary>The name of the dimension along which the steps run. No dimension of a file can have it.</summary>
    public const string Time = "/time";

    /// <summary>So many doubles stay in the processor's second cache through a few operations.</summary>
    public const int TileValues = 1 << 15;

    /// <summary>No tile is larger, whatever the grain.</summary>
    public const int MostTileValues = 1 << 21;

    public Stretch this[string dimension]
    {
        get
        {
            foreach (Stretch stretch in stretches)
            {
                if (stretch.Dimension == dimension)
                {
                    return stretch;
                }
            }

            return new(dimension, 0, 1);
        }
    }

    public Slab With(string dimension, int start, int count) =>
        new([new(dimension, start, count), .. Array.FindAll(stretches, each => each.Dimension != dimension)]);

    public Slab WithWhole(IEnumerable<ValueAxis> axes) =>
        axes.Aggregate(this, (slab, axis) => slab.With(axis.Name, 0, axis.Length));

    public long[] Counts(string[] dimensions) => Array.ConvertAll(dimensions, name => (long)this[name].Count);

    public int Length(string[] dimensions) => (int)Boxes.Length(Counts(dimensions));

    /// <summary>
    /// For an array of this slab that has these dimensions: its stride along each of the others, and 0 along one that
    /// it lacks.
    /// </summary>
    public long[] Strides(string[] dimensions, string[] along)
    {
        long[] strides = Boxes.Strides(Counts(dimensions));
        return Array.ConvertAll(along, name => Array.IndexOf(dimensions, name) is >= 0 and int at ? strides[at] : 0);
    }

    /// <summary>Where a part of this slab starts in such an array.</summary>
    public int OffsetOf(Slab part, string[] dimensions) =>
        (int)
            Boxes.Offset(
                Array.ConvertAll(dimensions, name => (long)part[name].Start - this[name].Start),
                Boxes.Strides(Counts(dimensions))
            );

    /// <summary>Cuts it into tiles of whole grains, of about so many values where the grains allow.</summary>
    public IEnumerable<Slab> Tiles(IReadOnlyList<ValueAxis> axes, double values, long mostValues = MostTileValues)
    {
        long[] tile = [.. axes.Select(axis => (long)Math.Min(axis.Grain, this[axis.Name].Count))];
        for (int axis = 0; axis < tile.Length; axis++)
        {
            long others = Boxes.Length(tile) / tile[axis];
            tile[axis] = Math.Clamp(mostValues / others, 1, tile[axis]);
        }

        for (int axis = tile.Length - 1; axis >= 0; axis--)
        {
            long room = Math.Max(1, (long)(values / Boxes.Length(tile)));
            tile[axis] = Math.Min(this[axes[axis].Name].Count, tile[axis] * room);
        }

        IEnumerable<Slab> tiles = [this];
        foreach ((ValueAxis axis, long length) in axes.Zip(tile))
        {
            tiles = tiles.SelectMany(each => each.Cut(axis.Name, (int)length));
        }

        return tiles;
    }

    /// <summary>Cuts it along one dimension, at the multiples of a length, as a file's chunks are.</summary>
    public IEnumerable<Slab> Cut(string dimension, int length)
    {
        Stretch whole = this[dimension];
        if (length >= whole.Count)
        {
            yield return this;
            yield break;
        }

        for (int start = whole.Start; start < whole.End; start += length - (start % length))
        {
            yield return With(dimension, start, Math.Min(length - (start % length), whole.End - start));
        }
    }
}
