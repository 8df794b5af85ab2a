namespace MipKit.Tables;

/// <summary>How a standard's table files are named and laid out, and what it amends in them.</summary>
internal class TableFiles
{
    /// <summary>What the table files' names start with; null when all tables are built in.</summary>
    public string? Prefix { get; set; }

    /// <summary>
    /// The folders of the official repositories that hold the files, where that is not <c>Tables</c>.
    /// </summary>
    public List<string> Folders { get; set; } = [];

    /// <summary>The controlled vocabulary's file, where it is not <c>PREFIX_CV.json</c>.</summary>
    public string? VocabularyFile { get; set; }

    /// <summary>Files whose terms are accepted besides those of the controlled vocabulary.</summary>
    public List<string> MoreVocabularies { get; set; } = [];

    /// <summary>Further files that belong with the tables, and are none themselves.</summary>
    public List<string> OtherFiles { get; set; } = [];

    /// <summary>Properties of axes, by their keys, that replace those of the coordinate table.</summary>
    public Dictionary<string, Dictionary<string, string>> Axes { get; set; } = [];

    /// <summary>The files of <c>Tables/BuiltIn</c> that compose the built-in tables.</summary>
    public List<string> BuiltIn { get; set; } = [];

    /// <summary>The files that are known by their whole name.</summary>
    public IEnumerable<string> NamedFiles() =>
        MoreVocabularies.Concat(OtherFiles).Append(VocabularyFile).OfType<string>();
}
