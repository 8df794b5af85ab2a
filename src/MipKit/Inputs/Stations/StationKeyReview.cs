using MipKit.Checking;
using MipKit.Planning;
using MipKit.Recipes;

namespace MipKit.Inputs.Stations;

/// <summary>
/// Tells of each key of an entry that has no effect on its stations, as <see cref="KeyReview"/> does of the others.
/// Keys at the top of a recipe serve those variables that they can.
/// </summary>
internal sealed class StationKeyReview(PlanContext context, StationRecipe recipe)
{
    private readonly VariableRecipe settings = context.Settings;

    public void OfTables(StationColumn column)
    {
        OnAveraging();
        if (settings.TimeFrom is not null)
        {
            context.CannotApply(
                "\"time_from\"",
                "a table has its dates in columns",
                Severity.Error,
                StationRecipe.Set("time", "\"<column>\"", "In its place")
            );
        }

        if (column.Readings.All(row => row.Time.Offset is not null))
        {
            Needless("utc_offset", "each time has its own zone");
        }
        else if (column.Readings.All(row => row.Time.Named is not null))
        {
            Needless("utc_offset", "a row without a time of day is known by its date alone");
        }

        if (!column.HasOpenDates)
        {
            Needless("date_order", "no date could be read in two ways");
        }

        if (!column.HasCountedDates)
        {
            NeedlessInEntry("time_units", "the table's dates are not numbers that count from a date");
        }

        if (column.Position is { } position && (position != settings.TimeStamps || column.Readings[0].End is not null))
        {
            NeedlessInEntry("time_stamps", "the table's columns say where each row starts or ends");
        }
    }

    public void OfNetCdf(bool hasSites)
    {
        OnAveraging();
        foreach (string key in OwnKeys)
        {
            (string? reason, string instead) = key switch
            {
                "time" or "start" or "end" => (
                    "the input is no table",
                    " Name the time coordinate and its bounds under \"axes\"."
                ),
                "missing" => ("the input is no table", " Give numbers in the entry's \"missing_values\"."),
                "date_order" or "separator" or "decimal" => ("the input is no table", ""),
                "utc_offset" when !hasSites => (
                    "the input is not a series at sites",
                    " Give the zone in \"time_units\", as in \"hours since 2000-01-01 00:00 -05:00\"."
                ),
                _ => (
                    hasSites || key is "average" or "least_coverage" && !recipe.Averages
                        ? null
                        : "the input is not a series at sites",
                    ""
                ),
            };
            bool altersTheFile =
                key is "time" or "start" or "end" or "missing" || (key == "utc_offset" && recipe.UtcOffset != 0);
            if (reason is not null)
            {
                context.CannotApply(
                    $"\"{key}\" of \"station\"",
                    reason,
                    altersTheFile ? Severity.Error : Severity.Warning,
                    $"Remove it.{instead}"
                );
            }
        }
    }

    public void OnPositions(int siteCount)
    {
        if (siteCount > 1)
        {
            NeedlessInEntry("site", "there are several sites, whose positions \"sites\" of \"station\" takes");
        }
        else if (settings.Site is not null)
        {
            Needless("latitude", "\"site\" gives the position");
            Needless("longitude", "\"site\" gives the position");
        }
    }

    private IReadOnlyList<string> OwnKeys => settings.OwnKeys.Contains("station") ? recipe.LastKeys : [];

    private void OnAveraging()
    {
        if (!recipe.Averages)
        {
            Needless("least_coverage", "\"average\" is not true");
        }
    }

    // The file is right in spite of such a key, and stored recipes that have one must keep working.
    private void Needless(string key, string reason)
    {
        if (OwnKeys.Contains(key))
        {
            context.CannotApply($"\"{key}\" of \"station\"", reason, Severity.Warning, "Remove it.");
        }
    }

    private void NeedlessInEntry(string key, string reason)
    {
        if (settings.OwnKeys.Contains(key))
        {
            context.CannotApply($"\"{key}\"", reason, Severity.Warning, IdleKeys.Removal(key));
        }
    }
}
