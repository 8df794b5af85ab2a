using MipKit.Cf;
using MipKit.Inputs.Stations;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Drafting;

/// <summary>A table entry that may be the field.</summary>
/// <param name="Meaning">How well its names match the field's.</param>
/// <param name="Misfit">Why the field cannot be written as it; null when it can.</param>
internal sealed record Candidate(VariableEntry Entry, double Meaning, string? Misfit);

/// <summary>Ranks the tables' entries for a field: by names, then by units, time step and dimensions.</summary>
internal sealed class EntryRanking(TableSet tables, PlanTrial trial)
{
    private const double SameStandardName = 6;
    private const double SameName = 5;
    private const double SameWords = 3.5;
    private const double LeastMeaning = 3;
    private const double FarBehind = 2.5;
    private const int MostTried = 40;
    private static readonly string[] IdleWords =
    [
        "of",
        "the",
        "in",
        "at",
        "to",
        "and",
        "mean",
        "monthly",
        "daily",
        "averaged",
        "average",
        "near",
        "component",
        "total",
    ];

    /// <summary>The field's own words say that it is an anomaly, an error, a limit or a flag.</summary>
    public static bool IsAuxiliary(RawField field) =>
        Patterns
            .Of("(?i)anom|error|uncertaint|deviation|confidence|flag|number.of")
            .IsMatch($"{field.Name} {field.StandardName} {field.LongName}");

    /// <summary>The candidates, best first. Those whose names match far less than the best are left out.</summary>
    public IReadOnlyList<Candidate> For(RawField field, string? table, string? variable)
    {
        List<(VariableEntry Entry, double Meaning)> named =
        [
            .. tables
                .Tables.Where(each => table is null || each.Name == table)
                .SelectMany(each => variable is null ? [.. each.Variables.Values] : each.Find(variable))
                .Select(entry => (Entry: entry, Meaning: variable is null ? Meaning(field, entry) : LeastMeaning))
                .Where(each =>
                    each.Meaning >= LeastMeaning
                    && (variable is not null || field.Units is null || trial.UnitsConvert(field, each.Entry))
                )
                .OrderByDescending(each => each.Meaning)
                .Take(MostTried),
        ];
        return
        [
            .. named
                .Select(each => new Candidate(each.Entry, each.Meaning, Misfit(field, each.Entry)))
                .OrderBy(each => each.Meaning < named[0].Meaning - FarBehind)
                .ThenBy(each => each.Misfit is not null)
                .ThenByDescending(each => each.Meaning + Preference(field, each.Entry)),
        ];
    }

    private static HashSet<string> WordsOf(string? text) =>
        [
            .. string.Concat(
                    (text ?? "").ToLowerInvariant().Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' ')
                )
                .Words()
                .Except(IdleWords),
        ];

    private static double Meaning(RawField field, VariableEntry entry)
    {
        string name = ColumnNames.Bare(field.Source.Variable.BaseName);
        HashSet<string> own = WordsOf(field.LongName ?? name);
        double Overlap(string? text) =>
            WordsOf(text) is { Count: > 0 } words && own.Count > 0
                ? 2.0 * own.Intersect(words).Count() / (own.Count + words.Count)
                : 0;
        bool isCalled =
            Hints.VariablesCalled(name).Concat(Hints.VariablesCalled(field.StandardName)).Contains(entry.OutName)
            || name.Equals(entry.OutName, StringComparison.OrdinalIgnoreCase);

        // At a station TA is the air beside it, not the table's field on pressure levels.
        bool lacksLevels =
            field.Station is not null
            && Hints.VariablesCalled(name).Any()
            && !Hints.VariablesCalled(name).Contains(entry.OutName);
        bool sharesStandardName = field.StandardName is not null && field.StandardName == entry.StandardName;
        if (lacksLevels || IsAuxiliary(field) != entry.IsDifference)
        {
            return 0;
        }

        double overlap = Math.Max(Overlap(entry.LongName), Overlap(entry.StandardName));
        return (isCalled ? SameName : 0) + (sharesStandardName ? SameStandardName : 0) + (SameWords * overlap);
    }

    private static bool IsSiteEntry(VariableEntry entry) => entry.Dimensions.Contains("latitude1");

    // Small weights that break ties, less a penalty for a step that would have to be averaged.
    private static double Preference(RawField field, VariableEntry entry) =>
        (entry.Key == entry.OutName ? 0.3 : 0)
        + (IsSiteEntry(entry) ? 0.5 : 0)
        + (entry.Dimensions.Count > 1 ? 0.1 : 0)
        + (field.IsInstant == (CellMethods.Along(entry.CellMethods, "time") == "point") ? 0.2 : 0)
        + (entry.Table.Name.Contains(entry.Frequency?.Base ?? "?") ? 0.1 : 0)
        - (
            field.Step is { } step && entry.Frequency?.Step is { } wanted
                ? Math.Log(Math.Max(1, wanted.MeanMilliseconds / step.MeanMilliseconds))
                : 0
        );

    private static bool FitsTime(RawField field, AxisEntry? time, Period? wanted)
    {
        if (field.Time is null || time is null)
        {
            return field.Time is null && time is null;
        }

        bool canBeAveraged =
            field.Station is not null && time.MustHaveBounds && field.Step?.MeanMilliseconds < wanted?.MeanMilliseconds;
        bool isSubHourly = wanted is null && field.Step?.MeanMilliseconds < CfDate.Hour;
        return time.IsClimatology == field.Time.Attributes.Has("climatology")
            && !(field.IsInstant && time.MustHaveBounds)
            && (field.Step is null || field.Step == wanted || isSubHourly || canBeAveraged);
    }

    private string? Misfit(RawField field, VariableEntry entry)
    {
        List<AxisEntry?> axes = [.. entry.Dimensions.Select(key => tables.Axis(entry.Table, key))];
        bool hasLatitude = axes.Exists(axis => axis?.Kind == CoordinateKind.Latitude);
        bool hasLongitude = axes.Exists(axis => axis?.Kind == CoordinateKind.Longitude);
        bool fitsFootprint = field.Footprint switch
        {
            Footprint.Map => !IsSiteEntry(entry),
            Footprint.Zonal => hasLatitude && !hasLongitude,
            Footprint.GlobalMean => !hasLatitude && !hasLongitude,
            _ => hasLatitude == hasLongitude && !entry.Dimensions.Contains("site"),
        };
        if (!FitsTime(field, axes.Find(axis => axis?.Kind == CoordinateKind.Time), entry.Frequency?.Step))
        {
            return $"its frequency is {entry.Frequency?.Name ?? "none"}";
        }

        return fitsFootprint && trial.HasDimensionsOf(field, entry)
            ? null
            : $"its dimensions are {entry.Properties["dimensions"]}";
    }
}
