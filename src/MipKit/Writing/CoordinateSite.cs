using MipKit.Cf;
using MipKit.NetCdf;

namespace MipKit.Writing;

/// <summary>Where a coordinate describes itself, as CF variables of a dataset in memory.</summary>
/// <param name="Type">The type of the appended values.</param>
/// <param name="Own">The coordinate's dimensions.</param>
/// <param name="Auxiliary">The names for the variable's <c>coordinates</c> attribute.</param>
internal sealed record CoordinateSite(
    MemoryDataset Dataset,
    NcType Type,
    NcDimension[] Own,
    NcDimension[] Time,
    NcDimension[] Horizontal,
    List<string> Auxiliary
)
{
    public const string Mapping = "grid_mapping";

    public void Add(string name, NcDimension[] dimensions, NcAttributes attributes, double[] values) =>
        Dataset.Add(name, NcType.Double, dimensions, attributes, values);

    public void AddAxis(string name, NcAttributes attributes, double[] values, double[]? bounds)
    {
        Add(name, Own, attributes, values);
        if (bounds is not null)
        {
            attributes.Add("bounds", name + "_edges");
            Add(
                name + "_edges",
                [.. Own, Dataset.Dimension("sides", 2)],
                [],
                CellBounds.AsPairs(bounds, values.Length)
                    ?? throw new ArgumentException(
                        $"The {values.Length} values of '{name}' need {values.Length * 2} "
                            + $"or {values.Length + 1} bounds, not {bounds.Length}."
                    )
            );
        }
    }

    public void AddPositions(
        double[] latitudes,
        double[] longitudes,
        double[]? latitudeVertices,
        double[]? longitudeVertices
    )
    {
        (string, string, double[], double[]?)[] positions =
        [
            ("lat", "degrees_north", latitudes, latitudeVertices),
            ("lon", "degrees_east", longitudes, longitudeVertices),
        ];
        foreach ((string name, string units, double[] centres, double[]? vertices) in positions)
        {
            Add(
                name,
                Own,
                new() { { "units", units }, { "bounds", vertices is null ? null : name + "_vertices" } },
                centres
            );
            Auxiliary.Add(name);
            if (vertices is not null)
            {
                Add(
                    name + "_vertices",
                    [.. Own, Dataset.Dimension("corners", vertices.Length / centres.Length)],
                    [],
                    vertices
                );
            }
        }
    }
}
