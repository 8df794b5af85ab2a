using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Inputs.Grib;

/// <summary>
/// Adds a GRIB grid to a dataset as CF coordinates. They are computed here, since ecCodes' own positions do not follow
/// every scanning order.
/// </summary>
/// <param name="place">A message on the grid.</param>
/// <param name="field">The attributes of the field, which gain those that refer to the grid.</param>
internal sealed class GridCoordinates(GribGrid grid, GribPlace place, MemoryDataset dataset, NcAttributes field)
{
    /// <summary>A span of doubles ends at 2 GiB.</summary>
    private const int MostPoints = 250_000_000;
    private const int MostRowsToPole = 8000;

    private double FirstLatitude => Needed("latitudeOfFirstGridPointInDegrees");

    private double LastLatitude => Needed("latitudeOfLastGridPointInDegrees");

    private double FirstLongitude => Needed("longitudeOfFirstGridPointInDegrees");

    /// <summary>The grid's dimensions, slowest first.</summary>
    /// <exception cref="MipKitException">The grid is damaged, or of a kind that is not read.</exception>
    public NcDimension[] Add() =>
        grid.Type switch
        {
            "sh" or "rotated_sh" or "stretched_sh" or "stretched_rotated_sh" => throw new MipKitException(
                $"{place.Path}: message {place.Number} holds spherical harmonics, not values on a grid. "
                    + $"Transform the file first: {Cdo("sp2gp", ".gp.grb")}"
            ),
            "reduced_gg" => Reduced(),
            not ("regular_ll" or "regular_gg" or "rotated_ll" or "rotated_gg" or "lambert") => throw NotRead(
                $"a grid of the type {grid.Type}"
            ),
            _ when grid.IsStaggered => throw NotRead("a grid with staggered rows"),
            _ when grid.PointCount is < 1 or > MostPoints || (double)grid.Columns * grid.Rows != grid.PointCount =>
                throw place.Damaged($"its grid has {grid.Columns} by {grid.Rows} points, but counts {grid.PointCount}"),
            "lambert" => Lambert(),
            "rotated_ll" or "rotated_gg" => Rotated(),
            _ =>
            [
                Axis("lat", "latitude", "degrees_north", Latitudes()),
                Axis("lon", "longitude", "degrees_east", Longitudes()),
            ],
        };

    private static double[] Spaced(double first, double step, long count) =>
        [.. Enumerable.Range(0, (int)count).Select(index => Math.Round(first + (index * step), 10))];

    private NcDimension[] Rotated()
    {
        if (grid["angleOfRotationInDegrees"] is not (null or 0))
        {
            throw NotRead("a rotated grid that is also turned about its pole");
        }

        AddMapping(
            "rotated_latitude_longitude",
            new()
            {
                { "grid_north_pole_latitude", NcType.Double, -Needed("latitudeOfSouthernPoleInDegrees") },
                {
                    "grid_north_pole_longitude",
                    NcType.Double,
                    Math.Round(CellBounds.LongitudeNear(Needed("longitudeOfSouthernPoleInDegrees") - 180, 0), 10)
                },
            }
        );

        // Edition 2 has no negative longitudes.
        double[] east = Longitudes();
        double turns = 360 * Math.Floor((east.Min() + 180) / 360);
        return
        [
            Axis("rlat", "grid_latitude", "degrees", Latitudes()),
            Axis("rlon", "grid_longitude", "degrees", [.. east.Select(degrees => Math.Round(degrees - turns, 10))]),
        ];
    }

