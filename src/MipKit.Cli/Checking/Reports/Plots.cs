using System.Text;
using MipKit.Checking;
using MipKit.Checking.Data;
using static MipKit.Cli.Checking.Reports.Markup;

namespace MipKit.Cli.Checking.Reports;

/// <summary>The report's figures, as inline SVG, which needs no fonts on the machine that writes it.</summary>
internal static class Plots
{
    private const int Width = 500,
        Height = 240,
        Left = 56,
        Right = 488,
        Top = 8,
        Bottom = 218,
        MostPoints = 1000;

    private const double StepsOfAGap = 1.9;

    /// <summary>A bar for each file along the dataset's time, so that gaps and overlaps show.</summary>
    public static string Coverage(IReadOnlyList<FileReport> files)
    {
        var spans = (
            from file in files
            let time = file.Result.Traits!.Time
            where time is not null
            select (File: file, Start: time.Date(time.Start), End: time.Date(time.End))
        ).ToList();
        if (spans.Count == 0)
        {
            return "<p class=\"note\">No time axis.</p>";
        }

        static double Year(Cf.CfDate date) => MipKit.Checking.Coverage.Year(date);
        (Cf.CfDate first, Cf.CfDate last) = (
            spans.MinBy(span => Year(span.Start)).Start,
            spans.MaxBy(span => Year(span.End)).End
        );
        static string State(FileReport file) =>
            file.Findings.Any(finding => finding.Severity == Severity.Error) ? "failing" : "sound";
        Scale x = new(Year(first), Year(last), 0, 998);
        IEnumerable<string> bars = spans.Select(
            (span, index) =>
                $"<rect class=\"{State(span.File)}\" "
                + $"x=\"{N(x.At(Year(span.Start)))}\" y=\"{(spans.Count > 1 ? index % 2 * 6 : 3)}\" "
                + $"width=\"{N(Math.Max(2, x.At(Year(span.End)) - x.At(Year(span.Start))))}\" height=\"10\">"
                + $"<title>{Escape(Path.GetFileName(span.File.Path))}: {span.Start} to {span.End}</title></rect>"
        );
        return $"<div class=\"coverage\"><span>{first}</span>"
            + "<svg viewBox=\"0 0 1000 16\" preserveAspectRatio=\"none\" role=\"img\" aria-label=\"Time coverage\">"
            + $"{string.Concat(bars)}</svg><span>{last}</span></div>";
    }

    public static string Map(Picture? picture)
    {
        if (picture?.Map is not { } map)
        {
            return "";
        }

        string image =
            $"<image x=\"{Left}\" y=\"{Top}\" width=\"{Right - Left}\" height=\"{Bottom - Top}\" "
            + $"preserveAspectRatio=\"none\" href=\"{Png.DataUri(map.X.Pixels, map.Shades)}\"/>";
        string key =
            $"<span class=\"key\">{Label(map.Least)} "
            + "<img alt=\"to\" "
            + $"src=\"{Png.DataUri(255, [.. Enumerable.Range(1, 255).Select(shade => (byte)shade)])}\"> "
            + $"{Label(map.Most)}</span>";
        return Figure(
            "map",
            image,
            new(map.X.From, map.X.To, Left, Right),
            new(map.Y.From, map.Y.To, Bottom, Top),
            Escape($"{picture.Quantity} by {map.X.Name} and {map.Y.Name}; {map.Caption}".TrimEnd(' ', ';')) + key
        );
    }

