using MipKit.Checking;
using MipKit.NetCdf;
using MipKit.Tests.Rewriting;
using static MipKit.Tests.Checking.Sound;

namespace MipKit.Tests.Checking;

/// <summary>The faults of real published files that no rule's fixture has, put into small files.</summary>
public sealed class PublishedFaultTests : RewriteTest
{
    private const string Cmip5Tree = "cmip5/output1/LAB/Model-1/historical/mon/atmos/Amon/r1i1p1/v20110101/tas";

    private static readonly Dictionary<string, Func<Specimen>> Faulty = new()
    {
        ["a single date in the name"] = () => Cmip6().Cells("time", 0, 31).InName("-200003", ""),
        ["latest in place of a version"] = () => Cmip6().In(Tree[..^"v20240101".Length] + "latest"),
        ["a folder of files by date"] = () => Cmip6().In(Tree[..^"v20240101".Length] + "files/d20240101"),
        ["a layout of its own"] = () =>
            Cmip5().In("c3s-cmip5/output1/LAB/Model-1/historical/mon/atmos/Amon/r1i1p1/tas/v20110101"),
        ["another table's folder"] = () => Cmip5().In(Cmip5Tree.Replace("Amon", "cfMon", StringComparison.Ordinal)),
        ["another table in the name"] = () => Cmip6().InName("Amon", "AmonPt"),
        ["another source in the name and the folder"] = () =>
            Obs21().InName("SAT-1-0", "SAT-2").In("obs4MIPs/LAB/SAT-2/mon/tas/gn/v20240101"),
        ["no tracking_id"] = () => Obs21().Set(":tracking_id", null),
        ["a place as grid_label"] = () => Obs25().Set(":grid_label", "PLAIN").InName("_gn_", "_PLAIN_"),
        ["another variable_id"] = () => Obs21().Set(":variable_id", "hus"),
        ["NaN as fill value"] = () => Cmip6().Set("tas:_FillValue", float.NaN),
        ["several at once"] = () =>
            Cmip6()
                .Set(":source", null)
                .Set(":realization_index", "1")
                .Set(":creation_date", "1 Jan 2024")
                .Set(":table_id", "3hr"),
    };

    [Theory]
    [InlineData("a single date in the name", "NAM003")]
    [InlineData("latest in place of a version", "NAM004")]
    [InlineData("a folder of files by date", "NAM004")]
    [InlineData("a layout of its own", "NAM004")]
    [InlineData("another table's folder", "NAM004")]
    [InlineData("another table in the name", "NAM002")]
    [InlineData("another source in the name and the folder", "NAM002 NAM004")]
    [InlineData("no tracking_id", "ATT001")]
    [InlineData("a place as grid_label", "ATT004")]
    [InlineData("another variable_id", "ATT007")]
    [InlineData("NaN as fill value", "VAR008")]
    [InlineData("several at once", "VAR001 ATT001 ATT002 ATT003")]
    public void A_fault_is_found_by_its_rules(string fault, string rules) =>
        Assert.Superset(
            rules.Split(' ').ToHashSet(),
            Breaches(Faulty[fault]()).Select(found => found.Rule).ToHashSet()
        );

    [SkippableFact]
    public void An_attribute_of_the_string_type_is_found()
    {
        string path = Cmip6().WriteTo(Scratch);
        string text = Scratch.Run(Needs.Program("ncdump"), path).Exits(0).Output;
        Scratch.Write("file.cdl", text.Replace("\t:source =", "\tstring :source =", StringComparison.Ordinal));
        Scratch.Run(Needs.Program("ncgen"), "-k", "nc4", "-o", path, "file.cdl").Exits(0);

        Assert.Contains(Check(path).Findings, found => found is { Rule: "ATT002", Place: ":source" });
    }

