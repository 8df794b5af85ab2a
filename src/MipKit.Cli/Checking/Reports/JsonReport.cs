using System.Text.Json;
using MipKit.Checking;
using MipKit.Cli.Terminal;
using MipKit.Standards;

namespace MipKit.Cli.Checking.Reports;

internal static class JsonReport
{
    public static void Write(CheckReport report, Utf8JsonWriter json)
    {
        json.WriteObjects("files", report.Files, file =>
        {
            json.WriteString("path", file.Path);
            json.WriteString("standard", file.Standard);
            json.WriteString("tables", file.Result.Tables);
            WriteFindings(json, file.Findings, file.Standard);
        });
        json.WriteStartObject("summary");
        json.WriteNumber("files", report.Files.Count);
        json.WriteNumber("errors", report.Errors);
        json.WriteNumber("warnings", report.Warnings);
        json.WriteNumber("skipped", report.Skipped);
        json.WriteNumber("fixable", ReportDigest.Fixable(report));
        json.WriteEndObject();
    }

    public static void WriteFindings(Utf8JsonWriter json, IEnumerable<Finding> findings, string? standardName)
    {
        Standard? standard = standardName is null ? null : StandardCatalog.Find(standardName);
        json.WriteObjects("findings", findings, finding =>
        {
            json.WriteString("rule", finding.Rule);
            json.WriteString("severity", finding.Severity.Word());
            json.WriteString("message", finding.Message);
            json.WriteString("place", finding.Place);
            json.WriteString("clause", standard is null ? null : RuleCatalog.Named(finding.Rule)!.ClauseIn(standard));
            json.WriteString("remedy", finding.Remedy);
            json.WriteBoolean("fixable", finding.Mend is not null);
        });
    }
}
