using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Operations;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Planning.Computing;

/// <summary>Plans "regrid".</summary>
internal sealed class Regridding(PlanContext context, IComputingInputs inputs, RegridRecipe recipe)
{
    /// <summary>The domain with another grid in place of these dimensions.</summary>
    public static Domain Moved(Domain domain, string[] from, Func<DomainDraft, NcDimension[]> add)
    {
        DomainDraft draft = new(domain);
        draft.RemoveAlong(from);
        draft.Remove(each =>
            each != domain.Variable && CoordinateKinds.Of(each) is CoordinateKind.Latitude or CoordinateKind.Longitude
        );
        draft.Coordinates.RemoveAll(name => draft.Header.Variable(name) is null);
        NcAttributes attributes = new(
            domain.Variable.Attributes.Where(each => each.Name is not ("grid_mapping" or "cell_measures"))
        );
        return draft.Finish(
            [.. domain.Variable.Dimensions.Where(each => !from.Contains(each.Name)), .. add(draft)],
            attributes
        );
    }

    public ComputedField Apply(ComputedField field) =>
        recipe.WeightFile is { } path ? ByWeights(field, path) : ByMethod(field, recipe.Method!.Value);

    private CellGrid? Target() =>
        recipe.Spacing is var (north, east) ? RectilinearGrid.Regular(north, east)
        : recipe.GridFile is { } path ? CellGrid.OfFile(inputs.DatasetAt(path), context)
        : null;

    private ComputedField ByMethod(ComputedField field, RegridMethod method)
    {
        string name = method.ToString().ToLowerInvariant();
        ComputingReview.RefuseAveraging(context, field, "regrid", picks: () => method == RegridMethod.Nearest);
        CellGrid source = CellGrid.Of(field.Domain, context);
        ReducedRows? rows = source is ListedGrid listed ? ReducedRows.Of(listed) : null;
        if (Target() is not RectilinearGrid target || (source is ListedGrid && rows is null))
        {
            throw context.Stop(
                Codes.Grid,
                field.Field.Path,
                $"MipKit makes {name} weights only between grids whose cells lie in rows of latitude.",
                "Make the weights once, for example with: cdo gencon,r360x180 INPUT weights.nc\n"
                    + Remedy.Set("regrid", "{\"weights\": \"weights.nc\"}", "Then")
            );
        }

        ValueAxis[] axes = [new("lat", target.Rows.Count), new("lon", target.Columns.Count)];
        Func<ComputedValues, ComputedValues> regrid;
        bool isEmpty;
        if (source is RectilinearGrid own)
        {
            (SparseWeights north, SparseWeights east) = (
                AxisWeights.Between(own.Rows, target.Rows, method),
                AxisWeights.Between(own.Columns, target.Columns, method)
            );
            isEmpty = north.IsEmpty || east.IsEmpty;
            regrid = values => new RegridRectilinear(
                values,
                source.Names,
                ["lat", "lon"],
                north,
                east,
                recipe.LeastCoverage
            );
        }
        else
        {
            SparseWeights weights = rows!.WeightsTo(target, method);
            isEmpty = weights.IsEmpty;
            regrid = values => new RegridByWeights(values, source.Names, axes, weights, recipe.LeastCoverage);
        }

        if (isEmpty)
        {
            throw context.Stop(
                Codes.Grid,
                field.Field.Path,
                "The input's grid reaches none of the new grid's cells.",
                "Check both grids' positions."
            );
        }

        Record(source.Dimensions, axes, $"by the {name} method");
        return field.Changed(Moved(field.Domain, source.Names, target.AddTo), regrid);
    }

    private ComputedField ByWeights(ComputedField field, string path)
    {
        WeightFile file = new(inputs.DatasetAt(path), context);
        ComputingReview.RefuseAveraging(context, field, "regrid", picks: () => file.OnlyPicks);
        NcDimension[] from = SourceDimensions(field, file.SourceCount);
        int count = (int)from.Aggregate(1L, (product, each) => product * each.Length);
        file.Compare(isSource: true, count, SourceCentres(field.Domain, from), field.Field.Path);
        CellGrid? named = Target();
        if (named is not null)
        {
            file.Compare(isSource: false, named.Count, named.StoredCentres(), recipe.GridFile ?? "\"to\"");
        }

        CellGrid target = named ?? CellGrid.OfFile(file.Target(), context);
        SparseWeights weights = file.Weights(count, PlacesIn(target));
        ValueAxis[] axes =
        [
            .. target.AddTo(new(field.Domain)).Select(each => new ValueAxis(each.Name, (int)each.Length)),
        ];
        string[] names = [.. from.Select(each => each.Name)];
        Record(from, axes, $"by the weights of {Path.GetFileName(path)}");
        return field.Changed(Moved(field.Domain, names, target.AddTo), values => new RegridByWeights(
            values,
            names,
            axes,
            weights,
            recipe.LeastCoverage
        ));
    }

    private void Record(NcDimension[] from, ValueAxis[] to, string how) =>
        context.Report.Changed(
            $"regridded from {string.Join('x', from.Select(each => each.Length))} to "
                + $"{string.Join('x', to.Select(each => each.Length))} cells {how}, "
                + $"where valid values cover {recipe.LeastCoverage.Show()} of a cell"
        );

    /// <summary>For each of a grid's cells as they are stored, its index once the axes are sorted.</summary>
    private static int[] PlacesIn(CellGrid grid)
    {
        if (grid is not RectilinearGrid { Rows: var rows, Columns: var columns })
        {
            return [.. Enumerable.Range(0, grid.Count)];
        }

        int[] east = columns.Stored([.. Enumerable.Range(0, columns.Count)], (int)grid.Dimensions[1].Length, -1);
        return
        [
            .. rows.Stored([.. Enumerable.Range(0, rows.Count)], rows.Count, -1)
                .SelectMany(row => east.Select(column => column < 0 ? -1 : (row * columns.Count) + column)),
        ];
    }

    // Tools count the cells of a rectilinear grid along its rows, however a file stores them.
    private NcDimension[] SourceDimensions(ComputedField field, int? count)
    {
        Domain domain = field.Domain;
        if (domain.Grid is { Latitude: { } north, Longitude: { } east })
        {
            return [.. domain.Along(north).Union(domain.Along(east)).Where(each => each.Name != domain.TimeDimension)];
        }

        NcDimension[] own = [.. InputValues.SpaceOf(domain)];
        return own is [.., var last] && (last.Length == count || own.Length == 1) ? [last]
            : own.Length == 2 || (own.Length > 2 && count is not null) ? own[^2..]
            : throw context.Stop(
                Codes.Grid,
                domain.Path,
                $"Nothing says which dimensions of {domain.Variable} are those of its grid.",
                Remedy.Set("grid_file", "\"<the model's grid file>\"")
            );
    }

    private IEnumerable<(double, double)>? SourceCentres(Domain domain, NcDimension[] cells)
    {
        if (domain.Grid is not { Latitude: { } north, Longitude: { } east, Kind: not GridKind.Mapped })
        {
            return null;
        }

        IEnumerable<double> Degrees(NcVariable angle, string name) =>
            new Space.SourceSpace(domain, context)
                .Arranged(angle, cells)
                .Select(
                    (
                        Angles.ToDegrees(context.AxisSettings(name, name[..3]).Units, angle.Attributes.Text("units"))
                        ?? Linear.Identity
                    ).Apply
                );
        return Degrees(north, "latitude").Zip(Degrees(east, "longitude"));
    }
}
