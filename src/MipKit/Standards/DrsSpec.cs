using System.Text.Json.Serialization;

namespace MipKit.Standards;

/// <summary>What a piece of Data Reference Syntax is.</summary>
public enum DrsKind
{
    /// <summary>A file's name alone.</summary>
    FileName,

    /// <summary>A directory, perhaps below some root.</summary>
    Directory,

    /// <summary>A directory and a file's name.</summary>
    Path,

    /// <summary>A dataset's id, with or without its version.</summary>
    DatasetId,

    /// <summary>A site's prefix, followed by a directory or a path.</summary>
    Url,
}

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

    /// <summary>A time range may be more or less precise than <see cref="TimeDigits"/> says.</summary>
    public bool AnyTimeDigits { get; set; }

    /// <summary>
    /// Set where a climatology's range is in months and lacks <c>-clim</c>: it renders for such a file.
    /// </summary>
    public Template? UnmarkedClimatology { get; set; }

    /// <summary>A time range may end in <c>-avg</c>, and that suffix and <c>-clim</c> may be left out.</summary>
    public bool TimeAverages { get; set; }

    /// <summary>The frequencies of tables, the usual one first, by regular expressions for the tables' names.</summary>
    public Dictionary<string, List<string>> TableFrequencies { get; set; } = [];

    /// <summary>Further forms by name. One named as a form above takes its place in reading and formatting.</summary>
    public Dictionary<string, FormSpec> Forms { get; set; } = [];

    /// <summary>Each facet's syntax as a part of a name, where its <see cref="FactSpec"/> does not say.</summary>
    public Dictionary<string, ComponentSpec> Components { get; set; } = [];
}

/// <summary>One way to write a file name, a directory or an id.</summary>
internal sealed class FormSpec
{
    [JsonConverter(typeof(JsonStringEnumConverter<DrsKind>))]
    public DrsKind Kind { get; set; }

    public string Template { get; set; } = "";

    /// <summary>For a form that is recognised but no longer valid, what to tell its user.</summary>
    public string? Legacy { get; set; }

    /// <summary>The facets that its fixed text stands for.</summary>
    public Dictionary<string, string> Implies { get; set; } = [];
}

/// <summary>The syntax of one facet in names.</summary>
internal sealed class ComponentSpec
{
    /// <summary>A regular expression for the whole value. Its named groups are facets too.</summary>
    public string? Pattern { get; set; }

    /// <summary>The pattern in words.</summary>
    public string? About { get; set; }

    /// <summary>The only values, where the specification closes the list.</summary>
    public List<string> Terms { get; set; } = [];

    /// <summary>Letter case does not tell values apart.</summary>
    public bool AnyCase { get; set; }

    public string? Characters { get; set; }

    /// <summary>The specification's own word for it, where that is not the attribute's name.</summary>
    public string? Called { get; set; }

    /// <summary>Its digits are a day of the calendar.</summary>
    public bool IsDate { get; set; }

    /// <summary>Its value in the names of all fixed fields, and of those alone.</summary>
    public string? WhenFixed { get; set; }

    /// <summary>A regular expression for its value in the names of other fields.</summary>
    public string? WhenVarying { get; set; }
}
