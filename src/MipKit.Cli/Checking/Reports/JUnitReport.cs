using MipKit.Checking;
using static MipKit.Cli.Checking.Reports.Markup;

namespace MipKit.Cli.Checking.Reports;

/// <summary>A suite for each file, with a case for each finding and one for the rules that passed.</summary>
internal static class JUnitReport
{
    public static void Write(CheckReport report, bool isStrict, TextWriter output)
    {
        bool Fails(Finding finding) =>
            finding.Severity == Severity.Error || (isStrict && finding.Severity == Severity.Warning);
        int Cases(FileReport file) => file.Findings.Count + (file.Findings.Any(Fails) ? 0 : 1);
        string Counts(IReadOnlyList<FileReport> files) =>
            $"tests=\"{files.Sum(Cases)}\" failures=\"{files.Sum(file => file.Findings.Count(Fails))}\" errors=\"0\" "
            + $"skipped=\"{files.Sum(file => file.Findings.Count(finding => finding.Severity == Severity.Skipped))}\"";
        output.WriteLine(
            $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<testsuites name=\"mipkit check\" {Counts(report.Files)}>"
        );
        foreach (FileReport file in report.Files)
        {
            string path = Escape(file.Path);
            output.WriteLine($"  <testsuite name=\"{path}\" {Counts([file])}>");
            foreach (Finding finding in file.Findings)
            {
                string message = Escape(finding.Message);
                string body = Escape($"{finding.Message} {finding.Remedy}".Trim());
                string outcome =
                    Fails(finding)
                        ? $"<failure type=\"{finding.Severity.Word()}\" message=\"{message}\">{body}</failure>"
                    : finding.Severity == Severity.Skipped ? $"<skipped message=\"{message}\"/>"
                    : $"<system-out>warning: {body}</system-out>";
                output.WriteLine(
                    $"    <testcase classname=\"{path}\" name=\"{Escape($"{finding.Rule} {finding.Place}".Trim())}\">"
                        + $"{outcome}</testcase>"
                );
            }

            output.Write(
                file.Findings.Any(Fails)
                    ? ""
                    : $"    <testcase classname=\"{path}\" name=\"{Escape(file.Standard)}\"/>\n"
            );
            output.WriteLine("  </testsuite>");
        }

        output.WriteLine("</testsuites>");
    }
}
