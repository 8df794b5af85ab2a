using System.Numerics.Tensors;
using MipKit.Cf;
using MipKit.Fields;
using MipKit.NetCdf;

namespace MipKit.Operations;

/// <summary>
/// Answers a box from computed values: computes the slab around it in tiles, on the threads that are free, and hands
/// the values on in the box's order. The tiles follow from the box alone, so the threads cannot change a result.
/// </summary>
internal sealed class BoxComputer(ComputedValues values, ValueReader reader)
{
    private const int MostWastedValues = 1 << 20;

    /// <param name="box">The source of each step gives its index along the values' time.</param>
    public void Read(Box box, BlockHandler take)
    {
        AxisPick[] picks = [.. box.Space.Where(pick => pick.Dimension is not null)];
        if (box.Steps is { } steps)
        {
            picks = [new(Slab.Time, steps.Select(step => step.Source!.Value.Index).ToArray()), .. picks];
        }

        reader.Sources.KeepOpen(values.InputCount);
        Read(picks.Length > 0 ? picks : [new(Slab.Time, new int[1])], take);
    }

    private static Stretch Around(AxisPick pick)
    {
        int first = TensorPrimitives.Min<int>(pick.Indices);
        return new(pick.Dimension!, first, TensorPrimitives.Max<int>(pick.Indices) - first + 1);
    }

    private void Read(AxisPick[] picks, BlockHandler take)
    {
        Slab slab = new(Array.ConvertAll(picks, Around));
        string[] order = Array.ConvertAll(picks, pick => pick.Dimension!);
        long wanted = AxisPick.CountOf(picks);
        if (Boxes.Length(slab.Counts(order)) - wanted > MostWastedValues)
        {
            // Few and far-apart levels are computed in halves, so that memory stays bounded.
            (AxisPick[] first, AxisPick[] second) = AxisPick.Halves(picks);
            Read(first, take);
            Read(second, take);
            return;
        }

        using Lent computed = new(slab.Length(order));
        using IEnumerator<Slab> tiles = slab.Tiles(values.Axes, Slab.TileValues / values.Spread).GetEnumerator();
        new SharedWork<Slab>(reader, tiles, (tile, worker) =>
        {
            using Lent part = new(tile.Length(values.Dimensions));
            values.Fill(tile, worker, part.Memory);
            Buffers.Place(part.Span, tile, values.Dimensions, computed.Span, slab, order);
        }).Run();
        HandOn(computed.Span, slab, picks, take);
    }

    private static void HandOn(Span<double> computed, Slab slab, AxisPick[] picks, BlockHandler take)
    {
        string[] order = Array.ConvertAll(picks, pick => pick.Dimension!);
        long[] strides = slab.Strides(order, order);
        int[][] offsets =
        [
            .. picks.Select(
                (pick, axis) => pick.Indices.Select(at => (at - slab[order[axis]].Start) * (int)strides[axis]).ToArray()
            ),
        ];
        if (offsets.Index().All(axis => axis.Item.Index().All(at => at.Item == at.Index * strides[axis.Index])))
        {
            ValueReader.Pass(computed, take);
            return;
        }

        int[] columns = offsets[^1];
        long[] shape = [.. offsets[..^1].Select(axis => (long)axis.Length)];
        long[] index = new long[shape.Length];
        using Lent row = new(columns.Length);
        do
        {
            int first = 0;
            for (int axis = 0; axis < index.Length; axis++)
            {
                first += offsets[axis][index[axis]];
            }

            Span<double> from = computed[first..];
            Span<double> line = row.Span;
            for (int at = 0; at < line.Length; at++)
            {
                line[at] = from[columns[at]];
            }

            take(line, Linear.Identity);
        } while (Boxes.Advance(index, shape));
    }
}
