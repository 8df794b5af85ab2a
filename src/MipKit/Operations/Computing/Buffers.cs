using System.Buffers;
using MipKit.NetCdf;

namespace MipKit.Operations;

/// <summary>Doubles of arbitrary content, lent until they are disposed.</summary>
internal readonly struct Lent(int length) : IDisposable
{
    private readonly double[] array = ArrayPool<double>.Shared.Rent(length);

    public Memory<double> Memory => array.AsMemory(0, length);

    public Span<double> Span => array.AsSpan(0, length);

    public void Dispose() => ArrayPool<double>.Shared.Return(array);
}

internal static class Buffers
{
    /// <summary>
    /// Copies a box between two arrays, each from the box's first value. A stride of 0 in the source repeats it.
    /// </summary>
    public static void Copy(
        ReadOnlySpan<double> source,
        long[] sourceStrides,
        Span<double> target,
        long[] targetStrides,
        long[] counts
    )
    {
        int outer = counts.Length - 1;
        while (outer > 0 && counts[outer] == 1)
        {
            outer--;
        }

        if (outer < 0)
        {
            target[0] = source[0];
            return;
        }

        (int length, int from, int to) = ((int)counts[outer], (int)sourceStrides[outer], (int)targetStrides[outer]);
        Span<long> index = stackalloc long[outer];
        do
        {
            ReadOnlySpan<double> row = source[(int)Boxes.Offset(index, sourceStrides)..];
            Span<double> line = target[(int)Boxes.Offset(index, targetStrides)..];
            if (to == 1 && from == 1)
            {
                row[..length].CopyTo(line);
            }
            else if (to == 1 && from == 0)
            {
                line[..length].Fill(row[0]);
            }
            else
            {
                for (int at = 0; at < length; at++)
                {
                    line[at * to] = row[at * from];
                }
            }
        } while (Boxes.Advance(index, counts));
    }

    /// <summary>Puts the values of a part of a slab in their places among those of the whole.</summary>
    /// <param name="partOrder">The dimensions of the part's values, slowest first.</param>
    public static void Place(
        ReadOnlySpan<double> values,
        Slab part,
        string[] partOrder,
        Span<double> target,
        Slab whole,
        string[] order
    ) =>
        Copy(
            values,
            part.Strides(partOrder, order),
            target[whole.OffsetOf(part, order)..],
            whole.Strides(order, order),
            part.Counts(order)
        );
}
