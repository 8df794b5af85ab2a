using MipKit.Checking;
using MipKit.NetCdf;
using MipKit.NetCdf.Packing;
using MipKit.Tests.Checking;
using MipKit.Tests.Rewriting;
using MipKit.Writing;

namespace MipKit.Tests.NetCdf;

public sealed class PackingTests : RewriteTest
{
    private const string Described = """{"activity_id": "CMIP"}""";

    [Theory]
    [InlineData("120 720 1440", "1 720 1440")]
    [InlineData("17 180 360", "17 180 360")]
    [InlineData("21 180 360", "16 180 360")]
    [InlineData("3 512 512", "3 512 512")]
    [InlineData("12 75 300 360", "1 9 300 360")]
    [InlineData("1500000", "1048576")]
    public void New_chunks_reach_4_MiB_with_one_more_step(string shape, string chunk) =>
        Assert.Equal(chunk, string.Join(' ', PackedStorage.ChunksFor([.. shape.Split(' ').Select(long.Parse)], 4)));

    // The check's own examples: with steps of 1 MiB three pass and two fail, and one step of 2 MiB passes.
    [Theory]
    [InlineData(3, 512, true)]
    [InlineData(2, 512, false)]
    [InlineData(1, 1024, true)]
    public void The_limit_of_a_chunk_is_the_official_one(long steps, long rows, bool passes)
    {
        NcDimension[] dimensions = [new("time", 9), new("y", rows), new("x", 512)];
        NcVariable field = new("tas", NcType.Float, dimensions, []) { Storage = new([steps, rows, 512]) };

        Assert.Equal(passes, PackedStorage.HasLargeChunks(field));
    }

    [Fact]
    public void An_index_of_20000_chunks_fits_ahead_of_the_data()
    {
        MemoryDataset dataset = new("long");
        double[] values = Raw.Ramp(0, 0.5, 40_000);
        NcDimension[] dimensions = [dataset.Dimension("step", 20_000, isUnlimited: true), dataset.Dimension("x", 2)];
        dataset.Add("first", NcType.Float, dimensions, [], values).Storage = new([1, 2], 1, true);
        dataset.Add("second", NcType.Short, dimensions, [], [.. values.Select(value => Math.Floor(value))]).Storage =
            new([7, 1]);
        string loose = Scratch.Write("loose.nc", dataset);
        Assert.False(IndexesComeFirst(loose));

        using (NetCdfFile source = NetCdfFile.Open(loose))
        {
            new Repacker(source, null, 2, CancellationToken.None).Write(Scratch["packed.nc"]);
        }

        Assert.True(IndexesComeFirst(Scratch["packed.nc"]));
        Assert.Equal(values, Numbers(Scratch["packed.nc"], "first"));
        Assert.Equal(Numbers(loose, "second"), Numbers(Scratch["packed.nc"], "second"));
    }

