using System.Runtime.InteropServices;

namespace MipKit.NetCdf;

internal sealed class ArrayReader(double[] numbers, long[] shape) : ISlabReader
{
    private readonly long[] strides = Boxes.Strides(shape);
    private readonly long[] byteStrides = Boxes.Strides(shape, sizeof(double));

    public void Read(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values)
    {
        // A span of bytes ends at 2 GiB, so it covers only the box.
        long extent = 1;
        for (int axis = 0; axis < count.Length; axis++)
        {
            extent += (count[axis] - 1) * strides[axis];
        }

        Span<byte> box = MemoryMarshal.AsBytes(numbers.AsSpan((int)Boxes.Offset(start, strides), (int)extent));
        Boxes.Copy(box, byteStrides, values, Boxes.Strides(count, sizeof(double)), count, sizeof(double));
    }

    public void Dispose() { }
}
