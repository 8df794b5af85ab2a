using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MipKit.Checking.Data;

/// <summary>
/// A quick digest of a block, by which equal time steps are told. Digests of several blocks may be added.
/// </summary>
internal static class BlockDigest
{
    /// <summary>2 to the power 64, over the golden ratio. Multiplying by it spreads every bit upwards.</summary>
    private const ulong Spread = 0x9E3779B97F4A7C15;

    /// <param name="place">Differs between the blocks of one step.</param>
    public static ulong Of(ReadOnlySpan<byte> block, long place)
    {
        // Fletcher's two sums: the second makes the order count.
        ReadOnlySpan<Vector128<ulong>> vectors = MemoryMarshal.Cast<byte, Vector128<ulong>>(block);
        (Vector128<ulong> sum, Vector128<ulong> sumOfSums) = (default, default);
        foreach (Vector128<ulong> bits in vectors)
        {
            sum += bits;
            sumOfSums += sum;
        }

        ulong print = Mix(Mix(Mix(Mix(Mix(1, unchecked((ulong)place)), sum[0]), sum[1]), sumOfSums[0]), sumOfSums[1]);
        foreach (byte rest in block[(vectors.Length * Vector128<byte>.Count)..])
        {
            print = Mix(print, rest);
        }

        return Mix(print, 0);
    }

    private static ulong Mix(ulong print, ulong more) => unchecked((print ^ (print >> 29) ^ more) * Spread);
}
