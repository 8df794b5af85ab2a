using MipKit.NetCdf;

namespace MipKit.Tests.NetCdf;

public sealed class ExternalLinkTests
{
    [SkippableFact]
    public void A_variable_that_is_a_link_to_another_file_is_read_from_that_file()
    {
        using Scratch scratch = new();
        const string Script = """
            import h5py, numpy
            with h5py.File("data.h5", "w") as data:
                data["before"] = numpy.zeros(9000, "f4")
                data["v"] = numpy.full((4, 200, 400), 280, "f4")
            with h5py.File("raw.nc", "w", track_order=True) as raw:
                raw["other"] = numpy.full((5, 200, 400), 300, "f4")
                raw["v"] = h5py.ExternalLink("data.h5", "/v")
            """;
        Skip.If(scratch.Run(Needs.Program("/usr/bin/python3"), "-c", "import h5py").Status != 0, "It needs h5py.");
        scratch.Run("/usr/bin/python3", "-c", Script).Exits(0);

        using NetCdfFile file = NetCdfFile.Open(scratch["raw.nc"]);
        using ISlabReader reader = file.OpenSlabs(file.Header.Variable("v")!);
        float[] values = new float[200 * 400];
        reader.Read([3, 0, 0], [1, 200, 400], System.Runtime.InteropServices.MemoryMarshal.AsBytes(values.AsSpan()));

        Assert.Equal([280], values.Distinct());
    }
}
