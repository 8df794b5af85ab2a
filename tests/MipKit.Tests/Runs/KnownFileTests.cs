using System.Runtime.InteropServices;
using MipKit.NetCdf;
using MipKit.NetCdf.Known;

namespace MipKit.Tests.Runs;

/// <summary>Many entries are fed from one reading of each header.</summary>
[Trait("Speed", "Medium")]
public sealed class KnownFileTests : RunTest
{
    [Theory]
    [InlineData("format Classic")]
    [InlineData("format NetCdf4")]
    [InlineData("compress v fletcher32")]
    public void A_file_is_read_without_being_opened_again(string storage)
    {
        Make($"raw.nc like monthly ; {storage}");
        KnownFiles known = new(1 << 20);
        known.Open(Scratch["raw.nc"], "", _ => { }).Dispose();
        File.Delete(Scratch["raw.nc"]);

        using IOpenFile file = known.Open(Scratch["raw.nc"], "", _ => { });
        using ISlabReader reader = file.OpenSlabs(file.Header.Variable("v")!);
        float[] values = new float[4];
        reader.Read([1, 1, 2], [1, 2, 2], MemoryMarshal.AsBytes(values.AsSpan()));

        Assert.Equal([284.5f, 284.75f, 285.5f, 285.75f], values);
        Assert.Equal([-60, 0, 60], file.ReadNumbers(file.Header.Variable("lat")!));
    }

    [Fact]
    public void Files_share_only_what_is_equal()
    {
        Make("a.nc like monthly");
        Make("b.nc like monthly ; lon = 0 90 180 270 ; v:units = degC");
        KnownFiles known = new(1 << 20);
        (IOpenFile a, IOpenFile b) = (
            known.Open(Scratch["a.nc"], "", _ => { }),
            known.Open(Scratch["b.nc"], "", _ => { })
        );

        Assert.Same(a.ReadNumbers(a.Header.Variable("lat")!), b.ReadNumbers(b.Header.Variable("lat")!));
        Assert.Equal([0, 90, 180, 270], b.ReadNumbers(b.Header.Variable("lon")!));
        Assert.Equal(["K", "degC"], new[] { a, b }.Select(file => file.Header.Variable("v")!.Attributes.Text("units")));
    }

    [SkippableFact]
    public void Every_real_variable_is_read_as_netcdf_c_reads_it()
    {
        KnownFiles known = new(1 << 28);
        int compared = 0;
        foreach (
            string path in Directory
                .GetFiles(Needs.Shared("models"), "*.nc", SearchOption.AllDirectories)
                .Concat(Directory.GetFiles(Needs.Shared("real", "raw"), "*.nc", SearchOption.AllDirectories))
        )
        {
            using NetCdfFile library = NetCdfFile.Open(path);
            using IOpenFile file = known.Open(path, "", _ => { });
            foreach (
                NcVariable variable in library
                    .Header.Variables.Where(each =>
                        each.Type.IsNumeric() && each is { Dimensions.Count: > 1, Length: > 0 and < 1 << 22 }
                    )
                    .Take(12)
            )
            {
                (byte[] expected, byte[] actual) = (
                    new byte[variable.Length * variable.Type.Size()],
                    new byte[variable.Length * variable.Type.Size()]
                );
                library.Read(variable, new long[variable.Dimensions.Count], variable.Shape, expected);
                file.Read(
                    file.Header.Variable(variable.Name)!,
                    new long[variable.Dimensions.Count],
                    variable.Shape,
                    actual
                );
                Assert.True(expected.AsSpan().SequenceEqual(actual), $"{path}: {variable}");
                compared++;
            }
        }

        Assert.True(compared > 50);
    }

    [Theory]
    [InlineData("4G", 4096)]
    [InlineData("1K", 100)]
    public void Many_outputs_are_right_within_the_limits_on_memory_and_open_files(string memory, int openFiles)
    {
        for (int day = 0; day < 120; day++)
        {
            Days($"raw{day}.nc", day, 1, $" ; float rain(time lat lon) = {day % 7} | units=mm/day ; compress rain");
        }

        Rewrite("""day.tas + day.pr {"from": "rain"} + day.tasmax {"from": "absent"}""", "--dry-run").Exits(1);
        Scratch
            .Run(
                "/bin/sh",
                "-c",
                $"ulimit -n {openFiles}; exec \"$@\"",
                "-",
                Scratch.Command,
                "rewrite",
                "recipe.json",
                "--out",
                "out",
                "--memory",
                memory,
                "--tables",
                Tables
            )
            .Exits(1);

        double[] written = Series();
        Assert.Equal(
            Enumerable.Range(0, 120).Select(day => day % 7.0),
            written[..120].Select(rate => Math.Round(rate * 86400, 4))
        );
        Assert.Equal(Enumerable.Range(0, 120).Select(day => 280 + (day / 8.0)), written[120..]);
    }
}
