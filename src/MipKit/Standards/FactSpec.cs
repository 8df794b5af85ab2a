using System.Text.Json.Serialization;
using MipKit.NetCdf;

namespace MipKit.Standards;

[JsonConverter(typeof(JsonStringEnumConverter<Presence>))]
internal enum Presence
{
    Optional,

    /// <summary>Its absence is a warning.</summary>
    Expected,
    Required,
}

[JsonConverter(typeof(JsonStringEnumConverter<Agreement>))]
internal enum Agreement
{
    /// <summary>A stated value may differ from the derived one.</summary>
    Free,
    Warning,
    Error,
}

/// <summary>What a standard says of one global attribute or facet. Templates are rendered by <see cref="Facts"/>.</summary>
internal sealed class FactSpec
{
    /// <summary>What a provider should state, for messages and drafted recipes.</summary>
    public string? About { get; set; }

    public Presence Presence { get; set; }

    /// <summary>A template; the attribute is required or derived only when it renders.</summary>
    public string? When { get; set; }

    [JsonConverter(typeof(JsonStringEnumConverter<NcType>))]
    public NcType Type { get; set; } = NcType.Char;

    /// <summary>Templates for a value that the recipe does not state. The first that renders is used.</summary>
    public List<string> Derive { get; set; } = [];

    /// <summary>Templates for a value that is written whatever the recipe states.</summary>
    public List<string> Imposed { get; set; } = [];

    /// <summary>How grave it is when a stated value differs from the derived one.</summary>
    public Agreement Agreement { get; set; }

    /// <summary>The vocabulary that lists its values.</summary>
    public string? Vocabulary { get; set; }

    /// <summary>It may hold several values, separated by blanks or commas.</summary>
    public bool Multiple { get; set; }

    /// <summary>A regular expression for the whole value, which <see cref="About"/> puts in words.</summary>
    public string? Pattern { get; set; }

    /// <summary>The characters that it may hold as part of a name, where they differ from <see cref="DrsSpec.Characters"/>.</summary>
    public string? Characters { get; set; }

    /// <summary>Other names that are accepted in its place, in recipes and in files.</summary>
    public List<string> Aliases { get; set; } = [];
}
