using MipKit.Cf;
using MipKit.Checking;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Operations;
using MipKit.Planning.Space;
using MipKit.Tables;

namespace MipKit.Planning.Computing;

/// <summary>The horizontal cells of a field, in degrees.</summary>
/// <param name="Dimensions">Slowest first; on a rectilinear grid, those of latitude and of longitude.</param>
internal abstract record CellGrid(NcDimension[] Dimensions)
{
    /// <summary>The names under which "axes" may describe a grid.</summary>
    public static readonly string[] AxisNames = ["latitude", "longitude", "lat", "lon"];

    public string[] Names => [.. Dimensions.Select(each => each.Name)];

    public int Count => (int)Dimensions.Aggregate(1L, (product, each) => product * each.Length);

    /// <summary>The class of its nominal resolution.</summary>
    public string? Resolution { get; init; }

    /// <summary>Reads a grid just as it would be read to be written, with the same refusals.</summary>
    public static CellGrid Of(Domain domain, PlanContext context)
    {
        SourceSpace space = new(domain, context);
        Dictionary<string, OutputAxis[]?> axes = new HorizontalPlanner(space) { IsForComputing = true }.Plan(
            Axis("latitude", "degrees_north"),
            Axis("longitude", "degrees_east")
        );
        context.StopIfFaulty();
        MemoryDataset frame = space.Plan.Frame;
        double[]? Numbers(string name) =>
            frame.Header.Variable(name) is { } variable ? frame.ReadNumbers(variable) : null;
        NcDimension Source(OutputAxis axis) =>
            domain.Variable.Dimensions.FirstOrDefault(each => each.Name == axis.Source) ?? new(axis.Dimension.Name, 1);
        if (axes["longitude"] is not [var columns])
        {
            (var encoding, OutputAxis[] cells) = (context.Encoding, axes["latitude"]!);
            return new ListedGrid(
                [.. cells.Select(Source)],
                Numbers(encoding.AuxiliaryLatitude)!,
                Numbers(encoding.AuxiliaryLongitude)!,
                Numbers(encoding.LatitudeVertices),
                Numbers(encoding.LongitudeVertices)
            )
            {
                Resolution = space.Plan.NominalResolution,
            };
        }

        OutputAxis rows = axes["latitude"]![0];
        string suffix = context.Encoding.BoundsSuffix;
        if ((Numbers("lat" + suffix), Numbers("lon" + suffix)) is not ({ } north, { } east))
        {
            throw context.Stop(
                Codes.Grid,
                domain.Path,
                $"{domain.Variable} is at a single point, which has no area.",
                "Give an input on a grid."
            );
        }

        return new RectilinearGrid(
            [Source(rows), Source(columns)],
            new(Numbers("lat")!, north, rows.Order, IsLongitude: false),
            new(Numbers("lon")!, east, columns.Order, IsLongitude: true)
        )
        {
            Resolution = space.Plan.NominalResolution,
        };
    }

    /// <summary>The grid of another file, of which the recipe says nothing and the history needs no account.</summary>
    public static CellGrid OfFile(IDataset dataset, PlanContext context)
    {
        NcVariable? Position(CoordinateKind kind) =>
            dataset
                .Header.Variables.Where(each =>
                    each.Type.IsNumeric() && GridFile.KindOf(each) == kind && !GridFile.IsBounds(each, dataset.Header)
                )
                .GroupBy(each => each.Dimensions.Count)
                .MaxBy(group => group.Key)
                ?.ToList()
                is [var only]
                ? only
                : null;
        if ((Position(CoordinateKind.Latitude), Position(CoordinateKind.Longitude)) is not ({ } north, { } east))
        {
            throw context.Stop(
                Codes.Grid,
                dataset.Path,
                "The file does not hold just one latitude and one longitude to regrid to.",
                "Give a file that has only the wanted grid."
            );
        }

        NcVariable map = new(
            "the grid",
            NcType.Double,
            [.. north.Dimensions.Union(east.Dimensions)],
            new() { { "coordinates", $"/{north.Name} /{east.Name}" } }
        );
        PlanContext apart = context with { Report = new(), Settings = new() };
        try
        {
            return Of(new(dataset, map, Policy.Lenient), apart);
        }
        catch (PlanStoppedException)
        {
            Finding fault = apart.Report.Findings.First(finding => finding.Severity == Severity.Error);
            context.Report.Error(
                fault.Rule,
                null,
                fault.Message,
                "Give \"regrid\" in \"to\" a file with the grid's CF latitudes and longitudes, and their bounds."
            );
            throw;
        }
    }

