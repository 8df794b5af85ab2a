using MipKit.Cf;
using MipKit.NetCdf;

namespace MipKit.Checking.Data;

/// <summary>
/// Draws a map, or else a section such as a zonal mean. Each value is put where its coordinates say, not where it is
/// stored, so that a field that is flipped or shifted against them shows as such.
/// </summary>
internal static class RasterMaker
{
    private const int Width = 288,
        Height = 144;

    /// <summary>Longitudes that span less than this share of their stored span are taken in another range.</summary>
    private const double Narrower = 0.8;

    /// <param name="steps">The first of them that has values is drawn.</param>
    /// <param name="fills">Stored numbers that mean a missing value, though the file does not say so.</param>
    public static Raster? Make(CheckedFile file, IEnumerable<int> steps, IReadOnlyList<double> fills)
    {
        if (Axes(file) is not var (x, y))
        {
            return null;
        }

        List<NcDimension> plane = [.. file.Variable.Dimensions.Intersect(x.Dimensions.Union(y.Dimensions))];
        bool isRectilinear = x.Dimensions.Count == 1 && y.Dimensions.Count == 1 && plane.Count == 2;
        (double[] xs, double[] ys) = (Positions(file, x), Positions(file, y));
        if (
            !(isRectilinear || (x.Dimensions.SequenceEqual(plane) && y.Dimensions.SequenceEqual(plane)))
            || !xs.Any(double.IsFinite)
            || !ys.Any(double.IsFinite)
            || Slice.Choose(file, plane, steps, fills) is not { } slice
        )
        {
            return null;
        }

        double side = Math.Sqrt(xs.Length);
        RasterAxis across = Axis(file, x, xs, Width, isRectilinear ? xs.Length : side);
        RasterAxis up = Axis(file, y, ys, Height, isRectilinear ? ys.Length : side);
        int[] cells = isRectilinear
            ? OfAxes(xs, ys, across, up, xIsLast: plane[1] == x.Dimensions[0])
            : NearestCells.Of(
                xs,
                ys,
                x.Shape is [_, .., var columns] && columns < xs.Length && columns > 1 ? (int)columns : 0,
                across,
                up
            );
        (double least, double most) = ValueWatch.Extremes(slice.Values);
        byte Shade(int cell) =>
            cell == NearestCells.None ? Raster.Outside
            : double.IsNaN(slice.Values[cell]) ? Raster.Missing
            : (byte)
                Math.Round(
                    double.Lerp(
                        Raster.FirstShade,
                        byte.MaxValue,
                        most > least ? (slice.Values[cell] - least) / (most - least) : 0.5
                    )
                );
        return double.IsFinite(most - least)
            ? new(
                slice.Caption,
                across,
                up,
                least,
                most,
                [.. cells.Chunk(Width).Reverse().SelectMany(row => row.Select(Shade))]
            )
            : null;
    }

    // Height is drawn upwards, and else latitude.
    private static (NcVariable X, NcVariable Y)? Axes(CheckedFile file)
    {
        if (file.Layout is { Longitude: { Length: > 1 } longitude, Latitude: { Length: > 1 } latitude })
        {
            return (longitude, latitude);
        }

        IEnumerable<NcVariable> axes = file.Layout.Numeric.Select(each => each.Variable).Where(axis => axis.Length > 1);
        return axes.ToList() is not [.., var y, var x] ? null
            : KindOf(file, x) == CoordinateKind.Vertical && KindOf(file, y) != CoordinateKind.Vertical ? (y, x)
            : (x, y);
    }

    private static CoordinateKind KindOf(CheckedFile file, NcVariable axis) =>
        axis == file.Layout.Longitude ? CoordinateKind.Longitude
        : axis == file.Layout.Latitude ? CoordinateKind.Latitude
        : file.Layout.Axes.Any(each => each.Variable == axis && each.Kind == CoordinateKind.Vertical)
        || CoordinateKinds.Of(axis) == CoordinateKind.Vertical
            ? CoordinateKind.Vertical
        : CoordinateKind.None;

    // A region that straddles the prime meridian or the antimeridian is drawn in one piece.
    private static double[] Positions(CheckedFile file, NcVariable axis)
    {
        static double Span(double[] values)
        {
            (double least, double most) = ValueWatch.Extremes(values);
            return most - least;
        }

        // What lies beyond is an undeclared fill value.
        double limit = KindOf(file, axis) is CoordinateKind.Longitude or CoordinateKind.Latitude ? 720 : float.MaxValue;
        double[] stored = Array.ConvertAll(file.Values(axis), value => Math.Abs(value) <= limit ? value : double.NaN);
        if (axis != file.Layout.Longitude)
        {
            return stored;
        }

        double[] Near(double centre) => Array.ConvertAll(stored, value => CellBounds.LongitudeNear(value, centre));
        (double[] atlantic, double[] pacific) = (Near(0), Near(180));
        double[] narrowest = Span(atlantic) <= Span(pacific) ? atlantic : pacific;
        return Span(narrowest) < Narrower * Span(stored) || Span(stored) > 360 ? narrowest : stored;
    }

    /// <param name="cells">About how many cells lie along it.</param>
    private static RasterAxis Axis(CheckedFile file, NcVariable variable, double[] values, int pixels, double cells)
    {
        (double least, double most) = ValueWatch.Extremes(values);
        double margin =
            most == least ? Math.Max(0.5, Math.Abs(least) / 10) : (most - least) / Math.Max(1, cells - 1) / 2;
        CoordinateKind kind = KindOf(file, variable);
        (double lowest, double highest) = kind switch
        {
            CoordinateKind.Latitude => (-90.0, 90.0),
            CoordinateKind.Longitude => (((least + most) / 2) - 180, ((least + most) / 2) + 180),
            _ => (least >= 0 ? 0 : double.NegativeInfinity, double.PositiveInfinity),
        };
        (double from, double to) = (
            Math.Max(least - margin, Math.Min(least, lowest)),
            Math.Min(most + margin, Math.Max(most, highest))
        );
        if (from == to)
        {
            (from, to) = (least - margin, most + margin);
        }

        string? units = variable.Attributes.Text("units");
        string name =
            units is null or "1" || kind is CoordinateKind.Latitude or CoordinateKind.Longitude
                ? variable.Name
                : $"{variable.Name} ({units})";
        bool isDownward = variable.Attributes.Text("positive")?.Equals("down", StringComparison.OrdinalIgnoreCase)
            ?? (kind == CoordinateKind.Vertical && units?.EndsWith("Pa", StringComparison.Ordinal) == true);
        return isDownward && kind == CoordinateKind.Vertical
            ? new(name, kind, to, from, pixels)
            : new(name, kind, from, to, pixels);
    }

    /// <summary>Each pixel's cell, in rows from the bottom.</summary>
    private static int[] OfAxes(double[] xs, double[] ys, RasterAxis across, RasterAxis up, bool xIsLast)
    {
        static int[] Nearest(double[] values, RasterAxis axis) =>
            [
                .. Enumerable
                    .Range(0, axis.Pixels)
                    .Select(axis.Centre)
                    .Select(centre =>
                        Enumerable
                            .Range(0, values.Length)
                            .MinBy(index =>
                                double.IsNaN(values[index]) ? double.MaxValue : Math.Abs(values[index] - centre)
                            )
                    ),
            ];
        int[] columns = Nearest(xs, across);
        return
        [
            .. Nearest(ys, up)
                .SelectMany(row =>
                    columns.Select(column => xIsLast ? (row * xs.Length) + column : (column * ys.Length) + row)
                ),
        ];
    }
}
