using MipKit.NetCdf;
using MipKit.Tests.Checking;

namespace MipKit.Tests.Rewriting;

/// <summary>The parts of a small raw file, for shapes that <see cref="Raw"/> cannot make.</summary>
internal static class RawParts
{
    public static Specimen Timeless() => new("raw.nc") { Format = NcFormat.NetCdf4 };

    public static Specimen At(string units, params double[] times) =>
        Timeless().Levels("time", times, "units=" + units);

    public static Specimen January() => At("days since 2000-01-01", 15.5);

    public static Specimen Latitudes(this Specimen file, params double[] values) =>
        file.Levels("lat", values, "units=degrees_north");

    public static Specimen Longitudes(this Specimen file, params double[] values) =>
        file.Levels("lon", values, "units=degrees_east");

    /// <summary>The globe in four cells, in the order that the standards ask for.</summary>
    public static Specimen Globe(this Specimen file) => file.Latitudes(-45, 45).Longitudes(90, 270);

    /// <summary>Adds a variable of doubles.</summary>
    public static Specimen Holding(
        this Specimen file,
        string name,
        string dimensions,
        double[] values,
        params string[] attributes
    ) => file.Add(name, NcType.Double, dimensions, index => values[index], attributes);

    /// <summary>Gives a coordinate two bounds for each value, and leaves the values where they are.</summary>
    public static Specimen Bounded(this Specimen file, string axis, params double[] pairs) =>
        file.Dimension("two", 2)
            .Holding(axis + "_edges", file[axis].Dimensions + " two", pairs)
            .Set(axis + ":bounds", axis + "_edges");

    /// <summary>Adds a dimension, and its labels in the variable <c>labels</c>.</summary>
    public static Specimen Labelled(
        this Specimen file,
        string dimension,
        string standardName,
        params string[] labels
    ) =>
        file.Dimension(dimension, labels.Length)
            .Dimension("letters", 40)
            .Add("labels", NcType.Char, dimension + " letters", _ => 0, "standard_name=" + standardName)
            .With(each => each["labels"].Text = string.Join('\n', labels));

    /// <summary>Adds <c>field</c>, whose values count up from the first, so that each shows where it lay.</summary>
    public static Specimen Field(
        this Specimen file,
        string dimensions,
        string units,
        double first,
        params string[] attributes
    ) => file.Add("field", NcType.Float, dimensions, index => first + index, ["units=" + units, .. attributes]);

    /// <summary>Adds a packed variable. A stored -999 is missing.</summary>
    public static Specimen Packed(
        this Specimen file,
        string name,
        string dimensions,
        string units,
        double scale,
        double[] stored
    ) =>
        file.Add(name, NcType.Short, dimensions, index => stored[index], "units=" + units)
            .Set(name + ":scale_factor", scale)
            .With(each => each[name].Attributes.Add("_FillValue", NcType.Short, -999));
}
