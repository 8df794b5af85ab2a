using System.Text;
using System.Text.Json;
using MipKit.Support;

namespace MipKit.Recipes;

/// <summary>A JSON value that knows its place in the recipe. An object keeps its repeated keys.</summary>
internal sealed record RecipeNode(JsonValueKind Kind, string Place)
{
    private const int DeepestNesting = 32;

    /// <summary>The key under which it stands, without surrounding blanks.</summary>
    public string Key { get; init; } = "";

    /// <summary>A string's value, or a number or a truth value as written.</summary>
    public string? Text { get; init; }

    public IReadOnlyList<RecipeNode> Children { get; init; } = [];

    /// <summary>An object's members, without comments, whose keys start with '#'.</summary>
    public IEnumerable<RecipeNode> Members => Children.Where(child => !child.Key.StartsWith('#'));

    /// <summary>An array's items, or the value itself.</summary>
    public IReadOnlyList<RecipeNode> Items => Kind == JsonValueKind.Array ? Children : [this];

    /// <summary>Reads JSON with comments and trailing commas.</summary>
    /// <exception cref="MipKitException">The text is not such JSON.</exception>
    public static RecipeNode Parse(string text, string path)
    {
        // CMOR's reader allows a tab inside a string, and pasted text brings no-break spaces in its indentation and Markdown's fences.
        IEnumerable<string> lines = text.ReplaceLineEndings("\n").Replace('\t', ' ').Split('\n')
            .Select(line => line.StartsWith("```", StringComparison.Ordinal) ? "" : line.TrimStart().PadLeft(line.Length));
        Source source = new(Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n"), path);
        Utf8JsonReader reader = new(source.Bytes, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = DeepestNesting });
        try
        {
            reader.Read();
            RecipeNode root = Read(ref reader, source, "", reader.TokenStartIndex);
            reader.Read();
            return root.Kind == JsonValueKind.Object ? root : throw new MipKitException($"{root.Place}: a recipe is a JSON object, which starts with '{{'.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            string place = error is JsonException { LineNumber: { } line, BytePositionInLine: { } column }
                ? source.Place(line, column)
                : source.Place(reader.TokenStartIndex);
            string reason = text.NullIfBlank() is null ? "The file is empty." : error.Message.Split(" LineNumber:")[0].Split(" Change the reader")[0];
            throw new MipKitException(
                $"{place}: the recipe is not valid JSON. {reason} "
                    + "Look just before this place for a missing comma, bracket or straight quote.",
                error);
        }
    }

    private static RecipeNode Read(ref Utf8JsonReader reader, Source source, string key, long start)
    {
        RecipeNode node = new(JsonValueKind.Null, source.Place(start)) { Key = key };
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject or JsonTokenType.StartArray:
                bool isObject = reader.TokenType == JsonTokenType.StartObject;
                List<RecipeNode> children = [];
                while (reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
                {
                    (long at, string name) = (reader.TokenStartIndex, isObject ? reader.GetString()!.Trim() : key);
                    _ = isObject && reader.Read();
                    children.Add(Read(ref reader, source, name, at));
                }

                return node with { Kind = isObject ? JsonValueKind.Object : JsonValueKind.Array, Children = children };
            case JsonTokenType.String:
                return node with { Kind = JsonValueKind.String, Text = reader.GetString() };
            case JsonTokenType.Number:
                return node with { Kind = JsonValueKind.Number, Text = Encoding.UTF8.GetString(reader.ValueSpan) };
            case JsonTokenType.True or JsonTokenType.False:
                return node with { Kind = reader.GetBoolean() ? JsonValueKind.True : JsonValueKind.False, Text = reader.GetBoolean() ? "TRUE" : "FALSE" };
            default:
                return node;
        }
    }

    private sealed class Source(byte[] bytes, string path)
    {
        private readonly List<int> lineStarts = [0, .. bytes.Index().Where(pair => pair.Item == '\n').Select(pair => pair.Index + 1)];
        private (long Line, int Bytes, int Letters) counted = (-1, 0, 0);

        public byte[] Bytes { get; } = bytes;

        public string Place(long offset)
        {
            int line = lineStarts.BinarySearch((int)offset) is var found && found >= 0 ? found : ~found - 1;
            return Place(line, offset - lineStarts[line]);
        }

        // Columns count letters, not bytes. Counting goes on from the last place, since a recipe may be one long line.
        public string Place(long line, long byteInLine)
        {
            int start = lineStarts[(int)Math.Min(line, lineStarts.Count - 1)], bytes = (int)Math.Min(byteInLine, Bytes.Length - start);
            (_, int from, int letters) = counted.Line == line && counted.Bytes <= bytes ? counted : default;
            counted = (line, bytes, letters + Encoding.UTF8.GetCharCount(Bytes.AsSpan(start + from, bytes - from)));
            return $"{path}, line {line + 1}, column {counted.Letters + 1}";
        }
    }
}
