using MipKit.Cf;
using MipKit.Drs;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Operations;
using MipKit.Planning.Space;
using MipKit.Support;

namespace MipKit.Planning.Computing;

/// <summary>Plans "spatial_mean": a zonal or an area mean, or the cells of a box that the file's name gives.</summary>
internal sealed class SpatialMean(PlanContext context, GridFile? gridFile)
{
    private static readonly string[] AreaNames =
    [
        "areacello",
        "areacella",
        "cell_area",
        "areacell",
        "area_t",
        "tarea",
        "area",
    ];

    private readonly GeographicalIndicator? indicator =
        context.Standard.Facets.ContainsKey(DrsComponent.Geography)
        && context.Stated(DrsComponent.Geography) is ['g', '-', ..] text
        && new DrsComponent(context.Standard, DrsComponent.Geography).Fault(text) is null
            ? GeographicalIndicator.Parse(text)
            : null;

    /// <summary>The grid over which the mean was taken.</summary>
    public CellGrid? Source { get; private set; }

    public bool IsZonal => Has(context, CoordinateKind.Latitude) && !Has(context, CoordinateKind.Longitude);

    public bool IsGlobal =>
        !Has(context, CoordinateKind.Latitude)
        && !Has(context, CoordinateKind.Longitude)
        && Latitudes is null
        && Longitudes is null;

    /// <summary>The entry lacks a horizontal axis, or the file's name asks for a box.</summary>
    public bool Applies =>
        !Has(context, CoordinateKind.Longitude)
        || indicator is { Latitudes: not null } or { Longitudes: not null }
        || NamedRegion.OfEntry(context) is { IsIceSheet: false };

    private (double From, double To)? Latitudes =>
        indicator?.Latitudes is var (from, to) ? ((double)Math.Min(from, to), (double)Math.Max(from, to))
        : NamedRegion.Of(context) is { IsIceSheet: false } band ? (band.South, band.North)
        : null;

    private (double From, double To)? Longitudes =>
        indicator?.Longitudes is var (from, to) ? ((double)from, (double)(to <= from ? to + 360 : to)) : null;

    public static bool Has(PlanContext context, CoordinateKind kind) =>
        context.Entry.Dimensions.Any(key => context.Axis(key)?.Kind == kind);

    public ComputedField Apply(ComputedField field)
    {
        Source = CellGrid.Of(field.Domain, context);

        // As one of the recipe's defaults, it leaves alone a region's map that it cannot cut.
        if (
            Has(context, CoordinateKind.Longitude)
            && Source is not RectilinearGrid
            && indicator is null
            && !context.Settings.OwnKeys.Contains("spatial_mean")
        )
        {
            return field;
        }

        if (Has(context, CoordinateKind.Latitude) && Source is not RectilinearGrid)
        {
            throw context.Stop(
                Codes.Grid,
                field.Field.Path,
                "The input's cells do not lie in rows of latitude, as a zonal mean or a box needs.",
                Remedy.Set("regrid", "{\"weights\": \"<a file of weights to such a grid>\"}")
            );
        }

        ReviewRegion(field);
        if (Has(context, CoordinateKind.Latitude) && (Latitudes ?? Longitudes) is not null)
        {
            field = Cut(field, (RectilinearGrid)Source);
        }

        if (Has(context, CoordinateKind.Longitude))
        {
            return field;
        }

        ComputingReview.RefuseAveraging(context, field, "spatial_mean");
        string[] over = IsZonal ? Source.Names[1..] : Source.Names;
        (ComputedValues weights, string origin) = Weights(field);
        if (weights.Dimensions.FirstOrDefault(each => !field.Values.Has(each)) is { } stray)
        {
            throw context.Stop(
                Codes.Grid,
                field.Field.Path,
                $"The areas vary along '{stray}', and the variable does not.",
                "Give areas on the variable's grid."
            );
        }

        context.Report.Changed(
            $"took the {(IsZonal ? "zonal" : "area")} mean of the valid values{Box()}, weighted by {origin}"
        );
        DomainDraft draft = new(field.Domain);
        draft.RemoveAlong(over);
        NcAttributes attributes = new(field.Domain.Variable.Attributes.Where(each => each.Name != "grid_mapping"));
        return field.Changed(
            draft.Finish(field.Domain.Variable.Dimensions.Where(each => !over.Contains(each.Name)), attributes),
            values => new Collapse(values, over, Statistic.Mean, weights)
        );
    }

