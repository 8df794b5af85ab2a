using System.Numerics;
using System.Numerics.Tensors;
using MipKit.Cf;
using MipKit.Fields;
using MipKit.Support;

namespace MipKit.Operations;

/// <summary>Where the levels lie: at an offset plus a factor times a map, such as the surface pressure.</summary>
/// <param name="Offset">One for each level, or with no other terms, one for each value.</param>
/// <param name="Factor">One for each level.</param>
internal sealed record LevelPositions(
    ComputedValues Offset,
    ComputedValues? Factor = null,
    ComputedValues? Surface = null
)
{
    public ComputedValues[] All => [.. new[] { Offset, Factor, Surface }.OfType<ComputedValues>()];
}

/// <summary>
/// Interpolates each column to other levels. A value is missing beyond the column's levels, and beside a missing one.
/// </summary>
internal sealed class InterpolateLevels : ComputedValues
{
    /// <summary>The columns of a few rows, at every level, should stay in the processor's second cache.</summary>
    private const int ColumnsAtOnce = 1 << 11;

    private readonly ComputedValues values;
    private readonly LevelPositions positions;
    private readonly ValueAxis levels;
    private readonly ValueAxis[] columnAxes;
    private readonly double[] targets;
    private readonly bool isLogarithmic;

    /// <param name="dimension">Of the levels. It keeps its name, and gets the length of the targets.</param>
    /// <param name="positions">In the targets' units. They rise or fall along each column.</param>
    public InterpolateLevels(
        ComputedValues values,
        string dimension,
        LevelPositions positions,
        double[] targets,
        bool isLogarithmic
    )
        : base(
            Union([values, .. positions.All])
                .Select(axis => axis.Name == dimension ? new(dimension, targets.Length, targets.Length) : axis),
            [values, .. positions.All]
        )
    {
        (this.values, this.positions, this.targets, this.isLogarithmic) = (values, positions, targets, isLogarithmic);
        levels = values.Axis(dimension);
        columnAxes = [.. Axes.Where(axis => axis.Name != dimension)];
    }

    private interface IColumns
    {
        /// <summary>A position may be missing at some levels and not at others.</summary>
        bool HasHoles { get; }

        double At(int level, int column);
    }

    public override void Fill(Slab slab, ValueReader reader, Memory<double> target)
    {
        string[] order = [levels.Name, .. columnAxes.Select(axis => axis.Name)];
        ReadOnlySpan<double> wanted = targets.AsSpan(slab[levels.Name].Start, slab[levels.Name].Count);
        foreach (Slab tile in slab.Tiles(columnAxes, ColumnsAtOnce, Math.Max(1, Slab.MostTileValues / levels.Length)))
        {
            using Lent results = new(tile.Length(order));
            Slab whole = tile.WithWhole([levels]);
            if (positions.Offset.Dimensions.Any(dimension => dimension != levels.Name))
            {
                using Lent all = new(whole.Length(order));
                positions.Offset.Fill(whole, reader, all.Memory, order);
                Interpolate(new Tabulated(all.Span, levels.Length), whole, order, reader, wanted, results.Span);
            }
            else
            {
                FillHybrid(whole, order, reader, wanted, results.Span);
            }

            Buffers.Place(results.Span, tile, order, target.Span, slab, Dimensions);
        }
    }

    protected override void Describe(Fingerprint print)
    {
        print.Add(isLogarithmic ? "logarithmic" : "linear");
        print.Add<double>(targets);
    }

    /// <summary>The first of the two levels around a position, or -1. The search starts at a guess.</summary>
    /// <param name="direction">1 where the positions rise with the index, else -1.</param>
    private static int Locate<T>(T columns, int column, int count, double position, double direction, int guess)
        where T : IColumns, allows ref struct
    {
        int level = guess;
        while (level > 0 && (columns.At(level, column) - position) * direction > 0)
        {
            level--;
        }

        while (level < count - 2 && (columns.At(level + 1, column) - position) * direction < 0)
        {
            level++;
        }

        if ((columns.At(level, column) - position) * (columns.At(level + 1, column) - position) <= 0)
        {
            return level;
        }

        for (level = 0; columns.HasHoles && level < count - 1; level++)
        {
            if ((columns.At(level, column) - position) * (columns.At(level + 1, column) - position) <= 0)
            {
                return level;
            }
        }

        return -1;
    }

