using MipKit.Cf;
using MipKit.NetCdf;

namespace MipKit.Checking.Data;

/// <summary>
/// Draws the first step that has values: a map, or else a section such as a zonal mean. Each value is put where its
/// coordinates say, not where it is stored, so that a field that is flipped or shifted against them shows as such.
/// </summary>
internal static class RasterMaker
{
    private const int MostWidth = 240,
        MostHeight = 120,
        MostSliceValues = 1 << 26;

    /// <param name="scan">Without it the first step is drawn, whatever it holds, and no other is read.</param>
    public static Raster? Make(CheckedFile file, FieldScan? scan)
    {
        NcVariable field = file.Variable;
        int step = scan is null ? 0 : Array.FindIndex(scan.Steps, tally => tally is { Valid: > 0, Unread: 0 });
        if (step < 0 || Axes(file) is not var (x, y))
        {
            return null;
        }

        List<NcDimension> plane =
        [
            .. field.Dimensions.Where(dimension =>
                x.Dimensions.Contains(dimension) || y.Dimensions.Contains(dimension)
            ),
        ];
        bool isRectilinear = x.Dimensions.Count == 1 && y.Dimensions.Count == 1 && plane.Count == 2;
        NcDimension? time = file.Identity.TimeVariable?.Dimensions is [var along] ? along : null;
        if (
            !(isRectilinear || (x.Dimensions.SequenceEqual(plane) && y.Dimensions.SequenceEqual(plane)))
            || plane.Contains(time!)
            || Read(file, plane, time, step, scan?.UndeclaredFills ?? []) is not { } slice
        )
        {
            return null;
        }

        (double[] xs, double[] ys) = (
            x == file.Layout.Longitude ? Unwrapped(file.Values(x)) : file.Values(x),
            file.Values(y)
        );
        if (!xs.Any(double.IsFinite) || !ys.Any(double.IsFinite))
        {
            return null;
        }

        int side = (int)Math.Ceiling(Math.Sqrt(xs.Length / 4.0));
        RasterAxis across = Edge(x, xs, isRectilinear ? MostWidth : Math.Min(MostWidth, side * 2), isRectilinear);
        RasterAxis up = Edge(y, ys, isRectilinear ? MostHeight : Math.Min(MostHeight, side), isRectilinear);
        double[] pixels = isRectilinear
            ? Nearest(slice, xs, ys, across, up, xIsLast: plane[1] == x.Dimensions[0])
            : Scattered(slice, xs, ys, across, up);
        (double least, double most) = ValueWatch.Extremes(pixels);
        IEnumerable<string> caption = field
            .Dimensions.Except(plane)
            .Where(dimension => dimension == time || dimension.Length > 1)
            .Select(dimension =>
                dimension == time
                    ? file.Identity.Time?.Stamps[step].ToString() ?? $"step {step}"
                    : $"first {dimension.Name}"
            );
        byte Shade(double value) =>
            double.IsNaN(value) ? (byte)0
            : most > least ? (byte)Math.Round(1 + (254 * ((value - least) / (most - least))))
            : (byte)128;
        return double.IsFinite(most - least)
            ? new(string.Join(", ", caption), across, up, least, most, [.. pixels.Select(Shade)])
            : null;
    }

    private static (NcVariable X, NcVariable Y)? Axes(CheckedFile file)
    {
        if (file.Layout is { Longitude: { Length: > 1 } longitude, Latitude: { Length: > 1 } latitude })
        {
            return (longitude, latitude);
        }

        IEnumerable<NcVariable> axes = file.Layout.Numeric.Select(each => each.Variable);
        return axes.Where(axis => axis.Length > 1).ToList() is [.., var y, var x] ? (x, y) : null;
    }

