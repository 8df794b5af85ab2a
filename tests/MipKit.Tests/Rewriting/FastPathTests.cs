using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using CsCheck;
using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Output;
using MipKit.Rewriting;
using MipKit.Standards;

namespace MipKit.Tests.Rewriting;

/// <summary>Each fast path against a plain loop, on seeded random input of odd sizes.</summary>
public sealed class FastPathTests : RewriteTest
{
    private static readonly NcType[] Types = [NcType.Byte, NcType.Short, NcType.Int, NcType.Float, NcType.Double];

    [Fact]
    public void Shuffling_agrees_with_a_loop_and_is_undone() =>
        Gen.Select(Gen.Byte.Array[0, 600], Gen.Int[0, 3].Select(power => 1 << power))
            .Sample(
                (values, size) =>
                {
                    byte[] planes = new byte[values.Length],
                        back = new byte[values.Length];
                    ByteShuffle.Shuffle(values, planes, size);
                    ByteShuffle.Unshuffle(planes, back, size);
                    Assert.Equal(Shuffled(values, size), planes);
                    Assert.Equal(values, back);
                }
            );

    [Fact]
    public void Swapping_bytes_agrees_with_a_loop() =>
        Gen.Select(Gen.Byte.Array[0, 200], Gen.Int[0, 3].Select(power => 1 << power))
            .Sample(
                (bytes, size) =>
                {
                    byte[] values = bytes[..(bytes.Length / size * size)],
                        expected = [.. values.Chunk(size).SelectMany(Enumerable.Reverse)];
                    ByteShuffle.ReverseEndianness(values, size);
                    Assert.Equal(expected, values);
                }
            );

    [Fact]
    public void Extremes_agree_with_a_loop_that_passes_over_NaN() =>
        Gen.Int[-50, 50]
            .Select(number => number % 3 == 0 ? double.NaN : number)
            .Array[0, 30]
            .Sample(values =>
            {
                double[] present = [.. values.Where(double.IsFinite)];
                Assert.Equal(
                    (present.Append(double.PositiveInfinity).Min(), present.Append(double.NegativeInfinity).Max()),
                    ValueWatch.Extremes(values)
                );
            });

    [Fact]
    public void Transposing_agrees_with_a_loop() =>
        Gen.Select(Gen.Int[1, 40], Gen.Int[1, 40], Gen.Int[1, 9], Gen.Int)
            .Sample(
                (rows, columns, size, seed) =>
                {
                    byte[] source = new byte[rows * columns * size],
                        target = new byte[source.Length];
                    new Random(seed).NextBytes(source);
                    Transposer.Transpose(source, target, rows, columns, size);
                    Assert.Equal(
                        from column in Enumerable.Range(0, columns)
                        from row in Enumerable.Range(0, rows)
                        from part in source.Skip(((row * columns) + column) * size).Take(size)
                        select part,
                        target
                    );
                }
            );

    [Fact]
    public void Chunks_of_changing_character_inflate_with_plain_zlib()
    {
        foreach (Random random in Enumerable.Range(0, 40).Select(seed => new Random(seed)))
        {
            int size = random.GetItems([4, 8], 1)[0],
                count = random.GetItems([1, 3, 1001, 40_003, 150_001], 1)[0];
            using ChunkEncoder encoder = new([ChunkFilter.Shuffle, ChunkFilter.Deflate], size, random.Next(1, 10));
            for (int chunk = 0; chunk < 4; chunk++)
            {
                int[] spreads = random.GetItems([1, 2, 9, 200, 256], size);
                int run = random.GetItems([1, 7, 300], 1)[0];
                byte[] values = new byte[count * size];
                for (int at = 0; at < values.Length; at++)
                {
                    values[at] = at / size % run == 0 ? (byte)random.Next(spreads[at % size]) : values[at - size];
                }

                using MemoryStream inflated = new();
                using (
                    ZLibStream stream = new(
                        new MemoryStream(encoder.Encode(values).ToArray()),
                        CompressionMode.Decompress
                    )
                )
                {
                    stream.CopyTo(inflated);
                }

                Assert.True(Shuffled(values, size).AsSpan().SequenceEqual(inflated.ToArray()));
            }
        }
    }

