using MipKit.Cf;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Drafting;

/// <summary>Finds the tables' entries that a field may be, and tries each on its units, time and dimensions.</summary>
internal sealed class EntryRanking(TableSet tables, PlanTrial trial)
{
    /// <summary>The candidates, likeliest first.</summary>
    /// <param name="table">The table, if the user named it.</param>
    /// <param name="variable">The variable, if the user named it. Nothing then speaks against it.</param>
    public List<Candidate> For(RawField field, string? table, string? variable)
    {
        Comparison comparison = new(field, tables);
        List<Candidate> alike = [];
        foreach (VariableEntry entry in tables.Tables.SelectMany(each => each.Variables.Values))
        {
            Traits traits = Traits.Of(entry);
            if (variable is not null)
            {
                if (entry.Key == variable || entry.OutName == variable)
                {
                    alike.Add(new(trial.Completed(field, entry), traits, Likeness.Name));
                }
            }
            else if (
                comparison.LikenessTo(entry, traits) is { } likeness
                && (field.Units is null || trial.UnitsConvert(field, entry))
            )
            {
                alike.Add(new(trial.Completed(field, entry), traits, likeness));
            }
        }

        return
        [
            .. alike
                .Where(each => table is null || each.Entry.Table.Name == table)
                .Select(each =>
                    comparison.Judged(each, alike) with
                    {
                        Objection = variable is null ? comparison.ObjectionTo(each) : null,
                        FitsTime = FitsTime(field, each.Entry),
                        FitsDimensions = FitsDimensions(field, each.Entry),
                    }
                )
                .OrderBy(each => each.Objection is not null || each.Likeness == Likeness.Faint)
                .ThenBy(each => !each.Fits)
                .ThenBy(each => each.Narrowing is not null)
                .ThenByDescending(each => each.Likeness)
                .ThenByDescending(each => Preference(field, each)),
        ];
    }

    private static bool IsSiteEntry(VariableEntry entry) => entry.Dimensions.Contains("latitude1");

    // Small weights that choose among the entries of one variable, less a penalty for a step that must be averaged.
    private double Preference(RawField field, Candidate candidate)
    {
        (VariableEntry entry, string table) = (candidate.Entry, candidate.Entry.Table.Name);
        (bool Holds, double Weight)[] signs =
        [
            (field.Attribute("table_id").Words().Any(word => word.Split('_')[^1] == table), 4),
            (candidate.FitsDimensions && trial.Space(field, entry)?.DropsLevels != true, 1),
            (entry.Frequency?.Name == "fx", field.Step is null ? 0.6 : -1),
            (IsSiteEntry(entry), 0.5),
            (entry.Key == entry.OutName, 0.3),
            (field.IsInstant == (CellMethods.Along(entry.CellMethods, "time") == "point"), 0.2),
            (entry.Dimensions.Count > 1, 0.1),
            (table.Contains(entry.Frequency?.Base ?? "?"), 0.1),
            (
                entry.Realm?.StartsWith(table[..1], StringComparison.OrdinalIgnoreCase) == true && table.Length > 3,
                0.001
            ),
        ];
        double coarser =
            field.Step is { } step && entry.Frequency?.Step is { } wanted
                ? Math.Log(Math.Max(1, wanted.MeanMilliseconds / step.MeanMilliseconds))
                : 0;

        // The general tables have the shortest names: Amon before AERmon.
        return signs.Where(sign => sign.Holds).Sum(sign => sign.Weight) - coarser - (0.01 * table.Length);
    }

    private bool FitsTime(RawField field, VariableEntry entry)
    {
        AxisEntry? time = tables.KnownAxesOf(entry).Find(axis => axis.Kind == CoordinateKind.Time);
        if (!field.HasTime || time is null)
        {
            // Models write their fixed fields with one time step.
            return time is null && (!field.HasTime || field is { Paths.Count: 1, Time.Length: 1 });
        }

        Period? wanted = entry.Frequency?.Step;
        bool canBeAveraged =
            field.CanBeAveraged && time.MustHaveBounds && field.Step?.MeanMilliseconds < wanted?.MeanMilliseconds;
        bool isSubHourly = wanted is null && field.Step?.MeanMilliseconds < CfDate.Hour;
        return time.IsClimatology == field.IsClimatology
            && !(
                time.MustHaveBounds
                    ? field.IsInstant && !canBeAveraged && Traits.Of(entry).TimeMethods is not ["point"]
                    : field.IsOverPeriods
            )
            && (field.Step is null || field.Step == wanted || isSubHourly || canBeAveraged);
    }

    private bool FitsDimensions(RawField field, VariableEntry entry)
    {
        List<AxisEntry> axes = tables.KnownAxesOf(entry);
        bool hasLatitude = axes.Exists(axis => axis.Kind == CoordinateKind.Latitude);
        bool hasLongitude = axes.Exists(axis => axis.Kind == CoordinateKind.Longitude);
        bool fitsFootprint = field.Footprint switch
        {
            Footprint.Map => !IsSiteEntry(entry),
            Footprint.Zonal => hasLatitude && !hasLongitude,
            Footprint.GlobalMean => !hasLatitude && !hasLongitude,
            _ => hasLatitude == hasLongitude && !entry.Dimensions.Contains("site"),
        };
        return fitsFootprint && trial.HasDimensionsOf(field, entry);
    }
}
