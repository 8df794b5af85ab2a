using System.Buffers;
using System.Runtime.InteropServices;
using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Tables;

namespace MipKit.Checking.Data;

/// <summary>One pass over every value of a field, in bounded memory. Any number of threads gives one outcome.</summary>
internal sealed class FieldScan
{
    private const int TileBytes = 1 << 20,
        MostChunkBytes = 1 << 29,
        BlockValues = 2048,
        TilesPerThread = 16,
        MostSteps = 1 << 24;
    private static readonly string[] Descriptions = ["standard_name", "long_name", "cell_methods", "units_metadata"];
    private readonly NcVariable field;
    private readonly int stepAxis;
    private readonly double[] markers;
    private readonly float[] floatMarkers;
    private readonly ValueEncoding widening,
        masking;
    private readonly ValueWatch watch;

    public FieldScan(CheckedFile file)
    {
        field = file.Variable;
        Encoding = file.Identity.Field!.Stored.Encoding;
        markers = [.. Encoding.Missing];
        widening = new(Encoding.Type, Linear.Identity, []);
        watch = new(Encoding.Packing);
        floatMarkers = Array.ConvertAll(markers, marker => (float)marker);
        masking = widening.WithMissing([.. markers, double.PositiveInfinity, double.NegativeInfinity]);
        stepAxis = file.Identity.TimeVariable?.Dimensions is [{ Length: <= MostSteps } time]
            ? field.Dimensions.ToList().IndexOf(time)
            : -1;
        Means = file.IsDrawn && file.Identity.Time is not null ? new(file, stepAxis, masking) : null;
        Steps = [.. Enumerable.Repeat(Tally.Empty, HasSteps ? (int)field.Dimensions[stepAxis].Length : 1)];
        Read((IOpenFile)file.Identity.Dataset, file.Reading);
        Total = Steps.Aggregate(Tally.Empty, (sum, step) => sum + step);
        VariableEntry? entry = file.Identity.Entry;
        bool isDifference =
            entry?.IsDifference == true
            || Differences.AreMeant(field.Name, [.. Descriptions.Select(field.Attributes.Text)]);
        Extent = file.Identity.Field.Domain.Grid.Extent;
        Judge = new(field, Extent, isDifference, file.Identity.Field.StandardName ?? entry?.StandardName);
        UndeclaredFills = Judge.UndeclaredFills(watch, Encoding.Packing);
        double[] ends =
        [
            .. watch
                .Suspects.Keys.Except(UndeclaredFills)
                .Concat(watch.Least <= watch.Most ? [watch.Least, watch.Most] : [])
                .Select(Encoding.Packing.Apply),
        ];
        Extremes = ends.Length > 0 ? (ends.Min(), ends.Max()) : null;
    }

    public ValueEncoding Encoding { get; }

    public bool HasSteps => stepAxis >= 0;

    /// <summary>A tally for each time step; one in all where the field has none.</summary>
    public Tally[] Steps { get; }

    /// <summary>Null unless the field is drawn, and has a time axis.</summary>
    public AreaMeans? Means { get; }

    public long StepLength => this.field.Length / Math.Max(1, Steps.Length);

    public Tally Total { get; }

    /// <summary>Why each block that could not be read failed.</summary>
    public List<string> Damage { get; } = [];

    public Extent Extent { get; }

    public ValueJudge Judge { get; }

    /// <summary>As stored numbers.</summary>
    public IReadOnlyList<double> UndeclaredFills { get; }

    /// <summary>Unpacked, and without the undeclared fill values; null where no value is left.</summary>
    public (double Least, double Most)? Extremes { get; }

    /// <summary>The unpacked mean, with every value weighted alike.</summary>
    public double Mean(Tally tally) => Encoding.Packing.Apply(tally.Sum / tally.Valid);

    // Tiles are made of whole chunks, so that each chunk is inflated once.
    private long[] TileShape()
    {
        long[] shape = field.Shape;
        int size = field.Type.Size();
        long[] tile =
            field.Storage.Chunks is { } chunks
            && chunks.Aggregate((double)size, (bytes, length) => bytes * length) is > 0 and <= MostChunkBytes
                ? [.. chunks]
                : [.. shape.Select(_ => 1L)];
        for (int axis = tile.Length - 1; axis >= 0; axis--)
        {
            tile[axis] = Math.Max(
                1,
                Math.Min(shape[axis], tile[axis] * Math.Max(1, TileBytes / size / Boxes.Length(tile)))
            );
        }

        return tile;
    }

