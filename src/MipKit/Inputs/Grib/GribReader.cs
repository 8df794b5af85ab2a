using System.Buffers;
using System.Runtime.InteropServices;
using MipKit.NetCdf;

namespace MipKit.Inputs.Grib;

/// <summary>A variable whose last dimensions are a grid's, and whose every map is a message.</summary>
/// <param name="GridRank">How many dimensions the grid has.</param>
/// <param name="MessageAt">For the number of a map, in row-major order; null where it is missing.</param>
/// <param name="IsLogarithm">The messages hold the natural logarithm of its values.</param>
internal sealed record GribVariable(
    NcVariable Variable,
    int GridRank,
    Func<long, GribMessage?> MessageAt,
    bool IsLogarithm = false
);

/// <summary>Reads boxes of a variable by unpacking its messages, on any number of threads.</summary>
/// <param name="opening">Told when the reading moves to another file.</param>
internal sealed class GribReader(GribVariable source, Action<string> opening) : ISlabReader
{
    private readonly long[] outerStrides = Boxes.Strides(source.Variable.Shape.AsSpan(..^source.GridRank));
    private readonly long[] mapShape = source.Variable.Shape[^source.GridRank..];
    private string? lastPath;

    public void Read(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values)
    {
        int outer = outerStrides.Length;
        int length = (int)Boxes.Length(count[outer..]);
        long[] index = new long[outer];
        long first = Boxes.Offset(start[..outer], outerStrides);
        Span<double> rest = MemoryMarshal.Cast<byte, double>(values);
        do
        {
            GribMessage? message = source.MessageAt(first + Boxes.Offset(index, outerStrides));
            if (message is null)
            {
                rest[..length].Fill(double.NaN);
            }
            else if (length == message.Grid.PointCount)
            {
                Unpack(message, rest[..length]);
            }
            else
            {
                UnpackPart(message, start[outer..], count[outer..], rest[..length]);
            }

            rest = rest[length..];
        } while (Boxes.Advance(index, count[..outer]));
    }

    public void Dispose() { }

    private void UnpackPart(GribMessage message, ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<double> part)
    {
        int length = (int)message.Grid.PointCount;
        double[] map = ArrayPool<double>.Shared.Rent(length);
        Unpack(message, map.AsSpan(0, length));
        new ArrayReader(map, mapShape).Read(start, count, MemoryMarshal.AsBytes(part));
        ArrayPool<double>.Shared.Return(map);
    }

    private void Unpack(GribMessage message, Span<double> map)
    {
        if (Interlocked.Exchange(ref lastPath, message.Place.Path) != message.Place.Path)
        {
            opening(message.Place.Path);
        }

        using GribHandle handle = new(message.Place, withValues: true);
        if (message.Grid is { IsByColumns: false, Alternates: false })
        {
            handle.Decode(map);
        }
        else
        {
            double[] stored = ArrayPool<double>.Shared.Rent(map.Length);
            handle.Decode(stored.AsSpan(0, map.Length));
            message.Grid.Arrange(stored.AsSpan(0, map.Length), map);
            ArrayPool<double>.Shared.Return(stored);
        }

        for (int at = 0; source.IsLogarithm && at < map.Length; at++)
        {
            map[at] = map[at] == NcType.Double.DefaultFill() ? double.NaN : Math.Exp(map[at]);
        }
    }
}
