namespace MipKit.Tests.Support;

/// <summary>
/// Made-up tables and vocabularies in the official formats, with just the entries that tests write.
/// They register the ids of the specifications' examples, under descriptions of our own.
/// </summary>
internal static class SmallTables
{
    /// <summary>Holds a folder for each standard.</summary>
    public static string Folder { get; } = Path.Combine(Needs.Root, "tests", "MipKit.Tests", "Support", "Tables");

    public static string Of(string standard) => Path.Combine(Folder, standard);
}
