using MipKit.NetCdf;

namespace MipKit.Tests.Rewriting;

/// <summary>Builds a raw input, one dimension after another.</summary>
internal sealed class Raw
{
    private readonly List<NcDimension> dimensions = [];

    public MemoryDataset Dataset { get; } = new("raw");

    public static double[] Ramp(double first, double step, int count) =>
        [.. Enumerable.Range(0, count).Select(index => first + (step * index))];

    public Raw Axis(string name, string? units, double[] values, NcAttributes? attributes = null)
    {
        dimensions.Add(Dataset.Dimension(name, values.Length));
        (attributes ??= []).Add("units", units);
        Dataset.Add(name, NcType.Double, [dimensions[^1]], attributes, values);
        return this;
    }

    /// <summary>A global grid of square cells, in the order that the standards ask for.</summary>
    public Raw Grid(double step) =>
        Axis("lat", "degrees_north", Ramp((step / 2) - 90, step, (int)(180 / step)))
            .Axis("lon", "degrees_east", Ramp(step / 2, step, (int)(360 / step)));

    /// <summary>Adds the variable <c>field</c>, whose values come from their indices.</summary>
    public MemoryDataset Field(string units, Func<long[], double> value, NcAttributes? attributes = null)
    {
        long[] shape = [.. dimensions.Select(dimension => dimension.Length)],
            index = new long[shape.Length];
        double[] values = new double[Boxes.Length(shape)];
        for (int at = 0; at < values.Length; at++, Boxes.Advance(index, shape))
        {
            values[at] = value(index);
        }

        (attributes ??= []).Add("units", units);
        Dataset.Add("field", NcType.Double, dimensions, attributes, values);
        return Dataset;
    }
}