    [Fact]
    public void Rewrite_gives_the_layout_at_once_and_refuses_small_chunks()
    {
        const string Entry = """{"variable": "tas_tavg-h2m-hxy-u", "from": "field"}""";
        Raw raw = new Raw().Axis("time", "days since 2000-01-01", Raw.Ramp(0.5, 1, 1100)).Grid(5);
        string input = Scratch.Write("raw.nc", raw.Field("K", at => 250 + (at[0] % 7) + at[1]));

        string path = Rewrite("CMIP7", Entry, input, Described).Exits(0).Lines.Single();

        AssertPacked(path, 1100);
        Ran refused = Rewrite("CMIP7", Entry[..^1] + """, "chunk_shape": [1, 36, 72]}""", input, Described).Exits(1);
        Assert.Contains("too small for CMIP7", refused.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(3, 2, 2, 2)]
    [InlineData(1500, 700, 2, 2)]
    [InlineData(20, 30, 180, 360)]
    public void An_appended_file_has_the_layout_whatever_its_length(int first, int second, int rows, int columns)
    {
        VariableDescription variable = new(
            "atmos",
            "tas_tavg-h2m-hxy-u",
            "K",
            Coordinate.UnlimitedTime("days since 2000-01-01", "360_day"),
            Coordinate.Latitude(Raw.Ramp((90.0 / rows) - 90, 180.0 / rows, rows)),
            Coordinate.Longitude(Raw.Ramp(180.0 / columns, 360.0 / columns, columns))
        );
        Dictionary<string, string> attributes = SampleAttributes
            .For("CMIP7")
            .With(Described)
            .With("""{"frequency": "day"}""")
            .ForLibrary();
        OutputDataset dataset = new("CMIP7", attributes) { OutputFolder = Scratch["out"] };
        float[] Map(int step) => [.. Enumerable.Range(0, rows * columns).Select(cell => 250f + ((cell + step) % 53))];
        string Write(VariableWriter<float> writer, int from, int count)
        {
            using (writer)
            {
                Enumerable.Range(from, count).ToList().ForEach(step => writer.Append(Map(step), step + 0.5));
                string written = writer.Complete();
                AssertPacked(written, from + count);
                return written;
            }
        }

        string path = Write(dataset.Create<float>(variable), 0, first);

        // A run that was killed while it repacked leaves these.
        foreach (string leftover in (string[])[".@.lock", ".@.partial", "..@.partial.lock", "..@.partial.partial"])
        {
            File.WriteAllText($"{Path.GetDirectoryName(path)}/{leftover.Replace("@", Path.GetFileName(path))}", "x");
        }

        path = Write(dataset.Reopen<float>(path, variable), first, second);

        Assert.Equal([path], Scratch.Files("out"));
        Assert.True(
            Enumerable
                .Range(0, first + second)
                .SelectMany(Map)
                .SequenceEqual(Numbers(path, "tas").Select(value => (float)value))
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Fix_repacks_with_the_same_values_and_attributes(bool isClassic)
    {
        string source = NewerSpecimens
            .Cmip7()
            .With(file => file.Format = isClassic ? NcFormat.Classic : NcFormat.NetCdf4Classic)
            .With(file =>
                _ = isClassic ? file : file.Chunked("time", 1).Chunked("time_bnds", 1, 2).Chunked("tas", 1, 4, 5)
            )
            .Set("tas:comment", "kept")
            .WriteTo(Scratch);

        Scratch.MipKit("fix", source, "--out", "fixed").Exits(0);

        string copy = Assert.Single(Scratch.Files("fixed"));
        AssertPacked(copy, 3);
        Assert.All(HeaderOf(source).Variables, variable =>
        {
            Assert.Equal(Numbers(source, variable.Name), Numbers(copy, variable.Name));
            Assert.Equal(Shown(variable), Shown(HeaderOf(copy).Variable(variable.Name)));
        });
    }

    [Fact]
    public void Chunks_that_keep_their_shape_keep_their_bytes()
    {
        string source = NewerSpecimens.Cmip7().Chunked("time", 1).Chunked("tas", 3, 6, 12).WriteTo(Scratch);
        using (NetCdfFile file = NetCdfFile.Open(source))
        {
            new Repacker(file, "tas", 1, CancellationToken.None).Write(Scratch["packed.nc"]);
        }

        static byte[] Stored(string path)
        {
            using Hdf5Dataset field = Hdf5Dataset.TryOpen(path, HeaderOf(path).Variable("tas"), writable: false);
            Assert.True(field.TryReadChunk([0, 0, 0], new(), out Span<byte> stored, out _));
            return stored.ToArray();
        }

        Assert.Equal(Stored(source), Stored(Scratch["packed.nc"]));
    }

    // cmip7repack runs h5repack, which writes other structures than netCDF-C does.
    [SkippableTheory]
    [InlineData(1 << 18, false)]
    [InlineData(2048, true)]
    public void What_h5repack_wrote_is_judged_too(int blockSize, bool isFaulty)
    {
        string source = NewerSpecimens
            .Cmip7()
            .Chunked("time", 3)
            .Chunked("time_bnds", 3, 2)
            .Chunked("tas", 3, 6, 12)
            .WriteTo(Scratch);
        Scratch
            .Run(Needs.Peer("h5repack"), "--low=0", "--high=2", $"--metadata_block_size={blockSize}", source, "copy.nc")
            .Exits(0);

        Assert.Equal(!isFaulty, IndexesComeFirst(Scratch["copy.nc"]));
    }

    private static IEnumerable<string> Shown(NcVariable variable) =>
        variable.Attributes.Select(each => $"{each.Type} {each.Name} {each}").Order();

    /// <summary>Told without MipKit's reader of HDF5: every node of an index starts with the same five bytes.</summary>
    private static bool IndexesComeFirst(string path)
    {
        byte[] bytes = File.ReadAllBytes(path);
        (long lastNode, long firstChunk) = (0, long.MaxValue);
        for (int at = 0; bytes.AsSpan(at).IndexOf("TREE\u0001"u8) is >= 0 and int found; at = (int)lastNode + 1)
        {
            lastNode = at + found;
        }

        foreach (NcVariable variable in HeaderOf(path).Variables.Where(each => each.Storage.Chunks is not null))
        {
            using Hdf5Dataset dataset = Hdf5Dataset.TryOpen(path, variable, writable: false);
            Assert.True(dataset.TryReadChunk(new long[variable.Dimensions.Count], new(), out Span<byte> stored, out _));
            firstChunk = Math.Min(firstChunk, bytes.AsSpan().LastIndexOf(stored));
        }

        Assert.Equal(lastNode, ChunkAddresses.Read(path).LastIndex);
        return lastNode < firstChunk && ChunkAddresses.Read(path).IndexesComeFirst;
    }

    private static void AssertPacked(string path, int steps)
    {
        Assert.True(IndexesComeFirst(path));
        Assert.Equal(steps, Numbers(path, "time").Length);
        Assert.Empty(Checker.Check([path], new() { Select = ["FIL"] }).Files.Single().Findings);
    }
}