    [Fact]
    public void Masking_converting_and_rounding_agree_with_a_loop() =>
        Gen.Select(
                Gen.Short[-50, 50].Array[0, 99],
                Gen.Int[-3000, 3000].Select(part => part / 997.0),
                Gen.Int[-3000, 3000].Select(part => part / 9.7),
                Gen.Int[1, 23]
            )
            .Sample(
                (stored, scale, offset, bits) =>
                {
                    double[] values = new double[stored.Length];
                    float[] actual = new float[stored.Length];
                    new ValueEncoding(NcType.Short, Linear.Identity, [7, -3], -40, 45).Decode(
                        MemoryMarshal.AsBytes(stored.AsSpan()),
                        values
                    );
                    new ValueStore(NcType.Float, 1e20, bits).Store(
                        values,
                        new(scale, offset),
                        MemoryMarshal.AsBytes(actual.AsSpan())
                    );

                    double Rounded(float value) =>
                        value == 0
                            ? 0
                            : Math.ScaleB(
                                Math.Round(Math.ScaleB(value, bits - Math.ILogB(value)), MidpointRounding.AwayFromZero),
                                Math.ILogB(value) - bits
                            );
                    Assert.Equal(
                        stored.Select(number =>
                            number is 7 or -3 or < -40 or > 45
                                ? 1e20f
                                : (float)Rounded((float)((number * scale) + offset))
                        ),
                        actual
                    );
                }
            );

