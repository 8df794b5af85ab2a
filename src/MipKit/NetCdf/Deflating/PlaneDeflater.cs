using System.Buffers.Binary;
using System.IO.Compression;

namespace MipKit.NetCdf.Deflating;

/// <summary>
/// The byte planes of shuffled numbers differ greatly, from noise to nearly constant, so each is deflated in the
/// fastest way that a trial shows to lose nothing much. The parts join into one ordinary zlib stream. One thread uses
/// one.
/// </summary>
internal sealed class PlaneDeflater(int planes, int level) : IDisposable
{
    private const int ChunksPerTrial = 32,
        LeastChunksPerTrial = 8,
        SampleSlices = 4,
        SliceBytes = 24 << 10,
        StoredOverhead = 12,
        AdlerModulus = 65521;

    // The methods, fastest first.
    private const int Stored = 0,
        Runs = 1,
        Matches = 2,
        Methods = 3;

    // The last file's, since a new one for each of many small files would bring on a full garbage collection.
    private static MemoryStream? spare;

    // zlib-ng's level 1 uses fixed codes only. Its level 2 is what zlib calls level 1.
    private readonly ZLibCompressionOptions storing = new() { CompressionLevel = 0 };
    private readonly ZLibCompressionOptions matching = new() { CompressionLevel = Math.Max(level, 2) };
    private readonly RunLengthDeflater runs = new();

    private readonly (int Method, double Ratio)[] choices = new (int, double)[planes];
    private MemoryStream deflated = Interlocked.Exchange(ref spare, null) ?? new();
    private int untilTrial;

    /// <summary>The result is valid until the next call.</summary>
    public ReadOnlySpan<byte> Deflate(ReadOnlySpan<byte> data)
    {
        deflated.SetLength(0);
        deflated.Capacity = Math.Max(deflated.Capacity, data.Length + (data.Length / 64) + 1024);
        bool isFresh = untilTrial-- == 0;
        for (int index = 0; index < choices.Length && !isFresh; index++)
        {
            isFresh = choices[index].Method == Stored && !IsNoise(Plane(data, index));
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

    public void Dispose()
    {
        if (deflated.Capacity is > 0 and <= ScratchBuffer.LargestSpare)
        {
            Volatile.Write(ref spare, deflated);
        }

        deflated = new();
    }

    // The checksum of two runs of bytes from that of each, as zlib's adler32_combine reckons it.
    private static uint JoinAdler(uint first, uint second, long secondLength)
    {
        long low = first & 0xFFFF;
        long high = (first >> 16) + (second >> 16) + (secondLength % AdlerModulus * (low + AdlerModulus - 1));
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

    /// <summary>True when more than a few groups of four bytes, zlib's shortest match, have come before.</summary>
    private static bool HasRepeats(ReadOnlySpan<byte> sample)
    {
        const int SlotBits = 13;
        const uint GoldenRatio = 0x9E3779B1;
        Span<uint> lastInSlot = stackalloc uint[1 << SlotBits];
        int wanted = sample.Length / 512;
        for (; sample.Length >= sizeof(uint) && wanted >= 0; sample = sample[1..])
        {
            uint group = BinaryPrimitives.ReadUInt32LittleEndian(sample);
            int slot = (int)(unchecked(group * GoldenRatio) >> (32 - SlotBits));
            wanted -= lastInSlot[slot] == group ? 1 : 0;
            lastInSlot[slot] = group;
        }

        return wanted < 0;
    }

    private long SizeOf(ReadOnlySpan<byte> sample, int method)
    {
        if (method == Runs)
        {
            runs.Append(sample, deflated);
        }
        else
        {
            AppendByZlib(sample, matching);
        }

        long size = deflated.Length;
        deflated.SetLength(0);
        return size;
    }

    private ReadOnlySpan<byte> Plane(ReadOnlySpan<byte> data, int index) =>
        data[
            (index * (data.Length / choices.Length))..(
                index == choices.Length - 1 ? data.Length : (index + 1) * (data.Length / choices.Length)
            )
        ];

    private void Trial(ReadOnlySpan<byte> data)
    {
        untilTrial = ChunksPerTrial;
        long[][] sizes = new long[choices.Length][];
        for (int index = 0; index < choices.Length; index++)
        {
            ReadOnlySpan<byte> plane = Plane(data, index);
            bool isWhole = plane.Length <= SampleSlices * SliceBytes;
            bool isNoise = IsNoise(plane);
            sizes[index] = new long[Methods];
            for (int slice = 0; slice < (isWhole ? 1 : SampleSlices); slice++)
            {
                ReadOnlySpan<byte> sample = isWhole
                    ? plane
                    : plane.Slice(
                        (int)((plane.Length - SliceBytes) * ((2L * slice) + 1) / (2 * SampleSlices)),
                        SliceBytes
                    );
                // Both coders are slowest where they find nothing. Without repeats, zlib can only do as the runs do.
                bool hasRepeats = HasRepeats(sample);
                long stored = sample.Length + StoredOverhead;
                long byRuns = isNoise && !hasRepeats && level == 1 ? stored : SizeOf(sample, Runs);
                sizes[index][Stored] += stored;
                sizes[index][Runs] += byRuns;
                sizes[index][Matches] += hasRepeats ? SizeOf(sample, Matches) : byRuns;
            }
        }

        // Speed may cost a little size at level 1, and next to none above it.
        double allowance = sizes.Sum(plane => plane.Min()) * (level == 1 ? 0.006 : 0.0005);
        for (int index = 0; index < choices.Length; index++)
        {
            long[] plane = sizes[index];
            int fastest = IsNoise(Plane(data, index)) ? Stored : Runs;
            int method = Array.FindIndex(plane, fastest, size => size <= plane[fastest..].Min() + allowance);

            // The search for matches is by far the slowest, so it must gain more.
            choices[index].Method =
                method == Matches && plane[Runs] <= plane[Matches] + (4 * allowance) ? Runs : method;
        }
    }

    /// <summary>
    /// Appends deflate blocks that end on a byte's edge and are not final. Returns the input's Adler-32.
    /// </summary>
    private uint Append(ReadOnlySpan<byte> input, int method)
    {
        long start = deflated.Length;
        uint checksum = AppendByZlib(input, method == Matches ? matching : storing);
        if (method == Runs)
        {
            // .NET gives zlib's fast checksum only with a stream, and storing costs little more.
            deflated.SetLength(start);
            runs.Append(input, deflated);
        }

        return checksum;
    }

    private uint AppendByZlib(ReadOnlySpan<byte> input, ZLibCompressionOptions options)
    {
        // zlib starts with a header of two bytes, which is written over the end of what came before, and then undone.
        int start = (int)deflated.Length;
        (byte first, byte second) =
            start >= 2 ? (deflated.GetBuffer()[start - 2], deflated.GetBuffer()[start - 1]) : default;
        deflated.Position = Math.Max(start - 2, 0);
        long end;
        using (ZLibStream stream = new(deflated, options, leaveOpen: true))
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
