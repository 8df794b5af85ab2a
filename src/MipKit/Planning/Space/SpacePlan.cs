using System.Text;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Tables;

namespace MipKit.Planning.Space;

/// <summary>A dimension of the output other than time.</summary>
/// <param name="Source">The input's dimension; null where the input has none, and the length is one.</param>
/// <param name="Order">For each output index, the input's.</param>
internal sealed record OutputAxis(NcDimension Dimension, string? Source, int[] Order)
{
    public static OutputAxis Unchanged(string name, NcDimension source) =>
        new(new(name, source.Length), source.Name, [.. Enumerable.Range(0, (int)source.Length)]);
}

/// <summary>A formula term as large as a map, such as the surface pressure. It is streamed beside the field.</summary>
internal sealed record StreamedTerm(string Name, string Source, NcAttributes Attributes, NcType Type, bool HasTime);

/// <summary>All of the output that does not change with time: its axes, and the variables that describe them.</summary>
internal sealed class SpacePlan(EncodingSpec encoding)
{
    public MemoryDataset Frame { get; } = new("the planned file");

    /// <summary>Slowest first.</summary>
    public List<OutputAxis> Axes { get; } = [];

    /// <summary>The one index that is read along each input dimension which the output lacks.</summary>
    public IReadOnlyDictionary<string, long> Selected { get; set; } = new Dictionary<string, long>();

    /// <summary>The names for the field's <c>coordinates</c> attribute.</summary>
    public List<string> Coordinates { get; } = [];

    public List<StreamedTerm> Terms { get; } = [];

    public string? GridMapping { get; set; }

    public string? GridDescription { get; set; }

    public string? NominalResolution { get; set; }

    /// <summary>The nominal resolution of an ocean field, once its land has been left out.</summary>
    public string? SeaResolution { get; set; }

    public bool IsSite { get; set; }

    /// <summary>Some levels of an axis are none of the input's.</summary>
    public bool PadsLevels { get; set; }

    /// <summary>The cells whose positions are estimates, and which must therefore hold no data.</summary>
    public UnplacedCells? Unplaced { get; set; }

    /// <summary>Some of the input's levels are left out.</summary>
    public bool DropsLevels { get; set; }

    public static string? ResolutionOf(double kilometres) =>
        double.IsFinite(kilometres) ? Cf.NominalResolution.Label(kilometres) : null;

    public NcAttributes AttributesOf(AxisEntry axis) => AxisAttributes.Of(axis, encoding);

    public NcVariable Add(
        string name,
        IReadOnlyList<NcDimension> dimensions,
        NcAttributes attributes,
        double[] values,
        double[]? bounds = null,
        NcType type = NcType.Double
    )
    {
        NcDimension[] own = [.. dimensions.Select(dimension => Frame.Dimension(dimension.Name, dimension.Length))];
        NcVariable variable = Frame.Add(name, type, own, attributes, values);
        if (bounds is not null)
        {
            attributes.Add("bounds", name + encoding.BoundsSuffix);
            Frame.Add(name + encoding.BoundsSuffix, type, [.. own, BoundsDimension()], [], bounds);
        }

        return variable;
    }

    public void AddLabels(string name, IReadOnlyList<NcDimension> dimensions, NcAttributes attributes, string[] labels)
    {
        int width = Math.Max(1, labels.Max(Encoding.UTF8.GetByteCount));
        NcDimension letters = Frame.Dimension(
            Frame.Header.Dimension("strlen") is { } taken && taken.Length != width ? $"strlen{width}" : "strlen",
            width
        );
        Frame.AddText(
            name,
            [.. dimensions.Select(dimension => Frame.Dimension(dimension.Name, dimension.Length)), letters],
            attributes,
            labels
        );
        Coordinates.Add(name);
    }

    /// <summary>Adds a numeric axis with its coordinate variable.</summary>
    public OutputAxis Add(AxisEntry entry, AxisValues values)
    {
        OutputAxis axis = new(new(entry.OutName, values.Values.Length), values.Dimension, values.Order);
        Add(
            entry.OutName,
            [axis.Dimension],
            AttributesOf(entry),
            values.Values,
            values.Bounds,
            entry.Type == NcType.Char ? NcType.Double : entry.Type
        );
        return axis;
    }

    public NcDimension BoundsDimension() => Frame.Dimension(encoding.BoundsDimension, 2);
}
