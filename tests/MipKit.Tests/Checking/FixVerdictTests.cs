using System.Text.Json.Nodes;
using MipKit.Checking;
using MipKit.NetCdf;
using MipKit.Tests.Rewriting;
using static MipKit.Tests.Checking.Sound;

namespace MipKit.Tests.Checking;

/// <summary><c>fix</c> says what a check of its copies says, guesses nothing, and offers only recipes that work.</summary>
[Trait("Speed", "Medium")]
public sealed class FixVerdictTests : RewriteTest
{
    private static readonly Dictionary<string, Func<Specimen>> ForRewrite = new()
    {
        ["Celsius"] = () => Cmip6().Set("tas:units", "degC").Map("tas", kelvin => kelvin - 273.15),
        ["doubles"] = () =>
            Cmip6()
                .With(file => file["tas"].Type = NcType.Double)
                .Set("tas:_FillValue", 1e20)
                .Set("tas:missing_value", 1e20),
        ["north to south"] = () =>
            Cmip6()
                .Cells("lat", Edges(90, -30, 6))
                .With(file => file["tas"].Value = index => 295 - (index % StepLength / 12 * 5) + (index / StepLength)),
        ["stamps at the ends"] = () => Cmip6().Unbound("time").Values("time", 31, 59, 90),
    };

