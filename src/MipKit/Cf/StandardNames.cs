using MipKit.Support;

namespace MipKit.Cf;

internal static class StandardNames
{
    private static readonly Lazy<Dictionary<string, string>> PresentNames = new(() =>
        JsonLayers
            .Compose(["Cf/standard-name-aliases.json"])
            .ToDictionary(pair => pair.Key, pair => (string)pair.Value!)
    );

    /// <summary>True when CF has renamed one to the other, or both to a third. Modifiers must be equal.</summary>
    public static bool AreAliases(string one, string other) => Present(one) == Present(other);

    private static string Present(string name) =>
        string.Join(' ', name.Words().Select(word => PresentNames.Value.GetValueOrDefault(word, word)));
}
