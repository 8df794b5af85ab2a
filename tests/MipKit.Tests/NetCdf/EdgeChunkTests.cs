using System.Runtime.InteropServices;
using MipKit.NetCdf;

namespace MipKit.Tests.NetCdf;

public sealed class EdgeChunkTests
{
    [SkippableFact]
    public void Chunks_at_the_edge_that_HDF5_left_unfiltered_are_read_as_they_are()
    {
        using Scratch scratch = new();
        const string Script = """
            import ctypes, h5py, numpy
            DONT_FILTER_PARTIAL_CHUNKS = 2
            storage = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
            storage.set_chunk((1, 150, 400))
            storage.set_shuffle()
            assert ctypes.CDLL(h5py.h5p.__file__).H5Pset_chunk_opts(ctypes.c_int64(storage.id), DONT_FILTER_PARTIAL_CHUNKS) == 0
            with h5py.File("raw.nc", "w", libver="latest") as raw:
                v = h5py.h5d.create(raw.id, b"v", h5py.h5t.IEEE_F32LE, h5py.h5s.create_simple((4, 200, 400)), storage)
                h5py.Dataset(v)[:] = numpy.full((4, 200, 400), 280.5, "f4")
            """;
        Skip.If(scratch.Run(Needs.Program("/usr/bin/python3"), "-c", "import h5py").Status != 0, "It needs h5py.");
        scratch.Run("/usr/bin/python3", "-c", Script).Exits(0);

        using NetCdfFile file = NetCdfFile.Open(scratch["raw.nc"]);
        using ISlabReader reader = file.OpenSlabs(file.Header.Variable("v")!);
        float[] values = new float[200 * 400];
        reader.Read([3, 0, 0], [1, 200, 400], MemoryMarshal.AsBytes(values.AsSpan()));

        Assert.Equal([280.5f], values.Distinct());
    }
}
