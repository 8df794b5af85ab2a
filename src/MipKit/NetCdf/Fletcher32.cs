using System.Buffers.Binary;

namespace MipKit.NetCdf;

/// <summary>HDF5's chunk checksum: Fletcher-32 over big-endian 16-bit words, in ones' complement.</summary>
internal static class Fletcher32
{
    public const int Size = 4;
    private const int Modulus = 65535,
        BytesPerReduction = 1 << 16;

    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        ulong low = 0;
        ulong high = 0;
        for (int start = 0; start < bytes.Length; start += BytesPerReduction)
        {
            ReadOnlySpan<byte> part = bytes.Slice(start, Math.Min(BytesPerReduction, bytes.Length - start));
            unchecked
            {
                for (; part.Length >= 2; part = part[2..])
                {
                    low += BinaryPrimitives.ReadUInt16BigEndian(part);
                    high += low;
                }

                if (part.Length == 1)
                {
                    low += (ulong)part[0] << 8;
                    high += low;
                }
            }

            (low, high) = (Reduce(low), Reduce(high));
        }

        return (uint)((high << 16) | low);
    }

    // In ones' complement a non-zero multiple of the modulus stays 65535.
    private static ulong Reduce(ulong sum) => sum == 0 ? 0 : ((sum - 1) % Modulus) + 1;
}
