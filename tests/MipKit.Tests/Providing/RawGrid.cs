using MipKit.NetCdf;

namespace MipKit.Tests.Providing;

/// <summary>A small raw file: two months of two by two cells, unless told otherwise.</summary>
internal sealed class RawGrid
{
    private readonly List<NcDimension> dimensions = [];

    public RawGrid(
        double[]? times = null,
        string units = "days since 2001-01-01",
        string calendar = "standard",
        double[]? bounds = null,
        double[]? longitudes = null,
        int members = 0,
        double[]? hectopascals = null,
        double[]? latitudes = null
    )
    {
        if (members > 0)
        {
            dimensions.Add(Dataset.Dimension("member", members));
        }

        Axis(
            "time",
            new()
            {
                { "units", units },
                { "calendar", calendar },
                { "bounds", bounds is null ? null : "time_bnds" },
            },
            times ?? [15, 45]
        );
        if (bounds is not null)
        {
            Dataset.Add("time_bnds", NcType.Double, [dimensions[^1], Dataset.Dimension("nv", 2)], [], bounds);
        }

        if (hectopascals is not null)
        {
            Axis("level", new() { { "units", "hPa" } }, hectopascals);
        }

        Axis("lat", new() { { "units", "degrees_north" } }, latitudes ?? [-10, 10]);
        Axis("lon", new() { { "units", "degrees_east" } }, longitudes ?? [10, 30]);
    }

    public MemoryDataset Dataset { get; } = new("raw.nc");

    /// <summary>Adds a field, in which the values repeat as often as they must.</summary>
    public RawGrid With(
        string name,
        string? units,
        double[] values,
        NcAttributes? attributes = null,
        NcType type = NcType.Float
    )
    {
        int length = (int)dimensions.Aggregate(1L, (product, dimension) => product * dimension.Length);
        Dataset.Add(
            name,
            type,
            dimensions,
            new(attributes ?? []) { { "units", units } },
            [.. Enumerable.Range(0, length).Select(index => values[index % values.Length])]
        );
        return this;
    }

    public void WriteTo(Scratch scratch, string name = "raw.nc") => scratch.Write(name, Dataset);

    private void Axis(string name, NcAttributes attributes, double[] values)
    {
        dimensions.Add(Dataset.Dimension(name, values.Length));
        Dataset.Add(name, NcType.Double, [dimensions[^1]], attributes, values);
    }
}
