using System.Security.Cryptography;
using System.Text;
using MipKit.Checking;
using MipKit.Cli.Checking.Reports.Figures;
using MipKit.Support;
using static MipKit.Cli.Checking.Reports.Markup;

namespace MipKit.Cli.Checking.Reports;

/// <summary>
/// One page that needs no other file and no network. It can be read without its script, which filters, sorts and pages
/// the datasets.
/// </summary>
internal static class HtmlReport
{
    private const int MostFiles = 20,
        MostFindings = 50,
        MostOpenDatasets = 3,
        PageLength = 100,
        MostPictured = 500;

    public static void Write(CheckReport report, CheckOptions options, TextWriter page)
    {
        string script = Asset("report.js");
        string policy =
            "default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
            + $"script-src 'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'";
        page.Write(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <title>MipKit check: {report.Errors.Counted("error")} in {report.Files.Count.Counted("file")}</title>
            <style>
            {Asset("report.css")}{Asset("figures.css")}</style>
            </head>
            <body>
            {(report.Files.Any(file => file.Result.Picture?.Map is not null) ? MapFigure.Coastlines : "")}

            """
        );
        List<DatasetDigest> datasets = DatasetDigest.Ranked(report);
        WriteSummary(report, datasets.Count, page);
        WriteDatasets(datasets, options, page);
        page.WriteLine("<h2 id=\"rules\">Findings by rule</h2>");
        List<RuleFindings> rules = ReportDigest.ByRule(report.Files);
        page.Write(rules.Count == 0 ? "<p>Every rule passed.</p>\n" : "");
        rules.ForEach(rule => WriteRule(rule, page));
        IEnumerable<string> sources = ReportDigest.Standards(report).Append(Product.NameAndVersion);
        page.WriteLine(
            $"<footer>{string.Join("<br>", sources.Select(Escape))}</footer>\n"
                + $"<script>{script}</script>\n</body>\n</html>"
        );
    }

    private static void WriteSummary(CheckReport report, int datasets, TextWriter page)
    {
        int failing = report.Files.Count(file => file.Findings.Any(finding => finding.Severity == Severity.Error));
        string files = report.Files.Count.Counted("file");
        string heading = failing == 0 ? $"No errors in {files}" : $"Errors in {failing} of {files}";
        page.WriteLine($"<h1>{heading}</h1>\n<dl id=\"summary\">");
        (string Name, int Count)[] counts =
        [
            ("files", report.Files.Count),
            ("datasets", datasets),
            ("errors", report.Errors),
            ("warnings", report.Warnings),
            ("skipped", report.Skipped),
            ("fixable", ReportDigest.Fixable(report)),
        ];
        foreach ((string name, int count) in counts)
        {
            page.WriteLine(
                $"<div class=\"{(count > 0 ? name : "")}\"><dt>{name}</dt><dd id=\"count-{name}\">{count}</dd></div>"
            );
        }

        page.WriteLine("</dl>");
    }

    private static void WriteDatasets(List<DatasetDigest> datasets, CheckOptions options, TextWriter page)
    {
        page.Write(Asset("controls.html"));
        page.WriteLine($"<div id=\"ranking\" data-page-length=\"{PageLength}\">");
        foreach ((int rank, DatasetDigest dataset) in datasets.Index())
        {
            DatasetSection section = new(dataset, options);
            string body = section.Body(withPictures: rank < MostPictured);

            // A browser that runs scripts keeps what is in noscript as text, which costs nothing until it is opened.
            page.WriteLine(
                $"<details class=\"dataset{(rank < PageLength ? "" : " later")}\" {section.Keys}"
                    + $"{(datasets.Count <= MostOpenDatasets ? " open" : "")}>{section.Summary}"
                    + $"{(rank < PageLength ? body : $"<noscript>{body}</noscript>")}</details>"
            );
        }

        page.WriteLine("</div>\n<p><button type=\"button\" id=\"more\" hidden>Show more</button></p>");
    }

    private static void WriteRule(RuleFindings rule, TextWriter page)
    {
        string severity = rule.Severity.Word();
        page.WriteLine(
            $"<details class=\"rule\" id=\"{rule.Rule.Code}-{severity}\">"
                + $"<summary><b>{rule.Rule.Code}: {Escape(rule.Rule.Title)}</b> "
                + $"<span class=\"count\">{rule.Files.Counted("file")}</span> "
                + $"<span class=\"state\">{Badge(severity, severity)}</span></summary>\n"
                + $"<p class=\"note\">{Escape(rule.Rule.Explanation)}</p>\n<ul>"
        );
        foreach ((Finding finding, IReadOnlyList<FileReport> files) in rule.Findings.Take(MostFindings))
        {
            page.WriteLine(
                $"<li>{Escape(finding.Message)} "
                    + (finding.Mend is null ? "" : Badge("fix", "mipkit fix can correct this"))
                    + $"{(finding.Remedy is null ? "" : $"<div class=\"note\">{Escape(finding.Remedy)}</div>")}"
                    + "<ul class=\"paths\">"
                    + $"{string.Concat(files.Take(MostFiles).Select(file => $"<li>{Escape(file.Path)}</li>"))}"
                    + $"{More(files.Count, MostFiles)}</ul></li>"
            );
        }

        page.WriteLine($"{More(rule.Findings.Count, MostFindings)}</ul></details>");
    }
}
