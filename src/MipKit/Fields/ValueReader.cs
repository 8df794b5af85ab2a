using System.Numerics.Tensors;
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
    private readonly List<ValueReader> helpers = [];

    public SourcePool Sources => sources;

    /// <summary>An operation that reads in another shape than it is asked for sets its own.</summary>
    public ReadPattern Pattern { get; set; } = pattern;

    /// <summary>Called now and then in a long computation. It may throw, to stop it.</summary>
    public Action Working { get; init; } = () => { };

    /// <summary>This reader, and those of the threads that have helped it.</summary>
    public IEnumerable<ValueReader> WithHelpers => helpers.SelectMany(helper => helper.WithHelpers).Prepend(this);

    /// <summary>Stored numbers mean something else in each source, so each has its own watch.</summary>
    public Dictionary<StoredValues, ValueWatch> Watches { get; } = [];

    /// <summary>How many values only the valid range masked.</summary>
    public long MaskedByRange { get; private set; }

    /// <summary>For values that are made of constants alone.</summary>
    public static ValueReader OfNothing() => new(SourcePool.InMemory(), new(null, []));

    /// <summary>Hands on values that an operation has computed, a block at a time.</summary>
    public static void Pass(Span<double> values, BlockHandler take)
    {
        for (int first = 0; first < values.Length; first += BlockLength)
        {
            take(values.Slice(first, Math.Min(BlockLength, values.Length - first)), Linear.Identity);
        }
    }

    /// <summary>Reads a box into an array that is long enough for it.</summary>
    public void ReadInto(IFieldValues values, Box box, Memory<double> target)
    {
        if (values is StoredValues stored && box.Steps?.All(step => step.Source is not null) != false)
        {
            Decode(stored, box, target.Span);
            return;
        }

        values.Read(box, this, (numbers, pending) =>
        {
            numbers.CopyTo(target.Span);
            Apply(pending, target.Span[..numbers.Length]);
            target = target[numbers.Length..];
        });
    }

    /// <summary>The reader for one of the threads that help this one.</summary>
    public ValueReader Helper(int index)
    {
        while (helpers.Count <= index)
        {
            helpers.Add(new(sources, Pattern) { Working = Working });
        }

        return helpers[index];
    }

    /// <summary>Gathers a box in the wanted order, then masks and watches it block by block.</summary>
    public void Read(StoredValues stored, Box box, BlockHandler take)
    {
        ValueEncoding encoding = stored.Encoding;
        ValueWatch watch = WatchOf(stored);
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

    /// <summary>Hands its memory to the readers of the next file.</summary>
    public void ReleaseBuffers()
    {
        gathered.Release();
        gatherer.ReleaseBuffers();
    }

    private static void Apply(Linear map, Span<double> values)
    {
        if (map != Linear.Identity)
        {
            TensorPrimitives.Multiply(values, map.Scale, values);
            TensorPrimitives.Add(values, map.Offset, values);
        }
    }

    private ValueWatch WatchOf(StoredValues stored) =>
        Watches.TryGetValue(stored, out ValueWatch? watch) ? watch : Watches[stored] = new(stored.Encoding.Packing);

    private void Decode(StoredValues stored, Box box, Span<double> target)
    {
        (ValueEncoding encoding, ValueWatch watch) = (stored.Encoding, WatchOf(stored));
        int size = encoding.Type.Size();
        for (ReadOnlySpan<byte> rest = Gather(stored, box); !rest.IsEmpty; )
        {
            Span<double> values = target[..Math.Min(BlockLength, rest.Length / size)];
            if (!PlainFloats.TryDecode(encoding, watch, rest, values))
            {
                MaskedByRange += encoding.Decode(rest, values);
                watch.Observe(values);
            }

            Apply(encoding.Packing, values);
            rest = rest[(values.Length * size)..];
            target = target[values.Length..];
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

        using SourcePool.Lease lease = sources.Acquire(stored, Pattern);
        Span<byte> bytes = gathered.Take((box.Steps?.Count ?? 1) * box.StepLength * lease.View.ValueSize);
        gatherer.Gather(lease.View, picks, bytes);
        return bytes;
    }
}
