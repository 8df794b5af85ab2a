using System.Numerics;
using System.Text.Json;
using MipKit.Checking;
using MipKit.Findings;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Recipes;

/// <summary>Reads a recipe, and reports all that is wrong with its form.</summary>
internal sealed class RecipeReader
{
    public const long MostBytes = 16 << 20;
    private readonly Report report;
    private readonly string folder;

    private RecipeReader(string path, Report report) =>
        (this.report, folder) = (report, Path.GetDirectoryName(Path.GetFullPath(path))!);

    /// <summary>The keys that are settings, not attributes, besides the <see cref="EntryKeys"/>.</summary>
    public static IReadOnlyList<string> Settings { get; } =
    [
        "standard",
        "variables",
        "tables",
        "outpath",
        "calendar",
        "output_file_template",
        "output_path_template",
        "tracking_prefix",
    ];

    /// <exception cref="MipKitException">The file cannot be read, or is not JSON.</exception>
    public static Recipe Read(string path, Report report, Dictionary<string, string>? overrides = null) =>
        Parse(TextFile.Read(path, MostBytes), path, report, overrides);

    public static Recipe Parse(string text, string path, Report report, Dictionary<string, string>? overrides = null)
    {
        Includes includes = new();
        RecipeNode root = Overrides.Apply(includes.Resolve(RecipeParser.Parse(text, path), path), overrides ?? []);
        return new RecipeReader(path, report).Read(root, path) with
        {
            Included = [.. includes.Files.Select(file => file.Path)],
            Checksum = includes
                .Files.SelectMany(file => file.Text)
                .Concat(text)
                .Aggregate(uint.MaxValue, (sum, letter) => BitOperations.Crc32C(sum, letter)),
        };
    }

    /// <summary>A recipe that has just this entry.</summary>
    public static Recipe OfEntry(string text, string path, Report report)
    {
        RecipeNode entry = RecipeParser.Parse(text, path);
        return new RecipeReader(path, report).Read(entry with { Children = [entry with { Key = "variables" }] }, path);
    }

    private static bool IsBlank(RecipeNode node) =>
        node.Text?.TrimStart().StartsWith(Recipe.BlankMark, StringComparison.Ordinal) == true;

    private static IEnumerable<RecipeNode> Blanks(RecipeNode node) =>
        IsBlank(node) ? [node] : node.Members.SelectMany(Blanks);

    private Recipe Read(RecipeNode root, string path)
    {
        foreach (RecipeNode blank in Blanks(root))
        {
            report.Error(
                Codes.Blank,
                blank.Place,
                $"\"{blank.Key}\" is still to be filled in.",
                $"Replace \"{blank.Text}\"."
            );
        }

        List<RecipeNode> members = Distinct(root);
        Dictionary<string, string> attributes = [];
        Recipe recipe = new(path)
        {
            Attributes = attributes,
            Places = members.ToDictionary(member => member.Key, member => member.Place),
        };
        RecipePaths paths = new(root, report);
        IReadOnlyList<RecipeNode> entries = members.Find(member => member.Key == "variables")?.Items ?? [];

        // Tokens may differ from entry to entry.
        RecipeNode? inputs = members.Find(member => member.Key == "inputs" && RecipePaths.HasToken(member));
        foreach (
            RecipeNode member in members.Where(member =>
                member.Key is not ("variables" or EntryDefaults.Key) && !ReferenceEquals(member, inputs)
            )
        )
        {
            if (member.Kind != JsonValueKind.Null && member.Text?.Trim() != "")
            {
                recipe = Try(recipe, member, () => Apply(recipe, paths.AtTop(member), attributes));
            }
        }

        RecipeNode defaults = DefaultsOf(root with { Children = inputs is null ? [] : [inputs] }, members);
        VariableRecipe Entry(RecipeNode own) =>
            ReadEntry(paths.InEntry(EntryDefaults.Apply(defaults, own)), recipe.Defaults);
        List<VariableRecipe> variables =
        [
            .. entries.SelectMany(entry => UncertaintyEntries.Expand(Entry(entry))).Select(Rooted),
        ];
        recipe = entries.Count == 0 ? recipe with { Defaults = Entry(root with { Children = [] }) } : recipe;
        return recipe with { Defaults = Rooted(recipe.Defaults), Variables = variables };
    }

    private RecipeNode DefaultsOf(RecipeNode fromTop, List<RecipeNode> members)
    {
        RecipeNode? stated = members.Find(member =>
            member.Key == EntryDefaults.Key && member.Kind != JsonValueKind.Null
        );
        if (stated is { Kind: not JsonValueKind.Object })
        {
            report.Error(
                Codes.RecipeValue,
                stated.Place,
                $"\"{stated.Key}\" must be an object of an entry's keys.",
                $"For example: \"{stated.Key}\": {{\"inputs\": \"history/*.nc\"}}"
            );
        }

        return stated is { Kind: JsonValueKind.Object } ? EntryDefaults.Overlay(fromTop, stated) : fromTop;
    }

