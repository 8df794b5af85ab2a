using System.Numerics;
using System.Runtime.InteropServices;
using MipKit.Fields;
using MipKit.NetCdf;

namespace MipKit.Operations;

/// <summary>A sum, mean or extreme over whole dimensions. It is missing only where every value is.</summary>
internal sealed class Collapse : ComputedValues
{
    private readonly ComputedValues values;
    private readonly ComputedValues? weights;
    private readonly ValueAxis[] collapsed;
    private readonly Statistic statistic;

    /// <param name="weights">For a sum or a mean. A value whose weight is missing does not count.</param>
    public Collapse(
        ComputedValues values,
        IReadOnlyList<string> dimensions,
        Statistic statistic,
        ComputedValues? weights = null
    )
        : base(
            values.Axes.Where(axis => !dimensions.Contains(axis.Name)),
            weights is null ? [values] : [values, weights]
        )
    {
        (this.values, this.weights, this.statistic) = (values, weights, statistic);
        collapsed = [.. dimensions.Select(values.Axis)];
        Spread *= values
            .Axes.Reverse()
            .TakeWhile(axis => dimensions.Contains(axis.Name))
            .Aggregate(1.0, (product, axis) => product * axis.Length);
    }

    private bool IsExtreme => statistic is Statistic.Minimum or Statistic.Maximum;

    public override void Fill(Slab slab, ValueReader reader, Memory<double> target)
    {
        using Lent covered = new(target.Length);
        covered.Span.Clear();
        target.Span.Fill(IsExtreme ? double.NaN : 0);
        string[] order = values.Dimensions.Length > 0 ? values.Dimensions : [Slab.Time];
        long[] strides = slab.Strides(Dimensions, order);
        foreach (Slab tile in slab.WithWhole(collapsed).Tiles(values.Axes, Slab.TileValues / values.Spread))
        {
            using Lent part = new(tile.Length(order));
            using Lent shares = new(part.Span.Length);
            values.Fill(tile, reader, part.Memory);
            shares.Span.Fill(1);
            weights?.Fill(tile, reader, shares.Memory, order);
            if (!IsExtreme)
            {
                Lanes.Apply(default(Weighted), part.Span, shares.Span);
                Lanes.Apply(default(ZeroUnlessPresent), shares.Span, part.Span);
                Lanes.Apply(default(ZeroUnlessPresent), part.Span, part.Span);
                Gather(new Lanes.AddScaled(1), shares.Span, covered.Span[slab.OffsetOf(tile, Dimensions)..]);
                Gather(new Lanes.AddScaled(1), part.Span, target.Span[slab.OffsetOf(tile, Dimensions)..]);
            }
            else
            {
                Lanes.Extreme extreme = new(statistic == Statistic.Maximum);
                Gather(extreme, part.Span, target.Span[slab.OffsetOf(tile, Dimensions)..]);
            }

            void Gather<T>(T function, ReadOnlySpan<double> rows, Span<double> results)
                where T : struct, ILaneFunction => GatherRows(function, rows, tile.Counts(order), results, strides);
        }

        Span<double> results = target.Span;
        Span<double> weight = covered.Span;
        for (int at = 0; !IsExtreme && at < results.Length; at++)
        {
            double divisor = statistic == Statistic.Mean ? weight[at] : 1;
            results[at] = weight[at] == 0 ? double.NaN : results[at] / divisor;
        }
    }

    protected override void Describe(Fingerprint print) => print.Add(statistic.ToString());

    /// <param name="strides">Of the results, along each dimension of the rows; 0 along one that is collapsed.</param>
    private static void GatherRows<T>(
        T function,
        ReadOnlySpan<double> rows,
        long[] counts,
        Span<double> results,
        long[] strides
    )
        where T : struct, ILaneFunction
    {
        int length = (int)counts[^1];
        Span<long> index = stackalloc long[counts.Length - 1];
        for (; !rows.IsEmpty; rows = rows[length..], Boxes.Advance(index, counts))
        {
            Span<double> line = results[(int)Boxes.Offset(index, strides)..];
            if (strides[^1] != 0)
            {
                Lanes.Apply(function, line[..length], rows);
            }
            else
            {
                line[0] = Fold(function, line[0], rows[..length]);
            }
        }
    }

    private static double Fold<T>(T function, double start, ReadOnlySpan<double> row)
        where T : struct, ILaneFunction
    {
        ReadOnlySpan<Vector<double>> lanes = MemoryMarshal.Cast<double, Vector<double>>(row);
        Vector<double> result = new(start);
        if (!lanes.IsEmpty)
        {
            Vector<double> partial = lanes[0];
            foreach (Vector<double> next in lanes[1..])
            {
                partial = function.Apply(partial, next);
            }

            for (int lane = 0; lane < Vector<double>.Count; lane++)
            {
                result = function.Apply(result, new(partial[lane]));
            }
        }

        foreach (double value in row[(lanes.Length * Vector<double>.Count)..])
        {
            result = function.Apply(result, new(value));
        }

        return result[0];
    }

    private readonly struct Weighted : ILaneFunction
    {
        public Vector<double> Apply(Vector<double> left, Vector<double> right) => left * right;
    }

    private readonly struct ZeroUnlessPresent : ILaneFunction
    {
        public Vector<double> Apply(Vector<double> left, Vector<double> right) => left & Lanes.Present(right);
    }
}
