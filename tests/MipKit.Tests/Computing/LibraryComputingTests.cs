using System.Text.Json;
using MipKit.NetCdf;
using MipKit.Tests.Rewriting;
using MipKit.Writing;

namespace MipKit.Tests.Computing;

public sealed class LibraryComputingTests : RewriteTest
{
    [Fact]
    public void A_program_computes_a_variable_from_files()
    {
        string path = Assert.Single(Dataset().Rewrite(Entry("sqrt(u^2 + v^2)")));

        // The speeds of the two half days are 5 and 13.
        Assert.Equal([9, 9, 9, 9], Numbers(path, "sfcWind"));
    }

    [Fact]
    public void A_refusal_reaches_the_program() =>
        Assert.Contains(
            "'w' is no operand",
            Assert.Throws<MipKitException>(() => Dataset().Rewrite(Entry("u + w"))).Message
        );

    private OutputDataset Dataset() =>
        new("CMIP6", SampleAttributes.For("CMIP6").ForLibrary())
        {
            OutputFolder = Scratch["out"],
            Tables = [SmallTables.Of("CMIP6")],
        };

    private string Entry(string expression)
    {
        MemoryDataset raw = new("raw");
        NcDimension[] axes = [raw.Dimension("time", 2), raw.Dimension("lat", 2), raw.Dimension("lon", 2)];
        raw.Add("time", NcType.Double, [axes[0]], new() { { "units", "hours since 2000-01-01" } }, [0, 12]);
        raw.Add("lat", NcType.Double, [axes[1]], new() { { "units", "degrees_north" } }, [-45, 45]);
        raw.Add("lon", NcType.Double, [axes[2]], new() { { "units", "degrees_east" } }, [90, 270]);
        raw.Add("u", NcType.Double, axes, new() { { "units", "m s-1" } }, [3, 3, 3, 3, 5, 5, 5, 5]);
        raw.Add("v", NcType.Double, axes, new() { { "units", "m s-1" } }, [4, 4, 4, 4, 12, 12, 12, 12]);
        NetCdfWriter.Write(raw, Scratch["raw.nc"]);
        return $$"""
            {"table": "day", "variable": "sfcWind", "inputs": "{{JsonEncodedText.Encode(
                Scratch["raw.nc"]
            )}}", "expression": "{{expression}}", "resample": true,
             "definition": {"long_name": "Wind speed", "units": "m s-1", "frequency": "day", "modeling_realm": "atmos",
                            "dimensions": "longitude latitude time", "cell_methods": "area: time: mean"} }
            """;
    }
}
