using System.Text;
using System.Text.Json;

namespace MipKit.Recipes;

/// <summary>Reads a recipe's text as JSON with comments and trailing commas.</summary>
internal sealed class RecipeParser
{
    private const int DeepestNesting = 32;
    private readonly byte[] bytes;
    private readonly string path;

    // Many entries repeat few keys and values, and each is held once.
    private readonly HashSet<string> words = [];

    // Places are asked for in order, so the counting of lines and columns goes on from the last one.
    private int counted;
    private RecipePlace place;

    private RecipeParser(string text, string path) =>
        (bytes, this.path, place) = (Encoding.UTF8.GetBytes(Tidied(text)), path, new(path, 1, 1));

    /// <exception cref="MipKitException">The text is not such JSON.</exception>
    public static RecipeNode Parse(string text, string path) =>
        new RecipeParser(text, path).ReadRoot(isEmpty: string.IsNullOrWhiteSpace(text));

    // CMOR's reader allows a tab inside a string. Pasted text brings Markdown's fences, and no-break spaces to indent.
    private static string Tidied(string text)
    {
        StringBuilder tidied = new(text.Length + 1);
        foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
        {
            if (!line.StartsWith("```"))
            {
                ReadOnlySpan<char> content = line.TrimStart();
                tidied.Append(' ', line.Length - content.Length).Append(content);
            }

            tidied.Append('\n');
        }

        return tidied.Replace('\t', ' ').ToString();
    }

    private RecipeNode ReadRoot(bool isEmpty)
    {
        JsonReaderOptions options = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        Utf8JsonReader reader = new(bytes, options);
        try
        {
            reader.Read();
            RecipeNode root = Read(ref reader, "", PlaceOf(reader.TokenStartIndex));
            reader.Read();
            return root.Kind == JsonValueKind.Object
                ? root
                : throw new MipKitException($"{root.Place}: a recipe is a JSON object, which starts with '{{'.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            RecipePlace at = error is JsonException { LineNumber: { } line, BytePositionInLine: { } column }
                ? PlaceOf(StartOfLine(line) + column)
                : PlaceOf(reader.TokenStartIndex);
            string reason = isEmpty
                ? "The file is empty."
                : error.Message.Split(" LineNumber:")[0].Split(" Change the reader")[0];
            throw new MipKitException(
                $"{at}: the recipe is not valid JSON. {reason} "
                    + "Look just before this place for a missing comma, bracket or straight quote.",
                error
            );
        }
    }

    private RecipeNode Read(ref Utf8JsonReader reader, string key, RecipePlace at)
    {
        (JsonValueKind kind, string? text) = reader.TokenType switch
        {
            JsonTokenType.StartObject => (JsonValueKind.Object, null),
            JsonTokenType.StartArray => (JsonValueKind.Array, null),
            JsonTokenType.String => (JsonValueKind.String, Shared(reader.GetString()!)),
            JsonTokenType.Number => (JsonValueKind.Number, Shared(Encoding.UTF8.GetString(reader.ValueSpan))),
            JsonTokenType.True => (JsonValueKind.True, "TRUE"),
            JsonTokenType.False => (JsonValueKind.False, "FALSE"),
            _ => (JsonValueKind.Null, null),
        };
        RecipeNode[] children = kind is JsonValueKind.Object or JsonValueKind.Array
            ? ReadChildren(ref reader, key)
            : [];
        return new(kind, at)
        {
            Key = key,
            Text = text,
            Children = children,
        };
    }

    /// <summary>An array's items stand under the array's own key.</summary>
    private RecipeNode[] ReadChildren(ref Utf8JsonReader reader, string key)
    {
        if (reader.CurrentDepth == DeepestNesting)
        {
            throw new MipKitException(
                $"{PlaceOf(reader.TokenStartIndex)}: the recipe is nested past the limit, a depth of {DeepestNesting}. "
                    + "Look before this place for brackets that are not closed."
            );
        }

        List<RecipeNode> children = [];
        while (reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            RecipePlace at = PlaceOf(reader.TokenStartIndex);
            if (reader.TokenType == JsonTokenType.PropertyName)
            {
                key = Shared(reader.GetString()!.Trim());
                reader.Read();
            }

            children.Add(Read(ref reader, key, at));
        }

        return [.. children];
    }

    private string Shared(string word)
    {
        if (!words.TryGetValue(word, out string? known))
        {
            words.Add(known = word);
        }

        return known;
    }

    private int StartOfLine(long line)
    {
        int start = 0;
        for (long passed = 0; passed < line && start < bytes.Length; passed++)
        {
            start = Array.IndexOf(bytes, (byte)'\n', start) + 1;
        }

        return start;
    }

    /// <summary>Columns count letters, not bytes.</summary>
    private RecipePlace PlaceOf(long offset)
    {
        if (offset < counted)
        {
            (counted, place) = (0, new(path, 1, 1));
        }

        ReadOnlySpan<byte> passed = bytes.AsSpan(counted..(int)Math.Min(offset, bytes.Length));
        int lines = passed.Count((byte)'\n');
        int letters = Encoding.UTF8.GetCharCount(passed[(passed.LastIndexOf((byte)'\n') + 1)..]);
        counted += passed.Length;
        return place = new(path, place.Line + lines, (lines == 0 ? place.Column : 1) + letters);
    }
}
