using System.Numerics;
using System.Runtime.Intrinsics;

namespace MipKit.NetCdf.Deflating;

/// <summary>
/// Writes deflate blocks (RFC 1951) in which the only matches are runs of one byte, as zlib's run-length strategy does.
/// zlib goes byte by byte, and on the noisy planes of a masked field that took half of a rewrite's time. One thread
/// uses one.
/// </summary>
internal sealed class RunLengthDeflater
{
    private const int Lanes = 16,
        BlockTokens = 1 << 14,
        ShortestRun = 3,
        LongestRun = 258;
    private const int Literals = 256,
        EndOfBlock = 256,
        Symbols = 286,
        LongestCode = 15,
        LongestLengthCode = 7,
        HeaderRoom = 512;

    // A token is a literal byte, or the length of a run counted on from the literals.
    private const int RunToken = Literals - ShortestRun,
        TokenKinds = RunToken + LongestRun + 1;

    private static readonly (int Symbol, Bits Extra)[] Runs =
    [
        .. Enumerable.Range(ShortestRun, LongestRun - ShortestRun + 1).Select(Run),
    ];

    private readonly ushort[] tokens = new ushort[BlockTokens + Lanes];
    private readonly byte[] packed = new byte[(3 * (BlockTokens + Lanes)) + HeaderRoom];

    private static ReadOnlySpan<byte> LengthCodeOrder =>
        [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

    /// <summary>Appends blocks that end on a byte's edge and are not final.</summary>
    public void Append(ReadOnlySpan<byte> input, Stream output)
    {
        BitWriter writer = new(packed);
        Span<Bits> codes = stackalloc Bits[TokenKinds];
        for (int at = 0; at < input.Length; writer.Drain(output))
        {
            ReadOnlySpan<ushort> block = NextBlock(input, ref at);
            Bits end = WriteHeader(block, codes, ref writer);
            writer = WriteTokens(block, codes, writer);
            writer.Write(end);
        }

        // An empty stored block.
        writer.Write(0, 3);
        writer.PadToByte();
        writer.Write(0xFFFF_0000, 32);
        writer.Drain(output);
    }

    /// <summary>A run's symbol and extra bits (3.2.5), with the one bit that stands for a distance of one.</summary>
    private static (int Symbol, Bits Extra) Run(int length)
    {
        int beyond = length - ShortestRun;
        int extra = Math.Max(0, int.Log2(beyond) - 2);
        return length == LongestRun
            ? (Symbols - 1, new(0, 1))
            : (EndOfBlock + 1 + (4 * extra) + (beyond >> extra), new((uint)(beyond & ((1 << extra) - 1)), extra + 1));
    }

    /// <summary>
    /// Writes the block's code (3.2.7). Gives each token's bits, and returns those that end the block.
    /// </summary>
    private static Bits WriteHeader(
        scoped ReadOnlySpan<ushort> block,
        scoped Span<Bits> tokenCodes,
        ref BitWriter writer
    )
    {
        Span<int> tokenCounts = stackalloc int[TokenKinds];
        Span<int> counts = stackalloc int[Symbols];
        foreach (ushort token in block)
        {
            tokenCounts[token] = unchecked(tokenCounts[token] + 1);
        }

        tokenCounts[..Literals].CopyTo(counts);
        counts[EndOfBlock] = 1;
        for (int run = 0; run < Runs.Length; run++)
        {
            counts[Runs[run].Symbol] += tokenCounts[Literals + run];
        }

        // Two distance codes of one bit follow, since some decoders refuse a code that is not complete.
        Span<Bits> codes = stackalloc Bits[Symbols + 2];
        HuffmanCode.Make(counts, LongestCode, codes);
        codes[Symbols..].Fill(new(0, 1));
        WriteLengths(codes, ref writer);

        codes[..Literals].CopyTo(tokenCodes);
        for (int run = 0; run < Runs.Length; run++)
        {
            tokenCodes[Literals + run] = codes[Runs[run].Symbol].Then(Runs[run].Extra);
        }

        return codes[EndOfBlock];
    }

    private static void WriteLengths(scoped ReadOnlySpan<Bits> codes, ref BitWriter writer)
    {
        const ulong NotFinalAndDynamic = 0b100;
        Span<int> counts = stackalloc int[LengthCodeOrder.Length];
        Span<Bits> lengthCodes = stackalloc Bits[LengthCodeOrder.Length];
        foreach (Bits code in codes)
        {
            counts[code.Count]++;
        }

        HuffmanCode.Make(counts, LongestLengthCode, lengthCodes);
        writer.Write(NotFinalAndDynamic, 3);
        writer.Write(Symbols - 257, 5);
        writer.Write((ulong)(codes.Length - Symbols - 1), 5);
        writer.Write((ulong)(LengthCodeOrder.Length - 4), 4);
        foreach (byte length in LengthCodeOrder)
        {
            writer.Write((ulong)lengthCodes[length].Count, 3);
        }

        foreach (Bits code in codes)
        {
            writer.Write(lengthCodes[code.Count]);
        }
    }

    // The writer is passed by value so that it can stay in registers.
    private static BitWriter WriteTokens(
        scoped ReadOnlySpan<ushort> block,
        scoped ReadOnlySpan<Bits> codes,
        BitWriter writer
    )
    {
        for (; block.Length >= 2; block = block[2..])
        {
            (Bits first, Bits second) = (codes[block[0]], codes[block[1]]);
            writer.Write(first.Value | ((ulong)second.Value << first.Count), unchecked(first.Count + second.Count));
        }

        writer.Write(block.IsEmpty ? default : codes[block[0]]);
        return writer;
    }

    private ReadOnlySpan<ushort> NextBlock(ReadOnlySpan<byte> input, scoped ref int position)
    {
        (int at, int count) = (position, 0);
        while (at < input.Length && count < BlockTokens)
        {
            if (at == 0 || input.Length - at < Lanes + ShortestRun)
            {
                tokens[count++] = input[at++];
                continue;
            }

            // A run starts where three bytes repeat the one before them.
            ReadOnlySpan<byte> window = input.Slice(at - 1, Lanes + ShortestRun);
            Vector128<byte> here = Vector128.Create(window[1..]);
            Vector128<byte> starts =
                Vector128.Equals(here, Vector128.Create(window))
                & Vector128.Equals(here, Vector128.Create(window[2..]))
                & Vector128.Equals(here, Vector128.Create(window[3..]));
            Span<ushort> room = tokens.AsSpan(count, Lanes);
            Vector128.WidenLower(here).CopyTo(room);
            Vector128.WidenUpper(here).CopyTo(room[(Lanes / 2)..]);
            if (starts == Vector128<byte>.Zero)
            {
                (at, count) = (at + Lanes, count + Lanes);
                continue;
            }

            int literals = BitOperations.TrailingZeroCount(starts.ExtractMostSignificantBits());
            ReadOnlySpan<byte> rest = input.Slice(at + literals, Math.Min(LongestRun, input.Length - at - literals));
            int run = rest.IndexOfAnyExcept(rest[0]) is >= 0 and int other ? other : rest.Length;
            room[literals] = (ushort)(RunToken + run);
            (at, count) = (at + literals + run, count + literals + 1);
        }

        position = at;
        return tokens.AsSpan(0, count);
    }
}
