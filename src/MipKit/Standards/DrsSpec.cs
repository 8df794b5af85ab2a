namespace MipKit.Standards;

/// <summary>A standard's Data Reference Syntax, as templates over its attributes and facets.</summary>
internal sealed class DrsSpec
{
    public string FileName { get; set; } = "";

    /// <summary>Where <c>rewrite</c> puts a file.</summary>
    public string Directory { get; set; } = "";

    /// <summary>The layout of a published archive, where it differs from <see cref="Directory"/>.</summary>
    public string? ArchiveDirectory { get; set; }

    /// <summary>Further layouts that are valid.</summary>
    public List<string> OtherDirectories { get; set; } = [];

    /// <summary>The dataset's id, without its version.</summary>
    public string DatasetId { get; set; } = "";

    /// <summary>What a component may hold, as the inside of a regular expression's character class.</summary>
    public string Characters { get; set; } = "a-zA-Z0-9-";

    /// <summary>The digits of each date in a time range, by <see cref="Cf.Frequency.Base"/>.</summary>
    public Dictionary<string, int> TimeDigits { get; set; } = [];
}
