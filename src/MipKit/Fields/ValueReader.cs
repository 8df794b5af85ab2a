using MipKit.Cf;
using MipKit.NetCdf;

namespace MipKit.Fields;

/// <summary>The shape of the boxes that will be asked for, which decides how each source is best read.</summary>
/// <param name="Steps">How many steps a box has; null for a field without time.</param>
/// <param name="Space">The input's dimension and the box's length, for each other axis.</param>
internal sealed record ReadPattern(long? Steps, IReadOnlyList<(string? Dimension, long Length)> Space);

/// <summary>One thread's buffers for reading stored values, and what it has seen in them.</summary>
internal sealed class ValueReader(SourcePool sources, ReadPattern pattern)
{
    /// <summary>So many doubles stay in the processor's first cache from masking to rounding.</summary>
    public const int BlockLength = 2048;

    private readonly Gatherer gatherer = new();
    private readonly ScratchBuffer gathered = new();
    private readonly double[] block = new double[BlockLength];

    /// <summary>Stored numbers mean something else in each source, so each has its own watch.</summary>
    public Dictionary<StoredValues, ValueWatch> Watches { get; } = [];

    /// <summary>How many values only the valid range masked.</summary>
    public long MaskedByRange { get; private set; }

    /// <summary>Hands on values that an operation has computed, a block at a time.</summary>
    public static void Pass(Span<double> values, BlockHandler take)
    {
        for (int first = 0; first < values.Length; first += BlockLength)
        {
            take(values.Slice(first, Math.Min(BlockLength, values.Length - first)), Linear.Identity);
        }
    }

    /// <summary>Reads a box into an array that is long enough for it.</summary>
    public void ReadInto(IFieldValues values, Box box, double[] target)
    {
        int done = 0;
        values.Read(box, this, (numbers, pending) =>
        {
            foreach (double number in numbers)
            {
                target[done++] = pending.Apply(number);
            }
        });
    }

    /// <summary>Gathers a box in the wanted order, then masks and watches it block by block.</summary>
    public void Read(StoredValues stored, Box box, BlockHandler take)
    {
        ValueEncoding encoding = stored.Encoding;
        if (!Watches.TryGetValue(stored, out ValueWatch? watch))
        {
            watch = Watches[stored] = new(encoding.Packing);
        }

        int size = encoding.Type.Size();
        ReadOnlySpan<byte> rest = Gather(stored, box);
        while (!rest.IsEmpty)
        {
            Span<double> values = block.AsSpan(0, Math.Min(BlockLength, rest.Length / size));
            MaskedByRange += encoding.Decode(rest, values);
            watch.Observe(values);
            take(values, encoding.Packing);
            rest = rest[(values.Length * size)..];
        }
    }

    public void ReadMissing(Box box, BlockHandler take)
    {
        for (int left = box.Steps!.Count * box.StepLength; left > 0; left -= BlockLength)
        {
            Span<double> values = block.AsSpan(0, Math.Min(BlockLength, left));
            values.Fill(double.NaN);
            take(values, Linear.Identity);
        }
    }

    private Span<byte> Gather(StoredValues stored, Box box)
    {
        AxisPick[] picks = box.Space;
        if (box.Steps is { } steps)
        {
            int[] indices = new int[steps.Count];
            for (int at = 0; at < indices.Length; at++)
            {
                indices[at] = steps[at].Source!.Value.Index;
            }

            picks = [new(stored.TimeDimension, indices), .. picks];
        }

        using SourcePool.Lease lease = sources.Acquire(stored, pattern);
        Span<byte> bytes = gathered.Take((box.Steps?.Count ?? 1) * box.StepLength * lease.View.ValueSize);
        gatherer.Gather(lease.View, picks, bytes);
        return bytes;
    }
}
