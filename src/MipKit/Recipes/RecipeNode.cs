using System.Text.Json;

namespace MipKit.Recipes;

/// <summary>A JSON value that knows its place in the recipe. An object keeps its repeated keys.</summary>
internal sealed record RecipeNode(JsonValueKind Kind, RecipePlace At)
{
    public string Place => At.ToString();

    /// <summary>The key under which it stands, without surrounding blanks.</summary>
    public string Key { get; init; } = "";

    /// <summary>A string's value, or a number or a truth value as written.</summary>
    public string? Text { get; init; }

    /// <summary>It is given to every entry, and so need not apply to each.</summary>
    public bool IsDefault { get; init; }

    public IReadOnlyList<RecipeNode> Children { get; init; } = [];

    /// <summary>An object's members, without comments, whose keys start with '#'.</summary>
    public IEnumerable<RecipeNode> Members => Children.Where(child => !child.Key.StartsWith('#'));

    /// <summary>An array's items, or the value itself.</summary>
    public IReadOnlyList<RecipeNode> Items => Kind == JsonValueKind.Array ? Children : [this];
}

/// <summary>A large recipe has millions of places, so one is put into words only when it is needed.</summary>
internal readonly record struct RecipePlace(string Path, int Line, int Column)
{
    public override string ToString() => Line == 0 ? Path : $"{Path}, line {Line}, column {Column}";
}