    [Fact]
    [Trait("Speed", "Medium")]
    public void Any_storage_order_chunking_and_thread_count_gives_the_same_values()
    {
        TableLocator tables = new();
        foreach (int seed in Enumerable.Range(0, 60))
        {
            Random random = new(seed);
            int[] shape = seed % 6 == 0
                    ? [random.Next(30, 60), 91, 211]
                    : [random.Next(1, 30), random.Next(2, 40), random.Next(3, 50)],
                order = [0, 1, 2];
            random.Shuffle(order);
            (bool isFlipped, int roll) = (random.Next(2) == 0, random.Next(shape[2]));
            int Stored(long time, long row, long column) =>
                (int)(((time * 31) + (row * 17) + (column * 7) + (row * column)) % 101);

            // The input's index along each axis, for an index of the output.
            int[][] picks =
            [
                [.. Enumerable.Range(0, shape[0])],
                [.. Enumerable.Range(0, shape[1]).Select(row => isFlipped ? shape[1] - 1 - row : row)],
                [.. Enumerable.Range(0, shape[2]).Select(column => (column + roll) % shape[2])],
            ];
            double[] Coordinate(int axis, double first, double step) =>
                [
                    .. Enumerable
                        .Range(0, shape[axis])
                        .Select(index => first + (step * Array.IndexOf(picks[axis], index))),
                ];
            (string Name, string Units, double[] Values)[] axes =
            [
                ("time", "days since 2000-01-01", Coordinate(0, 0.5, 1)),
                ("lat", "degrees_north", Coordinate(1, -80, 160.0 / shape[1])),
                ("lon", "degrees_east", Coordinate(2, 0.1, 360.0 / shape[2])),
            ];
            MemoryDataset raw = order
                .Aggregate(new Raw(), (built, axis) => built.Axis(axes[axis].Name, axes[axis].Units, axes[axis].Values))
                .Field("degC", at =>
                    Stored(at[Array.IndexOf(order, 0)], at[Array.IndexOf(order, 1)], at[Array.IndexOf(order, 2)])
                );
            NcVariable plain = raw.Header.Variable("field")!;
            NcType type = random.GetItems(Types, 1)[0];
            NcAttributes packing = new()
            {
                { "units", "degC" },
                { "scale_factor", NcType.Double, 0.25 },
                { "_FillValue", type, 100 },
            };
            raw.Add("packed", type, plain.Dimensions, packing, raw.ReadNumbers(plain)).Storage =
                random.Next(3) == 0
                    ? NcStorage.Contiguous
                    : new(
                        [.. plain.Shape.Select(length => random.NextInt64(Math.Max(1, length / 8), length + 1))],
                        random.Next(3),
                        random.Next(2) == 0,
                        random.Next(4) == 0
                    );
            raw.Header.Format = raw.Header.Variable("packed")!.Storage.Chunks is null
                ? random.GetItems([NcFormat.Classic, NcFormat.Offset64, NcFormat.Cdf5, NcFormat.NetCdf4], 1)[0]
                : NcFormat.NetCdf4;
            JsonObject recipe = SampleAttributes
                .For("CMIP6")
                .With("""{"experiment": "AMIP", "institution": "Example", "source": "Toy (2020): toy"}""");
            RewriteJob job = new(
                Scratch.Write("recipe.json", recipe.ToJsonString()),
                "CMIP6",
                Scratch[$"out{seed}"],
                "v20200101"
            )
            {
                Table = "day",
                Variable = "tas",
                From = "packed",
                Inputs = [Scratch.Write($"raw{seed}.nc", raw)],
                Threads = random.Next(1, 6),
                MemoryBytes = random.Next(2) == 0 ? null : random.Next(1, 3 << 20),
                ChunkShape = [.. shape.Select(length => (long)random.Next(Math.Max(1, length / 6), length + 1))],
                DeflateLevel = random.Next(3),
            };

            RewriteResult result = new Rewriter(job, tables, _ => { }, _ => { }, default).Run(DateTimeOffset.UtcNow);

            Assert.False(result.HasErrors, $"Seed {seed}: {string.Join('\n', result.Findings)}");
            IEnumerable<double> expected =
                from time in picks[0]
                from row in picks[1]
                from column in picks[2]
                let number = Stored(time, row, column)
                select (double)(number == 100 ? 1e20f : (float)((number * 0.25) + 273.15));
            Assert.True(expected.SequenceEqual(Numbers(result.Files[0].Path, "tas")), $"Seed {seed}");
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1 << 20)]
    public void Input_that_is_chunked_along_time_is_inflated_once_however_little_memory_there_is(long memory)
    {
        MemoryDataset raw = new Raw()
            .Axis("time", "days since 2000-01-01", Raw.Ramp(0, 1, 50))
            .Grid(10)
            .Field("K", at => (at[0] * 1000) + (at[1] * 36) + at[2]);
        raw.Header.Variable("field")!.Storage = new([50, 5, 7], 1, Shuffle: true);
        using NetCdfFile file = NetCdfFile.Open(Scratch.Write("raw.nc", raw));
        NcVariable field = file.Header.Variable("field")!;
        ChunkedReader chunks = Assert.IsType<ChunkedReader>(SlabReaders.Direct(file, field));
        using StagedReader reader = new(
            chunks,
            field.Shape,
            [50, 5, 7],
            0,
            sizeof(double),
            new(memory, Scratch.Folder),
            4
        );
        double[] map = new double[18 * 36];

        for (int step = 0; step < 50; step++)
        {
            reader.Read([step, 0, 0], [1, 18, 36], MemoryMarshal.AsBytes(map.AsSpan()));
            Assert.Equal(Raw.Ramp(step * 1000, 1, map.Length), map);
        }

        Assert.Equal(4 * 6, chunks.ChunksDecoded);
    }

    private static byte[] Shuffled(byte[] values, int size)
    {
        byte[] planes = [.. values];
        for (int at = 0, count = values.Length / size; at < count * size; at++)
        {
            planes[(at % size * count) + (at / size)] = values[at];
        }

        return planes;
    }
}
