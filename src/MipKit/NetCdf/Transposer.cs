using System.Runtime.InteropServices;

namespace MipKit.NetCdf;

internal static class Transposer
{
    /// <summary>A block of rows this high is written a cache line at a time.</summary>
    private const int Band = 16;

    public static void Transpose(ReadOnlySpan<byte> source, Span<byte> target, int rows, int columns, int itemBytes)
    {
        switch (itemBytes)
        {
            case 1:
                Transpose<byte>(source, target, rows, columns);
                break;
            case 2:
                Transpose<ushort>(source, target, rows, columns);
                break;
            case 4:
                Transpose<uint>(source, target, rows, columns);
                break;
            case 8:
                Transpose<ulong>(source, target, rows, columns);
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

    private static void Transpose<T>(ReadOnlySpan<byte> from, Span<byte> to, int rows, int columns)
        where T : struct
    {
        ReadOnlySpan<T> source = MemoryMarshal.Cast<byte, T>(from);
        Span<T> target = MemoryMarshal.Cast<byte, T>(to);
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
