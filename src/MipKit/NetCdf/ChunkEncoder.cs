using System.Buffers.Binary;
using System.IO.Compression;

namespace MipKit.NetCdf;

/// <summary>
/// Applies a variable's filters to its chunks. One thread uses one encoder. The byte planes of shuffled numbers differ
/// greatly, from noise to nearly constant, so each is deflated in the fastest way that a trial shows to lose nothing much.
/// The parts join into one ordinary zlib stream.
/// </summary>
internal sealed class ChunkEncoder(IReadOnlyList<ChunkFilter> filters, int valueSize, int level) : IDisposable
{
    private const int ChunksPerTrial = 32, LeastChunksPerTrial = 8, SampleSlices = 4, SliceBytes = 24 << 10, AdlerModulus = 65521;

    // zlib-ng's level 1 uses fixed codes only. Its level 2 is what zlib calls level 1.
    private readonly ZLibCompressionOptions[] methods =
        [new() { CompressionLevel = 0 }, new() { CompressionLevel = 2, CompressionStrategy = ZLibCompressionStrategy.RunLengthEncoding }, new() { CompressionLevel = Math.Max(level, 2) }];

    private readonly ScratchBuffer shuffled = new(), summed = new();
    private readonly MemoryStream deflated = new();
    private readonly (int Method, double Ratio)[] choices = new (int, double)[filters.Contains(ChunkFilter.Shuffle) ? valueSize : 1];
    private int untilTrial;

    /// <summary>The chunk as it is stored, valid until the next call.</summary>
    public ReadOnlySpan<byte> Encode(ReadOnlySpan<byte> data)
    {
        foreach (ChunkFilter filter in filters)
        {
            switch (filter)
            {
                case ChunkFilter.Shuffle:
                    Span<byte> planes = shuffled.Take(data.Length);
                    ByteShuffle.Shuffle(data, planes, valueSize);
                    data = planes;
                    break;
                case ChunkFilter.Fletcher32:
                    Span<byte> whole = summed.Take(data.Length + Fletcher32.Size);
                    data.CopyTo(whole);
                    BinaryPrimitives.WriteUInt32LittleEndian(whole[data.Length..], Fletcher32.Of(data));
                    data = whole;
                    break;
                default:
                    data = Deflate(data);
                    break;
            }
        }

        return data;
    }

    public void Dispose() => deflated.Dispose();

    // The checksum of two runs of bytes from that of each, as zlib's adler32_combine reckons it.
    private static uint JoinAdler(uint first, uint second, long secondLength)
    {
        long low = first & 0xFFFF, high = (first >> 16) + (second >> 16) + (secondLength % AdlerModulus * (low + AdlerModulus - 1));
        return (uint)((high % AdlerModulus << 16) | ((low + (second & 0xFFFF) + AdlerModulus - 1) % AdlerModulus));
    }

    /// <summary>True when a sample's bytes are spread so evenly that coding them gains nothing.</summary>
    private static bool IsNoise(ReadOnlySpan<byte> plane)
    {
        const int Samples = 4096;
        Span<int> counts = stackalloc int[256];
        for (int sample = 0; sample < Samples; sample++)
        {
            counts[plane[(int)((long)sample * plane.Length / Samples)]]++;
        }

        int collisions = 0;
        foreach (int count in counts)
        {
            collisions += count * count;
        }

        return collisions < 1.2 * Samples * Samples / 256;
    }

    private ReadOnlySpan<byte> Plane(ReadOnlySpan<byte> data, int index) =>
        data[(index * (data.Length / choices.Length))..(index == choices.Length - 1 ? data.Length : (index + 1) * (data.Length / choices.Length))];

