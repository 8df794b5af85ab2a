using System.Text.Json.Nodes;
using MipKit.Checking;
using MipKit.Fixing;
using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Tests.Checking;

public sealed class FixTests : IDisposable
{
    private readonly Scratch here = new();

    public static TheoryData<string> Fixtures =>
        [
            .. RuleFixtures
                .All.Where(fixture => fixture.Earlier is null && fixture.Rule[..3] != "DAT")
                .Select(fixture => fixture.Name),
        ];

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void What_check_marks_is_mended_and_the_rest_is_left_as_it_is(string name)
    {
        Fixture fixture = RuleFixtures.All.Single(each => each.Name == name);
        string input = fixture.Spoil(fixture.Passing()).WriteTo(here);
        CheckOptions options = new() { Tables = [Sound.Tables] };
        List<Finding> Breaches(string path) =>
            [
                .. Checker
                    .Check([path], options)
                    .Files[0]
                    .Findings.Where(finding => finding.Severity != Severity.Skipped),
            ];
        Finding found = Assert.Single(Breaches(input));

        FixResult result = new FileFixer(
            new(options, here["out"], "2024-02-02T00:00:00Z"),
            new TableLocator(options.Tables),
            Reading.Plain
        ).Fix(new(input, Path.GetFileName(input)), writes: true);
        if (found.Mend is not null)
        {
            Assert.Empty(Breaches(result.Target));
        }
        else
        {
            Assert.Contains(result.Findings, left => left.Rule == found.Rule);
            Assert.True(
                result.Target is null || File.ReadAllBytes(result.Target).SequenceEqual(File.ReadAllBytes(input))
            );
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(1)]
    public void A_copy_gets_its_bounds_name_and_folder_a_new_id_and_a_line_of_history(int format)
    {
        string input = Sound
            .Cmip6()
            .With(file => file.Format = (NcFormat)format)
            .Unbound("time")
            .Unbound("lat")
            .Set(":branch_time_in_parent", "3650.0D")
            .Set(":history", "made")
            .InName("200003", "200012")
            .In(Sound.Tree + "/tas")
            .WriteTo(here);
        byte[] before = File.ReadAllBytes(input);
        Assert.Contains(
            "  change :branch_time_in_parent: \"3650.0D\" -> 3650 (double)",
            Fix("--dry-run").Exits(0).Lines
        );
        Assert.False(Path.Exists(here["out"]));

        Fix().Exits(0);
        Assert.Equal([here[$"out/{Sound.Tree}/{Sound.Cmip6().Name}"]], here.Files("out"));
        Assert.Equal(before, File.ReadAllBytes(input));
        using NetCdfFile source = NetCdfFile.Open(input),
            copy = NetCdfFile.Open(here.Files("out")[0]);
        Assert.Equal([0, 31, 31, 59, 59, 90], Numbers(copy, "time_bnds"));
        Assert.Equal([-90, -60, -60, -30, -30, 0, 0, 30, 30, 60, 60, 90], Numbers(copy, "lat_bnds"));
        Assert.Equal(Numbers(source, "tas"), Numbers(copy, "tas"));
        string old = source.Header.Attributes.Text("tracking_id");
        Assert.NotEqual(old, copy.Header.Attributes.Text("tracking_id"));
        Assert.Matches(
            $"^made\n20.*Z MipKit .* fix: changed .*branch_time_in_parent.*; renamed from .*200012.nc; tracking_id was {old}.$",
            copy.Header.Attributes.Text("history")
        );
    }

    [Fact]
    public void What_needs_a_person_is_listed_and_can_be_set()
    {
        Sound.Obs25().Set(":contact", null).WriteTo(here);
        Assert.Contains("Use: --set contact=VALUE", Fix("--dry-run").Exits(1).Output, StringComparison.Ordinal);
        Assert.Contains("Did you mean 'contact'?", Fix("--set", "contakt=x").Exits(1).Output, StringComparison.Ordinal);
        Assert.Contains(
            "would change the values",
            Fix("--set", "tas:scale_factor=2").Exits(2).Error,
            StringComparison.Ordinal
        );

        Fix("--set", "contact=a=b@example.org", "--set", "variant_label=LAB-r2").Exits(0);
        Assert.Equal([here["out/tas_mon_SAT-1-0_LAB-r2_gn_200001-200003.nc"]], here.Files("out"));
        Assert.Equal("a=b@example.org", Attributes(here.Files("out")[0]).Text("contact"));
    }

    [Fact]
    public void No_input_no_earlier_copy_and_no_other_files_copy_is_replaced()
    {
        string input = Sound.Cmip6().Set(":forcing_index", "1").WriteTo(here);
        byte[] before = File.ReadAllBytes(input);
        Assert.Contains(
            "would replace the input",
            here.MipKit("fix", "in", "--out", "in", "--overwrite", "--tables", Sound.Tables).Exits(1).Output,
            StringComparison.Ordinal
        );
        Assert.Equal(before, File.ReadAllBytes(input));

        string earlier = here.Write("out/" + Path.GetFileName(input), "earlier");
        Assert.Contains("Pass --overwrite", Fix().Exits(1).Output, StringComparison.Ordinal);
        Sound.Cmip6().InName("200003", "200012").WriteTo(here);
        Assert.Contains("would both be", Fix("--overwrite").Exits(1).Output, StringComparison.Ordinal);
        Assert.Equal("earlier", File.ReadAllText(earlier));
    }

    [Fact]
    public void A_C3S_copy_keeps_its_creation_date_and_an_empty_history_and_gets_a_new_checksum()
    {
        Sound.C3S().Set(":level_type", "soil").Set(":history", "").WriteTo(here);
        Fix().Exits(0);
        NcAttributes attributes = Attributes(here.Files("out")[0]);
        Assert.Equal(("2023-03-02T00:00:00Z", null), (attributes.Text("creation_date"), attributes.Text("history")));
        Assert.Contains("fix: changed level_type", attributes.Text("comment"), StringComparison.Ordinal);
        Assert.Empty(Checker.Check([here["out"]]).Files[0].Findings);
    }

    [Theory]
    [InlineData(
        "2.1",
        "2.5",
        "--set originData_URL=https://example.org/data --set obs4MIPs_GH_Commit_ID=https://example.org/code",
        "LAB-BE"
    )]
    [InlineData(
        "2.1",
        "2.6",
        "--set source_data_url=https://example.org/data --set processing_code_location=https://example.org/code --set references=none --set dataset_contributor=us",
        "LAB-BE"
    )]
    [InlineData("2.5", "2.6", "--set references=none --set dataset_contributor=us", "LAB")]
    public void A_migrated_file_passes_the_later_version(string from, string to, string given, string variant)
    {
        (from == "2.1" ? Sound.Obs21() : Sound.Obs25()).In("obs4MIPs/LAB/SAT-1-0/mon/tas/gn/v20240101").WriteTo(here);
        Fix(["--to", "obs4MIPs-" + to, .. given.Split(' ')]).Exits(0);
        FileReport copy = Assert.Single(Checker.Check([here["out"]], new() { Tables = [Sound.Tables] }).Files);
        Assert.Equal(
            (
                here[
                    $"out/obs4MIPs/LAB/SAT-1-0/mon/tas/{(to == "2.5" ? "5000km" : "gn")}/v20240101/tas_mon_SAT-1-0_{variant}_gn_200001-200003.nc"
                ],
                "obs4MIPs-" + to
            ),
            (copy.Path, copy.Standard)
        );
        Assert.Empty(copy.Findings);
        Assert.Equal(
            ("https://example.org/data", null),
            (
                Attributes(copy.Path).Text(to == "2.5" ? "originData_URL" : "source_data_url"),
                Attributes(copy.Path).Text("further_info_url")
            )
        );
    }

    [SkippableFact]
    public void A_real_file_of_the_first_specifications_is_migrated()
    {
        string[] given =
        [
            "source_id=CERES-EBAF-4-1",
            "variant_label=NASA-LaRC",
            "grid=1 degree",
            "grid_label=gn",
            "license=CC-BY-4.0",
            "source_data_url=https://example.org",
            "processing_code_location=https://example.org",
        ];
        here.MipKit([
                "fix",
                Needs.Shared("real", "obs4mips", "flat"),
                "--out",
                "out",
                "--to",
                "obs4MIPs-2.6",
                "--tables",
                Needs.Shared("tables"),
                .. given.SelectMany(each => new[] { "--set", each }),
            ])
            .Exits(0);
        FileReport copy = Assert.Single(
            Checker.Check([here["out"]], new() { Tables = [Needs.Shared("tables")], Data = true }).Files
        );
        Assert.Equal(
            (here["out/rlut_mon_CERES-EBAF-4-1_NASA-LaRC_gn_200003-200105.nc"], "obs4MIPs-2.6"),
            (copy.Path, copy.Standard)
        );
        Assert.DoesNotContain(copy.Findings, finding => finding.Severity == Severity.Error);
    }

    [SkippableFact]
    [Trait("Speed", "Medium")]
    public void On_the_real_files_it_adds_no_finding_keeps_every_value_and_settles_at_once()
    {
        string tables = Needs.Shared("tables");
        JsonArray files = here.MipKit(
                "fix",
                Needs.Shared("real"),
                "--out",
                "out",
                "--tables",
                tables,
                "--format",
                "json"
            )
            .Exits(1)
            .Json["files"]
            .AsArray();
        (string Input, string Copy)[] pairs =
        [
            .. files
                .Where(file => file["output"] is not null)
                .Select(file => ((string)file["path"], here[(string)file["output"]])),
        ];
        // The file of PMIP3 is of no standard that is known.
        Assert.Equal(68, pairs.Length);

        Dictionary<string, IReadOnlyList<Finding>> findings = new[] { Needs.Shared("real"), here["out"] }
            .SelectMany(folder => Checker.Check([folder], new() { Tables = [tables], Data = true }).Files)
            .ToDictionary(file => file.Path, file => file.Findings);
        Assert.All(pairs, pair => Assert.All(findings[pair.Copy], after =>
            {
                Assert.Contains(findings[pair.Input], before =>
                    (before.Rule, before.Place, before.Severity) == (after.Rule, after.Place, after.Severity)
                );
                Assert.Null(after.Mend);
            }));

        here.Python(
            """
            import sys, netCDF4
            for paths in zip(sys.argv[1::2], sys.argv[2::2]):
                with netCDF4.Dataset(paths[0]) as source, netCDF4.Dataset(paths[1]) as copy:
                    for each in (source, copy):
                        each.set_auto_maskandscale(False)
                        each.set_auto_chartostring(False)
                    for name, old in source.variables.items():
                        new = copy[name]
                        assert old[...].tobytes() == new[...].tobytes(), (paths, name)
                        assert (old.filters(), old.chunking()) == (new.filters(), new.chunking()), (paths, name)
            """,
            [.. pairs.SelectMany(pair => new[] { pair.Input, pair.Copy })]
        );

        here.MipKit("fix", "out", "--out", "again", "--tables", tables).Exits(1);
        Assert.Equal(
            here.Files("out").Select(path => Path.GetRelativePath(here["out"], path)),
            here.Files("again").Select(path => Path.GetRelativePath(here["again"], path))
        );
        Assert.All(here.Files("out").Zip(here.Files("again")), pair =>
            Assert.True(
                File.ReadAllBytes(pair.First).AsSpan().SequenceEqual(File.ReadAllBytes(pair.Second)),
                pair.First
            )
        );
    }

    public void Dispose() => here.Dispose();

    private static double[] Numbers(NetCdfFile file, string variable) =>
        file.ReadNumbers(file.Header.Variable(variable));

    private static NcAttributes Attributes(string path)
    {
        using NetCdfFile file = NetCdfFile.Open(path);
        return file.Header.Attributes;
    }

    private Ran Fix(params string[] options) =>
        here.MipKit(["fix", "in", "--out", "out", "--tables", Sound.Tables, .. options]);
}
