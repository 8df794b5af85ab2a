using System.Text.Json.Nodes;

namespace MipKit.Tests.Rewriting;

/// <summary>
/// CMOR 3.14, or 3.15 for the newer standards, wrote each case's expected file, with a script. MipKit gets the same user input, and flags.
/// </summary>
[Trait("Speed", "Medium")]
public sealed class CmorCaseTests : RewriteTest
{
    private static readonly string[] Names =
    [
        "cmip6-basin-character-axis",
        "cmip6-curvilinear-ocean",
        "cmip6-hybrid-sigma-pressure",
        "cmip6-integer-flags",
        "cmip6-monthly-climatology",
        "cmip6-ocean-depth-levels",
        "cmip6-out-name-six-hourly",
        "cmip6-parent-360-day",
        "cmip6-three-hourly-points",
        "cmip6-yearly-ocean",
        "obs4mips-daily-yearly-files",
        "obs4mips-fraction-to-percent",
        "obs4mips-no-bounds-hours-since-1800",
        "obs4mips-packed-flipped-degc",
        "obs4mips-precip-mm-per-day",
        "obs4mips-scalar-height",
        "obs4mips-site-hourly",
        "obs4mips-three-hourly-means",
        "obs4mips-zonal-mean",
    ];

    private static readonly string[] NewerNames =
    [
        "cmip6plus-sub-experiment",
        "cmip7-curvilinear-ocean",
        "cmip7-daily-maximum",
        "cmip7-fixed",
        "cmip7-hybrid-levels",
        "cmip7-monthly-climatology",
        "cmip7-monthly-mean-of-maxima",
        "cmip7-pressure-levels",
        "cmip7-scalar-height",
        "cordex-fixed",
        "cordex-lambert",
        "cordex-rotated-pole",
    ];

    public static TheoryData<string> Cases => [.. Names, .. NewerNames];

    [SkippableFact]
    public void Every_case_is_listed() =>
        Assert.Equal(
            Directory
                .GetDirectories(Needs.Shared("cases"))
                .Concat(Directory.GetDirectories(Needs.Shared("cmip7-era", "cases")))
                .Select(Path.GetFileName)
                .Order(StringComparer.Ordinal),
            Names.Concat(NewerNames).Order(StringComparer.Ordinal)
        );

    [SkippableTheory]
    [MemberData(nameof(Cases))]
    public void The_file_matches_CMORs_and_checks_without_an_error(string name)
    {
        (string path, JsonNode facts) = RunCase(name);
        string expected = Assert.Single(Directory.GetFiles(Path.Combine(FolderOf(name), "expected")));

        Assert.Equal(Scratch[$"out/{facts["directory"]}/v20200101/{Path.GetFileName(expected)}"], path);
        Scratch.Run(Needs.Peer("python"), Needs.Shared("tools", "compare.py"), expected, path).Exits(0);
        Scratch.MipKit(["check", path, "--data", .. Official((string)facts["tables"]!)]).Exits(0);
    }

    [SkippableFact]
    public void PrePARE_passes_the_CMIP6_files()
    {
        const string prepare = "/usr/lib/python3/dist-packages/cmip6_cv/PrePARE/PrePARE.py";
        Skip.IfNot(File.Exists(prepare), "Debian's python3-cmor is not installed.");
        string[] names = [.. Names.Where(name => name.StartsWith("cmip6", StringComparison.Ordinal))];
        Array.ForEach(names, name => RunCase(name));
        Scratch.Variables["LD_PRELOAD"] = "libuuid.so.1";

        Ran ran = Scratch
            .Run(
                "/usr/bin/python3",
                prepare,
                "--table-path",
                Needs.Shared("tables", "CMIP6"),
                "--max-processes",
                "1",
                "--hide-progress",
                Scratch["out"]
            )
            .Exits(0);

        Assert.Contains($"Number of files scanned: {names.Length}", ran.Output);
        Assert.Contains("Number of file with error(s): 0", ran.Output);
    }

    private static string FolderOf(string name) =>
        Needs.Shared(NewerNames.Contains(name) ? "cmip7-era" : "", "cases", name);

    private (string Path, JsonNode Facts) RunCase(string name)
    {
        string folder = FolderOf(name);
        JsonNode facts = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "case.json")))!;
        Ran ran = Scratch.MipKit([
            "rewrite",
            Path.Combine(folder, "dataset.json"),
            .. facts["inputs"]!.AsArray().Select(input => Path.Combine(folder, (string)input!)),
            "--table",
            (string)facts["table"]!,
            "--variable",
            (string)facts["variable"]!,
            "--from",
            (string)facts["from"]!,
            .. Official((string)facts["tables"]!),
            "--out",
            Scratch["out"],
            "--dataset-version",
            "v20200101",
        ]);
        return (Assert.Single(ran.Exits(0).Lines), facts);
    }
}
