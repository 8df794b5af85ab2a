namespace MipKit.NetCdf.Deflating;

/// <summary>The canonical Huffman codes of RFC 1951, 3.2.2.</summary>
internal static class HuffmanCode
{
    private const int SymbolBits = 9;

    /// <summary>Makes a complete code, in which an unused symbol has no bits. At least two must occur.</summary>
    public static void Make(ReadOnlySpan<int> counts, int longest, Span<Bits> codes)
    {
        Span<int> rarestFirst = stackalloc int[counts.Length];
        int used = 0;
        for (int symbol = 0; symbol < counts.Length; symbol++)
        {
            if (counts[symbol] > 0)
            {
                rarestFirst[used++] = (counts[symbol] * (1 << SymbolBits)) + symbol;
            }
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(used, 2, nameof(counts));
        rarestFirst[..used].Sort();

        // Coarser counts give a flatter tree.
        Span<int> lengths = stackalloc int[counts.Length];
        int coarseness = 0;
        while (Depths(rarestFirst[..used], coarseness, lengths) > longest)
        {
            coarseness++;
        }

        Assign(lengths, longest, codes);
    }

    /// <summary>Finds each symbol's depth in the Huffman tree, and returns the greatest.</summary>
    private static int Depths(ReadOnlySpan<int> rarestFirst, int coarseness, Span<int> lengths)
    {
        // Inner nodes follow the leaves. They come in order of weight, so the lightest node heads one of the two runs.
        int leaves = rarestFirst.Length;
        int nodes = (2 * leaves) - 1;
        Span<int> weights = stackalloc int[nodes];
        Span<int> parents = stackalloc int[nodes];
        Span<int> depths = stackalloc int[nodes];
        for (int leaf = 0; leaf < leaves; leaf++)
        {
            weights[leaf] = Math.Max(1, rarestFirst[leaf] >> SymbolBits >> coarseness);
        }

        for (int node = leaves, leaf = 0, inner = leaves; node < nodes; node++)
        {
            for (int child = 0; child < 2; child++)
            {
                int lightest = leaf < leaves && (inner == node || weights[leaf] <= weights[inner]) ? leaf++ : inner++;
                (parents[lightest], weights[node]) = (node, weights[node] + weights[lightest]);
            }
        }

        int deepest = 0;
        for (int node = nodes - 2; node >= 0; node--)
        {
            deepest = Math.Max(deepest, depths[node] = depths[parents[node]] + 1);
        }

        for (int leaf = 0; leaf < leaves; leaf++)
        {
            lengths[rarestFirst[leaf] & ((1 << SymbolBits) - 1)] = depths[leaf];
        }

        return deepest;
    }

    private static void Assign(ReadOnlySpan<int> lengths, int longest, Span<Bits> codes)
    {
        Span<uint> ofLength = stackalloc uint[longest + 1];
        Span<uint> next = stackalloc uint[longest + 1];
        foreach (int length in lengths)
        {
            ofLength[length]++;
        }

        for (int length = 2; length <= longest; length++)
        {
            next[length] = (next[length - 1] + ofLength[length - 1]) << 1;
        }

        for (int symbol = 0; symbol < lengths.Length; symbol++)
        {
            codes[symbol] = lengths[symbol] is > 0 and int length
                ? new(Reversed(next[length]++) >> (16 - length), length)
                : default;
        }
    }

    // Deflate sends a Huffman code's highest bit first, and everything else lowest first.
    private static uint Reversed(uint sixteenBits)
    {
        uint bits = ((sixteenBits & 0x5555) << 1) | ((sixteenBits >> 1) & 0x5555);
        bits = ((bits & 0x3333) << 2) | ((bits >> 2) & 0x3333);
        bits = ((bits & 0x0F0F) << 4) | ((bits >> 4) & 0x0F0F);
        return ((bits & 0xFF) << 8) | (bits >> 8);
    }
}