    private void Read(IOpenFile source, Reading reading)
    {
        using ISlabReader reader = source.OpenSlabs(field);
        ParallelOptions options = new()
        {
            MaxDegreeOfParallelism = reading.Threads,
            CancellationToken = reading.Cancellation,
        };
        long done = 0;
        foreach (
            (long[] Start, long[] Count)[] batch in Boxes
                .Tiles(field.Shape, TileShape())
                .Chunk(TilesPerThread * reading.Threads)
        )
        {
            var results = new TileResult[batch.Length];
            void ReadTile(int index)
            {
                reading.Cancellation.ThrowIfCancellationRequested();
                results[index] = Scan(reader, batch[index].Start, batch[index].Count);
                reading.Progress((double)Interlocked.Add(ref done, Boxes.Length(batch[index].Count)) / field.Length);
            }

            if (reading.Threads == 1 || batch.Length == 1)
            {
                for (int index = 0; index < batch.Length; index++)
                {
                    ReadTile(index);
                }
            }
            else
            {
                Parallel.For(0, batch.Length, options, ReadTile);
            }

            Array.ForEach(results, Merge);
        }
    }

    private void Merge(TileResult tile)
    {
        watch.Merge(tile.Watch);
        Means?.Add(tile.FirstStep, tile.Sums ?? []);
        if (tile.Damage is not null)
        {
            Damage.Add(tile.Damage);
        }

        for (int index = 0; index < tile.Steps.Length; index++)
        {
            Steps[tile.FirstStep + index] += tile.Steps[index];
        }
    }

    private TileResult Scan(ISlabReader reader, long[] start, long[] count)
    {
        int size = field.Type.Size();
        int length = (int)Boxes.Length(count);
        int run = (int)Boxes.Length(count.AsSpan(stepAxis + 1));
        TileResult tile = new(
            HasSteps ? (int)start[stepAxis] : 0,
            [.. Enumerable.Repeat(Tally.Empty, HasSteps ? (int)count[stepAxis] : 1)],
            new(Encoding.Packing),
            null
        );

        // With a block's offset, it tells the block's place within its step, whichever step that is.
        long corner = 0;
        for (int axis = 0; axis < start.Length; axis++)
        {
            corner = unchecked((corner + (axis == stepAxis ? 0 : start[axis])) * int.MaxValue);
        }

        byte[] raw = ArrayPool<byte>.Shared.Rent(length * size);
        try
        {
            reader.Read(start, count, raw.AsSpan(0, length * size));
            Span<double> buffer = stackalloc double[BlockValues];
            for (int at = 0; at < length; )
            {
                Span<double> block = buffer[..Math.Min(BlockValues, run - (at % run))];
                ReadOnlySpan<byte> stored = raw.AsSpan(at * size, block.Length * size);
                long inStep = (at / run / tile.Steps.Length * (long)run) + (at % run);
                Tally tally = TallyOf(stored, block) with
                {
                    Print = BlockDigest.Of(stored, unchecked(corner + inStep)),
                };
                tile.Steps[at / run % tile.Steps.Length] += tally;
                if (
                    (tally.Least < tile.Watch.Least || tally.Most > tile.Watch.Most)
                    && !tile.Watch.TryObserve(tally.Least, tally.Most)
                )
                {
                    masking.Decode(stored, block);
                    tile.Watch.Observe(block);
                }

                at += block.Length;
            }

            return tile with
            {
                Sums = Means?.Sums(start, count, raw.AsSpan(0, length * size)),
            };
        }
        catch (NetCdfException error)
        {
            Array.Fill(tile.Steps, Tally.Empty with { Unread = length / tile.Steps.Length });
            return tile with { Damage = error.Reason };
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(raw);
        }
    }

    private Tally TallyOf(ReadOnlySpan<byte> stored, Span<double> block)
    {
        if (field.Type == NcType.Float)
        {
            return Tally.Of<float>(MemoryMarshal.Cast<byte, float>(stored), floatMarkers);
        }

        widening.Decode(stored, block);
        return Tally.Of<double>(block, markers);
    }

    private sealed record TileResult(int FirstStep, Tally[] Steps, ValueWatch Watch, string? Damage)
    {
        public (double Sum, double Area)[]? Sums { get; init; }
    }
}
