using MipKit.NetCdf;
using MipKit.NetCdf.Known;

namespace MipKit.Fields;

/// <summary>An open input variable, read in the way that suits both its storage and the output's chunks.</summary>
internal sealed class SourceView : IDisposable
{
    /// <summary>Reading runs shorter than this from all over a file is slower than staging it.</summary>
    private const long ShortRunBytes = 16 << 10;
    private const long LargestTileBytes = 1 << 29;
    private const double MostReadsPerChunk = 1.25;
    private readonly OpenSource input;

    public SourceView(StoredValues stored, ReadPattern pattern, StagingArea area, int threads)
    {
        input = stored.Source.Open();
        try
        {
            NcVariable variable = ReopenedReader.VariableOf(input.Dataset, stored.Variable);
            Dimensions = [.. variable.Dimensions.Select(dimension => dimension.Name)];
            ValueSize = variable.Type.Size();
            Reader = input.Reader(variable);
            List<(string? Dimension, long Length)> axes = [.. pattern.Space];
            if (pattern.Steps is { } steps)
            {
                axes.Insert(0, (stored.TimeDimension, steps));
            }

            long[] asked = [.. Dimensions.Select(name => axes.Find(axis => axis.Dimension == name).Length)];
            int lead = axes.Select(axis => Array.IndexOf(Dimensions, axis.Dimension))
                .FirstOrDefault(axis => axis >= 0 && variable.Shape[axis] > 1, -1);
            if (lead >= 0 && input.IsOnDisk && TileFor(variable, asked, lead) is { } tile)
            {
                Reader = new StagedReader(Reader, variable.Shape, tile, lead, ValueSize, area, (4 * threads) + 4);
                Dimensions = StagedReader.LeadFirst(Dimensions, lead);
            }
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    /// <summary>The order in which <see cref="Reader"/> takes and gives its boxes.</summary>
    public string[] Dimensions { get; }

    public int ValueSize { get; }

    public ISlabReader Reader { get; }

    public void Dispose()
    {
        Reader.Dispose();
        input.Dispose();
    }

    /// <summary>The unit in which to stage the variable; null where reading it directly wastes little.</summary>
    /// <param name="asked">The extent of a read along each dimension; 0 where one index is fixed.</param>
    /// <param name="lead">The dimension along which the reads advance.</param>
    private static long[]? TileFor(NcVariable variable, long[] asked, int lead)
    {
        long[] shape = variable.Shape;
        int size = variable.Type.Size();
        if (variable.Storage.Chunks is not { Count: > 0 } chunks)
        {
            bool isScattered =
                asked[lead] < shape[lead]
                && asked.Take(lead).Any(extent => extent > 1)
                && asked[lead] * Boxes.Length(shape.AsSpan(lead + 1)) * size < ShortRunBytes;
            return isScattered ? ChunkShapes.For(shape, size) : null;
        }

        long[] tile = [.. chunks.Select((length, axis) => Math.Clamp(length, 1, shape[axis]))];
        double readsPerChunk = asked
            .Select(
                (extent, axis) =>
                    extent == 0 || extent >= shape[axis] || extent % tile[axis] == 0
                        ? 1
                        : 1 + ((tile[axis] - 1.0) / extent)
            )
            .Aggregate(1.0, (product, factor) => product * factor);
        if (
            readsPerChunk <= MostReadsPerChunk
            || tile.Aggregate((double)size, (bytes, length) => bytes * length) > LargestTileBytes
        )
        {
            return null;
        }

        for (int axis = shape.Length - 1; axis >= 0; axis--)
        {
            long room = Math.Max(1, ChunkShapes.TargetBytes / (Boxes.Length(tile) * size));
            tile[axis] = axis == lead || asked[axis] == 0 ? tile[axis] : Math.Min(shape[axis], tile[axis] * room);
        }

        return tile;
    }
}
