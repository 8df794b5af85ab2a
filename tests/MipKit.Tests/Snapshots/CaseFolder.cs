using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace MipKit.Tests.Snapshots;

/// <summary>The folder of one case, with the inputs and the recipe that its steps make.</summary>
internal sealed class CaseFolder : IDisposable
{
    private static readonly List<Step> Templates = Step.ReadAll(Path.Combine(SnapshotTests.Folder, "Templates.txt"));

    public Scratch Scratch { get; } = new();

    public JsonObject Recipe { get; private set; } = RecipeTemplate("CMIP6");

    /// <summary>Lays the keys of a JSON object over another's. A null removes the key.</summary>
    public static JsonObject Amend(JsonObject target, string json)
    {
        foreach ((string key, JsonNode? value) in JsonNode.Parse(json.Length == 0 ? "{}" : json)!.AsObject())
        {
            target.Remove(key);
            if (value is not null)
            {
                target[key] = value.DeepClone();
            }
        }

        return target;
    }

    public void Prepare(Step step)
    {
        switch (step.Verb)
        {
            case "netcdf":
                InputFile file = new();
                Describe(file, step);
                file.Write(Scratch, step.Words[0]);
                break;
            case "text":
                Scratch.Write(step.Arguments, string.Concat(step.Body.Select(line => line + "\n")));
                break;
            case "recipe":
                Recipe = Amend(RecipeTemplate(step.Words[0]), step.Whole[step.Words[0].Length..]);
                break;
            default:
                throw new FormatException($"No such step: {step.Verb}");
        }
    }

    /// <summary>Takes the recipe's entries from a step, which parts them by " + ".</summary>
    public void SetEntries(Step step)
    {
        JsonArray entries = [];
        foreach (string entry in Regex.Split(step.Whole, @" \+ (?=\w+\.\w+( \{| \+ |$))", RegexOptions.ExplicitCapture))
        {
            string[] parts = entry.Split(' ', 2);
            string[] names = parts[0].Split('.');
            JsonObject defaults = new()
            {
                ["table"] = names[0],
                ["variable"] = names[1],
                ["from"] = "v",
                ["inputs"] = "raw*",
            };
            entries.Add(Amend(defaults, parts.ElementAtOrDefault(1) ?? ""));
        }

        Recipe["variables"] = entries;
    }

    /// <summary>Writes the recipe, and removes what was written from the last one.</summary>
    public string SaveRecipe()
    {
        if (Directory.Exists(Scratch["out"]))
        {
            Directory.Delete(Scratch["out"], recursive: true);
        }

        return Scratch.Write("recipe.json", Recipe.ToJsonString());
    }

    public void Dispose() => Scratch.Dispose();

    private static JsonObject RecipeTemplate(string name)
    {
        Step template = Templates.Single(step => step.Verb == "recipe" && step.Arguments == name);
        return JsonNode.Parse(string.Concat(template.Body))!.AsObject();
    }

    private static void Describe(InputFile file, Step step)
    {
        string[] parts = step.Arguments.Split(" ; ");
        if (parts[0].Split(' ') is [_, "like", var name])
        {
            Describe(file, Templates.Single(template => template.Verb == "netcdf" && template.Words[0] == name));
        }

        foreach (string statement in parts.Skip(1).Concat(step.Body.SelectMany(line => line.Split(" ; "))))
        {
            file.Apply(statement);
        }
    }
}
