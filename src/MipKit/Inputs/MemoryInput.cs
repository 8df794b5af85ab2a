using System.Runtime.InteropServices;
using MipKit.NetCdf;

namespace MipKit.Inputs;

/// <summary>An input held in memory, whose fields are of type double.</summary>
internal sealed class MemoryInput(MemoryDataset dataset, string stamp) : IInput
{
    public string Path => dataset.Path;

    public string Stamp { get; } = stamp;

    public OpenInput Open() => new(dataset, variable => new Reader(dataset.ReadNumbers(variable), Boxes.Strides(variable.Shape, sizeof(double))));

    private sealed class Reader(double[] numbers, long[] strides) : ISlabReader
    {
        public void Read(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> values) => Boxes.Copy(
            MemoryMarshal.AsBytes(numbers.AsSpan())[(int)Boxes.Offset(start, strides)..],
            strides,
            values,
            Boxes.Strides(count, sizeof(double)),
            count,
            sizeof(double));

        public void Dispose()
        {
        }
    }
}
