using MipKit.Cf;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Operations;
using MipKit.Support;

namespace MipKit.Planning.Computing;

/// <summary>A file of regridding weights, in the form of SCRIP and CDO or in that of ESMF and NCO.</summary>
internal sealed class WeightFile(IDataset dataset, PlanContext context)
{
    private const double SlackDegrees = 1e-2;

    /// <summary>Fill values lie above this, and no weight does, even as an area in square metres.</summary>
    private const double LargestWeight = 1e18;
    private readonly bool isScrip = dataset.Header.Variable("remap_matrix") is not null;
    private (double[], double[], double[])? links;

    public int? SourceCount => (int?)(dataset.Header.Dimension(Name("src_grid_size", "n_a"))?.Length);

    private int? TargetCount => (int?)(dataset.Header.Dimension(Name("dst_grid_size", "n_b"))?.Length);

    /// <summary>Each cell takes the value of one, so that flags stay flags.</summary>
    public bool OnlyPicks => Links().Targets is var targets && targets.Distinct().Count() == targets.Length;

    /// <summary>Refuses weights that were made for other cells.</summary>
    /// <param name="centres">In the stored order; null where they are not known.</param>
    public void Compare(
        bool isSource,
        int count,
        IEnumerable<(double Latitude, double Longitude)>? centres,
        string path
    )
    {
        string side = isSource ? "from" : "to";
        if ((isSource ? SourceCount : TargetCount) is { } own && own != count)
        {
            throw Refusal($"The weights lead {side} a grid of {own} cells, but that of {path} has {count}.");
        }

        if (centres is null || Centres(isSource) is not var (north, east))
        {
            string lacking = centres is null ? $"{path} has no positions" : "The file has no positions";
            context.Report.Warn(
                Codes.Grid,
                dataset.Path,
                $"{lacking}, so only the number of cells shows that the weights lead {side} the grid of {path}.",
                "Check that they were made for that grid, with its cells in the same order."
            );
            return;
        }

        double[]? mask = Numbers(isSource ? Name("src_grid_imask", "mask_a") : Name("dst_grid_imask", "mask_b"));
        double slack = double.DegreesToRadians(SlackDegrees);
        foreach ((int cell, (double latitude, double longitude)) in centres.Index())
        {
            SpherePoint apart = SpherePoint.At(latitude, longitude) - SpherePoint.At(north[cell], east[cell]);
            bool isElsewhere = double.IsFinite(latitude + longitude) && !(apart.Dot(apart) <= slack * slack);
            if (isElsewhere && mask?.ElementAtOrDefault(cell) != 0)
            {
                throw Refusal(
                    $"The weights lead {side} another grid than that of {path}: their cell {cell + 1} lies at "
                        + $"{north[cell].Show()} N, {east[cell].Show()} E, and its own at {latitude.Show()} N, "
                        + $"{longitude.Show()} E."
                );
            }
        }
    }

    /// <summary>The grid that the weights lead to, as a file of its own would hold it.</summary>
    public IDataset Target()
    {
        _ = Links();
        if (Centres(isSource: false) is not var (north, east))
        {
            throw context.Stop(
                Codes.Grid,
                dataset.Path,
                "The file of weights does not say where the new grid's cells lie.",
                "Give \"regrid\" a file with that grid, in \"to\"."
            );
        }

        int width =
            Numbers("dst_grid_dims") is [> 0 and var columns, var rows] && columns * rows == north.Length
                ? (int)columns
                : 0;
        bool isRectilinear =
            width > 0
            && Enumerable
                .Range(0, north.Length)
                .All(cell => north[cell] == north[cell - (cell % width)] && east[cell] == east[cell % width]);
        NcDimension[] cells = width > 0 ? [new("j", north.Length / width), new("i", width)] : [new("i", north.Length)];
        MemoryDataset grid = new(dataset.Path);
        foreach (
            (string name, double[] centres, string corners) in new[]
            {
                ("latitude", north, Name("dst_grid_corner_lat", "yv_b")),
                ("longitude", east, Name("dst_grid_corner_lon", "xv_b")),
            }
        )
        {
            double[]? vertices =
                Degrees(corners) is { Length: > 0 } all
                && all.Length % centres.Length == 0
                && all.Any(each => each != all[0])
                    ? all
                    : null;
            int sides = (vertices?.Length ?? 0) / centres.Length;
            NcAttributes attributes = new()
            {
                { "standard_name", name },
                { "units", "degrees" },
                { "bounds", vertices is null ? null : corners },
            };
            int[] along =
                !isRectilinear ? []
                : name == "latitude" ? [.. Enumerable.Range(0, north.Length / width).Select(row => row * width)]
                : [.. Enumerable.Range(0, width)];
            NcDimension[] dimensions = isRectilinear ? [new(name, along.Length)] : cells;
            grid.Add(
                name,
                NcType.Double,
                dimensions,
                attributes,
                isRectilinear ? [.. along.Select(cell => centres[cell])] : centres
            );
            double[] Edges(int cell) =>
                [
                    .. vertices!
                        [(cell * sides)..((cell + 1) * sides)]
                        .Select(edge => name == "latitude" ? edge : CellBounds.LongitudeNear(edge, centres[cell]))
                        .Order(),
                ];
            if (vertices is not null)
            {
                grid.Add(
                    corners,
                    NcType.Double,
                    [.. dimensions, new("corners", isRectilinear ? 2 : sides)],
                    [],
                    isRectilinear
                        ? [.. along.Select(Edges).SelectMany(edges => new[] { edges[0], edges[^1] })]
                        : vertices
                );
            }
        }

        return grid;
    }

