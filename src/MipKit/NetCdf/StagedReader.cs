using System.Buffers;

namespace MipKit.NetCdf;

/// <summary>
/// Serves reads that advance along one axis from a variable that is stored across it, as one chunked along time is.
/// Each tile is read once, turned so that this axis comes first, and kept in memory or in a nameless file until the
/// reads have passed it. Boxes are given, and values returned, with that axis first.
/// </summary>
internal sealed class StagedReader(
    ISlabReader inner,
    long[] storedShape,
    long[] storedTile,
    int lead,
    int size,
    StagingArea area,
    int readsInFlight
) : ISlabReader
{
    private readonly long[] shape = LeadFirst(storedShape, lead);
    private readonly long[] tile = LeadFirst(storedTile, lead);
    private readonly int tileBytes = (int)Boxes.Length(storedTile) * size;
    private readonly Dictionary<long, Tile> tiles = [];
    private readonly Queue<(long From, long Until)> recent = [];
    private readonly SpillFiles spill = new(area.SpillFolder, Boxes.Length(storedTile) * size);

    public static T[] LeadFirst<T>(T[] items, int lead) => [items[lead], .. items[..lead], .. items[(lead + 1)..]];

    public void Read(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values)
    {
        List<Tile> touched = Pin(start.ToArray(), count.ToArray());
        try
        {
            // Threads that need the same tiles share the loading, by passing over those that another has in hand.
            touched.ForEach(each => Load(each, wait: false));
            foreach (Tile each in touched)
            {
                Load(each, wait: true);
                CopyOut(each, start, count, values);
            }
        }
        finally
        {
            touched.ForEach(each => Interlocked.Decrement(ref each.Users));
        }
    }

    public void Dispose()
    {
        tiles.Values.ToList().ForEach(Drop);
        spill.Dispose();
        inner.Dispose();
    }

    private List<Tile> Pin(long[] start, long[] count)
    {
        long[] first = [.. start.Select((from, axis) => from / tile[axis])];
        long[] across = [.. start.Select((from, axis) => ((from + count[axis] - 1) / tile[axis]) - first[axis] + 1)];
        long[] strides = Boxes.Strides([.. shape.Select((length, axis) => (length + tile[axis] - 1) / tile[axis])]);
        long[] index = new long[start.Length];
        List<Tile> touched = [];
        lock (tiles)
        {
            recent.Enqueue((start[0], start[0] + count[0]));
            if (recent.Count > readsInFlight)
            {
                recent.Dequeue();
            }

            tiles
                .Values.Where(each =>
                    each.Users == 0
                    && !recent.Any(read => read.From < each.Start[0] + each.Count[0] && each.Start[0] < read.Until)
                )
                .ToList()
                .ForEach(Drop);
            do
            {
                long key = Boxes.Offset(first, strides) + Boxes.Offset(index, strides);
                if (!tiles.TryGetValue(key, out Tile? found))
                {
                    long[] origin = [.. index.Select((at, axis) => (first[axis] + at) * tile[axis])];
                    tiles[key] = found = new(
                        key,
                        origin,
                        [.. origin.Select((from, axis) => Math.Min(tile[axis], shape[axis] - from))],
                        area.TryRent(tileBytes)
                    );
                    found.Slot = found.Memory is null ? spill.Take() : null;
                }

                Interlocked.Increment(ref found.Users);
                touched.Add(found);
            } while (Boxes.Advance(index, across));
        }

        return touched;
    }

    private void Drop(Tile done)
    {
        tiles.Remove(done.Key);
        if (done.Memory is { } memory)
        {
            area.Return(memory);
        }
        else if (done.Slot is { } slot)
        {
            spill.Return(slot);
        }
    }

    private void Load(Tile target, bool wait)
    {
        if (target.IsLoaded || !target.Loading.TryEnter(wait ? Timeout.Infinite : 0))
        {
            return;
        }

        try
        {
            if (!target.IsLoaded)
            {
                Fill(target);
                target.IsLoaded = true;
            }
        }
        finally
        {
            target.Loading.Exit();
        }
    }

    private void Fill(Tile target)
    {
        long[] AsStored(long[] items) => [.. items[1..(lead + 1)], items[0], .. items[(lead + 1)..]];
        int bytes = (int)Boxes.Length(target.Count) * size;
        int before = (int)Boxes.Length(target.Count.AsSpan(1, lead));
        byte[] turned = target.Memory ?? ArrayPool<byte>.Shared.Rent(bytes);
        byte[] stored = before == 1 ? turned : ArrayPool<byte>.Shared.Rent(bytes);
        inner.Read(AsStored(target.Start), AsStored(target.Count), stored.AsSpan(0, bytes));
        if (stored != turned)
        {
            Transposer.Transpose(stored, turned, before, (int)target.Count[0], bytes / before / (int)target.Count[0]);
            ArrayPool<byte>.Shared.Return(stored);
        }

        if (target.Memory is null)
        {
            target.Slot!.Write(turned.AsSpan(0, bytes));
            ArrayPool<byte>.Shared.Return(turned);
        }
    }

    private void CopyOut(Tile source, ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values)
    {
        int rank = shape.Length;
        Span<long> inTile = stackalloc long[rank];
        Span<long> inTarget = stackalloc long[rank];
        Span<long> overlap = stackalloc long[rank];
        Span<long> last = stackalloc long[rank];
        for (int axis = 0; axis < rank; axis++)
        {
            long from = Math.Max(source.Start[axis], start[axis]);
            (inTile[axis], inTarget[axis]) = (from - source.Start[axis], from - start[axis]);
            overlap[axis] = Math.Min(source.Start[axis] + source.Count[axis], start[axis] + count[axis]) - from;
            last[axis] = overlap[axis] - 1;
        }

        long[] tileStrides = Boxes.Strides(source.Count, size);
        long[] targetStrides = Boxes.Strides(count, size);
        (int offset, int length) = (
            (int)Boxes.Offset(inTile, tileStrides),
            (int)Boxes.Offset(last, tileStrides) + size
        );
        byte[]? borrowed = source.Memory is null ? ArrayPool<byte>.Shared.Rent(length) : null;
        Span<byte> part = borrowed is null ? source.Memory.AsSpan(offset, length) : borrowed.AsSpan(0, length);
        source.Slot?.Read(offset, part);
        Boxes.Copy(
            part,
            tileStrides,
            values[(int)Boxes.Offset(inTarget, targetStrides)..],
            targetStrides,
            overlap,
            size
        );
        if (borrowed is not null)
        {
            ArrayPool<byte>.Shared.Return(borrowed);
        }
    }

    private sealed record Tile(long Key, long[] Start, long[] Count, byte[]? Memory)
    {
        public int Users;
        public volatile bool IsLoaded;

        public SpillFiles.Slot? Slot { get; set; }

        public Lock Loading { get; } = new();
    }
}
