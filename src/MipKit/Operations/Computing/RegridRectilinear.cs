using MipKit.Fields;

namespace MipKit.Operations;

/// <summary>
/// Regrids between grids of latitudes and longitudes, where each weight is that of a row times that of a column. The
/// rows are added first, which is most of the work and can be done in vectors.
/// </summary>
internal sealed class RegridRectilinear : Regrid
{
    private readonly SparseWeights rows;
    private readonly SparseWeights columns;
    private readonly double leastCoverage;
    private readonly int width;

    /// <summary>So many of the input's rows are read at once.</summary>
    private readonly int bandRows;

    /// <param name="from">The values' latitude and longitude.</param>
    /// <param name="to">The names of the new ones.</param>
    public RegridRectilinear(
        ComputedValues values,
        string[] from,
        string[] to,
        SparseWeights rows,
        SparseWeights columns,
        double leastCoverage
    )
        : base(
            values,
            from,
            [new(to[0], rows.TargetCount, rows.TargetCount), new(to[1], columns.TargetCount, columns.TargetCount)]
        )
    {
        (this.rows, this.columns, this.leastCoverage) = (rows, columns, leastCoverage);
        (ValueAxis latitude, width) = (values.Axis(from[0]), values.Axis(from[1]).Length);
        Spread *= Math.Max(1, latitude.Length / (double)rows.TargetCount * width / columns.TargetCount);
        int grains = Math.Max(1, Slab.TileValues / width / latitude.Grain);
        bandRows = Math.Clamp(Math.Min(grains * latitude.Grain, Slab.MostTileValues / width), 1, latitude.Length);
    }

    protected override void FillMap(Slab slab, ValueReader reader, Span<double> target)
    {
        (Stretch north, Stretch east) = (slab[To[0].Name], slab[To[1].Name]);
        (int firstRow, int endRow) = rows.Reach(north.Start, north.Count);
        bool runsBackward = rows.Reach(north.Start, north.Count / 2).Start > firstRow;
        using RowBands bands = new(this, slab.With(From[1], 0, width), reader, firstRow, endRow);
        using Lent sums = new(width);
        using Lent covered = new(width);
        for (int step = 0; step < north.Count; step++)
        {
            int line = runsBackward ? north.Count - 1 - step : step;
            ReadOnlySpan<int> sources = rows.SourcesOf(north.Start + line);
            ReadOnlySpan<double> weights = rows.WeightsOf(north.Start + line);
            sums.Span.Clear();
            covered.Span.Clear();
            for (int link = 0; link < sources.Length; link++)
            {
                Lanes.AddPresent(sums.Span, covered.Span, bands.Row(sources[link]), weights[link], weights[link]);
            }

            AddColumns(sums.Span, covered.Span, east.Start, target.Slice(line * east.Count, east.Count));
        }
    }

    protected override void Describe(Fingerprint print)
    {
        rows.AddTo(print);
        columns.AddTo(print);
        print.Add(leastCoverage);
    }

    private void AddColumns(ReadOnlySpan<double> sums, ReadOnlySpan<double> covered, int first, Span<double> line)
    {
        for (int column = 0; column < line.Length; column++)
        {
            ReadOnlySpan<int> sources = columns.SourcesOf(first + column);
            ReadOnlySpan<double> weights = columns.WeightsOf(first + column);
            (double sum, double cover) = (0, 0);
            for (int link = 0; link < sources.Length; link++)
            {
                sum += weights[link] * sums[sources[link]];
                cover += weights[link] * covered[sources[link]];
            }

            line[column] = SparseWeights.Mean(sum, cover, leastCoverage);
        }
    }

    /// <summary>The last two bands of rows that were read. Rows are asked for in about their stored order.</summary>
    private sealed class RowBands(RegridRectilinear regrid, Slab map, ValueReader reader, int firstRow, int endRow)
        : IDisposable
    {
        private readonly (int Band, Lent? Values)[] held = [(-1, null), (-1, null)];

        public ReadOnlySpan<double> Row(int row)
        {
            int band = row / regrid.bandRows;
            int start = Math.Max(band * regrid.bandRows, firstRow);
            ref (int Band, Lent? Values) slot = ref held[band % 2];
            if (slot.Band != band)
            {
                int count = Math.Min((band + 1) * regrid.bandRows, endRow) - start;
                slot = (band, slot.Values ?? new(regrid.bandRows * regrid.width));
                Memory<double> rows = slot.Values.Value.Memory[..(count * regrid.width)];
                regrid.Values.Fill(map.With(regrid.From[0], start, count), reader, rows, regrid.From);
            }

            return slot.Values!.Value.Span.Slice((row - start) * regrid.width, regrid.width);
        }

        public void Dispose() => Array.ForEach(held, slot => slot.Values?.Dispose());
    }
}
