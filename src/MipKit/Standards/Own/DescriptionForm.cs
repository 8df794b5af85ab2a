using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using MipKit.Support;

namespace MipKit.Standards.Own;

/// <summary>
/// Holds a user's file to the keys and types of <see cref="Standard"/>, and names the place of each fault.
/// </summary>
internal sealed class DescriptionForm(DescriptionFile file)
{
    /// <summary>The keys at the top that are no part of the standard.</summary>
    public static readonly string[] OfTheFile = ["$schema", OwnStandard.Parts];

    private static readonly string[] TemplatesAsText =
    [
        "fileName",
        "directory",
        "archiveDirectory",
        "otherDirectories",
        "datasetId",
        "template",
        "exempt",
        "fieldAttributes",
    ];

    private static readonly string[] PatternsAsText =
    [
        "pattern",
        "version",
        "attributes",
        "characters",
        "mayState",
        "whenFixed",
        "whenVarying",
    ];

    private readonly List<string> faults = [];

    /// <summary>The keys that an object of a type may have.</summary>
    public static IEnumerable<JsonPropertyInfo> KeysOf(JsonTypeInfo type) =>
        type.Properties.Where(property => property.Set is not null);

    public static JsonTypeInfo InfoOf(Type type) => DescriptionJson.Default.GetTypeInfo(type)!;

    /// <exception cref="SetupException">It has faults, which are listed.</exception>
    public void Verify()
    {
        Check(file.Root, typeof(Standard), "", "");
        if (faults.Count > 0)
        {
            throw new SetupException(string.Join('\n', faults));
        }
    }

    /// <param name="name">The property that holds the value, directly or in a list or a dictionary.</param>
    private void Check(JsonNode? node, Type type, string key, string name)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        JsonTypeInfo info = InfoOf(type);
        switch (info.Kind, node)
        {
            case (JsonTypeInfoKind.Object, JsonObject members):
                CheckMembers(members, info, key);
                break;
            case (JsonTypeInfoKind.Dictionary, JsonObject members):
                foreach ((string term, JsonNode? value) in members.Where(member => !Removes(member.Value, key)))
                {
                    string member = DescriptionFile.Member(key, term);
                    Fault(member, name == "tableFrequencies" ? FaultOfText(term, typeof(string), "pattern") : null);
                    Check(value, info.ElementType!, member, name);
                }

                break;
            case (JsonTypeInfoKind.Enumerable, JsonArray items):
                foreach ((int index, JsonNode? item) in items.Index())
                {
                    Check(item, info.ElementType!, $"{key}[{index}]", name);
                }

                break;
            case (JsonTypeInfoKind.Enumerable, _):
                Fault(key, "it must be a list, in square brackets.");
                break;
            case (JsonTypeInfoKind.None, _):
                Fault(key, FaultOfValue(node, type, name));
                break;
            default:
                Fault(key, "it must be an object, in braces.");
                break;
        }
    }

    private void CheckMembers(JsonObject members, JsonTypeInfo type, string key)
    {
        Dictionary<string, Type> known = KeysOf(type).ToDictionary(each => each.Name, each => each.PropertyType);
        foreach ((string name, JsonNode? value) in members.Where(each => key != "" || !OfTheFile.Contains(each.Key)))
        {
            string member = DescriptionFile.Member(key, name);
            if (!known.TryGetValue(name, out Type? wanted))
            {
                string keys = known.Keys.Listed(int.MaxValue);
                Fault(member, $"there is no such key.{Spelling.Suggest(name, known.Keys)} The keys here are: {keys}.");
            }
            else if (!Removes(value, key))
            {
                Check(value, wanted, member, name);
            }
        }
    }

    /// <summary>A null removes what a part gave, but not within a list, which replaces the part's whole.</summary>
    private static bool Removes(JsonNode? value, string key) => value is null && !key.Contains('[');

    private static string? FaultOfValue(JsonNode? node, Type type, string name)
    {
        JsonValueKind kind = node?.GetValueKind() ?? JsonValueKind.Null;
        if (type == typeof(JsonElement))
        {
            return kind == JsonValueKind.Object ? null : "it must be an object, in braces.";
        }

        if (type == typeof(bool))
        {
            return kind is JsonValueKind.True or JsonValueKind.False ? null : "it must be true or false.";
        }

        if (type == typeof(int))
        {
            return node is JsonValue value && value.TryGetValue(out int count) && count >= 0
                ? null
                : "it must be a whole number, and not negative.";
        }

        if (type == typeof(double))
        {
            return kind == JsonValueKind.Number ? null : "it must be a number.";
        }

        return kind == JsonValueKind.String ? FaultOfText((string)node!, type, name) : "it must be text, in quotes.";
    }

    private static string? FaultOfText(string text, Type type, string name)
    {
        if (type.IsEnum)
        {
            string[] choices = [.. Enum.GetNames(type).Select(JsonNamingPolicy.CamelCase.ConvertName)];
            return choices.Contains(text) ? null : $"'{text}' is none of: {choices.Listed(int.MaxValue)}.";
        }

        try
        {
            if (type == typeof(Template) || TemplatesAsText.Contains(name))
            {
                TryFilters(Template.Parse(text));
            }
            else if (PatternsAsText.Contains(name))
            {
                _ = Patterns.Of(name == "characters" ? $"[{text}]" : text);
            }

            return null;
        }
        catch (Exception error)
            when (error is FormatException or InvalidOperationException or ArgumentException or OverflowException)
        {
            return error.Message.TrimEnd('.') + ".";
        }
    }

    private static void TryFilters(Template template)
    {
        foreach (TokenFilter filter in template.Tokens.SelectMany(token => token.Filters))
        {
            _ = TemplateFilters.Apply(new TokenPart("any", [filter]), _ => "1");
        }
    }

    private void Fault(string key, string? message)
    {
        if (message is not null)
        {
            faults.Add($"{file.PlaceOf(key)}: {message}");
        }
    }
}
