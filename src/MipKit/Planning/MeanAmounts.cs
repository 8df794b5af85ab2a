using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Recipes;

namespace MipKit.Planning;

/// <summary>
/// ECMWF's monthly means of precipitation and of fluxes are labelled as amounts, in m or J m-2, but each is the mean
/// amount of one day. Read as the month's total, it is thirty times too small.
/// </summary>
internal static class MeanAmounts
{
    /// <summary>By the GRIB step type: an average of daily, or of hourly, accumulations.</summary>
    public static bool AreEvident(Field field) => StepType(field) is "avgad" or "avgas";

    /// <summary>False, with an error, where such a mean would be written as its step's total.</summary>
    public static bool AreRead(PlanContext context, Field field, ValuePlan plan, bool wantsTotal)
    {
        bool isTakenAsTotal = plan.StepPower < 0 || (wantsTotal && !plan.DependsOnStep);
        if (!isTakenAsTotal || context.Entry.Frequency?.Step?.Months is not > 0)
        {
            return true;
        }

        // grib_to_netcdf keeps no step type, but ECMWF's archive holds no monthly totals.
        string history = field.Domain.Dataset.Header.Attributes.Text("history") ?? "";
        bool isStraightFromGrib =
            history.Contains("grib_to_netcdf", StringComparison.Ordinal)
            && !history.Trim().Contains('\n')
            && field.CellMethods is null
            && field.Units?.Basis == Basis.Input
            && context.Settings.Accumulation == Accumulation.PerStep;
        if (!isStraightFromGrib && !(AreEvident(field) && context.Settings.CellMethods is null))
        {
            return true;
        }

        string per = StepType(field) == "avgas" ? "hour" : "day";
        string units = UnitSpelling.Mend(plan.Units!, plan.Units!);
        context.Report.Error(
            Codes.Units,
            field.Path,
            $"'{field.Name}' is in {plan.Units}, but ECMWF's monthly means hold the mean amount of one {per}, "
                + "not the month's total.",
            Remedy.Set("units", $"\"{units}/{per}\"", "If it is such a mean").And("accumulation", "null")
                + ". "
                + Remedy.Set("cell_methods", "\"time: sum\"", "If the values have been summed over each step since")
        );
        return false;
    }

    private static string? StepType(Field field) => field.Variable.Attributes.Text("GRIB_stepType");
}
