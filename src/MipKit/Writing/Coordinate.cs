using System.Text;
using MipKit.NetCdf;

namespace MipKit.Writing;

/// <summary>
/// One or two dimensions of a variable, with their coordinates. Bounds are two for each value, or one more than
/// there are values. The arrays are read when the variable is created.
/// </summary>
public sealed class Coordinate
{
    internal Coordinate(string[] dimensions, int[] lengths, Action<CoordinateSite> addTo) =>
        (Dimensions, Lengths, AddTo) = (dimensions, lengths, addTo);

    internal string[] Dimensions { get; }

    internal int[] Lengths { get; }

    internal Action<CoordinateSite> AddTo { get; }

    internal bool IsTime { get; private init; }

    internal bool IsHorizontal { get; private init; }

    internal TimeScale? UnlimitedScale { get; private set; }

    /// <summary>The table's axis that the caller named.</summary>
    internal string? TableAxis { get; private init; }

    /// <summary>The time of every step that will be appended.</summary>
    /// <param name="units">Such as <c>days since 1850-01-01</c>.</param>
    /// <param name="calendar">One of CF's, such as <c>noleap</c>.</param>
    /// <param name="values">In rising order.</param>
    /// <param name="bounds">By default, those of the calendar's period that holds each value.</param>
    public static Coordinate Time(string units, string calendar, double[] values, double[]? bounds = null)
    {
        void AddAxis(CoordinateSite site) =>
            site.AddAxis(
                "time",
                new()
                {
                    { "standard_name", "time" },
                    { "units", units },
                    { "calendar", calendar },
                },
                values,
                bounds
            );
        return new(["time"], [values.Length], AddAxis) { IsTime = true };
    }

    /// <summary>A time axis whose steps are not known yet. Each one's time is appended with its values.</summary>
    /// <param name="units">Such as <c>days since 1850-01-01</c>.</param>
    /// <param name="calendar">One of CF's, such as <c>noleap</c>.</param>
    public static Coordinate UnlimitedTime(string units, string calendar)
    {
        Coordinate time = Time(units, calendar, []);
        time.UnlimitedScale = new(units, calendar);
        return time;
    }

    /// <summary>The latitudes of a regular grid, or of a single site, in degrees north.</summary>
    public static Coordinate Latitude(double[] values, double[]? bounds = null) =>
        new(["lat"], [values.Length], site =>
            site.AddAxis("lat", new() { { "units", "degrees_north" } }, values, bounds)
        )
        {
            IsHorizontal = true,
        };

    /// <summary>The longitudes of a regular grid, or of a single site, in degrees east.</summary>
    public static Coordinate Longitude(double[] values, double[]? bounds = null) =>
        new(["lon"], [values.Length], site =>
            site.AddAxis("lon", new() { { "units", "degrees_east" } }, values, bounds)
        )
        {
            IsHorizontal = true,
        };

    /// <summary>Any other numeric axis. With one value, it may be a scalar coordinate, such as <c>height</c>.</summary>
    /// <param name="name">The axis's key in the table, or its name in the file, such as <c>plev</c>.</param>
    /// <param name="units">The units of the values.</param>
    /// <param name="values">In either order.</param>
    /// <param name="bounds">Where the table asks for them.</param>
    public static Coordinate Axis(string name, string units, double[] values, double[]? bounds = null) =>
        new([name], [values.Length], site => site.AddAxis(name, new() { { "units", units } }, values, bounds))
        {
            TableAxis = name,
        };

    /// <summary>A text axis, such as <c>basin</c>.</summary>
    public static Coordinate Labels(string name, string[] labels)
    {
        void AddLabels(CoordinateSite site)
        {
            NcDimension letters = site.Dataset.Dimension(name + "_letters", labels.Max(Encoding.UTF8.GetByteCount));
            site.Auxiliary.Add(site.Dataset.AddText(name, [.. site.Own, letters], [], labels).Name);
        }

        return new([name + "_index"], [labels.Length], AddLabels) { TableAxis = name };
    }

    /// <summary>A curvilinear, rotated or projected grid, whose positions are given row by row.</summary>
    /// <param name="rows">The length of the slower dimension.</param>
    /// <param name="columns">The length of the faster dimension.</param>
    /// <param name="latitudes">In degrees north.</param>
    /// <param name="longitudes">In degrees east.</param>
    /// <param name="latitudeVertices">Each cell's corners, anticlockwise. By default they are estimated.</param>
    /// <param name="longitudeVertices">Likewise.</param>
    public static Coordinate Grid(
        int rows,
        int columns,
        double[] latitudes,
        double[] longitudes,
        double[]? latitudeVertices = null,
        double[]? longitudeVertices = null
    ) =>
        new(["y", "x"], [rows, columns], site =>
            site.AddPositions(latitudes, longitudes, latitudeVertices, longitudeVertices)
        )
        {
            IsHorizontal = true,
        };

    /// <summary>An unstructured grid's cells with their corners, or without corners, a list of sites.</summary>
    public static Coordinate Cells(
        double[] latitudes,
        double[] longitudes,
        double[]? latitudeVertices = null,
        double[]? longitudeVertices = null
    ) =>
        new(["cell"], [latitudes.Length], site =>
            site.AddPositions(latitudes, longitudes, latitudeVertices, longitudeVertices)
        )
        {
            IsHorizontal = true,
        };

    /// <summary>Model levels that are defined by a formula (CF Appendix D).</summary>
    /// <param name="standardName">Such as <c>atmosphere_hybrid_sigma_pressure_coordinate</c>.</param>
    /// <param name="count">How many levels there are.</param>
    /// <param name="terms">Every term of the formula.</param>
    public static Coordinate ModelLevels(string standardName, int count, params IReadOnlyList<FormulaTerm> terms) =>
        new(["lev"], [count], site =>
        {
            NcAttributes attributes = new()
            {
                { "standard_name", standardName },
                { "formula_terms", string.Join(' ', terms.Select(term => $"{term.Name}: {term.Name}")) },
            };
            site.AddAxis("lev", attributes, [.. Enumerable.Range(2, count).Select(number => (double)number)], null);
            foreach (FormulaTerm term in terms)
            {
                term.AddTo(site);
            }
        });

    /// <summary>This <see cref="Grid"/> with its grid mapping (CF 5.6) and the axes of its projection.</summary>
    /// <param name="name">The grid_mapping_name, such as <c>rotated_latitude_longitude</c>.</param>
    /// <param name="parameters">The mapping's numeric attributes.</param>
    /// <param name="units">The units of the axes.</param>
    /// <param name="y">One value for each row.</param>
    /// <param name="x">One value for each column.</param>
    public Coordinate WithMapping(
        string name,
        IReadOnlyDictionary<string, double[]> parameters,
        string units,
        double[] y,
        double[] x
    ) =>
        Lengths.Length != 2
            ? throw new InvalidOperationException($"Only a {nameof(Grid)} has a grid mapping.")
            : new(Dimensions, Lengths, site =>
            {
                AddTo(site);
                site.Add("y", [site.Own[0]], new() { { "axis", "Y" }, { "units", units } }, y);
                site.Add("x", [site.Own[1]], new() { { "axis", "X" }, { "units", units } }, x);
                site.Add(
                    CoordinateSite.Mapping,
                    [],
                    new([
                        NcAttribute.Of("grid_mapping_name", name),
                        .. parameters.Select(pair => NcAttribute.Of(pair.Key, NcType.Double, pair.Value)),
                    ]),
                    [0]
                );
            }) { IsHorizontal = true };
}
