using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Fields;

/// <summary>Reads stored numbers in the output's order: transposed, flipped, rolled, selected. One a thread.</summary>
internal sealed class Gatherer
{
    private const long LargestWastefulBytes = 8 << 20;
    private const int ShortestCopiedRun = 16;
    private readonly ScratchBuffer box = new();

    /// <param name="picks">The output's axes, slowest first. Along any other the first index is taken.</param>
    /// <param name="target">Gets one stored number for each combination of the picks.</param>
    public void Gather(SourceView view, AxisPick[] picks, Span<byte> target)
    {
        ArraySegment<int> Picked(string name) =>
            picks.FirstOrDefault(pick => pick.Dimension == name) is { Dimension: not null } found
                ? found.Indices
                : new int[1];
        long[] start = [.. view.Dimensions.Select(name => (long)TensorPrimitives.Min<int>(Picked(name)))];
        long[] count =
        [
            .. view.Dimensions.Select((name, axis) => TensorPrimitives.Max<int>(Picked(name)) - start[axis] + 1),
        ];
        long bytes = Boxes.Length(count) * view.ValueSize;
        if (bytes > Math.Max(LargestWastefulBytes, target.Length))
        {
            // Few and far-apart levels or steps are read in halves, so that memory stays bounded.
            (AxisPick[] first, AxisPick[] second) = AxisPick.Halves(picks);
            int firstBytes = (int)(target.Length / AxisPick.CountOf(picks) * AxisPick.CountOf(first));
            Gather(view, first, target[..firstBytes]);
            Gather(view, second, target[firstBytes..]);
            return;
        }

        long[] strides = Boxes.Strides(count);
        int[][] offsets =
        [
            .. picks
                .Where(pick => pick.Indices.Count > 1)
                .Select(pick => Offsets(pick.Indices, Array.IndexOf(view.Dimensions, pick.Dimension), start, strides)),
        ];
        long[] dense = Boxes.Strides([.. offsets.Select(axis => (long)axis.Length)]);
        if (offsets.Index().All(axis => IsRamp(axis.Item, dense[axis.Index])))
        {
            view.Reader.Read(start, count, target);
            return;
        }

        Span<byte> stored = box.Take((int)bytes);
        view.Reader.Read(start, count, stored);
        _ = view.ValueSize switch
        {
            1 => Permute<byte>(stored, target, offsets),
            2 => Permute<ushort>(stored, target, offsets),
            4 => Permute<uint>(stored, target, offsets),
            _ => Permute<ulong>(stored, target, offsets),
        };
    }

    public void ReleaseBuffers() => box.Release();

    private static int[] Offsets(ArraySegment<int> indices, int axis, long[] start, long[] strides)
    {
        int[] offsets = new int[indices.Count];
        for (int at = 0; at < offsets.Length; at++)
        {
            offsets[at] = (int)((indices[at] - start[axis]) * strides[axis]);
        }

        return offsets;
    }

    private static bool IsRamp(int[] offsets, long stride)
    {
        int at = 0;
        while (at < offsets.Length && offsets[at] == at * stride)
        {
            at++;
        }

        return at == offsets.Length;
    }

    private static bool Permute<T>(ReadOnlySpan<byte> storedBytes, Span<byte> targetBytes, int[][] offsets)
        where T : unmanaged
    {
        ReadOnlySpan<T> stored = MemoryMarshal.Cast<byte, T>(storedBytes);
        Span<T> target = MemoryMarshal.Cast<byte, T>(targetBytes);
        int[] columns = offsets[^1];
        List<int> runStarts = Indices.Where(columns.Length, at => at == 0 || columns[at] != columns[at - 1] + 1);
        runStarts.Add(columns.Length);
        long[] shape = [.. offsets[..^1].Select(axis => (long)axis.Length)];
        long[] index = new long[shape.Length];
        for (; !target.IsEmpty; target = target[columns.Length..], Boxes.Advance(index, shape))
        {
            int first = 0;
            for (int axis = 0; axis < index.Length; axis++)
            {
                first += offsets[axis][index[axis]];
            }

            ReadOnlySpan<T> row = stored[first..];
            if (runStarts.Count * ShortestCopiedRun <= columns.Length)
            {
                for (int run = 1; run < runStarts.Count; run++)
                {
                    row.Slice(columns[runStarts[run - 1]], runStarts[run] - runStarts[run - 1])
                        .CopyTo(target[runStarts[run - 1]..]);
                }
            }
            else
            {
                Span<T> line = target[..columns.Length];
                for (int at = 0; at < line.Length; at++)
                {
                    line[at] = row[columns[at]];
                }
            }
        }

        return true;
    }
}