    [Theory]
    [InlineData("air_temperature number_of_observations", false)]
    [InlineData("air_temperature standard_error", true)]
    public void A_count_may_be_named_as_CF_names_it(string standardName, bool isBreach)
    {
        Specimen count = Obs21()
            .Rename("tas", "tasNobs")
            .InName("tas_", "tasNobs_")
            .Set(":variable_id", "tasNobs")
            .Describe("tasNobs", "standard_name=" + standardName, "units=1");

        Assert.Equal(isBreach, Breaches(count).Exists(found => found.Place == "tasNobs:standard_name"));
    }

    [Fact]
    public void A_file_of_the_first_specifications_is_migrated()
    {
        Cmip5()
            .With(file => file.Name = "obs4MIPS_SAT_L3_tas.nc")
            .Set(":Conventions", null)
            .Set("tas:missing_value", null)
            .Set("tas:cell_measures", null)
            .Set(":forcing", null)
            .Set(":parent_experiment_id", null)
            .Describe(
                "",
                "project_id=obs4MIPs",
                "experiment_id=obs",
                "mip_specs=CMIP5",
                "model_id=Obs-SAT",
                "source_id=SAT"
            )
            .Describe("", "product=observations", "processing_version=Ed1", "source_type=satellite_retrieval")
            .Describe("", "references=none", "table_id=Table Amon_obs (10 March 2011)")
            .WriteTo(Scratch);
        string[] given =
        [
            "source_id=SAT-1-0",
            "variant_label=LAB",
            "grid=30 degrees",
            "grid_label=gn",
            "license=CC-BY-4.0",
            "source_data_url=https://example.org",
            "processing_code_location=https://example.org",
        ];

        Fix("in", "out", ["--to", "obs4MIPs-2.6", .. given.SelectMany(each => new[] { "--set", each })]).Exits(0);

        FileReport copy = Check(Scratch["out"]);
        Assert.Equal(
            (Scratch["out/tas_mon_SAT-1-0_LAB_gn_200001-200003.nc"], "obs4MIPs-2.6"),
            (copy.Path, copy.Standard)
        );
        Assert.DoesNotContain(copy.Findings, found => found.Severity == Severity.Error);
        NcAttributes attributes = HeaderOf(copy.Path).Attributes;
        Assert.Equal(("LAB", "atmos"), (attributes.Text("institution_id"), attributes.Text("realm")));
        Assert.DoesNotContain(["project_id", "institute_id", "model_id", "mip_specs"], attributes.Has);
    }

    [Fact]
    public void Mending_adds_no_finding_keeps_values_and_storage_and_settles_at_once()
    {
        string input = Cmip6()
            .Set(":branch_time_in_parent", "3650.0D")
            .Set("lat:_FillValue", double.NaN)
            .InName("200003", "200012")
            .Set(":grid", null)
            .Put("tas", 3..5, 1e20)
            .With(file => file["tas"].Storage = new([2, 3, 5], 4, Shuffle: true, Fletcher32: true))
            .WriteTo(Scratch);

        Fix("in", "out").Exits(1);
        Fix("out", "again").Exits(1);

        string copy = Scratch["out/" + Cmip6().Name];
        Finding left = Assert.Single(Check(copy).Findings, found => found.Severity != Severity.Skipped);
        Assert.Equal(("ATT001", ":grid"), (left.Rule, left.Place));
        Assert.All(HeaderOf(input).Variables, old => Assert.Equal(Numbers(input, old.Name), Numbers(copy, old.Name)));
        Assert.True(
            HeaderOf(copy).Variable("tas")!.Storage
                is { Chunks: [2, 3, 5], DeflateLevel: 4, Shuffle: true, Fletcher32: true }
        );
        Assert.Equal(File.ReadAllBytes(copy), File.ReadAllBytes(Scratch["again/" + Cmip6().Name]));
    }

    private static FileReport Check(string path) =>
        Assert.Single(Checker.Check([path], new() { Tables = [Sound.Tables], Data = true }).Files);

    private Ran Fix(string input, string output, params string[] options) =>
        Scratch.MipKit(["fix", input, "--out", output, "--tables", Sound.Tables, .. options]);
}