    /// <summary>The share of each cell, by area, that lies in a stretch.</summary>
    private static double[] Shares(AxisCells cells, (double From, double To)? box)
    {
        double Within(int cell, double turn) =>
            box is var (from, to)
            && (Math.Max(from + turn, cells.Start(cell)), Math.Min(to + turn, cells.End(cell))) is var (start, end)
            && end > start
                ? cells.Measure(start, end) / cells.Measure(cells.Start(cell), cells.End(cell))
                : 0;
        return
        [
            .. Enumerable
                .Range(0, cells.Count)
                .Select(cell =>
                    box is null ? 1 : Within(cell, 0) + (cells.IsLongitude ? Within(cell, 360) + Within(cell, -360) : 0)
                ),
        ];
    }

    private static bool Holds((double From, double To)? box, double degrees, bool isLongitude) =>
        box is not var (from, to)
        || (isLongitude ? CellBounds.WrapLongitude(degrees - from) <= to - from : degrees >= from && degrees <= to);

    private string Box() =>
        (Latitudes is var (south, north) ? $" from {south.Show()} to {north.Show()} N" : "")
        + (Longitudes is var (west, east) ? $" from {west.Show()} to {east.Show()} E" : "");

    // The name or the attributes would claim a selection that nothing here makes.
    private void ReviewRegion(ComputedField field)
    {
        bool isOfThatSurface =
            indicator?.Surface is not { } surface
            || context
                .Entry.Realm.Words()
                .Any(realm => surface == "ocn" ? realm is "ocean" or "ocnBgchem" : realm == "land");
        string? region = indicator?.Region
            ?? (isOfThatSurface ? null : indicator!.Surface)
            ?? (NamedRegion.Of(context) is { IsIceSheet: true } sheet ? sheet.Name : null);
        if (region is not null && context.Settings.Computation.Mask is null && field.Area is null)
        {
            throw context.Stop(
                Codes.RecipeValue,
                null,
                $"The file is to be of '{region}' alone, and nothing says which cells belong to that.",
                Remedy.Set("mask", "\"<true for the other cells>\"")
            );
        }
    }

    /// <summary>The cells whose centres lie in the box. A zonal mean weighs the columns instead.</summary>
    private ComputedField Cut(ComputedField field, RectilinearGrid grid)
    {
        (AxisCells, SparseWeights) Kept(AxisCells cells, (double, double)? box)
        {
            List<int> kept = Indices.Where(cells.Count, cell => Holds(box, cells.Centres[cell], cells.IsLongitude));
            return kept.Count == 0
                ? throw context.Stop(Codes.Grid, field.Field.Path, $"No cell's centre lies{Box()}.", "Check the box.")
                : (
                    new(
                        [.. kept.Select(cell => cells.Centres[cell])],
                        AxisValues.TakePairs(cells.Bounds, kept),
                        [.. Enumerable.Range(0, kept.Count)],
                        cells.IsLongitude
                    ),
                    new(kept.Count, [.. kept.Select((cell, at) => (at, cells.Order[cell], 1.0))])
                );
        }

        ((AxisCells rows, SparseWeights north), (AxisCells columns, SparseWeights east)) = (
            Kept(grid.Rows, Latitudes),
            Kept(grid.Columns, IsZonal ? null : Longitudes)
        );
        Source = new RectilinearGrid([new("lat", rows.Count), new("lon", columns.Count)], rows, columns)
        {
            Resolution = grid.Resolution,
        };
        ComputedValues Inside(ComputedValues values) =>
            new RegridRectilinear(values, grid.Names, ["lat", "lon"], north, east, 1);
        context.Report.Changed($"kept the cells{Box()}");
        return field.Changed(Regridding.Moved(field.Domain, grid.Names, Source.AddTo), Inside) with
        {
            Area = field.Area is null ? null : Inside(field.Area),
        };
    }