    /// <summary>The centre of the cell at a place in the stored order; NaN for a column that repeats another.</summary>
    public abstract IEnumerable<(double Latitude, double Longitude)> StoredCentres();

    /// <summary>Adds the grid's coordinates, and returns its dimensions there.</summary>
    public abstract NcDimension[] AddTo(DomainDraft draft);

    protected static NcAttributes Described(string standardName, string? bounds) =>
        new()
        {
            { "standard_name", standardName },
            { "units", standardName == "latitude" ? "degrees_north" : "degrees_east" },
            { "bounds", bounds },
        };

    private static AxisEntry Axis(string name, string units) =>
        new(
            name,
            new PropertyList().With([
                new("standard_name", name),
                new("out_name", name[..3]),
                new("units", units),
                new("must_have_bounds", "yes"),
            ])
        );
}

internal sealed record RectilinearGrid(NcDimension[] Dimensions, AxisCells Rows, AxisCells Columns)
    : CellGrid(Dimensions)
{
    /// <summary>A global grid whose cells start at the south pole and the prime meridian.</summary>
    public static RectilinearGrid Regular(double latitudeStep, double longitudeStep)
    {
        static AxisCells Cells(double start, double span, double step)
        {
            int count = (int)Math.Round(span / step);
            int[] order = [.. Enumerable.Range(0, count)];
            return new(
                [.. order.Select(at => start + ((at + 0.5) * span / count))],
                [.. Enumerable.Range(0, 2 * count).Select(at => start + ((at + 1) / 2 * span / count))],
                order,
                IsLongitude: span == 360
            );
        }

        (AxisCells rows, AxisCells columns) = (Cells(-90, 180, latitudeStep), Cells(0, 360, longitudeStep));
        return new([new("lat", rows.Count), new("lon", columns.Count)], rows, columns);
    }

    public override IEnumerable<(double Latitude, double Longitude)> StoredCentres()
    {
        double[] east = Columns.Stored(Columns.Centres, (int)Dimensions[1].Length, double.NaN);
        return Rows.Stored(Rows.Centres, Rows.Count, double.NaN)
            .SelectMany(north => east.Select(each => (north, each)));
    }

    public override NcDimension[] AddTo(DomainDraft draft) => [Add(draft, Rows), Add(draft, Columns)];

    private static NcDimension Add(DomainDraft draft, AxisCells cells)
    {
        (string name, string standardName) = cells.IsLongitude ? ("lon", "longitude") : ("lat", "latitude");
        NcDimension dimension = new(name, cells.Count);
        draft.Add(name, [dimension], Described(standardName, name + "_bounds"), cells.Centres);
        draft.Add(name + "_bounds", [dimension, new("sides", 2)], [], cells.Bounds);
        return dimension;
    }
}

/// <summary>A curvilinear or unstructured grid, with a position for each cell.</summary>
internal sealed record ListedGrid(
    NcDimension[] Dimensions,
    double[] Latitudes,
    double[] Longitudes,
    double[]? LatitudeVertices,
    double[]? LongitudeVertices
) : CellGrid(Dimensions)
{
    public int Corners => (LatitudeVertices?.Length ?? 0) / Latitudes.Length;

    public override IEnumerable<(double Latitude, double Longitude)> StoredCentres() => Latitudes.Zip(Longitudes);

    public override NcDimension[] AddTo(DomainDraft draft)
    {
        NcDimension[] cells =
        [
            .. Dimensions.Select((each, at) => new NcDimension(at == Dimensions.Length - 1 ? "i" : "j", each.Length)),
        ];
        foreach (
            (string name, double[] centres, double[]? vertices) in new[]
            {
                ("latitude", Latitudes, LatitudeVertices),
                ("longitude", Longitudes, LongitudeVertices),
            }
        )
        {
            draft.Add(name, cells, Described(name, vertices is null ? null : name + "_vertices"), centres);
            draft.Coordinates.Add(name);
            if (vertices is not null)
            {
                draft.Add(name + "_vertices", [.. cells, new("corners", Corners)], [], vertices);
            }
        }

        return cells;
    }
}