    // Only the levels that can lie beside a wanted one are read.
    private void FillHybrid(
        Slab slab,
        string[] order,
        ValueReader reader,
        ReadOnlySpan<double> wanted,
        Span<double> results
    )
    {
        (double[] offsets, double[] factors) = (new double[levels.Length], new double[levels.Length]);
        using Lent surface = new(results.Length / wanted.Length);
        surface.Span.Clear();
        positions.Offset.Fill(slab, reader, offsets, order[..1]);
        positions.Factor?.Fill(slab, reader, factors, order[..1]);
        positions.Surface?.Fill(slab, reader, surface.Memory, order[1..]);
        (double least, double most) = ValueWatch.Extremes(surface.Span);
        (double lowest, double highest) = ValueWatch.Extremes(wanted);
        bool IsNeeded(int level)
        {
            (double low, double high) = ValueWatch.Extremes([
                offsets[level] + (factors[level] * least),
                offsets[level] + (factors[level] * most),
                offsets[level + 1] + (factors[level + 1] * least),
                offsets[level + 1] + (factors[level + 1] * most),
            ]);
            return low <= highest && high >= lowest;
        }

        if (least > most || Indices.Where(levels.Length - 1, IsNeeded) is not [var first, ..] needed)
        {
            results.Fill(double.NaN);
            return;
        }

        int count = needed[^1] + 2 - first;
        Hybrid columns = new(offsets.AsSpan(first, count), factors.AsSpan(first, count), surface.Span);
        Interpolate(columns, slab.With(levels.Name, first, count), order, reader, wanted, results);
    }

    private void Interpolate<T>(
        T columns,
        Slab slab,
        string[] order,
        ValueReader reader,
        ReadOnlySpan<double> wanted,
        Span<double> results
    )
        where T : IColumns, allows ref struct
    {
        (int count, int width) = (slab[levels.Name].Count, results.Length / wanted.Length);
        using Lent read = new(count * width);
        using Lent scratch = new(3 * width);
        values.Fill(slab, reader, read.Memory, order);
        Span<double> known = read.Span;
        Span<double> rise = scratch.Span[..width];
        Span<double> part = scratch.Span[width..(2 * width)];
        Span<double> layer = scratch.Span[(2 * width)..];
        int guess = 0;
        foreach (double position in wanted)
        {
            Span<double> line = results[..width];
            for (int column = 0; column < line.Length; column = unchecked(column + 1))
            {
                (double here, double next) = (columns.At(guess, column), columns.At(unchecked(guess + 1), column));
                if (!((here - position) * (next - position) < 0))
                {
                    int level = Locate(columns, column, count, position, next < here ? -1 : 1, guess);
                    if (level < 0)
                    {
                        (line[column], rise[column], part[column], layer[column]) = (double.NaN, 0, 1, 2);
                        continue;
                    }

                    (guess, here, next) = (level, columns.At(level, column), columns.At(level + 1, column));
                    if (here == position || next == position)
                    {
                        line[column] = known[((here == position ? level : level + 1) * width) + column];
                        (rise[column], part[column], layer[column]) = (0, 1, 2);
                        continue;
                    }
                }

                int at = unchecked((guess * width) + column);
                line[column] = known[at];
                rise[column] = known[unchecked(at + width)] - known[at];
                part[column] = isLogarithmic ? position / here : position - here;
                layer[column] = isLogarithmic ? next / here : next - here;
            }

            if (isLogarithmic)
            {
                Lanes.Apply(default(LogarithmicRatio), part, layer);
            }
            else
            {
                Lanes.Apply(default(Ratio), part, layer);
            }

            TensorPrimitives.MultiplyAdd(rise, part, line, line);
            results = results[width..];
        }
    }

    private readonly ref struct Hybrid(Span<double> offsets, Span<double> factors, Span<double> surface) : IColumns
    {
        private readonly Span<double> offsets = offsets;
        private readonly Span<double> factors = factors;
        private readonly Span<double> surface = surface;

        public bool HasHoles => false;

        public double At(int level, int column) => offsets[level] + (factors[level] * surface[column]);
    }

    private readonly ref struct Tabulated(Span<double> positions, int levelCount) : IColumns
    {
        private readonly Span<double> positions = positions;
        private readonly int width = positions.Length / levelCount;

        public bool HasHoles => true;

        public double At(int level, int column) => positions[unchecked((level * width) + column)];
    }

    private readonly struct Ratio : ILaneFunction
    {
        public Vector<double> Apply(Vector<double> left, Vector<double> right) => left / right;
    }

    private readonly struct LogarithmicRatio : ILaneFunction
    {
        public Vector<double> Apply(Vector<double> left, Vector<double> right) => Vector.Log(left) / Vector.Log(right);
    }
}
