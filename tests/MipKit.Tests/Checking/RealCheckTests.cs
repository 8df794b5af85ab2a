using System.Text.RegularExpressions;
using MipKit.Checking;

namespace MipKit.Tests.Checking;

[Trait("Speed", "Medium")]
public sealed class RealCheckTests
{
    private static readonly Lazy<CheckReport> Real = new(() =>
        Checker.Check([Needs.Shared("real")], new() { Tables = [Needs.Shared("tables")], Data = true })
    );

    [SkippableTheory]
    [InlineData("single date in name", "NAM003")]
    [InlineData("name range differs", "NAM003")]
    [InlineData("latest in place of a version", "NAM004")]
    [InlineData("its own folder layout", "NAM004")]
    [InlineData("under a cfMon folder", "NAM004")]
    [InlineData("extra variable folder", "NAM004")]
    [InlineData("files/dYYYYMMDD", "NAM004")]
    [InlineData("swapped in the name", "NAM002")]
    [InlineData("name says 3hrPlevPt", "NAM002")]
    [InlineData("source_id differs from name and folder", "NAM002 NAM004")]
    [InlineData("no tracking_id", "ATT001")]
    [InlineData("branch times are text", "ATT002")]
    [InlineData("NC_STRING attributes", "ATT002")]
    [InlineData("bare-UUID", "ATT003")]
    [InlineData("grid_label SGP", "ATT004")]
    [InlineData("variable_id says hus", "ATT007")]
    [InlineData("semicolon in Conventions", "ATT010")]
    [InlineData("table_id Amon in a day file", "VAR001 ATT001 ATT002 ATT003")]
    [InlineData("NaN _FillValue", "VAR008")]
    [InlineData("_FillValue on coordinates", "COO001")]
    [InlineData("heights 1,000 times too large", "COO004")]
    [InlineData("dangling bounds", "COO006")]
    [InlineData("legacy obs4MIPs 1.0", "FIL003")]
    public void The_breaches_in_the_manifests_notes_are_found(string note, string rules)
    {
        string[] paths =
        [
            .. File.ReadLines(Needs.Shared("real", "manifest.tsv"))
                .Select(line => line.Split('\t'))
                .Where(row =>
                    row[^1].Contains(note, StringComparison.Ordinal)
                    && !row[0].StartsWith("raw/", StringComparison.Ordinal)
                )
                .Select(row => Needs.Shared("real", row[0])),
        ];
        Assert.NotEmpty(paths);
        Assert.All(paths, path =>
            Assert.All(rules.Split(' '), rule =>
                Assert.Contains(Real.Value.Files.Single(file => file.Path == path).Findings, finding =>
                    finding.Rule == rule && finding.Severity != Severity.Skipped
                )
            )
        );
    }

    [SkippableTheory]
    [InlineData("tas_Amon_HadGEM2-ES_rcp85_r1i1p1_209912", "both cover 2099-12-01 to 2100-01-01")]
    [InlineData("ps_6hrLev_EC-Earth3", "'branch_time_in_parent' is stored as text ('149749.0D')")]
    [InlineData("mrfso_Lmon_piControl", "source_id 'GISS-E2-1-G' and experiment_id 'piControl' swapped")]
    [InlineData("o3_mon_SAGE", "1000 times smaller")]
    public void The_known_faults_are_errors_that_say_what_is_wrong(string name, string says) =>
        Assert.Contains(Named(name).Findings, finding =>
            finding.Severity == Severity.Error && finding.Message.Contains(says, StringComparison.Ordinal)
        );

    [SkippableTheory]
    [InlineData("areacella_fx_CMCC-CESM")]
    [InlineData("areacello_fx_MIROC-ESM")]
    [InlineData("co2mass_Amon_bcc-csm1-1-m")]
    [InlineData("hfbasin_Omon_UKESM1-0-LL")]
    [InlineData("htovgyre_Omon_UKESM1-0-LL")]
    public void A_whole_published_file_has_no_breach(string name) =>
        Assert.DoesNotContain(Named(name).Findings, finding => finding.Severity != Severity.Skipped);

    [SkippableFact]
    public void A_count_may_be_named_as_CF_names_it() =>
        Assert.DoesNotContain(Named("taNobs").Findings, finding => finding.Place == "taNobs:standard_name");

    [SkippableFact]
    public void Every_real_file_is_read_to_its_end()
    {
        Assert.Equal(
            Directory.GetFiles(Needs.Shared("real"), "*.nc", SearchOption.AllDirectories).Length,
            Real.Value.Files.Count
        );
        Assert.DoesNotContain(Real.Value.Files.SelectMany(file => file.Findings), finding =>
            finding.Rule is "FIL001" or "FIL002" or "DAT001"
        );
    }

    [SkippableFact]
    public void What_CMOR_writes_for_CMIP6_has_no_breach()
    {
        string[] folders =
        [
            .. Directory
                .GetDirectories(Needs.Shared("cases"), "cmip6-*")
                .Select(folder => Path.Join(folder, "expected")),
        ];
        CheckReport report = Checker.Check(folders, new() { Tables = [Needs.Shared("tables")], Data = true });
        Assert.Equal((10, 0, 0), (report.Files.Count, report.Errors, report.Warnings));
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void Whatever_PrePARE_rejects_is_an_error_here()
    {
        const string PrePare = "/usr/lib/python3/dist-packages/cmip6_cv/PrePARE/PrePARE.py";
        Skip.IfNot(File.Exists(PrePare), "Debian's python3-cmor is not installed.");
        using Scratch here = new();
        here.Variables["LD_PRELOAD"] = "libuuid.so.1";
        Ran ran = here.Run(
            "/usr/bin/python3",
            PrePare,
            "--table-path",
            Needs.Shared("tables", "CMIP6"),
            "--max-processes",
            "1",
            "--hide-progress",
            Needs.Shared("real", "cmip6")
        );
        string[] rejected =
        [
            .. Regex
                .Matches(ran.Output, @":: (?:CV FAIL|SKIPPED) +:: (\S+\.nc)")
                .Select(match => match.Groups[1].Value),
        ];
        Assert.Equal(15, rejected.Length);
        Assert.All(rejected, path =>
            Assert.Contains(Named(Path.GetFileName(path)).Findings, finding => finding.Severity == Severity.Error)
        );
    }

    private static FileReport Named(string start) =>
        Real.Value.Files.Single(file => Path.GetFileName(file.Path).StartsWith(start, StringComparison.Ordinal));
}
