using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Inputs.Stations;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Drafting;

/// <summary>What the names and cell methods of a field, or of a table's entry, say that it is.</summary>
internal sealed partial class Traits
{
    private static readonly ConditionalWeakTable<VariableEntry, Traits> OfEntries = [];

    private static readonly string[] IdleWords =
        "of the in at to and on for over per mean monthly daily averaged average near component total rate".Words();

    private Traits(string name, string? standardName, string? longName, string? cellMethods)
    {
        Title = string.Join(' ', Split(longName));
        TitleWords = WordsOf(Provenance().Replace(longName ?? name, ""));
        StandardWords = WordsOf(standardName);
        Words = [.. TitleWords, .. StandardWords];
        IReadOnlyList<CellMethod> methods = CellMethods.Parse(cellMethods) ?? [];
        TimeMethods = [.. methods.Where(each => each.Names.Contains("time")).Select(each => each.Method)];
        IsOverDepth = methods.Any(each => each.Names.Contains("depth") && each.Method != "point");
        AreaType = methods.Select(AreaTypeOf).FirstOrDefault(type => type is not null);
        string text = string.Join(' ', Split($"{name} {standardName} {longName}"));
        Nature = Natures().Match(text).Groups.Values.Skip(1).FirstOrDefault(group => group.Success)?.Name;
        Statistic = Array.Find(CellMethods.Nonlinear, TimeMethods.Contains) ?? ExtremeIn(text);
    }

    /// <summary>The long name, in lower case and without punctuation.</summary>
    public string Title { get; }

    public HashSet<string> TitleWords { get; }

    public HashSet<string> StandardWords { get; }

    /// <summary>Those of the long name and the standard name together.</summary>
    public HashSet<string> Words { get; }

    /// <summary>The long name adds nothing to the standard name.</summary>
    public bool HasPlainTitle => TitleWords.SetEquals(StandardWords);

    public List<string> TimeMethods { get; }

    public bool IsOverDepth { get; }

    /// <summary>The part of each cell that the values are for, such as <c>sea_ice</c>.</summary>
    public string? AreaType { get; }

    /// <summary>"anomaly", "uncertainty", "count", "flag" or "change"; null for the quantity itself.</summary>
    public string? Nature { get; }

    /// <summary>A statistic other than the mean, such as "maximum".</summary>
    public string? Statistic { get; }

    public static Traits Of(RawField field) =>
        new(
            ColumnNames.Bare(field.Source.Variable.BaseName),
            field.StandardName,
            field.LongName,
            field.Field.CellMethods
        );

    public static Traits Of(VariableEntry entry) =>
        OfEntries.GetValue(entry, each => new(each.OutName, each.StandardName, each.LongName, each.CellMethods));

    public static HashSet<string> WordsOf(string? text) => [.. Split(text).Except(IdleWords)];

    /// <summary>From 0, for no word in common, to 1 for the same words.</summary>
    public static double Overlap(HashSet<string> a, HashSet<string> b) =>
        a.Count == 0 || b.Count == 0 ? 0 : 2.0 * a.Count(b.Contains) / (a.Count + b.Count);

    // Snow over sea ice is first of all on sea ice.
    private static string? AreaTypeOf(CellMethod method) =>
        method.Qualifier.Words() switch
        {
            ["where", _, "over", "sea_ice", ..] => "sea_ice",
            ["where", not "all_area_types" and var type, ..] => type,
            _ => null,
        };

    private static string[] Split(string? text) => Separators().Replace((text ?? "").ToLowerInvariant(), " ").Words();

    private static string? ExtremeIn(string text) =>
        Extremes().Match(text).Groups.Values.Skip(1).FirstOrDefault(group => group.Success)?.Name;

    // How a quantity was obtained says nothing of what it is.
    [GeneratedRegex(" (using|based on|(derived|retrieved|estimated) from) .*")]
    private static partial Regex Provenance();

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex Separators();

    // Of "the uncertainty of an anomaly", the first alternative that occurs anywhere wins.
    [GeneratedRegex(
        @"^(?:.*(?<flag>\b(?:flags?|qc|quality)\b)"
            + @"|.*(?<count>nobs\b|number of (?:obs|samp|stat|valid|meas))"
            + @"|.*(?<uncertainty>error|uncertaint|deviation|confidence|stderr|\b(?:err|unc|std|stdev|stddev|spread)\b)"
            + @"|.*(?<anomaly>anom)"
            + @"|.*(?<change>\b(?:difference|change|trend|bias)\b))"
    )]
    private static partial Regex Natures();

    [GeneratedRegex(
        @"(?<maximum>max(?:imum)?\b|^max|^(?:mx2t|tmmx|tx)\b)|(?<minimum>min(?:imum)?\b|^min(?!er)|^(?:mn2t|tmmn|tn)\b)"
    )]
    private static partial Regex Extremes();
}
