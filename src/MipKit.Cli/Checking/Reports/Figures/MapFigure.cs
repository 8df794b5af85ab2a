using MipKit.Cf;
using MipKit.Checking.Data;
using static MipKit.Cli.Checking.Reports.Figures.Panel;

namespace MipKit.Cli.Checking.Reports.Figures;

internal static class MapFigure
{
    private const int Height = 220,
        LeastWidth = 150,
        WidthOfTick = 70;

    /// <summary>The coastlines' units in a degree.</summary>
    private const int Tenths = 10;

    /// <summary>What a page must hold once, for its maps to have coastlines.</summary>
    public static string Coastlines => field ??= Markup.Asset("coastlines.svg");

    /// <summary>Empty where the picture has no map.</summary>
    public static string Of(Picture? picture)
    {
        if (picture?.Map is not { } map)
        {
            return "";
        }

        bool isMap = map is { X.Kind: CoordinateKind.Longitude, Y.Kind: CoordinateKind.Latitude };
        Scale y = ScaleOf(map.Y, 6);
        double left = RoomFor(y);
        double width = FigureWidth - left - (2 * Margin);
        width = isMap ? Math.Clamp(Height * Aspect(map), LeastWidth, width) : width;
        double top = isMap ? Margin : Margin + LineHeight;
        Panel panel = new(ScaleOf(map.X, (int)(width / WidthOfTick) + 1), y, left, top, width, Height);
        string marks =
            $"<image {panel.Box} preserveAspectRatio=\"none\" href=\"{Png.DataUri(map.X.Pixels, map.Shades)}\"/>"
            + (isMap ? Coasts(panel) : Titles(panel, map))
            + panel.Axes();
        string caption =
            $"{picture.Quantity}, {map.Caption}".TrimEnd(' ', ',') + (isMap ? ". Coastlines: Natural Earth." : ".");
        return Figure("map", panel.Bottom + ((isMap ? 1 : 2) * LineHeight) + 4, marks, caption, Key(map));
    }

    private static Scale ScaleOf(RasterAxis axis, int ticks) =>
        axis.Kind is CoordinateKind.Longitude or CoordinateKind.Latitude
            ? Scale.OfDegrees(axis.From, axis.To, axis.Kind == CoordinateKind.Longitude, ticks)
            : Scale.OfNumbers(axis.From, axis.To, ticks);

    // A degree of longitude is drawn as long as it is in the middle of the map.
    private static double Aspect(Raster map) =>
        (map.X.To - map.X.From) * Math.Abs(double.CosPi((map.Y.From + map.Y.To) / 360)) / (map.Y.To - map.Y.From);

    private static string Titles(Panel panel, Raster map) =>
        Text(2, panel.Top - Margin, "start", map.Y.Name)
        + Text(panel.Left + (panel.Width / 2), panel.Bottom + (2 * LineHeight) - 3, "middle", map.X.Name);

    // The inner drawing is in the coastlines' own units, and clips them to the frame.
    // A halo shows them on dark values.
    private static string Coasts(Panel panel)
    {
        (double west, double east, double south, double north) = (panel.X.From, panel.X.To, panel.Y.From, panel.Y.To);
        IEnumerable<string> copies = Enumerable
            .Range(-2, 5)
            .Select(turns => 360 * turns)
            .Where(shift => shift - 180 < east && shift + 180 > west)
            .Select(shift => $"<use href=\"#coastlines\" x=\"{shift * Tenths}\"/>");
        string view = string.Create(
            CultureInfo.InvariantCulture,
            $"{west * Tenths:0.###} {-north * Tenths:0.###} "
                + $"{(east - west) * Tenths:0.###} {(north - south) * Tenths:0.###}"
        );
        return $"<svg {panel.Box} viewBox=\"{view}\" preserveAspectRatio=\"none\">"
            + $"<g class=\"halo\" transform=\"scale(1 -1)\">{string.Concat(copies)}</g>"
            + $"<g class=\"coast\" transform=\"scale(1 -1)\">{string.Concat(copies)}</g></svg>";
    }

    private static string Key(Raster map)
    {
        static string Swatch(string name, string alternative, params byte[] shades) =>
            $"<img class=\"{name}\" alt=\"{alternative}\" src=\"{Png.DataUri(shades.Length, shades)}\">";
        string[] ends = Scale.Labels(map.Least, map.Most);
        byte[] ramp = [.. Enumerable.Range(Raster.FirstShade, 256 - Raster.FirstShade).Select(shade => (byte)shade)];
        string values =
            map.Least == map.Most ? $"Every value is {ends[0]}" : $"{ends[0]} {Swatch("ramp", "to", ramp)} {ends[1]}";
        return $"<span class=\"key\"><span>{values}</span> "
            + $"<span>{Swatch("swatch", "grey:", Raster.Missing)} missing</span>"
            + (
                map.Shades.Contains(Raster.Outside)
                    ? $" <span>{Swatch("swatch", "empty:", Raster.Outside)} no cell</span>"
                    : ""
            )
            + "</span>";
    }
}