    private NcDimension[] Lambert()
    {
        bool isOblate = grid["earthIsOblate"] == 1;
        double major = isOblate ? grid["earthMajorAxisInMetres"] ?? Needed("earthMajorAxis") : Needed("radius");
        double minor = isOblate ? grid["earthMinorAxisInMetres"] ?? Needed("earthMinorAxis") : major;
        (double first, double second, double origin) = (
            Needed("Latin1InDegrees"),
            Needed("Latin2InDegrees"),
            Needed("LaDInDegrees")
        );
        double meridian = Math.Round(CellBounds.LongitudeNear(Needed("LoVInDegrees"), 0), 10);
        LambertConformal projection = new(major, minor, first, second, origin, meridian);
        (double left, double bottom) = projection.Project(FirstLatitude, FirstLongitude);
        if (
            !double.IsFinite(left + bottom)
            || major is < 6e6 or > 7e6
            || !(Needed("DxInMetres") > 0 && Needed("DyInMetres") > 0)
        )
        {
            throw place.Damaged("the parameters of its Lambert projection are impossible");
        }

        double[] x = Spaced(left, Needed("DxInMetres") * (grid.RunsWestward ? -1 : 1), grid.Columns);
        double[] y = Spaced(bottom, Needed("DyInMetres") * (grid.RunsNorthward ? 1 : -1), grid.Rows);
        NcAttributes mapping = new()
        {
            { "standard_parallel", NcType.Double, first == second ? [first] : [first, second] },
            { "longitude_of_central_meridian", NcType.Double, meridian },
            { "latitude_of_projection_origin", NcType.Double, origin },
            { "false_easting", NcType.Double, 0 },
            { "false_northing", NcType.Double, 0 },
            { isOblate ? "semi_major_axis" : "earth_radius", NcType.Double, major },
        };
        if (isOblate)
        {
            mapping.Add("semi_minor_axis", NcType.Double, minor);
        }

        AddMapping("lambert_conformal_conic", mapping);
        NcDimension[] dimensions =
        [
            Axis("y", "projection_y_coordinate", "m", y),
            Axis("x", "projection_x_coordinate", "m", x),
        ];
        (double North, double East)[] points =
        [
            .. y.SelectMany(row => x.Select(column => projection.Locate(column, row))),
        ];
        AddPositions(dimensions, [.. points.Select(point => point.North)], [.. points.Select(point => point.East)]);
        return dimensions;
    }

    // Each row goes round the globe, in cells of equal width.
    private NcDimension[] Reduced()
    {
        int[] lengths = grid.RowLengths;
        if (grid.PointCount is < 1 or > MostPoints || lengths.Length != grid.Rows || lengths.Contains(0))
        {
            throw place.Damaged("the row lengths of its reduced grid do not fit its size");
        }

        double last = Needed("longitudeOfLastGridPointInDegrees");
        bool isGlobal =
            lengths.Length == 2 * grid["N"]
            && lengths.Sum(length => (long)length) == grid.PointCount
            && FirstLongitude == 0
            && CellBounds.WrapLongitude(last) > 360 - (540.0 / lengths.Max());
        if (!isGlobal || grid.RunsWestward || grid.IsByColumns || grid.Alternates || grid.IsStaggered)
        {
            throw NotRead("a reduced Gaussian grid that does not go round the globe eastward from 0");
        }

        double[] rows = Latitudes();
        double[] north = new double[grid.PointCount],
            east = new double[grid.PointCount];
        double[] northCorners = new double[4 * north.Length],
            eastCorners = new double[4 * north.Length];
        double Edge(int row, int next) =>
            next < 0 || next == rows.Length ? Math.CopySign(90, rows[row]) : (rows[row] + rows[next]) / 2;
        for (int row = 0, cell = 0; row < rows.Length; row++)
        {
            (double before, double after) = (Edge(row, row - 1), Edge(row, row + 1));
            (double lower, double upper, double width) = (
                Math.Min(before, after),
                Math.Max(before, after),
                360.0 / lengths[row]
            );
            for (int column = 0; column < lengths[row]; column++, cell++)
            {
                (north[cell], east[cell]) = (rows[row], column * width);
                (double west, double further) = ((column - 0.5) * width, (column + 0.5) * width);
                ((ReadOnlySpan<double>)[lower, lower, upper, upper]).CopyTo(northCorners.AsSpan(4 * cell));
                ((ReadOnlySpan<double>)[west, further, further, west]).CopyTo(eastCorners.AsSpan(4 * cell));
            }
        }

        NcDimension cells = dataset.Dimension("cell", north.Length);
        AddPositions([cells], north, east);
        foreach (
            (string name, double[] corners) in (ReadOnlySpan<(string, double[])>)
                [("lat", northCorners), ("lon", eastCorners)]
        )
        {
            dataset.Header.Variable(name)!.Attributes.Add("bounds", $"{name}_bnds");
            dataset.Add($"{name}_bnds", NcType.Double, [cells, dataset.Dimension("vertices", 4)], [], corners);
        }

        return [cells];
    }

    private double[] Latitudes()
    {
        double span = (LastLatitude - FirstLatitude) * (grid.RunsNorthward ? 1 : -1);
        if (grid.Rows > 1 && span <= 0)
        {
            throw place.Damaged(
                $"its rows go from {FirstLatitude.Show()} to {LastLatitude.Show()}, "
                    + "but its scanning mode says that they run the other way"
            );
        }

        if (grid.Type.EndsWith("_gg", StringComparison.Ordinal))
        {
            return GaussianLatitudes();
        }

        VerifyStep("jDirectionIncrementInDegrees", span, grid.Rows);
        return Spaced(FirstLatitude, (LastLatitude - FirstLatitude) / Math.Max(1, grid.Rows - 1), grid.Rows);
    }

