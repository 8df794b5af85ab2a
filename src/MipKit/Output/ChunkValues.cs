using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Planning.Space;

namespace MipKit.Output;

/// <summary>Makes the stored values of an output variable, a chunk at a time. One a thread.</summary>
internal sealed class ChunkValues
{
    private readonly OutputVariable variable;

    /// <summary>How many of the variable's dimensions come before those of space.</summary>
    private readonly int firstOfSpace;

    public ChunkValues(OutputVariable variable, SourcePool sources, Action? working = null)
    {
        NcVariable target = variable.Target;
        (this.variable, firstOfSpace) = (variable, target.IsAlongTime ? 1 : 0);
        IReadOnlyList<long> chunk = target.Storage.Chunks!;
        ReadPattern pattern = new(
            target.IsAlongTime ? chunk[0] : null,
            [.. variable.Axes.Select(axis => axis.Source).Zip(chunk.Skip(firstOfSpace))]
        );
        Reader = new(sources, pattern) { Working = working ?? (() => { }) };
        Store = new(target.Type, target.Attributes.Number("_FillValue")!.Value, variable.SignificantBits);
    }

    public ValueReader Reader { get; }

    public ValueStore Store { get; }

    /// <param name="steps">Null for a variable without time.</param>
    /// <param name="start">The chunk's corner, which with its lengths gives its part of space.</param>
    public unsafe void Compute(IReadOnlyList<Step>? steps, long[] start, long[] count, Span<byte> values)
    {
        AxisPick Pick(OutputAxis axis, int at) =>
            new(axis.Source, new(axis.Order, (int)start[firstOfSpace + at], (int)count[firstOfSpace + at]));
        int size = variable.Target.Type.Size();
        int length = values.Length;
        int done = 0;
        fixed (byte* pinned = values)
        {
            // A lambda cannot hold a span.
            nint first = (nint)pinned;
            variable.Field.Values.Read(new(steps, [.. variable.Axes.Select(Pick)]), Reader, (block, pending) =>
            {
                Store.Store(block, pending, new Span<byte>((void*)first, length).Slice(done, block.Length * size));
                done += block.Length * size;
            });
        }

        if (done != length)
        {
            throw new InvalidOperationException($"The field gave {done / size} values for a box of {length / size}.");
        }
    }
}
