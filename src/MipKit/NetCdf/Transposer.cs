using System.Runtime.InteropServices;

namespace MipKit.NetCdf;

/// <summary>Exchanges the rows and columns of a matrix.</summary>
internal static class Transposer
{
    /// <summary>A block of rows this high is written a cache line at a time.</summary>
    private const int Band = 16;

    public static void Transpose(ReadOnlySpan<byte> source, Span<byte> target, int rows, int columns, int itemBytes)
    {
        switch (itemBytes)
        {
            case 1:
                Transpose(source, target, rows, columns);
                break;
            case 2:
                Transpose(
                    MemoryMarshal.Cast<byte, ushort>(source),
                    MemoryMarshal.Cast<byte, ushort>(target),
                    rows,
                    columns
                );
                break;
            case 4:
                Transpose(
                    MemoryMarshal.Cast<byte, uint>(source),
                    MemoryMarshal.Cast<byte, uint>(target),
                    rows,
                    columns
                );
                break;
            case 8:
                Transpose(
                    MemoryMarshal.Cast<byte, ulong>(source),
                    MemoryMarshal.Cast<byte, ulong>(target),
                    rows,
                    columns
                );
                break;
            default:
                Boxes.Copy(
                    source,
                    [itemBytes, (long)columns * itemBytes],
                    target,
                    [(long)rows * itemBytes, itemBytes],
                    [columns, rows],
                    itemBytes
                );
                break;
        }
    }

    private static void Transpose<T>(ReadOnlySpan<T> source, Span<T> target, int rows, int columns)
    {
        for (int top = 0; top < rows; top += Band)
        {
            int height = Math.Min(Band, rows - top);
            ReadOnlySpan<T> band = source.Slice(top * columns, height * columns);
            for (int column = 0; column < columns; column++)
            {
                Span<T> line = target.Slice((column * rows) + top, height);
                for (int row = 0, at = column; row < line.Length; row++, at = unchecked(at + columns))
                {
                    line[row] = band[at];
                }
            }
        }
    }
}
