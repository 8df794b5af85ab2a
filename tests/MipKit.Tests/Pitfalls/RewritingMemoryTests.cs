using MipKit.NetCdf;
using MipKit.Support;
using MipKit.Tests.Providing;

namespace MipKit.Tests.Pitfalls;

[Trait("Speed", "Slow")]
public sealed class RewritingMemoryTests : IDisposable
{
    private readonly Provider provider = new();

    [SkippableFact]
    public void A_gigabyte_on_a_curvilinear_grid_is_streamed()
    {
        provider.Scratch.Python(
            """
            import netCDF4, numpy
            y, x = numpy.mgrid[:400, :500]
            with netCDF4.Dataset("raw.nc", "w") as raw:
                for name, length in ("time", 1280), ("y", 400), ("x", 500):
                    raw.createDimension(name, length)
                for name, along, units, values in [
                    ("time", ("time",), "days since 2001-01-01", numpy.arange(1280) + 0.5),
                    ("lat", ("y", "x"), "degrees_north", y / 10 + x / 100),
                    ("lon", ("y", "x"), "degrees_east", x / 10 + y / 100),
                ]:
                    raw.createVariable(name, "f8", along)[:] = values
                    raw[name].units = units
                sst = raw.createVariable("sst", "i1", ("time", "y", "x"), zlib=True, complevel=1, chunksizes=(1, 400, 500))
                sst.setncatts({"units": "degC", "coordinates": "lat lon"})
                for step in range(1280):
                    sst[step] = (y // 20 + step % 7).astype("i1")
            """
        );
        provider.Scratch.Write("recipe.json", provider.Recipe.ToJsonString());

        Ran ran = provider
            .Scratch.Run(
                Needs.Program("time"),
                [
                    "-f",
                    "%M",
                    "-o",
                    "peak",
                    Scratch.Command,
                    .. "rewrite recipe.json raw.nc --table Oday --variable tos --from sst --jobs 2".Split(' '),
                ]
            )
            .Exits(0);

        using NetCdfFile written = NetCdfFile.Open(Assert.Single(ran.Lines));
        Assert.Equal([1280, 400, 500], written.Header.Variable("tos")!.Shape);
        Assert.InRange(File.ReadAllText(provider.Scratch["peak"]).Trim().ToNumber()!.Value, 1 << 10, 300 << 10);
    }

    public void Dispose() => provider.Dispose();
}
