using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Drs;

/// <summary>The syntax of one facet as a part of a standard's names.</summary>
internal sealed class DrsComponent(Standard standard, string name)
{
    public const string Version = "version",
        TimeRange = "time_range",
        Geography = "geography";

    private readonly ComponentSpec spec = standard.Drs.Components.GetValueOrDefault(name) ?? new();

    private string Characters => spec.Characters ?? standard.Fact(name)?.Characters ?? standard.Drs.Characters;

    private string? Pattern => spec.Pattern ?? standard.Fact(name)?.Pattern;

    public bool AreSame(string one, string other) =>
        one.Equals(other, spec.AnyCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);

    public bool Permits(char letter) => Patterns.MatchesWhole($"[{Characters}]", letter.ToString());

    /// <summary>The value in the vocabulary's own letter case.</summary>
    public string Canonical(string value) => spec.Terms.Find(term => AreSame(term, value)) ?? value;

    /// <summary>Null when the value can stand in a path without leaving its place there.</summary>
    public DrsFault? CharacterFault(string value) =>
        value.Length == 0 ? new(name, $"{name} is empty.")
        : !Patterns.MatchesWhole($"[{Characters}]+", value)
            ? Fault(value, $"it holds '{value.First(letter => !Permits(letter))}', and only {Characters} are permitted")
        : value[0] == '.' ? Fault(value, "it begins with a dot")
        : null;

    /// <summary>Null when the value is well formed.</summary>
    public DrsFault? Fault(string value)
    {
        try
        {
            return CharacterFault(value) ?? (Objection(value) is { } reason ? Fault(value, reason) : null);
        }
        catch (FormatException error)
        {
            return Fault(value, error.Message);
        }
    }

    /// <summary>The facets that a well-formed value holds within it, as a member_id holds a variant_label.</summary>
    public IEnumerable<KeyValuePair<string, string>> Details(string value)
    {
        if (name == Geography)
        {
            return GeographicalIndicator.Parse(value).Details();
        }

        if (spec.Pattern is null)
        {
            return [];
        }

        return Patterns
            .Of($@"\A(?:{spec.Pattern})\z")
            .Match(value)
            .Groups.Values.Where(IsNamed)
            .Select(group => KeyValuePair.Create(group.Name, group.Value));
    }

    /// <summary>A time range that does not suit the frequency beside it.</summary>
    public static DrsFault? FrequencyFault(Standard standard, IReadOnlyDictionary<string, string> facets) =>
        FacetAgreement.RangeFault(standard, Frequency.Parse(facets.GetValueOrDefault("frequency")), facets);

    private static bool IsNamed(Group group) => group.Success && !char.IsAsciiDigit(group.Name[0]);

    public DrsFault Fault(string value, string reason) => new(name, $"{name} '{value}' is wrong: {reason}.");

    private string? Objection(string value)
    {
        if (name == TimeRange)
        {
            if (standard.Drs.UnmarkedClimatology is not null && Drs.TimeRange.Parse(value).IsClimatology)
            {
                return $"{standard.Project} has no suffix -clim";
            }

            return Drs.TimeRange.Parse(value).IsAverage && !standard.Drs.TimeAverages
                ? $"{standard.Project} has no suffix -avg"
                : null;
        }

        if (name == Geography)
        {
            _ = GeographicalIndicator.Parse(value);
            return null;
        }

        if (spec.Terms.Count > 0)
        {
            string oneOf = spec.Terms.Count > 1 ? "one of " : "";
            return spec.Terms.Contains(Canonical(value)) ? null : $"expected {oneOf}{spec.Terms.Listed()}";
        }

        bool isWellFormed = Pattern is null || Patterns.MatchesWhole(Pattern, value);
        return isWellFormed && (!spec.IsDate || DatasetVersion.ParseDated(value) is not null)
            ? null
            : $"expected {spec.About ?? standard.Fact(name)?.About ?? $"the form {Pattern}"}";
    }
}
