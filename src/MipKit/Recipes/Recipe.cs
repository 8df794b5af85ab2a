namespace MipKit.Recipes;

/// <summary>A recipe: CMOR's user input, with the standard and the variables that make it a whole job.</summary>
internal sealed record Recipe(string Path)
{
    /// <summary>What a value starts with when only the provider can give it.</summary>
    public const string BlankMark = "TODO";

    /// <summary>Of its text, by which another process knows that it has read the same recipe.</summary>
    public uint Checksum { get; init; }

    /// <summary>The full paths of the recipes that it includes.</summary>
    public IReadOnlyList<string> Included { get; init; } = [];

    public string? Standard { get; init; }

    /// <summary>The dataset's attributes, and CMOR's own keys, which start with an underscore.</summary>
    public IReadOnlyDictionary<string, string> Attributes { get; init; } = new Dictionary<string, string>();

    /// <summary>Where in the file each key stands.</summary>
    public IReadOnlyDictionary<string, string> Places { get; init; } = new Dictionary<string, string>();

    public IReadOnlyList<VariableRecipe> Variables { get; init; } = [];

    /// <summary>The entry keys at the top of the recipe, which every variable starts from.</summary>
    public VariableRecipe Defaults { get; init; } = new();

    public IReadOnlyList<string> Tables { get; init; } = [];

    public string? OutputFolder { get; init; }

    public string? Calendar { get; init; }

    public string? FileTemplate { get; init; }

    public string? PathTemplate { get; init; }

    public string PlaceOf(string key) => Places.GetValueOrDefault(key, Path);
}