    private ReadOnlySpan<byte> Deflate(ReadOnlySpan<byte> data)
    {
        deflated.SetLength(0);
        deflated.Capacity = Math.Max(deflated.Capacity, data.Length + (data.Length / 64) + 1024);
        bool isFresh = untilTrial-- == 0;
        for (int index = 0; index < choices.Length && !isFresh; index++)
        {
            isFresh = choices[index].Method == 0 && !IsNoise(Plane(data, index));
        }

        if (isFresh)
        {
            Trial(data);
        }

        deflated.Write([0x78, 0x01]);
        uint checksum = 1;
        for (int index = 0; index < choices.Length; index++)
        {
            ReadOnlySpan<byte> plane = Plane(data, index);
            long before = deflated.Length;
            checksum = JoinAdler(checksum, Append(plane, choices[index].Method), plane.Length);

            // Data that now compresses differently may want another method.
            double ratio = (deflated.Length - before) / (double)plane.Length;
            bool hasChanged = !isFresh && Math.Abs(ratio - choices[index].Ratio) > 0.01 + (0.15 * ratio);
            untilTrial = hasChanged && untilTrial <= ChunksPerTrial - LeastChunksPerTrial ? 0 : untilTrial;
            choices[index].Ratio = isFresh ? ratio : choices[index].Ratio;
        }

        // An empty final block, and the checksum of all the planes.
        Span<byte> end = [0x03, 0x00, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt32BigEndian(end[2..], checksum);
        deflated.Write(end);
        return deflated.GetBuffer().AsSpan(0, (int)deflated.Length);
    }

    private void Trial(ReadOnlySpan<byte> data)
    {
        untilTrial = ChunksPerTrial;
        long[][] sizes = new long[choices.Length][];
        for (int index = 0; index < choices.Length; index++)
        {
            ReadOnlySpan<byte> plane = Plane(data, index);
            bool isWhole = plane.Length <= SampleSlices * SliceBytes;
            sizes[index] = new long[methods.Length];
            for (int slice = 0; slice < (isWhole ? 1 : SampleSlices); slice++)
            {
                ReadOnlySpan<byte> sample = isWhole ? plane : plane.Slice((int)((plane.Length - SliceBytes) * ((2L * slice) + 1) / (2 * SampleSlices)), SliceBytes);
                for (int method = 0; method < methods.Length; method++)
                {
                    Append(sample, method);
                    sizes[index][method] += deflated.Length;
                    deflated.SetLength(0);
                }
            }
        }

        // Speed may cost a little size at level 1, and next to none above it.
        double allowance = sizes.Sum(plane => plane.Min()) * (level == 1 ? 0.006 : 0.0005);
        for (int index = 0; index < choices.Length; index++)
        {
            long[] plane = sizes[index];
            int fastest = IsNoise(Plane(data, index)) ? 0 : 1;
            int method = Array.FindIndex(plane, fastest, size => size <= plane[fastest..].Min() + allowance);

            // The search for matches is by far the slowest, so it must gain more.
            choices[index].Method = method == 2 && plane[1] <= plane[2] + (4 * allowance) ? 1 : method;
        }
    }

    /// <summary>Appends deflate blocks that end on a byte's edge and are not final. Returns the Adler-32 of the input.</summary>
    private uint Append(ReadOnlySpan<byte> input, int method)
    {
        // zlib starts with a header of two bytes, which is written over the end of what came before, and then undone.
        int start = (int)deflated.Length;
        (byte first, byte second) = start >= 2 ? (deflated.GetBuffer()[start - 2], deflated.GetBuffer()[start - 1]) : default;
        deflated.Position = Math.Max(start - 2, 0);
        long end;
        using (ZLibStream stream = new(deflated, methods[method], leaveOpen: true))
        {
            stream.Write(input);
            stream.Flush();
            end = deflated.Length;
        }

        byte[] bytes = deflated.GetBuffer();
        uint checksum = BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan((int)deflated.Length - 4));
        if (start >= 2)
        {
            (bytes[start - 2], bytes[start - 1]) = (first, second);
        }

        deflated.SetLength(end);
        return checksum;
    }
}
