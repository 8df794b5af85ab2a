using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;

namespace MipKit.Planning;

/// <summary>Chooses the date from which the output counts time. The branch time counts from it too.</summary>
internal static class OutputEpoch
{
    private const string BranchTime = "branch_time_in_child";

    /// <param name="earliest">The input with the first step, whether or not that step is written.</param>
    /// <returns>That coordinate, with the units that the output is to have.</returns>
    public static TimeCoordinate For(PlanContext context, TimeCoordinate earliest)
    {
        string unit = context.Encoding.Time.Unit;
        if (context.Settings.OutputTimeUnits is not { } stated)
        {
            ReviewBranchTime(context, earliest.Units.Epoch, unit);
            return earliest;
        }

        try
        {
            TimeUnits units = TimeUnits.Parse(stated, earliest.Units.Calendar);
            return units.Unit == TimeUnits.ParseUnit(unit)
                ? earliest with
                {
                    Units = units,
                }
                : throw new FormatException($"{context.Standard} counts time in {unit}");
        }
        catch (FormatException error)
        {
            context.RecipeError(
                Codes.RecipeValue,
                $"\"output_time_units\" cannot be '{stated}': {error.Message}.",
                Remedy.Set("output_time_units", $"\"{unit} since <date>\"")
            );
            return earliest;
        }
    }

    // Raw files often count from their own first day, so that the same number names another date in each.
    private static void ReviewBranchTime(PlanContext context, CfDate epoch, string unit)
    {
        double? firstYear = context
            .Tables.Vocabulary.Find("experiment_id", context.Stated("experiment_id"))
            ?.Facts.Number("start_year");
        if (
            context.Stated(BranchTime)?.ToUpperInvariant().Replace('D', 'E').ToNumber() is not { } branch
            || !(Math.Abs(branch) < CfDate.YearLimit)
            || !(firstYear is >= 1 and < CfDate.YearLimit)
        )
        {
            return;
        }

        CfDate date = new TimeUnits(TimeUnits.ParseUnit(unit)!.Value, epoch, "").ToDate(branch);
        if (epoch.Date.Year > firstYear && date.Date.Year > firstYear)
        {
            CfDate start = CfDate.Of(epoch.Calendar, (int)firstYear);
            context.RecipeError(
                Codes.Time,
                $"The input counts time from {epoch}, so \"{BranchTime}\": {branch.Exact()} would mean {date}. "
                    + $"But {context.Stated("experiment_id")} starts in {firstYear}.",
                Remedy.Set("output_time_units", $"\"{unit} since {start}\"", $"If the branch time counts from {start}")
                    + ". "
                    + Remedy.Set("output_time_units", $"\"{unit} since {epoch}\"", $"If the run does branch at {date}")
            );
        }
    }
}