    /// <summary>The means over the band of the extremes, broken at empty steps and at gaps between files.</summary>
    public static string Series(Dataset dataset)
    {
        List<IReadOnlyList<SeriesPoint>> files = [.. dataset.Files.Select(file => file.Picture?.Series ?? [])];
        List<SeriesPoint> points = [.. files.SelectMany(series => series)];
        List<SeriesPoint> valid = points.FindAll(IsValid);
        if (valid.Count == 0)
        {
            return "";
        }

        Scale x = new(points.Min(point => point.Year), points.Max(point => point.Year), Left + 4, Right - 4);
        Scale y = new(
            valid.Min(point => point.Least!.Value),
            valid.Max(point => point.Most!.Value),
            Bottom - 4,
            Top + 4
        );
        StringBuilder marks = new();
        foreach (List<SeriesPoint> run in Runs(points, files))
        {
            List<SeriesPoint> thinned =
            [
                .. run.Chunk((valid.Count / MostPoints) + 1)
                    .Select(near => new SeriesPoint(
                        near[0].Year,
                        near.Average(point => point.Mean),
                        near.Min(point => point.Least),
                        near.Max(point => point.Most)
                    )),
            ];
            string Line(IEnumerable<SeriesPoint> along, Func<SeriesPoint, double?> value) =>
                string.Join(' ', along.Select(point => $"{N(x.At(point.Year))},{N(y.At(value(point)!.Value))}"));
            marks
                .Append("<polygon class=\"band\" points=\"")
                .Append(Line(thinned, point => point.Most))
                .Append(' ')
                .Append(Line(Enumerable.Reverse(thinned), point => point.Least))
                .Append("\"/><polyline class=\"mean\" points=\"")
                .Append(Line(thinned.Prepend(thinned[0]), point => point.Mean))
                .Append("\"/>");
        }

        string caption = Escape(
            $"{dataset.Files.First(file => file.Picture is not null).Picture!.Quantity} by year: "
                + "unweighted mean, and range"
        );
        return Figure("series", marks.ToString(), x, y, caption);
    }

    private static bool IsValid(SeriesPoint point) => point is { Mean: not null, Least: not null, Most: not null };

    private static IEnumerable<List<SeriesPoint>> Runs(List<SeriesPoint> points, List<IReadOnlyList<SeriesPoint>> files)
    {
        // Long files are drawn more thinly than short ones, so the widest usual step of any file is no gap.
        static double Usual(IReadOnlyList<SeriesPoint> series) =>
            series
                .Zip(series.Skip(1), (one, next) => next.Year - one.Year)
                .Order()
                .ElementAtOrDefault((series.Count - 2) / 2);
        double usual = files.Append(points).Max(Usual);
        List<List<SeriesPoint>> runs =
        [
            [],
        ];
        foreach (SeriesPoint point in points)
        {
            if (
                runs[^1] is [.., var last]
                && (!IsValid(point) || point.Year < last.Year || point.Year - last.Year > StepsOfAGap * usual)
            )
            {
                runs.Add([]);
            }

            if (IsValid(point))
            {
                runs[^1].Add(point);
            }
        }

        return runs.Where(run => run.Count > 0);
    }

    private static string Figure(string kind, string marks, Scale x, Scale y, string caption)
    {
        string XTick(double value) =>
            $"<path class=\"grid\" d=\"M{N(x.At(value))} {Top}V{Bottom}\"/>"
            + $"<text x=\"{N(x.At(value))}\" y=\"{Bottom + 15}\" text-anchor=\"middle\">{Label(value, 8)}</text>";
        string YTick(double value) =>
            $"<path class=\"grid\" d=\"M{Left} {N(y.At(value))}H{Right}\"/>"
            + $"<text x=\"{Left - 5}\" y=\"{N(y.At(value) + 4)}\" text-anchor=\"end\">{Label(value, 6)}</text>";
        IEnumerable<string> ticks = x.Ticks().Select(XTick).Concat(y.Ticks().Select(YTick));
        return $"<figure class=\"{kind}\"><svg viewBox=\"0 0 {Width} {Height}\" role=\"img\" aria-label=\"{kind}\">"
            + $"{marks}{string.Concat(ticks)}<rect class=\"frame\" x=\"{Left}\" y=\"{Top}\" width=\"{Right - Left}\" "
            + $"height=\"{Bottom - Top}\"/></svg><figcaption>{caption}</figcaption></figure>";
    }

    private static string N(double value) => value.ToString("0.#", CultureInfo.InvariantCulture);

    private static string Label(double value, int digits = 4) =>
        (value + 0.0).ToString("g" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private sealed record Scale(double From, double To, double Start, double End)
    {
        public double At(double value) =>
            From == To ? (Start + End) / 2 : Start + ((value - From) / (To - From) * (End - Start));

        /// <summary>About five round values.</summary>
        public IEnumerable<double> Ticks()
        {
            (double low, double high) = (Math.Min(From, To), Math.Max(From, To));
            double rough = (high - low) / 6;
            double power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
            double step =
                power
                * (
                    rough / power > 5 ? 10
                    : rough / power > 2 ? 5
                    : rough / power > 1 ? 2
                    : 1
                );
            return double.IsNormal(step)
                ? Enumerable
                    .Range(0, 8)
                    .Select(index => (Math.Ceiling(low / step) + index) * step)
                    .Where(value => value <= high)
                : [low];
        }
    }
}
