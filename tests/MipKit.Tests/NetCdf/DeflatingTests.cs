using System.IO.Compression;
using CsCheck;
using MipKit.NetCdf.Deflating;

namespace MipKit.Tests.NetCdf;

/// <summary>Our run-length coder against zlib's inflate and zlib's own run-length coder.</summary>
public sealed class DeflatingTests
{
    private static readonly byte[] EmptyFinalBlock = [0x03, 0x00];

    [Fact]
    public void Runs_of_any_length_inflate() =>
        Gen.Select(Gen.Byte, Gen.OneOf(Gen.Int[1, 5], Gen.Int[1, 40], Gen.Int[250, 530]))
            .Array[0, 120]
            .Sample(
                runs => AssertInflates([.. runs.SelectMany(run => Enumerable.Repeat(run.Item1, run.Item2))]),
                iter: 2000
            );

    [Fact]
    public void Every_run_length_inflates_at_every_place_in_a_vector()
    {
        foreach (int length in Enumerable.Range(1, 540))
        {
            for (int before = 0; before <= 17; before++)
            {
                AssertInflates([
                    .. Counting(before),
                    .. Enumerable.Repeat((byte)255, length),
                    .. Counting(length % 23),
                ]);
            }
        }
    }

    [Fact]
    public void Runs_at_the_edge_of_a_block_inflate()
    {
        foreach (int before in Enumerable.Range((1 << 14) - 20, 60))
        {
            AssertInflates([.. Counting(before), .. new byte[700], .. Counting(before % 19)]);
        }
    }

    [Fact]
    public void Bytes_of_any_skew_inflate() =>
        Gen.Select(Gen.Int[0, 70_000], Gen.Double[0.02, 0.98], Gen.Int)
            .Sample(
                (length, decay, seed) =>
                {
                    Random random = new(seed);
                    AssertInflates([
                        .. Enumerable
                            .Range(0, length)
                            .Select(_ => (byte)((int)Math.Log(1 - random.NextDouble(), decay) % 256)),
                    ]);
                }
            );

    [Fact]
    public void Counts_that_would_need_a_code_of_over_fifteen_bits_inflate()
    {
        // With the end of the block these are Fibonacci's numbers, whose tree is a chain. Pairs in turn make no run.
        int[] counts = [1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 233, 377, 610, 987, 1597, 2584];
        AssertInflates([
            .. counts
                .SelectMany((count, symbol) => Enumerable.Repeat((byte)symbol, count))
                .SelectMany(symbol => new byte[] { symbol, 200 }),
        ]);
    }

    [Fact]
    public void A_code_is_complete_and_within_its_limit() =>
        Gen.Select(Gen.Int[0, 14].Select(power => 1 << power).Array[2, 100], Gen.Int[7, 15])
            .Sample(
                (counts, longest) =>
                {
                    var codes = new Bits[counts.Length];
                    HuffmanCode.Make(counts, longest, codes);
                    Assert.All(codes, code => Assert.InRange(code.Count, 1, longest));
                    Assert.Equal(1 << longest, codes.Sum(code => 1 << (longest - code.Count)));
                    Assert.All(codes, code =>
                        Assert.Single(codes, other =>
                            other.Count >= code.Count && (other.Value & ((1 << code.Count) - 1)) == code.Value
                        )
                    );
                }
            );

    [Theory]
    [InlineData(256, 1)]
    [InlineData(256, 90)]
    [InlineData(5, 1)]
    [InlineData(40, 300)]
    public void It_is_about_as_small_as_zlib(int spread, int longestRun)
    {
        Random random = new(spread + longestRun);
        byte[] bytes =
        [
            .. Enumerable
                .Range(0, 60_000)
                .SelectMany(_ =>
                    Enumerable.Repeat((byte)random.Next(spread), random.Next(4) == 0 ? random.Next(longestRun) + 1 : 1)
                ),
        ];
        using MemoryStream peer = new();
        using (
            DeflateStream stream = new(
                peer,
                new ZLibCompressionOptions
                {
                    CompressionLevel = 2,
                    CompressionStrategy = ZLibCompressionStrategy.RunLengthEncoding,
                },
                true
            )
        )
        {
            stream.Write(bytes);
        }

        Assert.InRange(Deflated(bytes).Length / (double)peer.Length, 0.98, 1.02);
    }

    private static IEnumerable<byte> Counting(int length) =>
        Enumerable.Range(0, length).Select(index => (byte)((index % 250) + 1));

    private static byte[] Deflated(byte[] bytes)
    {
        using MemoryStream deflated = new();
        new RunLengthDeflater().Append(bytes, deflated);
        return deflated.ToArray();
    }

    // Twice over, since a plane must leave the stream ready for the next.
    private static void AssertInflates(byte[] bytes)
    {
        byte[] blocks = Deflated(bytes);
        using MemoryStream inflated = new();
        using DeflateStream stream = new(
            new MemoryStream([.. blocks, .. blocks, .. EmptyFinalBlock]),
            CompressionMode.Decompress
        );
        stream.CopyTo(inflated);
        Assert.True(
            inflated.ToArray().AsSpan().SequenceEqual([.. bytes, .. bytes]),
            $"{bytes.Length} bytes came back changed."
        );
    }
}
