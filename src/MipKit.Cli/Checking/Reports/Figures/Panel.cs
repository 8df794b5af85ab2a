using static MipKit.Cli.Checking.Reports.Markup;

namespace MipKit.Cli.Checking.Reports.Figures;

/// <summary>A framed area of a figure, with its two scales. Figures are inline SVG.</summary>
internal sealed record Panel(Scale X, Scale Y, double Left, double Top, double Width, double Height)
{
    public const int FigureWidth = 500,
        Margin = 10,
        LineHeight = 20;

    /// <summary>More than a digit takes, in the figures' font.</summary>
    private const double LetterWidth = 8.6;

    public double Bottom => Top + Height;

    public string Box => $"x=\"{N(Left)}\" y=\"{N(Top)}\" width=\"{N(Width)}\" height=\"{N(Height)}\"";

    /// <summary>The room that the labels of these scales need on the left.</summary>
    public static double RoomFor(params Scale[] scales) =>
        Margin
        + (
            LetterWidth
            * scales.SelectMany(scale => scale.Ticks).Select(tick => tick.Label.Length).DefaultIfEmpty().Max()
        );

    public static string N(double value) => value.ToString("0.#", CultureInfo.InvariantCulture);

    public static string Figure(string kind, double height, string marks, string description, string key = "") =>
        $"<figure class=\"{kind}\"><svg viewBox=\"0 0 {FigureWidth} {N(height)}\" role=\"img\" "
        + $"aria-label=\"{Escape(description)}\">{marks}</svg>"
        + $"<figcaption>{key}<span>{Escape(description)}</span></figcaption></figure>";

    public static string Text(double x, double y, string anchor, string text) =>
        $"<text x=\"{N(x)}\" y=\"{N(y)}\" text-anchor=\"{anchor}\">{Escape(text)}</text>";

    public double Across(double value) => Left + (X.Share(value) * Width);

    public double Down(double value) => Bottom - (Y.Share(value) * Height);

    /// <summary>The frame, the grid and the labels.</summary>
    public string Axes(bool labelsX = true)
    {
        string XTick(Tick tick)
        {
            double half = tick.Label.Length * LetterWidth / 2;
            double middle = Math.Clamp(Across(tick.Value), half, FigureWidth - half);
            return $"<path class=\"grid\" d=\"M{N(Across(tick.Value))} {N(Top)}V{N(Bottom + 3)}\"/>"
                + (labelsX ? Text(middle, Bottom + LineHeight - 3, "middle", tick.Label) : "");
        }

        string YTick(Tick tick) =>
            $"<path class=\"grid\" d=\"M{N(Left - 3)} {N(Down(tick.Value))}H{N(Left + Width)}\"/>"
            + Text(Left - 5, Down(tick.Value) + 4, "end", tick.Label);
        return string.Concat(X.Ticks.Select(XTick).Concat(Y.Ticks.Select(YTick))) + $"<rect class=\"frame\" {Box}/>";
    }
}
