using System.Runtime.InteropServices;
using System.Security.Cryptography;
using MipKit.NetCdf;
using MipKit.NetCdf.Direct;
using MipKit.Tests.Checking;

namespace MipKit.Tests.NetCdf;

/// <summary>netCDF-C is the reference: what is read directly must be exactly what it reads.</summary>
public sealed class DirectFileTests : IDisposable
{
    private readonly Scratch here = new();

    [SkippableFact]
    public void Every_real_and_reference_file_reads_as_through_the_library()
    {
        string[] paths =
        [
            .. new[] { "real", "cases" }.SelectMany(folder =>
                Directory.GetFiles(Needs.Shared(folder), "*.nc", SearchOption.AllDirectories)
            ),
        ];
        string[] declined = [.. paths.Where(path => !Agrees(path) && FileSignature.Verify(path) is null)];
        Assert.All(declined, path => Assert.Contains("/raw/", path, StringComparison.Ordinal));
    }

    [SkippableFact]
    public void Every_type_layout_and_way_to_keep_attributes_reads_as_through_the_library()
    {
        here.Python(
            """
            import netCDF4, numpy as np
            def make(name, fill, format="NETCDF4"):
                with netCDF4.Dataset(name + ".nc", "w", format=format) as d:
                    d.createDimension("time", None); d.createDimension("y", 7); d.createDimension("x", 5)
                    fill(d)
            def types(d):
                for t in "i1 u1 i2 u2 i4 u4 i8 u8 f4 f8".split():
                    d.setncattr(t, np.array([1, -2, 100]).astype(t))
                    d.createVariable("whole" + t, t, ("y", "x"))[:] = np.arange(-5, 30).reshape(7, 5).astype(t)
                    d.createVariable("big" + t, ">" + t, ("y", "x"), endian="big", zlib=True, fletcher32=True, chunksizes=(3, 2))[:] = np.arange(35).reshape(7, 5)
                d.createVariable("scalar", "f8")[...] = 2.5
                d.createVariable("letters", "S1", ("y", "x"))[:] = np.frombuffer(b"ab  \0" * 7, "S1").reshape(7, 5)
            def steps(d):
                d.createVariable("time", "f8", ("time",), chunksizes=(1,))[:] = np.arange(5000) / 8
                d.createVariable("bounds", "f8", ("time", "x"), zlib=True)[:] = np.arange(25000).reshape(5000, 5)
            def attributes(d):
                for i in range(300):
                    d.setncattr(f"a{299 - i}", "é" * i)
                for i in range(40):
                    d.createVariable(f"v{39 - i}", "f4", ("x",))[:] = i
                d.delncattr("a7"); d.a9 = 1.5; d.history = "long " * 3000; d.more = "longer " * 20000; d.none = np.array([], "f4")
                d.setncattr_string("strings", ["one", "", "three"])
                d.createVariable("x", "i4", ("y",))[:] = 3
            def history(d):
                d.createVariable("time", "f8", ("time",), zlib=True, chunksizes=(512,))[:] = np.arange(3) / 7
                d.createVariable("bounds", "f8", ("time", "x"), zlib=True, chunksizes=(512, 5))[:] = np.arange(15).reshape(3, 5) / 7
                d.createVariable("cut", "f4", ("time", "x"), zlib=True, chunksizes=(512, 2))[:] = np.arange(15).reshape(3, 5) / 7
                for i in range(1500):
                    d.createVariable(f"field{i}", "f4", ()).units = str(i)
                    d.setncattr(f"a{i}", i)
            def gaps(d):
                d.createDimension("spare", None)
                d.createVariable("time", "f8", ("time",))[:] = np.arange(4)
                d.createVariable("short", "f4", ("time",))[:2] = 1
                d.createVariable("holed", "f4", ("y",), chunksizes=(2,), fill_value=-9)[4:] = 1
                d.createVariable("unwritten", "f4", ("x",))
                d.createVariable("names", str, ("x",))[0] = "one"
            make("types", types); make("steps", steps, "NETCDF4_CLASSIC"); make("gaps", gaps)
            make("attributes", attributes); make("history", history)
            make("declined-group", lambda d: d.createGroup("g"))
            make("declined-type", lambda d: d.createEnumType("u1", "e", {"a": 1}))
            """
        );
        Assert.All(here.Files(""), path =>
            Assert.Equal(!path.Contains("declined", StringComparison.Ordinal), Agrees(path))
        );
        Assert.Equal(
            [false, false, true],
            new[] { "types.nc", "steps.nc", "gaps.nc" }.Select(name =>
            {
                using DirectFile file = DirectFile.TryOpen(here[name]);
                Describe(file);
                return file.UsedLibrary;
            })
        );
    }

