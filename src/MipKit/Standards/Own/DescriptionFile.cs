using System.Text.Json;
using System.Text.Json.Nodes;
using MipKit.Support;

namespace MipKit.Standards.Own;

/// <summary>A user's JSON file that describes a standard, with the line of each of its keys.</summary>
internal sealed class DescriptionFile
{
    private const long MostBytes = 16 << 20;
    private readonly Dictionary<string, int> lines = [];
    private int counted;
    private int line = 1;

    /// <exception cref="SetupException">The file cannot be read, or is no JSON object.</exception>
    public DescriptionFile(string path)
    {
        Path = path;
        if (!File.Exists(path))
        {
            throw new SetupException($"{path}: there is no such description of a standard. Check the path.");
        }

        try
        {
            Bytes = System.Text.Encoding.UTF8.GetBytes(TextFile.Read(path, MostBytes));
            Utf8JsonReader reader = new(
                Bytes,
                new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
            reader.Read();
            lines[""] = 1;
            Root =
                Read(ref reader, "") as JsonObject
                ?? throw new SetupException($"{path}: a description is a JSON object, which starts with '{{'.");
            reader.Read();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            string place = error is JsonException { LineNumber: { } number } ? $", line {number + 1}" : "";
            throw new SetupException(
                $"{path}{place}: the description is not valid JSON. {error.Message.Split(" LineNumber:")[0]} "
                    + "Look just before this place for a missing comma, bracket or straight quote.",
                error
            );
        }
    }

    public string Path { get; }

    public byte[] Bytes { get; }

    /// <summary>Without its comments, whose keys start with '#'.</summary>
    public JsonObject Root { get; }

    /// <summary>The key of an object's member, as in <c>drs.fileName</c>.</summary>
    public static string Member(string key, string name) => key.Length == 0 ? name : $"{key}.{name}";

    public bool Has(string key) => lines.ContainsKey(key);

    public string PlaceOf(string key) => Has(key) ? $"{Path}, line {lines[key]}, at {key}" : $"{Path}, at {key}";

    /// <summary>The full path of one that the file gives.</summary>
    public string Rooted(string path) => System.IO.Path.GetFullPath(path, System.IO.Path.GetDirectoryName(Path)!);

    private JsonNode? Read(ref Utf8JsonReader reader, string key)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject:
                return ReadObject(ref reader, key);
            case JsonTokenType.StartArray:
                JsonArray items = [];
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    string item = $"{key}[{items.Count}]";
                    lines[item] = LineOf(reader);
                    items.Add(Read(ref reader, item));
                }

                return items;
            case JsonTokenType.String:
                string text = reader.GetString()!;
                return text.Contains('\0')
                    ? throw new SetupException($"{PlaceOf(key)}: the text holds the character \\u0000. Remove it.")
                    : JsonValue.Create(text);
            default:
                return JsonNode.Parse(ref reader);
        }
    }

    private JsonObject ReadObject(ref Utf8JsonReader reader, string key)
    {
        JsonObject members = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            string name = reader.GetString()!;
            string member = Member(key, name);
            lines[member] = LineOf(reader);
            reader.Read();
            JsonNode? value = Read(ref reader, member);
            if (!name.StartsWith('#') && !members.TryAdd(name, value))
            {
                throw new SetupException($"{PlaceOf(member)}: the key is given twice. Keep one.");
            }
        }

        return members;
    }

    // Keys come in order, so the counting goes on from the last one.
    private int LineOf(in Utf8JsonReader reader)
    {
        line += Bytes.AsSpan(counted..(int)reader.TokenStartIndex).Count((byte)'\n');
        counted = (int)reader.TokenStartIndex;
        return line;
    }
}
