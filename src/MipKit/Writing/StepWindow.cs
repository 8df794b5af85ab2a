using MipKit.NetCdf;

namespace MipKit.Writing;

/// <summary>Reads a variable from the few steps of it that are in memory at the moment.</summary>
internal sealed unsafe class StepWindow(NcVariable variable, bool hasTime) : ISlabReader
{
    private readonly long[] strides = Boxes.Strides(variable.Shape, variable.Type.Size());
    private readonly int size = variable.Type.Size();
    private byte* origin;

    /// <summary>How many values one step has. A variable without time is one step.</summary>
    public long StepLength { get; } = hasTime ? Boxes.Length(variable.Shape.AsSpan(1)) : variable.Length;

    /// <summary>Lends steps for as long as <paramref name="use"/> runs.</summary>
    public void Lend<T>(ReadOnlySpan<T> steps, long firstStep, Action use)
        where T : unmanaged
    {
        fixed (T* first = steps)
        {
            origin = (byte*)first - (firstStep * StepLength * size);
            use();
        }
    }

    public void Read(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values)
    {
        long[] part = [.. count];
        long[] from = [.. start];
        long extent = Boxes.Offset([.. part.Select(length => length - 1)], strides) + size;
        if (extent <= int.MaxValue)
        {
            Boxes.Copy(
                new(origin + Boxes.Offset(start, strides), (int)extent),
                strides,
                values,
                Boxes.Strides(count, size),
                count,
                size
            );
            return;
        }

        // A span of bytes ends at 2 GiB, which the box may reach across.
        int outer = Array.FindIndex(part, length => length > 1);
        int slice = (int)(Boxes.Length(count) / count[outer] * size);
        part[outer] = 1;
        for (int index = 0; index < count[outer]; index++, from[outer]++)
        {
            Read(from, part, values.Slice(index * slice, slice));
        }
    }

    public void Dispose() { }
}