    [Fact]
    public void Damage_to_a_header_is_never_read_as_another_header()
    {
        string path = Sound.Cmip6().WriteTo(here);
        byte[] sound = File.ReadAllBytes(path);
        string? HeaderNow()
        {
            using DirectFile file = DirectFile.TryOpen(path);
            return file is null ? null : string.Join('\n', Header(file.Header));
        }

        string expected = HeaderNow();
        int declined = 0;
        for (int at = 48; at < sound.Length; at += 41)
        {
            File.WriteAllBytes(path, [.. sound[..at], (byte)(sound[at] ^ 0x10), .. sound[(at + 1)..]]);
            string? found = HeaderNow();
            Assert.Equal(expected, found ?? expected);
            declined += found is null ? 1 : 0;
        }

        Assert.InRange(declined, 100, int.MaxValue);
    }

    [Fact]
    public void A_damaged_index_of_chunks_gives_the_values_that_the_library_gives()
    {
        MemoryDataset steps = new("steps.nc");
        steps
            .Add(
                "time",
                NcType.Double,
                [steps.Dimension("time", 200)],
                [],
                [.. Enumerable.Range(0, 200).Select(step => (double)step)]
            )
            .Storage = new([1]);
        byte[] sound = File.ReadAllBytes(here.Write("steps.nc", steps));
        static string Times(IDataset file)
        {
            try
            {
                return string.Join(' ', file.ReadNumbers(file.Header.Variables[0]));
            }
            catch (NetCdfException error)
            {
                return error.Reason;
            }
        }

        // Each key of the root node has 8 bytes that are unused, 16 of position, and then a child's address.
        int root = sound.AsSpan().IndexOf("TREE\u0001\u0001"u8) + 24;
        foreach (
            int at in Enumerable
                .Range(0, 4 * 32)
                .Where(offset => offset % 32 is 8 or 9 or 16)
                .Select(offset => root + offset)
        )
        {
            File.WriteAllBytes(here[$"{at}.nc"], [.. sound[..at], (byte)(sound[at] ^ 0x08), .. sound[(at + 1)..]]);
            using DirectFile direct = DirectFile.TryOpen(here[$"{at}.nc"]);
            using NetCdfFile library = NetCdfFile.Open(here[$"{at}.nc"]);
            Assert.Equal(Times(library), Times(direct));
        }
    }

    public void Dispose() => here.Dispose();

    private static bool Agrees(string path)
    {
        using DirectFile direct = DirectFile.TryOpen(path);
        using NetCdfFile library = NetCdfFile.Open(path);
        if (direct is not null)
        {
            Assert.Equal(Describe(library), Describe(direct));
        }

        return direct is not null;
    }

    private static List<string> Describe(IDataset file) =>
        [
            file.Path,
            .. Header(file.Header),
            .. file.Header.Variables.Select(variable =>
                $"{variable.Name} = "
                + (
                    variable.Type.IsText()
                        ? string.Join('|', file.ReadText(variable))
                        : Convert.ToHexString(
                            SHA256.HashData(MemoryMarshal.AsBytes(file.ReadNumbers(variable).AsSpan()))
                        )
                )
            ),
        ];

    private static IEnumerable<string> Header(NcHeader header)
    {
        static IEnumerable<string> Attributes(NcAttributes attributes) =>
            attributes.Select(each => $"{each.Type} :{each.Name} = {each}");
        return header
            .Dimensions.Select(each => each.ToString())
            .Prepend(header.Format.ToString())
            .Concat(Attributes(header.Attributes))
            .Concat(
                header.Variables.SelectMany(each =>
                    Attributes(each.Attributes)
                        .Prepend(
                            $"{each.Type} {each} [{string.Join(' ', each.Storage.Chunks ?? [])}] {each.Storage with { Chunks = null }}"
                        )
                )
            );
    }
}
