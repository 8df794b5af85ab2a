using System.CommandLine;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json;
using MipKit.Cli.Rewriting;
using MipKit.Cli.Workers;
using MipKit.NetCdf;
using MipKit.NetCdf.Direct;
using MipKit.Recipes;
using MipKit.Rewriting;
using MipKit.Standards;

namespace MipKit.Tests.Faults;

/// <summary>Some of these tests set a variable of the test process itself, so no other test runs beside them.</summary>
[CollectionDefinition(nameof(SafeguardTests), DisableParallelization = true)]
[Collection(nameof(SafeguardTests))]
public sealed class SafeguardTests : IDisposable
{
    private readonly Scratch here = new();
    private readonly JobContext worker = new((_, _) => { }, CancellationToken.None);

    public SafeguardTests() => Sst.Prepare(here, years: 2, rows: 9);

    public void Dispose()
    {
        Environment.SetEnvironmentVariable(ReferenceIo.Variable, null);
        here.Dispose();
    }

    [Theory]
    [InlineData("other values")]
    [InlineData("fewer values")]
    [InlineData("more values")]
    [InlineData("wrong checksum")]
    [InlineData("no checksum")]
    public void A_coder_that_spoils_the_first_chunk_leaves_no_file(string fault)
    {
        ChunkEncoder.PlantedCoder.Value = fault switch
        {
            "other values" => plain => Zlib(Flipped(plain)),
            "fewer values" => plain => Zlib(plain[..^1]),
            "more values" => plain => Zlib([.. plain, 0]),
            "wrong checksum" => plain => Flipped(Zlib(plain)),
            _ => plain => Zlib(plain)[..^4],
        };

        SetupException error = Assert.Throws<SetupException>(() => Do(Job()));

        Assert.Matches(@"/tos_[^/]*\.nc: .*compressed .* wrongly.*MIPKIT_REFERENCE_IO=1", error.Message);
        Assert.Empty(here.Files("out"));
    }

    [Fact]
    public void Only_verify_sees_a_later_chunk_that_inflates_to_other_values()
    {
        int chunks = 0;
        ChunkEncoder.PlantedCoder.Value = plain => Zlib(++chunks == 2 ? Flipped(plain) : plain);

        SetupException error = Assert.Throws<SetupException>(() => Do(Job("--chunk-shape", "5,9,18", "--verify")));

        Assert.Matches(
            @"/tos_[^/]*\.nc: .*'tos' differ in the chunk at \[5, 0, 0\].*MIPKIT_REFERENCE_IO=1",
            error.Message
        );
        Assert.Empty(here.Files("out"));
        chunks = 0;
        Assert.False(Do(Job("--chunk-shape", "5,9,18")).HasErrors);
    }

    [Fact]
    public void Verify_passes_sound_files_in_shards_and_is_no_part_of_the_plan()
    {
        string[] command = ["rewrite", "recipe.json", "--out", "out", "--dataset-version", Sst.Version];
        here.MipKit([.. command, "--verify", "--shard", "1/2"]).Exits(0);
        here.MipKit([.. command, "--verify", "--shard", "2/2"]).Exits(0);
        Assert.Equal(2, here.MipKit([.. command, "--verify", "--merge"]).Exits(0).Lines.Length);

        Ran again = here.MipKit([.. command, "--format", "json"]).Exits(0);

        Assert.Equal(
            ["unchanged", "unchanged"],
            again.Json["files"]!.AsArray().Select(file => (string?)file!["status"])
        );
    }