    private (ComputedValues, string) Weights(ComputedField field)
    {
        ValueAxis[] axes = [.. Source!.Dimensions.Select(each => new ValueAxis(each.Name, (int)each.Length))];
        double[] inside,
            own;
        if (Source is RectilinearGrid { Rows: var rows, Columns: var columns })
        {
            double[] Product(double[] north, double[] east) =>
                [
                    .. rows.Stored(north, axes[0].Length, 0)
                        .SelectMany(row => columns.Stored(east, axes[1].Length, 0).Select(column => row * column)),
                ];
            static double[] Sizes(AxisCells cells) =>
                [.. Enumerable.Range(0, cells.Count).Select(cell => cells.Measure(cells.Start(cell), cells.End(cell)))];
            (inside, own) = (
                Product(Shares(rows, IsZonal ? null : Latitudes), Shares(columns, Longitudes)),
                Product(Sizes(rows), Sizes(columns))
            );
        }
        else
        {
            var listed = (ListedGrid)Source;
            (var north, var east) = (Latitudes, Longitudes);
            inside =
            [
                .. listed
                    .StoredCentres()
                    .Select(centre =>
                        Holds(north, centre.Latitude, false) && Holds(east, centre.Longitude, true) ? 1.0 : 0
                    ),
            ];
            if (axes is [_, var across] && HaloCells.Of([.. listed.StoredCentres()], across.Length) is [_, ..] halo)
            {
                halo.ForEach(cell => inside[cell] = 0);
                context.Report.Changed($"left out the {halo.Count} cells that repeat others");
            }

            own =
                listed.Corners == 0
                    ? []
                    :
                    [
                        .. listed
                            .LatitudeVertices!.Chunk(listed.Corners)
                            .Zip(listed.LongitudeVertices!.Chunk(listed.Corners), (y, x) =>
                                SpherePolygon.SolidAngle(y, x)
                            ),
                    ];
        }

        if (field.Area is { } stated)
        {
            return (Arithmetic.Operator("*", stated, new ArrayValues(inside, axes)), "the operand area");
        }

        NcVariable? given = GivenAreas(field.Domain);
        double[] areas = given is null
            ? own
            : new Space.SourceSpace(field.Domain, context).Arranged(given, Source.Dimensions);
        if (areas.Length == 0 || areas.Any(area => area < 0))
        {
            throw context.Stop(
                Codes.Grid,
                field.Field.Path,
                "The cells' areas are not known.",
                Remedy.Set("with", "{\"area\": {\"inputs\": \"<file>\", \"from\": \"<variable>\"}}")
            );
        }

        return (
            new ArrayValues([.. areas.Zip(inside, (area, share) => area * share)], axes),
            given is null ? "the areas within the cells' bounds" : $"'{given.Name}'"
        );
    }

    /// <summary>
    /// The variable that cell_measures names; or one of a usual name, where bounds give no exact areas.
    /// </summary>
    private NcVariable? GivenAreas(Domain domain)
    {
        string? measure = CoordinateKinds
            .Pairs(domain.Variable.Attributes.Text("cell_measures"))
            .FirstOrDefault(pair => pair.Term == "area")
            .Variable;
        IEnumerable<NcVariable> maps = domain.Dataset.Header.Variables.Where(each =>
            each != domain.Variable
            && each.Type.IsNumeric()
            && each.Dimensions.Where(dimension => dimension.Length > 1)
                .ToHashSet()
                .SetEquals(Source!.Dimensions.Where(dimension => dimension.Length > 1))
        );
        bool IsUsual(NcVariable each) =>
            AreaNames.Contains(each.BaseName.ToLowerInvariant())
            || each.Attributes.Text("standard_name") == "cell_area";
        return maps.FirstOrDefault(each => each.BaseName == measure)
            ?? (
                (Source is ListedGrid || gridFile is not null) && maps.Where(IsUsual).ToList() is [var only]
                    ? only
                    : null
            );
    }
}
