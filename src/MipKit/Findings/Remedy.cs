using System.Diagnostics.CodeAnalysis;

namespace MipKit.Findings;

/// <summary>A key of a recipe, with its value as JSON. What only the provider knows stands in angle brackets.</summary>
internal sealed record RecipeSetting(string Key, string Value)
{
    /// <summary>A text that the provider must fill in.</summary>
    public static RecipeSetting ToFillIn(string key, string? about) => new(key, $"\"<{about ?? "its value"}>\"");

    public override string ToString() => $"\"{Key}\": {Value}";
}

/// <summary>Settings that together resolve a finding.</summary>
/// <param name="IsAtTop">They belong at the top of the recipe, not in the variable's entry.</param>
internal sealed record RecipeChange(IReadOnlyList<RecipeSetting> Settings, bool IsAtTop = false)
{
    public override string ToString() => string.Join(", ", Settings);
}

/// <summary>What resolves a finding: words for a person, and as data each change that they offer.</summary>
/// <param name="Changes">Alternatives, the likeliest first.</param>
internal sealed record Remedy(string Text, IReadOnlyList<RecipeChange> Changes)
{
    [return: NotNullIfNotNull(nameof(text))]
    public static implicit operator Remedy?(string? text) => text is null ? null : new(text, []);

    public static Remedy operator +(Remedy first, Remedy second) =>
        new(first.Text + second.Text, [.. first.Changes, .. second.Changes]);

    /// <summary>A key for the variable's entry.</summary>
    /// <param name="condition">The start of the sentence, such as "If they mark the end".</param>
    public static Remedy Set(string key, string value, string condition = "") =>
        $"{(condition.Length > 0 ? condition + ", add" : "Add")} to the variable's entry in the recipe: "
        + Offer(key, value);

    /// <summary>Keys for the top of the recipe, such as global attributes.</summary>
    public static Remedy SetAtTop(params IReadOnlyList<RecipeSetting> settings) =>
        new($"Add to the recipe: {string.Join(", ", settings)}", [new(settings, IsAtTop: true)]);

    /// <summary>A key for the variable's entry, within a sentence: as it is written, or in other words.</summary>
    public static Remedy Offer(string key, string value, string? words = null)
    {
        RecipeChange change = new([new(key, value)]);
        return new(words ?? change.ToString(), [change]);
    }

    /// <summary>A further key that the last change needs.</summary>
    public Remedy And(string key, string value)
    {
        RecipeSetting setting = new(key, value);
        RecipeChange extended = Changes[^1] with { Settings = [.. Changes[^1].Settings, setting] };
        return new($"{Text}, {setting}", [.. Changes.SkipLast(1), extended]);
    }

    /// <summary>A key that may be given instead.</summary>
    public Remedy Or(string key, string value) => this + " or " + Offer(key, value);

    // The words spell out the changes, so equal words make equal remedies.
    public bool Equals(Remedy? other) => Text == other?.Text;

    public override int GetHashCode() => Text.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Text;
}
