namespace MipKit.Standards;

/// <summary>How a standard's archives are laid out, searched and exported.</summary>
internal sealed class ArchiveSpec
{
    /// <summary>The attributes and facets that a catalogue indexes.</summary>
    public List<string> Facets { get; set; } = [];

    /// <summary>Further names for searching, each with its facet. They give every standard the same core.</summary>
    public Dictionary<string, string> Aliases { get; set; } = [];

    /// <summary>An archive's products, the default first; none where the file's own is used.</summary>
    public List<string> Products { get; set; } = [];

    /// <summary>The facets that set apart the groups which intake-esm opens as one dataset.</summary>
    public List<string> GroupBy { get; set; } = [];
}
