using MipKit.Cf;
using MipKit.Checking;
using static MipKit.Cli.Checking.Reports.Figures.Panel;

namespace MipKit.Cli.Checking.Reports.Figures;

/// <summary>A bar for each file along the dataset's time, so that gaps and overlaps show.</summary>
internal static class CoverageFigure
{
    private const int Width = 998;

    /// <summary>Empty where no file has a time axis.</summary>
    public static string Of(IReadOnlyList<FileReport> files)
    {
        var spans = (
            from file in files
            let time = file.Result.Traits?.Time
            where time is not null
            select (File: file, Start: time.Date(time.Start), End: time.Date(time.End))
        ).ToList();
        if (spans.Count == 0)
        {
            return "";
        }

        CfDate first = spans.MinBy(span => Coverage.Year(span.Start)).Start;
        CfDate last = spans.MaxBy(span => Coverage.Year(span.End)).End;
        Scale years = new(Coverage.Year(first), Coverage.Year(last), []);
        double At(CfDate date) => Width * years.Share(Coverage.Year(date));
        static string State(FileReport file) =>
            file.Findings.Any(finding => finding.Severity == Severity.Error) ? "failing" : "sound";
        IEnumerable<string> bars = spans.Select(
            (span, index) =>
                $"<rect class=\"{State(span.File)}\" x=\"{N(At(span.Start))}\" "
                + $"y=\"{(spans.Count > 1 ? index % 2 * 6 : 3)}\" "
                + $"width=\"{N(Math.Max(2, At(span.End) - At(span.Start)))}\" height=\"10\">"
                + $"<title>{Markup.Escape(Path.GetFileName(span.File.Path))}: {span.Start} to {span.End}</title></rect>"
        );
        return $"<div class=\"coverage\"><span>{first.RoundTo(CfDate.Minute)}</span>"
            + "<svg viewBox=\"0 0 1000 16\" preserveAspectRatio=\"none\" role=\"img\" aria-label=\"Time coverage\">"
            + $"{string.Concat(bars)}</svg><span>{last.RoundTo(CfDate.Minute)}</span></div>";
    }
}