    [Theory]
    [InlineData(null)]
    [InlineData("the attribute ':title' differs")]
    [InlineData("the attribute 'field:extra' differs")]
    [InlineData("the attribute 'field:units' differs")]
    [InlineData("the dimension 'extra' differs")]
    [InlineData("the storage of 'field' differs")]
    [InlineData("value 2 of 'x' differs")]
    [InlineData("the text of 'name' differs")]
    [InlineData("the values of 'time' differ in the chunk at [4]")]
    [InlineData("netCDF-C cannot read it")]
    public void Reading_back_names_what_differs(string? difference)
    {
        MemoryDataset meant = new("meant") { Header = { Attributes = { { "title", "A test" } } } };
        NcDimension steps = meant.Dimension("time", 5, isUnlimited: true),
            columns = meant.Dimension("x", 3);
        NcVariable time = meant.Add("time", NcType.Double, [steps], []);
        NcVariable x = meant.Add("x", NcType.Float, [columns], [], [0.1, 0.2, double.NaN]);
        NcVariable name = meant.AddText("name", [columns], [], ["ab"]);
        NcVariable field = meant.Add(
            "field",
            NcType.Double,
            [steps, columns],
            new() { { "units", "K" }, { "old", "1" } }
        );
        (time.Storage, field.Storage) = (new([2], DeflateLevel: 1), new([2, 2], DeflateLevel: 1, Shuffle: true));
        string path = here.Write("back.nc", meant);
        ReadBack readBack = new();
        WriteInTwoCalls(path, field, readBack);
        WriteInTwoCalls(path, time, readBack);
        readBack.NoteEdit("field", "old", null);
        readBack.NoteEdit("field", "units", NcAttribute.Of("units", "degC"));
        using (NetCdfWriter editor = NetCdfWriter.Edit(path))
        {
            editor.RemoveAttribute("field", "old");
            editor.SetAttribute("field", NcAttribute.Of("units", "degC"));
            Action spoil = difference switch
            {
                "the attribute ':title' differs" => () => editor.RemoveAttribute(null, "title"),
                "the attribute 'field:extra' differs" => () =>
                    editor.SetAttribute("field", NcAttribute.Of("extra", "")),
                "the attribute 'field:units' differs" => () =>
                    editor.SetAttribute("field", NcAttribute.Of("units", "K")),
                "the dimension 'extra' differs" => () => editor.Define(new NcDimension("extra", 1)),
                "the storage of 'field' differs" => () => field.Storage = field.Storage with { DeflateLevel = 2 },
                "value 2 of 'x' differs" => () => editor.Put(x, [0.1, 0.3, double.NaN]),
                "the text of 'name' differs" => () => editor.Put(name, ["ac"]),
                "the values of 'time' differ in the chunk at [4]" => () => editor.Put(time, [0, 0, 2, 2, 5]),
                _ => () => { },
            };
            spoil();
            editor.Complete();
        }

        if (difference == "netCDF-C cannot read it")
        {
            File.WriteAllBytes(path, File.ReadAllBytes(path)[..^1]);
        }

        long read = 0;
        Exception? error = Record.Exception(() => readBack.Verify(path, meant, values => read += values, default));

        if (difference is null)
        {
            Assert.Null(error);
            Assert.Equal(5 + 15, read);
        }
        else
        {
            Assert.Contains(difference, Assert.IsType<NetCdfException>(error).Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void The_reference_setting_reaches_workers_and_changes_the_coder_but_no_value()
    {
        string[] command = ["rewrite", "recipe.json", "--deflate-level", "6", "--chunk-shape", "5,4,18", "--verify"];
        string[] ours = here.MipKit([.. command, "--out", "ours"]).Exits(0).Lines;
        here.Variables[ReferenceIo.Variable] = "1";
        string[] theirs = here.MipKit([.. command, "--out", "theirs"]).Exits(0).Lines;

        // By RFC 1950, zlib marks a stream of its default level with 0x9C. Ours are all marked 0x01.
        Assert.Equal([0x01, 0x01], ours.Select(LevelMark));
        Assert.Equal([0x9C, 0x9C], theirs.Select(LevelMark));
        Assert.Equal(ours.Select(Sst.Essence), theirs.Select(Sst.Essence));
    }

    [Fact]
    public void The_reference_setting_goes_round_a_faulty_coder()
    {
        ChunkEncoder.PlantedCoder.Value = _ => [];
        Environment.SetEnvironmentVariable(ReferenceIo.Variable, "1");

        Assert.Equal(2, Do(Job("--verify")).Files.Count);
    }

    [Theory]
    [InlineData(false, typeof(ContiguousReader))]
    [InlineData(true, typeof(ChunkedReader))]
    public void The_reference_setting_turns_off_our_readers(bool isNetCdf4, Type ourReader)
    {
        MemoryDataset year = Sst.Year(2000, rows: 110, isNetCdf4 ? NcFormat.NetCdf4 : NcFormat.Classic);
        string path = here.Write("large.nc", year);
        (Type File, Type Reader) Read()
        {
            using IOpenFile file = IOpenFile.OpenQuickly(path);
            NcVariable field = file.Header.Variable("sst")!;
            using ISlabReader reader = file.OpenSlabs(field);
            float[] values = new float[field.Length];
            reader.Read([0, 0, 0], field.Shape, MemoryMarshal.AsBytes(values.AsSpan()));
            Assert.True(
                year.ReadNumbers(year.Header.Variable("sst")!).Select(value => (float)value).SequenceEqual(values)
            );
            return (file.GetType(), reader.GetType());
        }

        Assert.Equal((isNetCdf4 ? typeof(DirectFile) : typeof(NetCdfFile), ourReader), Read());
        Environment.SetEnvironmentVariable(ReferenceIo.Variable, "1");
        (Type file, Type reader) = Read();
        Assert.Equal((typeof(NetCdfFile), "LibraryReader"), (file, reader.Name));
    }

    [Fact]
    public void A_worker_keeps_the_recipe_that_the_command_read_and_refuses_another()
    {
        RewriteJob job = Job("--dry-run");
        Assert.Equal(2, Do(job).Files.Count);
        here.Write("recipe.json", File.ReadAllText(job.Recipe).Replace("\"split_years\":1", "\"split_years\":2"));

        Assert.Equal(2, Do(job).Files.Count);
        JobContext another = new((_, _) => { }, CancellationToken.None);
        MipKitException error = Assert.Throws<MipKitException>(() => another.Recipe(job.Recipe, job.RecipeChecksum));
        Assert.Contains("the recipe changed", error.Message, StringComparison.Ordinal);
        Assert.Single(Do(Job("--dry-run")).Files);
    }

    private static byte[] Flipped(byte[] bytes) => [.. bytes[..^1], (byte)(bytes[^1] ^ 1)];

    private static byte[] Zlib(byte[] plain)
    {
        using MemoryStream deflated = new();
        using (ZLibStream zlib = new(deflated, CompressionLevel.Optimal))
        {
            zlib.Write(plain);
        }

        return deflated.ToArray();
    }

    private static int LevelMark(string path)
    {
        NcVariable field;
        using (NetCdfFile file = NetCdfFile.Open(path))
        {
            field = file.Header.Variable("tos")!;
        }

        using Hdf5Dataset dataset = Hdf5Dataset.TryOpen(path, field, writable: false)!;
        Assert.True(dataset.TryReadChunk([10, 8, 0], new(), out Span<byte> stored, out _));
        return stored[1];
    }

    /// <summary>Every value of a chunk is the index of the chunk's first step.</summary>
    private static void WriteInTwoCalls(string path, NcVariable variable, ReadBack readBack)
    {
        static void Fill(long[] start, long[] count, Span<byte> values) =>
            MemoryMarshal.Cast<byte, double>(values).Fill(start[0]);
        using ChunkWriter writer = new(path, variable, threads: 2, () => Fill) { ReadBack = readBack };
        writer.Write(0, 2, _ => { }, default);
        writer.Write(2, 3, _ => { }, default);
        writer.Complete();
    }

    /// <summary>The job that the command would hand to a worker.</summary>
    private RewriteJob Job(params string[] flags)
    {
        (RewriteOptions options, Command command) = (new(), new("rewrite"));
        options.AddTo(command);
        ParseResult parsed = command.Parse([here["recipe.json"], "--out", here["out"], .. flags]);
        Recipe recipe = RecipeReader.Read(here["recipe.json"], new());
        Standard standard = StandardCatalog.Named(recipe.Standard!);
        return options
            .Jobs(parsed, recipe, [], standard, options.TablesOf(parsed, recipe), null, version => version)
            .Single();
    }

    /// <summary>Does a job as a worker would, but in this process, where a fault can be planted.</summary>
    private RewriteResult Do(RewriteJob job)
    {
        string result = RewriteRun.Kind.Run(JsonSerializer.Serialize(job, RewriteRun.Kind.JobJson), worker);
        return JsonSerializer.Deserialize(result, RewriteRun.Kind.ResultJson)!;
    }
}
