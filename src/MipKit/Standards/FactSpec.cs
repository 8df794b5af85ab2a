using System.Text.Json.Serialization;
using MipKit.NetCdf;
using MipKit.Support;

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

[JsonConverter(typeof(JsonStringEnumConverter<FactForm>))]
internal enum FactForm
{
    Free,

    /// <summary>A date and time of ISO 8601.</summary>
    Date,

    /// <summary>CF time units, then optionally a calendar in brackets.</summary>
    TimeUnits,

    /// <summary>Text that matches a POSIX pattern of the vocabulary.</summary>
    Wording,
}

/// <summary>A regular expression for a whole value, and the same in words.</summary>
internal sealed class RecommendedForm
{
    public string Pattern { get; set; } = "";

    public string About { get; set; } = "";

    /// <summary>A template; the form is recommended only when it renders.</summary>
    public Template? When { get; set; }

    /// <summary>The vocabulary that must hold what the pattern's first group matches.</summary>
    public string? Vocabulary { get; set; }
}

/// <summary>What <see cref="CheckSpec.Gatekeeper"/> requires of an attribute, which must at least be present.</summary>
internal sealed class Demand
{
    /// <summary>A template; the demand holds only when it renders.</summary>
    public Template? When { get; set; }

    /// <summary>A regular expression for the whole value.</summary>
    public string? Pattern { get; set; }

    /// <summary>A template for the one value that it takes.</summary>
    public Template? Value { get; set; }

    /// <summary>The demand in words.</summary>
    public string About { get; set; } = "";
}

/// <summary>What a standard says of one global attribute or facet. <see cref="Facts"/> renders its templates.</summary>
internal sealed class FactSpec
{
    /// <summary>What a provider should state, for messages and for the recipes that init writes.</summary>
    public string? About { get; set; }

    public Presence Presence { get; set; }

    /// <summary>A template; the attribute is required or derived only when it renders.</summary>
    public Template? When { get; set; }

    /// <summary>A template; the attribute must be absent when it renders.</summary>
    public Template? AbsentWhen { get; set; }

    [JsonConverter(typeof(JsonStringEnumConverter<NcType>))]
    public NcType Type { get; set; } = NcType.Char;

    /// <summary>Templates for a value that the recipe does not state. The first that renders is used.</summary>
    public List<Template> Derive { get; set; } = [];

    /// <summary>Templates for a value that is written whatever the recipe states.</summary>
    public List<Template> Imposed { get; set; } = [];

    /// <summary>A regular expression for the values that a recipe may state in place of the imposed one.</summary>
    public string? MayState { get; set; }

    /// <summary>Templates that respell its value before it is written. The first that renders is used.</summary>
    public List<Template> Respelt { get; set; } = [];

    /// <summary>A template for a value that is only a warning, though the derived one differs.</summary>
    public Template? Tolerated { get; set; }

    /// <summary>How grave it is when a stated value differs from the derived one.</summary>
    public Agreement Agreement { get; set; }

    /// <summary>The vocabulary that lists its values.</summary>
    public string? Vocabulary { get; set; }

    /// <summary>It may hold several values, separated by spaces or commas.</summary>
    public bool Multiple { get; set; }

    /// <summary>A regular expression for the whole value, which <see cref="About"/> puts in words.</summary>
    public string? Pattern { get; set; }

    /// <summary>Its characters in a name, where they differ from <see cref="DrsSpec.Characters"/>.</summary>
    public string? Characters { get; set; }

    /// <summary>Other names that are accepted in its place, in recipes and in files.</summary>
    public List<string> Aliases { get; set; } = [];

    /// <summary>A template; <see cref="Pattern"/> holds only when it renders.</summary>
    public Template? PatternWhen { get; set; }

    public FactForm Form { get; set; }

    /// <summary>A narrower form than <see cref="Pattern"/>, from which a departure is a warning.</summary>
    public RecommendedForm? Recommended { get; set; }

    /// <summary>Templates for values that need be neither in the vocabulary nor derived, such as "no parent".</summary>
    public List<string> Exempt { get; set; } = [];

    /// <summary>Providers register its values, so a new one may be pending.</summary>
    public bool IsRegistered { get; set; }

    /// <summary>The attribute whose registration lists the values that this one may have.</summary>
    public string? ListedUnder { get; set; }

    /// <summary>A template for a list of terms, with which it must share one.</summary>
    public Template? SharesTermWith { get; set; }

    /// <summary>The only value that it may have while <see cref="When"/> does not hold, such as "no parent".</summary>
    public string? Otherwise { get; set; }

    /// <summary>Another attribute, whose presence excuses this one's absence.</summary>
    public string? OrElse { get; set; }

    public Demand? Demanded { get; set; }

    /// <summary>A facet that no attribute holds. A recipe states it, and a file has it in its name.</summary>
    public bool OnlyInName { get; set; }

    public bool MayBeEmpty { get; set; }

    /// <summary>Only a checker, not the standard's text, is known to require it, so its absence is a warning.</summary>
    public bool Unconfirmed { get; set; }

    [JsonIgnore]
    public bool IsUniqueId => Imposed is [var template] && template.Names("run.uuid");

    public bool Exempts(string value, Facts facts) =>
        Exempt.Exists(text => facts.Render(Template.Parse(text)) == value);

    /// <summary>The terms of a value. In a list, a remark in brackets may follow them.</summary>
    public string[] Terms(string value) =>
        Multiple && !Exempt.Contains(value) ? value.Split('(')[0].Replace(',', ' ').Words() : [value];
}