    /// <summary>With each target's weights adding up to the share of it that the source grid covers.</summary>
    /// <param name="placeOf">For each of the file's targets, its index in the result; -1 for none.</param>
    public SparseWeights Weights(int sourceCount, int[] placeOf)
    {
        (double[] sources, double[] targets, double[] matrix) = Links();
        int stride = matrix.Length / sources.Length;
        string method = dataset.Header.Attributes.Text("map_method") ?? "";
        if (stride is not (1 or 3) || method.Contains("largest", StringComparison.OrdinalIgnoreCase))
        {
            throw Refusal($"The weights are for '{method}', which is no plain weighted mean.");
        }

        if (stride == 3)
        {
            context.Report.Warn(
                Codes.Grid,
                dataset.Path,
                "The file has weights of the second order, of which only the first-order part is used.",
                "Give first-order weights."
            );
        }

        static bool AreIndices(double[] numbers, int count) =>
            numbers.All(each => double.IsInteger(each) && each >= 1 && each <= count);
        if (!AreIndices(sources, sourceCount) || !AreIndices(targets, placeOf.Length))
        {
            throw Refusal(
                $"The weights do not lead from {sourceCount} cells to {placeOf.Length}: they name the cells up to "
                    + $"{sources.Max().Show()} and up to {targets.Max().Show()}, or by numbers that are not whole."
            );
        }

        if (!matrix.All(weight => Math.Abs(weight) < LargestWeight))
        {
            throw Refusal("Some of the weights are missing, as in a file whose writing was broken off.");
        }

        double[] sums = new double[placeOf.Length];
        for (int link = 0; link < sources.Length; link++)
        {
            sums[(int)targets[link] - 1] += matrix[link * stride];
        }

        double[]? covered =
            Numbers(Name("dst_grid_frac", "frac_b")) is { } shares && shares.Length == sums.Length ? shares : null;
        (int, int, double) Link(int link)
        {
            int target = (int)targets[link] - 1;
            double scale =
                covered?[target] is > 0 and var share && sums[target] > 0 ? Math.Min(1, share) / sums[target] : 1;
            return (placeOf[target], (int)sources[link] - 1, matrix[link * stride] * scale);
        }

        return new(
            placeOf.Max() + 1,
            Indices.Where(sources.Length, link => placeOf[(int)targets[link] - 1] >= 0).View(Link)
        );
    }

    private string Name(string scrip, string esmf) => isScrip ? scrip : esmf;

    private PlanStoppedException Refusal(string message) =>
        context.Stop(
            Codes.Grid,
            dataset.Path,
            message,
            "Make the weights from these very grids, for example with: cdo gencon,GRID INPUT weights.nc"
        );

    private (double[] Sources, double[] Targets, double[] Matrix) Links() =>
        links ??=
            (
                Numbers(Name("src_address", "col")),
                Numbers(Name("dst_address", "row")),
                Numbers(Name("remap_matrix", "S"))
            )
                is ({ Length: > 0 } sources, { } targets, { } matrix)
            && sources.Length == targets.Length
            && matrix.Length % sources.Length == 0
                ? (sources, targets, matrix)
                : throw Refusal(
                    "The file holds no weights: neither remap_matrix, src_address and dst_address, nor S, col and row, "
                        + "each with an item for every link."
                );

    private double[]? Numbers(string name) =>
        dataset.Header.Variable(name) is { } variable && variable.Type.IsNumeric()
            ? dataset.ReadNumbers(variable)
            : null;

    // Rounding takes away what the way through radians has added.
    private double[]? Degrees(string name) =>
        Angles.ToDegrees(null, dataset.Header.Variable(name)?.Attributes.Text("units")) is { } conversion
            ? Numbers(name)?.Select(each => Math.Round(conversion.Apply(each), 10)).ToArray()
            : null;

    private (double[] North, double[] East)? Centres(bool isSource) =>
        (
            Degrees(isSource ? Name("src_grid_center_lat", "yc_a") : Name("dst_grid_center_lat", "yc_b")),
            Degrees(isSource ? Name("src_grid_center_lon", "xc_a") : Name("dst_grid_center_lon", "xc_b"))
        )
            is ({ } north, { } east)
        && north.Length == east.Length
        && north.Length == (isSource ? SourceCount : TargetCount)
            ? (north, east)
            : null;
}
