using MipKit.Findings;
using MipKit.Recipes;

namespace MipKit.Tests.Providing;

public sealed class RecipeReadingTests
{
    [Theory]
    [InlineData("""{"title": "T", "variables": [{"variable": "tas", "missing_values": [-9], "flip_sign": true}]}""")]
    [InlineData("""{"title": " T ", "variables": {"variable ": "tas", "missing_values": "-9", "flip_sign": "TRUE"}}""")]
    [InlineData(
        "// A note\r\n{\r\n\u00A0\u00A0\"title\":\t\"T\", /* another */ \"#\": 1, \"#\": 2,\r\n\"variables\": [{\"variable\": \"tas\", \"missing_values\": [-9e0,], \"flip_sign\": true,},],\r\n}"
    )]
    [InlineData(
        "```json\n{\"missing_values\": -9, \"flip_sign\": true, \"title\": \"T\", \"variables\": [{\"variable\": \"tas\", \"units\": null}]}\n```\n"
    )]
    public void A_recipe_as_people_write_it_reads_as_the_clean_one(string text)
    {
        Report report = new();

        Recipe recipe = RecipeReader.Parse(text, "recipe.json", report);

        Assert.Empty(report.Findings);
        VariableRecipe entry = Assert.Single(recipe.Variables);
        Assert.Equal(
            ("T", "tas", -9, true),
            (recipe.Attributes["title"], entry.Variable, Assert.Single(entry.MissingValues), entry.FlipSign)
        );
    }

    [Theory]
    [InlineData("{\"a\": \"é\"\n \"b\": 1}", "line 2, column 2", "missing comma")]
    [InlineData("{\u201Ca\u201D: 1}", "line 1, column 2", "straight quote")]
    [InlineData("{\n\"title\": \"a\\u0000b\"}", "line 2, column 1", "NUL")]
    [InlineData("{\"variables\": [{\"é\": 1, \"gaps\": \"fill\"}]}", "line 1, column 25", "\"pad\" or \"refuse\"")]
    public void A_fault_is_told_by_line_and_column(string text, string place, string cause)
    {
        Report report = new();

        Exception error = Record.Exception(() => RecipeReader.Parse(text, "recipe.json", report)) ?? report.Refusal();

        Assert.Contains(Assert.IsType<MipKitException>(error).Message.Split('\n'), line =>
            line.Contains(place, StringComparison.Ordinal) && line.Contains(cause, StringComparison.Ordinal)
        );
    }
}
