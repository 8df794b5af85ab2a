using System.CommandLine;
using System.CommandLine.Completions;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MipKit.Cli;
using MipKit.Drafting;
using MipKit.Recipes;

namespace MipKit.Tests.Manual;

/// <summary>The references of commands and of keys are what the source says. MIPKIT_RENEW_SNAPSHOTS=1 renews them.</summary>
public sealed partial class ReferenceTests
{
    [Fact]
    public void The_reference_of_commands_is_current()
    {
        StringBuilder page = new(
            """
            # Reference: commands

            This page is generated from the same text as `mipkit COMMAND --help`. [Using the command](commands.md) explains the exit statuses and the tables.

            """
        );
        foreach (Command command in Program.Root().Subcommands)
        {
            Describe(command, "mipkit", page);
        }

        IsCurrent("command-reference.md", page.ToString());
    }

    [Fact]
    public void The_reference_of_keys_is_current()
    {
        JsonNode settings = RecipeSchema.Build()["properties"]!;
        StringBuilder page = new(
            """
            # Reference: recipe keys

            This page is generated from the source, as is [`recipe.schema.json`](recipe.schema.json). [Recipes](recipes.md) explains their form.

            ## At the top of a recipe

            Any other key at the top is a global attribute.

            | Key | Meaning |
            |---|---|

            """
        );
        foreach (string key in RecipeReader.Settings.Concat([Includes.Key, EntryDefaults.Key]))
        {
            page.Append(Row($"`{key}`", Text((string)settings[key]!["description"]!)));
        }

        page.Append(
            """

            ## In an entry of `variables`

            Each may also stand in `$defaults`. Those that are marked may stand at the top, with the same effect.

            | Key | Example | Meaning | At the top |
            |---|---|---|---|

            """
        );
        foreach (var key in EntryKeys.All)
        {
            bool mayBeAtTop = !key.IsForEntriesOnly && key.Name is not ("calendar" or "uncertainty");
            page.Append(Row($"`{key.Name}`", $"`{key.Example}`", Text(key.About), mayBeAtTop ? "Yes" : ""));
        }

        page.Append("\n## In `station`\n\n| Key | Example | Meaning |\n|---|---|---|\n");
        foreach (var key in StationRecipe.Keys)
        {
            page.Append(Row($"`{key.Name}`", $"`{key.Example}`", Text(key.About)));
        }

        IsCurrent("key-reference.md", page.ToString());
    }

    private static void Describe(Command command, string parent, StringBuilder page)
    {
        string[] parts = ExampleHeading().Split(command.Description ?? "", 2);
        page.Append($"\n## {parent} {command.Name}\n\n{Text(parts[0].Trim())}\n");
        string[] rows =
        [
            .. command.Arguments.Select(argument =>
                Row(
                    $"`{argument.Name.ToUpperInvariant()}{(argument.Arity.MaximumNumberOfValues > 1 ? "..." : "")}`",
                    Text(argument.Description)
                )
            ),
            .. command
                .Options.Where(option => !option.Hidden)
                .Select(option => Row(Usage(option), Text(option.Description))),
        ];
        page.Append(rows.Length == 0 ? "" : "\n| Argument or option | Meaning |\n|---|---|\n" + string.Concat(rows));
        foreach (Command inner in command.Subcommands)
        {
            Describe(inner, $"{parent} {command.Name}", page);
        }
    }

    private static string Usage(Option option) =>
        $"`{string.Join(", ", option.Aliases.Prepend(option.Name))}{(option.ValueType == typeof(bool) ? "" : $" <{option.HelpName ?? Choices(option)}>")}`";

    private static string Choices(Option option) =>
        string.Join('|', option.GetCompletions(CompletionContext.Empty).Select(choice => choice.Label));

    private static string Text(string? plain) => (plain ?? "").Replace("<", "&lt;").Replace("*", "\\*");

    private static string Row(params string[] cells) =>
        $"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", "\\|").ReplaceLineEndings(" ")))} |\n";

    private static void IsCurrent(string name, string text)
    {
        string path = Path.Combine(Needs.Root, "docs", name);
        if (Environment.GetEnvironmentVariable("MIPKIT_RENEW_SNAPSHOTS") == "1")
        {
            File.WriteAllText(path, text);
        }

        Assert.True(
            File.ReadAllText(path) == text,
            $"docs/{name} is stale. Run: MIPKIT_RENEW_SNAPSHOTS=1 scripts/test --filter ReferenceTests"
        );
    }

    [GeneratedRegex(@"\n\s*Examples?:")]
    private static partial Regex ExampleHeading();
}