    // It may be a global attribute, but one that names a recipe is a slip.
    private void ReportBareInclude(RecipeNode member)
    {
        bool namesRecipe = member.Items.Any(item =>
            item.Text is { } text
            && (text.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || File.Exists(Rooted(text)))
        );
        Finding finding = new(
            Codes.RecipeKey,
            namesRecipe ? Severity.Error : Severity.Warning,
            $"\"{member.Key}\" would be written as a global attribute."
        )
        {
            Resolution = $"To include another recipe, write \"{Includes.Key}\".",
        };
        report.Add(finding, member.Place);
    }

    private Recipe Apply(Recipe recipe, RecipeNode member, Dictionary<string, string> attributes)
    {
        switch (member.Key)
        {
            case "standard":
                string standard = member.AsText();
                return recipe with { Standard = StandardCatalog.IsFile(standard) ? Rooted(standard) : standard };
            case "tables":
                return recipe with { Tables = [.. member.AsTexts().Select(Rooted)] };
            case "outpath":
                return recipe with { OutputFolder = Rooted(member.AsText()) };
            case "calendar":
                return recipe with { Calendar = member.AsText() };
            case "output_file_template":
                return recipe with { FileTemplate = member.AsText() };
            case "output_path_template":
                return recipe with { PathTemplate = member.AsText() };
            case "$schema":
                return recipe;
            case "include" or "includes":
                ReportBareInclude(member);
                goto default;
            case "month_lengths" or "leap_year" or "leap_month":
                throw new RecipeValueException(
                    member,
                    "defines a calendar of its own, which MipKit does not write. Use one of CF's named calendars"
                );
            case "uncertainty" when member.Kind == JsonValueKind.Object:
                throw new RecipeValueException(member, "belongs in an entry of \"variables\"");
            case var key when key != "uncertainty" && EntryKeys.Named(key) is { IsForEntriesOnly: false } entryKey:
                return recipe with { Defaults = entryKey.Apply(recipe.Defaults, member) };
            default:
                attributes[member.Key] = member.AsAttribute();
                return recipe;
        }
    }

    private VariableRecipe ReadEntry(RecipeNode node, VariableRecipe entry)
    {
        if (node.Kind != JsonValueKind.Object)
        {
            report.Error(
                Codes.RecipeValue,
                node.Place,
                "Each entry of \"variables\" must be an object.",
                "Write it as {\"table\": \"Amon\", \"variable\": \"tas\", \"inputs\": [\"raw/*.nc\"]}."
            );
            return entry;
        }

        foreach (RecipeNode member in Distinct(node).Where(member => member.Kind != JsonValueKind.Null))
        {
            if (EntryKeys.Named(member.Key) is { } key)
            {
                entry = Try(entry, member, () =>
                    key.Apply(entry, member) with
                    {
                        OwnKeys = member.IsDefault ? entry.OwnKeys : [.. entry.OwnKeys, key.Name],
                    }
                );
            }
            else
            {
                // At the top an unknown key is an attribute. Here it is a slip, which could change the values.
                report.Error(
                    Codes.RecipeKey,
                    member.Place,
                    $"A variable's entry has no key \"{member.Key}\"."
                        + Spelling.Suggest(member.Key, EntryKeys.All.Select(known => known.Name)),
                    "Correct it, or for a global attribute write \"attributes\": {...}."
                );
            }
        }

        return entry;
    }

    private T Try<T>(T unchanged, RecipeNode member, Func<T> apply)
    {
        try
        {
            return Blanks(member).Any() ? unchanged : apply();
        }
        catch (RecipeValueException error)
        {
            string? example = EntryKeys.Named(member.Key)?.Example;
            report.Error(
                Codes.RecipeValue,
                error.Node.Place,
                $"\"{error.Node.Key}\" {error.Message}.",
                example is null ? null : $"For example: \"{member.Key}\": {example}"
            );
            return unchanged;
        }
    }

    // As in CMOR, the last of a repeated key counts.
    private List<RecipeNode> Distinct(RecipeNode node)
    {
        var groups = node.Members.GroupBy(member => member.Key).ToList();
        foreach (var group in groups)
        {
            if (group.Count() == 1 || group.All(member => member.Text is not null && member.Text == group.First().Text))
            {
                continue;
            }

            report.Warn(
                Codes.RecipeKey,
                group.Last().Place,
                $"\"{group.Key}\" is given {group.Count()} times; this last value is used.",
                "Remove the others."
            );
        }

        return [.. groups.Select(group => group.Last())];
    }

    private string Rooted(string path) => Path.Combine(folder, path);

    private VariableRecipe Rooted(VariableRecipe entry) => entry with { Inputs = [.. entry.Inputs.Select(Rooted)] };
}
