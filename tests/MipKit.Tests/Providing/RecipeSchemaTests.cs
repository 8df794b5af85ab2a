using System.Text.Json.Nodes;
using MipKit.Drafting;
using MipKit.Findings;
using MipKit.Recipes;

namespace MipKit.Tests.Providing;

public sealed class RecipeSchemaTests : IDisposable
{
    private static readonly string Shipped = Path.Combine(Needs.Root, "docs", RecipeSchema.FileName);
    private readonly Scratch scratch = new();

    [Fact]
    public void The_shipped_schema_is_current() =>
        Assert.True(
            JsonNode.DeepEquals(RecipeSchema.Build(), JsonNode.Parse(File.ReadAllText(Shipped))),
            "Run: ./mipkit init --schema > docs/recipe.schema.json"
        );

    [SkippableFact]
    public void The_schema_and_the_reader_agree_on_what_is_a_recipe()
    {
        string[] slips =
        [
            "\"unit\": \"K\"",
            "\"positive\": \"left\"",
            "\"station\": {\"offset\": 1}",
            "\"site\": {\"latitude\": 91, \"longitude\": 0}",
            "\"axes\": {\"plev\": {\"unit\": \"hPa\"}}",
        ];
        string[] examples =
        [
            .. EntryKeys.All.Select(key => $"\"{key.Name}\": {key.Example}"),
            .. StationRecipe.Keys.Select(key => $"\"station\": {{\"{key.Name}\": {key.Example}}}"),
            "\"#\": \"A comment\"",
        ];
        string[] recipes =
        [
            .. slips
                .Concat(examples)
                .Select((keys, index) => scratch.Write($"{index}.json", $"{{\"variables\": [{{{keys}}}]}}")),
            .. Directory.GetFiles(Path.Combine(Needs.Root, "examples"), "recipe.json", SearchOption.AllDirectories),
        ];
        bool IsRead(string path)
        {
            Report report = new();
            RecipeReader.Read(path, report);
            return !report.HasErrors;
        }

        const string Validate = """
            import json, sys, jsonschema
            schema, *recipes = (json.load(open(path, encoding="utf-8")) for path in sys.argv[1:])
            jsonschema.Draft7Validator.check_schema(schema)
            for path, recipe in zip(sys.argv[2:], recipes):
                if not jsonschema.Draft7Validator(schema).is_valid(recipe):
                    print(path)
            """;
        Skip.IfNot(
            File.Exists("/usr/bin/python3") && scratch.Run("/usr/bin/python3", "-c", "import jsonschema").Status == 0,
            "python3-jsonschema is not installed."
        );

        Assert.Equal(
            recipes[..slips.Length],
            scratch.Run("/usr/bin/python3", ["-c", Validate, Shipped, .. recipes]).Exits(0).Lines
        );
        Assert.Equal(recipes[..slips.Length], recipes.Where(path => !IsRead(path)));
    }

    public void Dispose() => scratch.Dispose();
}