    private static double[]? Read(
        CheckedFile file,
        List<NcDimension> plane,
        NcDimension? time,
        int step,
        IReadOnlyList<double> fills
    )
    {
        NcVariable field = file.Variable;
        long[] count = [.. field.Dimensions.Select(dimension => plane.Contains(dimension) ? dimension.Length : 1)];
        if (Boxes.Length(count) > MostSliceValues)
        {
            return null;
        }

        double[] values = new double[Boxes.Length(count)];
        byte[] raw = new byte[values.Length * field.Type.Size()];
        using ISlabReader reader = ((IOpenFile)file.Identity.Dataset).OpenSlabs(field);
        reader.Read([.. field.Dimensions.Select(dimension => dimension == time ? step : 0L)], count, raw);
        ValueEncoding encoding = ValueEncoding.Of(field) with
        {
            ValidMin = double.NegativeInfinity,
            ValidMax = double.PositiveInfinity,
        };
        encoding.WithMissing([.. fills, double.PositiveInfinity, double.NegativeInfinity]).Decode(raw, values);
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = encoding.Packing.Apply(values[index]);
        }

        return values;
    }

    // A region that straddles the prime meridian is drawn in one piece.
    private static double[] Unwrapped(double[] longitudes)
    {
        static double Span(double[] values)
        {
            (double least, double most) = ValueWatch.Extremes(values);
            return most - least;
        }

        double[] centred = [.. longitudes.Select(value => CellBounds.LongitudeNear(value, 0))];
        return Span(centred) < 0.8 * Span(longitudes) ? centred : longitudes;
    }

    private static RasterAxis Edge(NcVariable variable, double[] values, int pixels, bool isAxis)
    {
        (double least, double most) = ValueWatch.Extremes([.. values.Where(double.IsFinite)]);
        double margin =
            most == least ? 0.5
            : isAxis ? (most - least) / (values.Length - 1) / 2
            : 0;
        double limit = CoordinateKinds.Of(variable) == CoordinateKind.Latitude ? 90 : double.PositiveInfinity;
        (double from, double to) = (
            Math.Max(least - margin, Math.Min(least, -limit)),
            Math.Min(most + margin, Math.Max(most, limit))
        );
        return variable.Attributes.Text("positive") == "down"
            ? new(variable.Name, to, from, pixels)
            : new(variable.Name, from, to, pixels);
    }

    private static double[] Nearest(
        double[] slice,
        double[] xs,
        double[] ys,
        RasterAxis across,
        RasterAxis up,
        bool xIsLast
    )
    {
        static int[] Indices(double[] values, RasterAxis axis) =>
            [
                .. Enumerable
                    .Range(0, axis.Pixels)
                    .Select(pixel => axis.From + ((pixel + 0.5) / axis.Pixels * (axis.To - axis.From)))
                    .Select(centre =>
                        Enumerable
                            .Range(0, values.Length)
                            .MinBy(index =>
                                double.IsFinite(values[index]) ? Math.Abs(values[index] - centre) : double.MaxValue
                            )
                    ),
            ];
        int[] columns = Indices(xs, across);
        return
        [
            .. Indices(ys, up)
                .Reverse()
                .SelectMany(row =>
                    columns.Select(column => slice[xIsLast ? (row * xs.Length) + column : (column * ys.Length) + row])
                ),
        ];
    }

    private static double[] Scattered(double[] slice, double[] xs, double[] ys, RasterAxis across, RasterAxis up)
    {
        static int Pixel(double value, RasterAxis axis) =>
            (int)Math.Clamp((value - axis.From) / (axis.To - axis.From) * axis.Pixels, 0, axis.Pixels - 1);
        double[] pixels = [.. Enumerable.Repeat(double.NaN, across.Pixels * up.Pixels)];
        bool IsDrawn(int index) => double.IsFinite(slice[index] + xs[index] + ys[index]);
        foreach (int index in Enumerable.Range(0, slice.Length).Where(IsDrawn))
        {
            pixels[((up.Pixels - 1 - Pixel(ys[index], up)) * across.Pixels) + Pixel(xs[index], across)] = slice[index];
        }

        return pixels;
    }
}