    // Files of one name form one dataset, and those of a tree go to one place, so these need a run each.
    public static TheoryData<string> RunAlone => [.. RuleFixtures.All.Where(NeedsOwnRun).Select(each => each.Name)];

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(RunAlone))]
    public void On_a_fault_between_files_or_in_a_tree_fix_and_a_check_of_its_copies_agree(string name)
    {
        Fixture fixture = RuleFixtures.All.Single(each => each.Name == name);
        fixture.Earlier?.Invoke().WriteTo(Scratch);
        fixture.Spoil(fixture.Passing()).WriteTo(Scratch);

        AssertAgreement();
    }

    [Fact]
    public void On_each_fault_in_one_file_fix_and_a_check_of_its_copy_agree()
    {
        foreach ((int index, Fixture fixture) in RuleFixtures.All.Where(each => !NeedsOwnRun(each)).Index())
        {
            fixture.Spoil(fixture.Passing()).WriteTo(Scratch, $"in/{index}");
        }

        AssertAgreement(ignored: "SET");
    }

    [Fact]
    public void A_dry_run_foresees_the_findings_between_files_and_strict_fails_on_a_warning()
    {
        Cmip6().WriteTo(Scratch);
        Sequel().Set("time:units", "days since 1999-01-01").Cells("time", 455, 485, 516, 546).WriteTo(Scratch);

        Assert.Contains("left: warning SET003", Fix("--dry-run").Exits(0).Output, StringComparison.Ordinal);
        Fix("--strict").Exits(1);
    }

    [Theory]
    [InlineData("200001-200003", 31, 59, 90)]
    [InlineData("200002-200004", 31, 59, 90)]
    [InlineData("199901-199903", 0, 31, 59)]
    public void Stamps_on_the_edges_of_months_are_given_neither_bounds_nor_another_name(
        string range,
        double first,
        double second,
        double third
    )
    {
        string input = Cmip6()
            .Unbound("time")
            .Values("time", first, second, third)
            .InName("200001-200003", range)
            .WriteTo(Scratch);

        Fix().Exits(1);

        string copy = Assert.Single(Scratch.Files("out"));
        Assert.Equal(Path.GetFileName(input), Path.GetFileName(copy));
        Assert.Equal(File.ReadAllBytes(input), File.ReadAllBytes(copy));
    }

    [Fact]
    public void Stamps_that_start_their_months_as_the_name_says_get_those_months_as_bounds()
    {
        Cmip6().Unbound("time").Values("time", 0, 31, 59).WriteTo(Scratch);

        Fix();

        Assert.Equal([0, 31, 31, 59, 59, 90], Numbers(Scratch["out/" + Cmip6().Name], "time_bnds"));
    }

    [Fact]
    public void An_absent_height_is_added_as_the_table_gives_it()
    {
        Cmip6().Remove("height").Set("tas:coordinates", null).WriteTo(Scratch);

        Fix("--strict").Exits(0);

        string copy = Scratch["out/" + Cmip6().Name];
        Assert.Equal([2], Numbers(copy, "height"));
        Assert.Equal("m", HeaderOf(copy).Variable("height")!.Attributes.Text("units"));
        Assert.Equal("height", HeaderOf(copy).Variable("tas")!.Attributes.Text("coordinates"));
    }

    [Theory]
    [InlineData(3e-5, true)]
    [InlineData(0.05, false)]
    public void Coordinates_become_the_majoritys_only_where_they_differ_by_rounding(double shift, bool isRounding)
    {
        Cmip6().Map("lat", north => north + shift).WriteTo(Scratch);
        Sequel().WriteTo(Scratch);
        Cmip6().Cells("time", 181, 212, 243).InName("200001-200003", "200007-200008").WriteTo(Scratch);

        Fix().Exits(isRounding ? 0 : 1);

        Assert.Equal(
            Edges(-75, 30, 5).Select(north => north + (isRounding ? 0 : shift)),
            Numbers(Scratch["out/" + Cmip6().Name], "lat")
        );
    }

    [Theory]
    [InlineData("Celsius")]
    [InlineData("doubles")]
    [InlineData("north to south")]
    [InlineData("stamps at the ends")]
    public void The_printed_recipe_gives_the_sound_file(string fault)
    {
        ForRewrite[fault]().WriteTo(Scratch);
        string[] printed = [.. Fix().Lines.SkipWhile(line => line != "{")];
        Scratch.Write("recipe.json", string.Join('\n', printed[..(Array.IndexOf(printed, "}") + 1)]));

        string path = Assert.Single(Scratch.MipKit("rewrite", "recipe.json", "--out", "new").Exits(0).Lines);

        string sound = Cmip6().WriteTo(Scratch, "sound");
        Assert.Equal(Path.GetFileName(sound), Path.GetFileName(path));
        Assert.All(["tas", "lat", "time", "time_bnds"], name =>
            Assert.Equal(Numbers(sound, name), Numbers(Scratch[path], name), (a, b) => Math.Abs(a - b) < 1e-4)
        );
        Scratch.MipKit("check", "new", "--data", "--strict", "--tables", Sound.Tables).Exits(0);
    }

    [Fact]
    public void No_recipe_hides_a_doubt_about_what_the_field_is()
    {
        ForRewrite["doubles"]().Set("tas:units", "m s-1").WriteTo(Scratch);

        Assert.Null(Fix("--format", "json").Exits(1).Json["files"]![0]!["recipe"]);
    }

    private static bool NeedsOwnRun(Fixture fixture) =>
        fixture.Earlier is not null || fixture.Spoil(fixture.Passing()).Folder.Length > 0;

    private void AssertAgreement(params string[] ignored)
    {
        Ran ran = Fix(["--format", "json", .. ignored.SelectMany(family => new[] { "--ignore", family })]);

        List<JsonNode> files = [.. ran.Json["files"]!.AsArray().Select(file => file!)];
        List<JsonNode> copied = files.FindAll(file => file["output"] is not null);
        CheckReport report = Checker.Check([Scratch["out"]], new() { Tables = [Sound.Tables], Ignore = ignored });
        Assert.Equal(copied.Count, report.Files.Count);
        Assert.Equal(
            report
                .Files.SelectMany(file => file.Findings.Select(found => $"{file.Path} {found.Rule} {found.Place}"))
                .Order(),
            copied
                .SelectMany(file =>
                    file["findings"]!
                        .AsArray()
                        .Select(found => $"{Scratch[(string)file["output"]!]} {found!["rule"]} {found["place"]}")
                )
                .Order()
        );
        ran.Exits(copied.Count < files.Count || report.Errors > 0 ? 1 : 0);
    }

    private Ran Fix(params string[] options) =>
        Scratch.MipKit(["fix", "in", "--out", "out", "--tables", Sound.Tables, .. options]);
}
