using System.Text.Json.Serialization;
using MipKit.Tables;

namespace MipKit.Standards;

/// <summary>Where a standard's official tables come from.</summary>
internal sealed class TableSource : TableFiles
{
    /// <summary>A pattern for data_specs_version, which tells apart versions that share a prefix.</summary>
    public string? Version { get; set; }

    /// <summary>
    /// A folder with a user's own tables, relative to the description. They go before installed ones.
    /// </summary>
    public string? Path { get; set; }

    public string? Repository { get; set; }

    public string? Revision { get; set; }

    /// <summary>The files that come from other repositories.</summary>
    public List<Supplement> Supplements { get; set; } = [];

    /// <summary>Templates for the date of the vocabulary. The first that renders is used.</summary>
    public List<Template> Dated { get; set; } = [];
}

/// <summary>One of the tables' named files, which lies in another repository.</summary>
internal sealed class Supplement
{
    /// <summary>What it holds, in words.</summary>
    public string About { get; set; } = "";

    public string Repository { get; set; } = "";

    public string? Revision { get; set; }

    /// <summary>Within the repository.</summary>
    public string Path { get; set; } = "";

    /// <summary>With another revision of the tables, its newest is taken.</summary>
    public bool FollowsTables { get; set; }

    [JsonIgnore]
    public string Name => System.IO.Path.GetFileName(Path);
}
