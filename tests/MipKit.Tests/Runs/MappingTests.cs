using System.Text.Json.Nodes;
using MipKit.Findings;
using MipKit.Recipes;

namespace MipKit.Tests.Runs;

public sealed class MappingTests : RunTest
{
    private readonly Report report = new();

    private string Told => string.Join('\n', report.Findings.Select(each => $"{each.Severity} {each.Message}"));

    [Fact]
    public void Later_keys_win_entries_are_joined_and_paths_start_at_their_own_file()
    {
        Scratch.Write(
            "site/base.json",
            """{"contact": "a", "comment": "b", "title": "c", "tables": "own", "variables": [{"variable": "tas", "inputs": "x.nc"}]}"""
        );
        Scratch.Write(
            "site/more.json",
            """{"$include": "base.json", "comment": "d", "$defaults": {"units": "K", "attributes": {"p": "1"}}}"""
        );

        Recipe recipe = Read(
            """
            {"title": null, "$include": ["site/more.json", "site/base.json"], "contact": "e", "$defaults": {"table": "day"},
             "variables": [{"variable": "pr", "inputs": "y.nc", "units": null, "attributes": {"q": "2"}}]}
            """
        );

        Assert.Equal("", Told);
        Assert.Equal(["comment=d", "contact=e"], recipe.Attributes.Select(pair => $"{pair.Key}={pair.Value}").Order());
        Assert.Equal([Scratch["site/own"]], recipe.Tables);
        Assert.Equal([Scratch["site/x.nc"], Scratch["y.nc"]], recipe.Variables.SelectMany(entry => entry.Inputs));
        Assert.Equal([("day", "K"), ("day", null)], recipe.Variables.Select(entry => (entry.Table, entry.Units)));
        Assert.Equal(["p", "q"], recipe.Variables[1].Attributes.Keys.Order());
    }

    [Fact]
    public void Tokens_take_the_entrys_values_then_the_recipes()
    {
        Scratch.Write("<odd>/a.nc", "");
        Recipe recipe = Read(
            """
            {"_case": "one", "experiment_id": "amip", "outpath": "out/<experiment_id>", "inputs": "<_case>/<experiment_id>/<from>.nc",
             "variables": [{"from": "T"}, {"from": "U", "attributes": {"experiment_id": "hist"}}, {"inputs": "<odd>/*.nc"}]}
            """,
            new() { ["_case"] = "two" }
        );

        Assert.Equal("", Told);
        Assert.Equal(Scratch["out/amip"], recipe.OutputFolder);
        Assert.Equal(
            [Scratch["two/amip/T.nc"], Scratch["two/hist/U.nc"], Scratch["<odd>/*.nc"]],
            recipe.Variables.SelectMany(entry => entry.Inputs)
        );
    }

    [Theory]
    [InlineData("""{"variables": [{"unit": "K"}]}""", "Error ", "other.json, line 1")]
    [InlineData("""{"$defaults": {"gaps": "fill"}, "variables": [{}, {}]}""", "Error ", "other.json, line 1")]
    [InlineData("""{"$defaults": []}""", "Error ", "must be an object")]
    [InlineData("""{"variables": [{"inputs": "<case>.nc"}]}""", "other.json, line 1", "does not state \"case\"")]
    [InlineData("""{"include": "mapping.json"}""", "Error ", "global attribute")]
    [InlineData("""{"include": "land only"}""", "Warning ", "global attribute")]
    public void A_fault_is_told_once_with_the_file_that_holds_it(string included, string one, string other)
    {
        Scratch.Write("other.json", included);
        Read("""{"$include": "other.json"}""");

        Assert.Single(report.Findings);
        Assert.Contains(one, Told);
        Assert.Contains(other, Told);
    }

    [Theory]
    [InlineData("""{"$include": "recipe.json"}""", "include each other")]
    [InlineData("""{"$include": "absent.json"}""", "there is no recipe")]
    [InlineData("""{"$include": {"a": 1}}""", "takes the names of recipes")]
    [InlineData("""{"$include": ["", 3]}""", "takes the names of recipes")]
    [InlineData("""{"a": """, "other.json")]
    public void An_include_that_cannot_be_read_is_refused(string included, string told)
    {
        Scratch.Write("other.json", included);

        string message = Assert.ThrowsAny<MipKitException>(() => Read("""{"$include": "other.json"}""")).Message;

        Assert.Contains(told, message);
        Assert.Contains("other.json", message);
    }

    [Fact]
    public void A_change_of_an_included_file_is_a_change_of_the_recipe()
    {
        Scratch.Write("other.json", """{"contact": "a"}""");
        uint before = Read("""{"$include": "other.json"}""").Checksum;
        Scratch.Write("other.json", """{"contact": "b"}""");

        Assert.NotEqual(before, Read("""{"$include": "other.json"}""").Checksum);
    }

    [Fact]
    public void The_summary_says_what_became_of_each_selected_variable()
    {
        const string Entries = """day.tas + day.pr + day.tasmax {"table": null} + Amon.tas""";
        Days("raw.nc", 0, 2);
        Rewrite(Entries, "--select", "day.tas").Exits(0);
        Scratch.Write("wanted.txt", "# Daily\nday.*\nOmon.s*, Lmon.gpp\n");

        JsonNode summary = Rewrite(Entries, "--select", "@wanted.txt", "--format", "json").Exits(1).Json["summary"]!;

        Assert.Equal("""["day.tasmax"]""", summary["written"]!.ToJsonString());
        Assert.Equal("""["day.tas"]""", summary["unchanged"]!.ToJsonString());
        Assert.Equal("""["Omon.sos","Omon.siconc","Lmon.gpp"]""", summary["unmapped"]!.ToJsonString());
        JsonNode refused = Assert.Single(summary["refused"]!.AsArray())!;
        Assert.Contains("kg m-2 s-1", (string?)refused["reasons"]![0]!["message"]);
        Assert.Contains("matches none", Rewrite(Entries, "--select", "Omon.*").Exits(2).Error);
    }

    private Recipe Read(string text, Dictionary<string, string>? overrides = null) =>
        RecipeReader.Read(Scratch.Write("recipe.json", text), report, overrides);
}