    private double[] GaussianLatitudes()
    {
        double[] all = new double[grid["N"] is >= 1 and <= MostRowsToPole and double half ? 2 * (int)half : 0];
        if (all.Length == 0 || EcCodes.codes_get_gaussian_latitudes(all.Length / 2, all) != 0)
        {
            throw place.Damaged("its Gaussian grid has an impossible number of rows");
        }

        if (grid.RunsNorthward)
        {
            Array.Reverse(all);
        }

        int RowAt(double degrees) => Array.FindIndex(all, row => Math.Abs(row - degrees) < 45.0 / all.Length);
        (int first, int last) = (RowAt(FirstLatitude), RowAt(LastLatitude));
        return grid.Rows == all.Length ? all
            : first >= 0 && last - first + 1 == grid.Rows ? all[first..(last + 1)]
            : throw place.Damaged(
                $"its {grid.Rows} rows are not those of a Gaussian grid from {FirstLatitude.Show()} to "
                    + $"{LastLatitude.Show()}"
            );
    }

    private double[] Longitudes()
    {
        int direction = grid.RunsWestward ? -1 : 1;
        long gaps = grid.Columns - 1;
        double span = CellBounds.WrapLongitude(
            direction * (Needed("longitudeOfLastGridPointInDegrees") - FirstLongitude)
        );
        if (span < grid.Precision)
        {
            // The last point repeats the first, or an even number of alternating rows has brought it back.
            span = grid.Alternates && grid["iDirectionIncrementInDegrees"] is { } stated ? stated * gaps : 360;
        }

        VerifyStep("iDirectionIncrementInDegrees", span, grid.Columns);

        // The last longitude is rounded, but the spacing of a whole circle is known exactly.
        bool isCircle = Math.Abs(span - (360.0 * gaps / grid.Columns)) <= 2 * grid.Precision;
        return Spaced(
            FirstLongitude,
            direction * (isCircle ? 360.0 / grid.Columns : span / Math.Max(1, gaps)),
            grid.Columns
        );
    }

    private void VerifyStep(string key, double span, long count)
    {
        // Many messages of edition 2 were made from those of edition 1, and keep their thousandths.
        const double Slack = 2e-3;
        if (
            count > 1
            && grid["ijDirectionIncrementGiven"] == 1
            && grid[key] is > 0 and double step
            && Math.Abs(step - (span / (count - 1))) > Slack
        )
        {
            throw place.Damaged($"its {key} is {step.Show()}, but its {count} points span {span.Show()} degrees");
        }
    }

    private NcDimension Axis(string name, string standardName, string units, double[] values)
    {
        NcDimension dimension = dataset.Dimension(name, values.Length);
        dataset.Add(
            name,
            NcType.Double,
            [dimension],
            new() { { "standard_name", standardName }, { "units", units } },
            values
        );
        return dimension;
    }

    private void AddPositions(NcDimension[] dimensions, double[] north, double[] east)
    {
        dataset.Add(
            "lat",
            NcType.Double,
            dimensions,
            new() { { "standard_name", "latitude" }, { "units", "degrees_north" } },
            north
        );
        dataset.Add(
            "lon",
            NcType.Double,
            dimensions,
            new() { { "standard_name", "longitude" }, { "units", "degrees_east" } },
            east
        );
        field.Add("coordinates", "lat lon");
    }

    private void AddMapping(string name, NcAttributes parameters)
    {
        dataset.Add("crs", NcType.Int, [], new(parameters.Prepend(NcAttribute.Of("grid_mapping_name", name))), [0]);
        field.Add("grid_mapping", "crs");
    }

    private double Needed(string key) => grid[key] ?? throw place.Damaged($"its grid lacks {key}");

    private MipKitException NotRead(string what) =>
        new(
            $"{place.Path}: message {place.Number} is on {what}, which MipKit does not read from GRIB. "
                + $"Convert the file first: {Cdo("-f nc4 copy", ".nc")}"
        );

    // It writes to the current folder. CDO takes no name with a blank, even in quotes.
    private string Cdo(string operation, string extension)
    {
        string name = Path.GetFileName(place.Path).Replace(' ', '_').TrimStart('-');
        (string input, string link, string output) = (
            Shell.Quote(place.Path),
            Shell.Quote(name + ".link"),
            Shell.Quote(name + extension)
        );
        return place.Path.Contains(' ')
            ? $"ln -s {input} {link} && cdo {operation} {link} {output}"
            : $"cdo {operation} {input} {output}";
    }
}
