using MipKit.Checking;
using MipKit.Support;
using static MipKit.Cli.Checking.Reports.Markup;

namespace MipKit.Cli.Checking.Reports;

/// <summary>One page that needs no other file, no network and no script.</summary>
internal static class HtmlReport
{
    private const int MostFiles = 20,
        MostFindings = 50,
        MostOpenDatasets = 30;

    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    public static void Write(CheckReport report, TextWriter page)
    {
        using StreamReader style = new(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        page.Write(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <title>MipKit check: {report.Errors.Counted("error")} in {report.Files.Count.Counted("file")}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>

            """
        );
        WriteSummary(report, page);
        page.WriteLine("<h2 id=\"rules\">Findings by rule</h2>");
        List<RuleFindings> rules = Digest.ByRule(report.Files);
        page.Write(rules.Count == 0 ? "<p>Every rule passed.</p>\n" : "");
        rules.ForEach(rule => WriteRule(rule, page));
        page.WriteLine("<h2 id=\"datasets\">Datasets</h2>");
        Dictionary<string, FileReport> byPath = report.Files.ToDictionary(file => file.Path);
        foreach ((int index, Dataset dataset) in report.Datasets.Index())
        {
            WriteDataset(dataset, [.. dataset.Files.Select(file => byPath[file.Path])], index < MostOpenDatasets, page);
        }

        page.Write(report.Datasets.Count == 0 ? "<p>No file could be placed in a dataset.</p>\n" : "");
        page.WriteLine($"<footer>{Product.NameAndVersion}</footer>\n</body>\n</html>");
    }

    private static string Badge(Severity severity, string? text = null) =>
        $"<span class=\"badge {severity.Word()}\">{text ?? severity.Word()}</span>";

    private static string Message(Finding finding) =>
        Escape(finding.Message)
        + (finding.Mend is null ? "" : " <span class=\"badge fix\" title=\"mipkit fix can mend this\">fix</span>");

    private static string More(int count, int shown, string tag) =>
        count > shown ? $"<{tag} class=\"more\">and {count - shown} more; the JSON report lists them all</{tag}>" : "";

    private static void WriteSummary(CheckReport report, TextWriter page)
    {
        int failing = report.Files.Count(file => file.Findings.Any(finding => finding.Severity == Severity.Error));
        string files = report.Files.Count.Counted("file");
        string heading = failing == 0 ? $"No errors in {files}" : $"Errors in {failing} of {files}";
        page.WriteLine($"<h1>{heading}</h1>\n<dl id=\"summary\">");
        (string Name, int Count)[] counts =
        [
            ("files", report.Files.Count),
            ("datasets", report.Datasets.Count),
            ("errors", report.Errors),
            ("warnings", report.Warnings),
            ("skipped", report.Skipped),
            ("fixable", Digest.Fixable(report)),
        ];
        foreach ((string name, int count) in counts)
        {
            page.WriteLine(
                $"<div class=\"{(count > 0 ? name : "")}\"><dt>{name}</dt><dd id=\"count-{name}\">{count}</dd></div>"
            );
        }

        page.WriteLine($"</dl>\n<p class=\"note\">{string.Join("<br>", Digest.Standards(report).Select(Escape))}</p>");
    }

    private static void WriteRule(RuleFindings rule, TextWriter page)
    {
        page.WriteLine(
            $"<details class=\"rule\" id=\"{rule.Rule.Code}-{rule.Severity.Word()}\">"
                + $"<summary>{Badge(rule.Severity)} <b>{rule.Rule.Code}</b> {Escape(rule.Rule.Title)}"
                + $"<span class=\"count\">{rule.Files.Counted("file")}</span></summary>\n"
                + $"<p class=\"note\">{Escape(rule.Rule.Explanation)}</p>\n<ul>"
        );
        foreach ((Finding finding, IReadOnlyList<FileReport> files) in rule.Findings.Take(MostFindings))
        {
            page.WriteLine(
                $"<li>{Message(finding)}"
                    + $"{(finding.Remedy is null ? "" : $"<div class=\"note\">{Escape(finding.Remedy)}</div>")}"
                    + "<ul class=\"paths\">"
                    + $"{string.Concat(files.Take(MostFiles).Select(file => $"<li>{Escape(file.Path)}</li>"))}"
                    + $"{More(files.Count, MostFiles, "li")}</ul></li>"
            );
        }

        page.WriteLine($"{More(rule.Findings.Count, MostFindings, "li")}</ul></details>");
    }

    private static void WriteDataset(Dataset dataset, List<FileReport> files, bool isOpen, TextWriter page)
    {
        List<Repeated> findings =
        [
            .. Digest.ByRule(files).Where(rule => rule.Severity > Severity.Skipped).SelectMany(rule => rule.Findings),
        ];
        string badges = string.Join(
            ' ',
            findings
                .GroupBy(each => each.Finding.Severity)
                .Select(kind => Badge(kind.Key, kind.Sum(each => each.Files.Count).Counted(kind.Key.Word())))
        );
        page.WriteLine(
            $"<details class=\"dataset\"{(isOpen ? " open" : "")}><summary><b>{Escape(dataset.Name)}</b> "
                + $"{(findings.Count == 0 ? "<span class=\"badge passed\">passed</span>" : badges)}"
                + $"<span class=\"count\">{Escape(files[0].Standard)}, {files.Count.Counted("file")}</span></summary>\n"
                + $"<p class=\"paths\">{Escape(dataset.Folder)}</p>"
        );
        page.WriteLine(
            $"{Plots.Coverage(files)}\n"
                + "<div class=\"pictures\">"
                + $"{Plots.Map(dataset.Files.FirstOrDefault(file => file.Picture?.Map is not null)?.Picture)}"
                + $"{Plots.Series(dataset)}</div>\n<ul class=\"findings\">"
        );
        foreach ((Finding finding, IReadOnlyList<FileReport> holders) in findings.Take(MostFindings))
        {
            string which =
                holders.Count == 1 ? Escape(Path.GetFileName(holders[0].Path)) : holders.Count.Counted("file");
            string where = files.Count == 1 ? "" : $" <span class=\"note\">({which})</span>";
            page.WriteLine(
                $"<li><a href=\"#{finding.Rule}-{finding.Severity.Word()}\">{Badge(finding.Severity, finding.Rule)}"
                    + $"</a> {Message(finding)}{where}</li>"
            );
        }

        page.WriteLine($"{More(findings.Count, MostFindings, "li")}</ul></details>");
    }
}
