using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Output;

/// <summary>Compares the values that a plan would write with those that a file holds.</summary>
internal static class EarlierValues
{
    private const long StagingBytes = 64 << 20;

    /// <param name="earlier">A file of the same plan, and so of the same shapes and chunks.</param>
    /// <param name="scratchFolder">Takes nameless files, for input that is stored across time.</param>
    /// <param name="working">Called for each chunk. It may throw, to stop the comparison.</param>
    public static bool AreThoseOf(OutputVariable variable, IOpenFile earlier, string scratchFolder, Action working)
    {
        NcVariable target = variable.Target;
        if (
            earlier.Header.Variable(target.Name) is not { } kept
            || !kept.Shape.SequenceEqual(target.Shape)
            || kept.Type != target.Type
        )
        {
            return false;
        }

        using ISlabReader slabs = earlier.OpenSlabs(kept);
        using SourcePool sources = new(new StagingArea(StagingBytes, scratchFolder), threads: 1);
        ChunkValues planned = new(variable, sources);
        IReadOnlyList<long> chunk = target.Storage.Chunks!;
        long[] grid = [.. target.Shape.Zip(chunk, (length, size) => (length + size - 1) / size)];
        long[] index = new long[grid.Length];
        (ScratchBuffer wanted, ScratchBuffer found) = (new(), new());
        for (long left = Boxes.Length(grid); left > 0; left--, Boxes.Advance(index, grid))
        {
            working();
            long[] start = [.. index.Zip(chunk, (at, size) => at * size)];
            long[] count = [.. start.Select((first, axis) => Math.Min(chunk[axis], target.Shape[axis] - first))];
            int bytes = (int)Boxes.Length(count) * target.Type.Size();
            Span<byte> now = wanted.Take(bytes);
            Span<byte> before = found.Take(bytes);
            planned.Compute(variable.Steps?.Part((int)start[0], (int)count[0]), start, count, now);
            slabs.Read(start, count, before);
            if (!now.SequenceEqual(before))
            {
                return false;
            }
        }

        return true;
    }
}
