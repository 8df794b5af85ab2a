using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Planning;

/// <summary>Finds the way from a variable's units to its entry's: by UDUNITS, and by physics beyond it.</summary>
internal sealed partial class UnitPlanner(PlanContext context, Field source, bool hasTimeBounds)
{
    private const string WaterDensity = "1000 kg m-3";
    private const string Gravity = "9.80665 m s-2";
    private const string OzoneThickness = "1e-5 m/DU";
    private readonly Report report = context.Report;
    private readonly VariableEntry entry = context.Entry;

    private readonly string sourceName = source.StandardName ?? "";

    private bool SaysTotal =>
        context.Settings.Accumulation is not null || CellMethods.Along(source.CellMethods, "time", "leadtime") == "sum";

    private bool WantsSalinity => entry.StandardName?.Contains("salinity") == true;

    private bool WantsTotal => CellMethods.Along(entry.CellMethods, "time") == "sum";

    private bool HasIntervals =>
        context.TimeAxis is { MustHaveBounds: true } axis
        && (!axis.IsClimatology || entry.Frequency?.Step?.Months == 1);

    public ValuePlan? Plan()
    {
        string? units = source.Units?.Value;
        ValuePlan unconverted = new(source.Stored.Encoding, Linear.Identity, units);
        bool needsNoUnits = entry.Units == "1" || entry.Properties["flag_values"] is not null;
        if (entry.Units is not { } target || (units is null && needsNoUnits))
        {
            if (units is null && entry.Units == "1")
            {
                report.Assumed($"that '{source.Name}', which has no units, is in 1");
            }
            return unconverted;
        }

        string? given = Ratios.KindOf(
            units is null ? null : Substance.Without(units),
            source.Units?.Basis == Basis.Recipe ? null : sourceName
        );
        string? wanted = Ratios.KindOf(target, entry.StandardName);
        if (given is not null && wanted is not null && given != wanted)
        {
            return Refuse(
                $"'{source.Name}' is a {given} fraction ({units}), but {entry} is a {wanted} fraction. "
                    + "They differ by the ratio of the molar masses.",
                Remedy.Set("units", $"\"{target}\"").And("scale_factor", "<what turns a stored number into that>")
            );
        }

        if (units is null)
        {
            return Refuse($"'{source.Name}' has no units, and {entry} is in {target}.");
        }

        if (units != target && UnitSpelling.HasDoubtfulFactor(units))
        {
            return Refuse(
                $"The units '{units}' of '{source.Name}' hold a factor that can be read in two ways.",
                Remedy
                    .Set("units", "\"<without the factor>\"")
                    .And("scale_factor", "<what turns a stored number into those>")
            );
        }

        if (!IsSameDepth(units) || new SubstancePlanner(context, source, units, target).Plan() is not { } substance)
        {
            return null;
        }

        bool isSalinity = WantsSalinity && IsSalinityLabel(target) && IsSalinityLabel(units);
        ValuePlan? plan = isSalinity ? Salinity(unconverted, target) : Convert(unconverted, substance, target);
        if (plan is { DependsOnStep: false } && WantsTotal && !SaysTotal && !hasTimeBounds)
        {
            report.Error(
                Codes.Units,
                source.Path,
                $"{entry} is a sum over each step, "
                    + $"and nothing says whether '{source.Name}' is that or a running total.",
                Remedy.Set("accumulation", "\"per_step\"").Or("accumulation", "\"since_start\"")
            );
        }

        return plan is null || !MeanAmounts.AreRead(context, source, plan, WantsTotal) ? null : AsDifference(plan);
    }

    public static bool IsDescribedAsDifference(Field field) =>
        Anomaly()
            .IsMatch(
                $"{field.StandardName} {field.Variable.Attributes.Text("long_name")} "
                    + $"{field.Variable.Attributes.Text("units_metadata")}"
            );

    private static bool IsSalinityLabel(string units) =>
        units is "1" or "0.001" or "1e-3" or "1e-03" or "1.e-3" or "ppt" or "g/kg" or "g kg-1"
        || (UnitSpelling.IsPracticalSalinity(units) && units.Words().Length == 1);

    // Practical salinity is near 35 whether it is labelled psu, 1 or 0.001; but "1" may also be a mass fraction.
    private ValuePlan? Salinity(ValuePlan plan, string target)
    {
        if (plan.Units == "1" && target != "1" && !sourceName.Contains("practical"))
        {
            return Refuse(
                $"The salinity '{source.Name}' has the units 1, "
                    + "which may be practical salinity (near 35) or a mass fraction (near 0.035).",
                Remedy.Set("units", "\"psu\"").Or("units", "\"kg kg-1\"")
            );
        }

        if (plan.Units != target)
        {
            report.Changed($"relabelled salinity from '{plan.Units}' to '{target}' without scaling");
        }

        return plan;
    }

    // Snow is three to ten times as deep as the water that it melts to.
    private bool IsSameDepth(string units)
    {
        static bool IsOfSnowOrIce(string? name) => SnowOrIceDepth().IsMatch(name ?? "");
        bool isNamed = source.Units!.Basis != Basis.Recipe;
        bool isWater =
            UnitSpelling.IsWaterEquivalent(units)
            || (isNamed && sourceName.StartsWith("lwe_", StringComparison.Ordinal));
        bool wantsWater = entry.StandardName?.StartsWith("lwe_", StringComparison.Ordinal) == true;
        if (isWater && IsOfSnowOrIce(entry.StandardName))
        {
            Refuse(
                $"'{source.Name}' is a depth of water ({units}), but {entry} is a depth of snow or ice, "
                    + "which depends on its density.",
                "Choose the entry for its mass. "
                    + Remedy
                        .Set("units", $"\"{entry.Units}\"", "For a fixed density")
                        .And("scale_factor", "<what turns a stored number into that>")
            );
            return false;
        }

        if (wantsWater && !isWater && isNamed && IsOfSnowOrIce(sourceName))
        {
            Refuse(
                $"'{source.Name}' is a depth of snow or ice ({sourceName}), but {entry} is a depth of water.",
                Remedy.Set("units", $"\"{units} of water equivalent\"", "If it is the standard name that is wrong")
            );
            return false;
        }

        return true;
    }

    private ValuePlan? Convert(ValuePlan plan, SubstanceBridge substance, string target)
    {
        if (plan.Units == target)
        {
            return plan;
        }

        string from = UnitSpelling.Mend(substance.Units, target);
        string to = target == "1" && WantsSalinity ? "0.001" : UnitSpelling.Mend(target, target);

        // UDUNITS's month is 30.44 days, which would make a February total 8% wrong.
        if (
            UnitSpelling.PerCalendarPeriod(from) is var (amount, per)
            && UnitSpelling.PerCalendarPeriod(to)?.Per != per
            && context.TimeAxis is not null
        )
        {
            if (entry.Frequency?.Step?.MeanMilliseconds > per.MeanMilliseconds && per.Months == 1)
            {
                return Refuse(
                    $"The units {plan.Units} are per month, but a step of {entry} is longer, "
                        + "so the month's length is not known."
                );
            }

            (from, plan) = ($"({amount})/s", plan with { Per = per });
        }

        // The units as they are, then an amount as a rate, then a rate as an amount.
        List<(int Power, string Seconds)> timings = [(0, "")];
        if (HasIntervals)
        {
            timings.Add((-1, "/s"));
        }

        if (HasIntervals && WantsTotal)
        {
            timings.Add((1, ".s"));
        }

        foreach ((int power, string seconds) in timings)
        {
            foreach ((string factor, string reason) in Physics(substance))
            {
                string bridged = factor.Length == 0 && power == 0 ? from : $"({from}){factor}{seconds}";
                if (Units.Conversion(bridged, to) is { } conversion)
                {
                    return Accept(plan with { Conversion = conversion, StepPower = power }, target, reason);
                }
            }
        }

        if (!Units.AreValid(to))
        {
            return Refuse(
                $"UDUNITS does not know the table's units '{target}', "
                    + $"so the input must be in exactly those; it is in '{plan.Units}'."
            );
        }

        return Units.AreValid(from)
            ? Refuse($"The units '{plan.Units}' of '{source.Name}' cannot be converted to '{target}' of {entry}.")
            : Refuse($"UDUNITS does not know the units '{plan.Units}' of '{source.Name}'.");
    }

    private IEnumerable<(string Factor, string Reason)> Physics(SubstanceBridge substance)
    {
        yield return (substance.Factor, substance.Reason);
        string names = $"{entry.StandardName ?? entry.LongName} {sourceName}";
        if (
            UnitSpelling.IsWaterEquivalent(substance.Units)
            || (Water().IsMatch(entry.StandardName ?? entry.LongName ?? "") && !NotLiquidDepth().IsMatch(names))
        )
        {
            yield return ($".({WaterDensity})", $", with a water density of {WaterDensity}");
            yield return ($"/({WaterDensity})", $", with a water density of {WaterDensity}");
        }

        if (entry.StandardName == "equivalent_thickness_at_stp_of_atmosphere_ozone_content")
        {
            yield return ($".({OzoneThickness})", $", with {OzoneThickness}");
        }

        if (entry.StandardName is "geopotential_height" or "surface_altitude" or "geopotential_height_anomaly")
        {
            yield return ($"/({Gravity})", $", with a gravity of {Gravity}");
        }
    }

    private ValuePlan? Accept(ValuePlan plan, string target, string reason)
    {
        if (plan.StepPower < 0 && !SaysTotal && !MeanAmounts.AreEvident(source))
        {
            return Refuse(
                $"'{source.Name}' is an amount in {plan.Units}, and {entry} is a rate in {target}. "
                    + "Nothing says over what time the amount was gathered.",
                Remedy.Set("accumulation", "\"per_step\"", "If each value is the total of its own step")
                    + " (for running totals "
                    + Remedy.Offer("accumulation", "\"since_start\"", "\"since_start\"")
                    + ", or "
                    + Remedy.Offer("accumulation", "\"since_midnight\"", "\"since_midnight\"")
                    + "; for daily amounts "
                    + Remedy.Offer("units", $"\"{plan.Units}/day\"")
                    + ")"
            );
        }

        string time =
            plan.Per is { } per ? $", by the true length of each {(per.Months == 1 ? "month" : "year")}"
            : plan.StepPower != 0 ? ", by the true length of each step"
            : "";
        if (!plan.Conversion.IsIdentity || reason.Length + time.Length > 0)
        {
            report.Changed($"converted the units from '{plan.Units}' to '{target}'{reason}{time}");
        }

        return plan;
    }

    private ValuePlan? AsDifference(ValuePlan plan)
    {
        bool sourceIsDifference = IsDescribedAsDifference(source);
        if (
            context.Settings.IsDifference is null
            && sourceIsDifference
            && !entry.IsDifference
            && entry.StandardName?.EndsWith("temperature", StringComparison.Ordinal) == true
        )
        {
            return Refuse(
                $"'{source.Name}' is described as an anomaly or an error, but {entry} is an absolute temperature.",
                "Choose an entry for differences. "
                    + Remedy.Set("difference", "false", "If the values are absolute temperatures")
            );
        }

        if (plan.Conversion.Offset == 0 || !(context.Settings.IsDifference ?? entry.IsDifference))
        {
            return plan;
        }

        report.Changed("applied no offset, since the values are temperature differences");
        return plan with { Conversion = plan.Conversion with { Offset = 0 } };
    }

    private ValuePlan? Refuse(string message, Remedy? remedy = null)
    {
        report.Error(
            Codes.Units,
            source.Path,
            message,
            remedy ?? Remedy.Set("units", "\"<the units that the input's numbers are in>\"")
        );
        return null;
    }

    [GeneratedRegex(
        "precipitation|rainfall|snowfall|evapo|transpiration|sublimation|runoff|water|lwe_|moisture|snow_amount|melt",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Water();

    [GeneratedRegex("^(?!lwe_).*(thickness_of_(surface_)?snow|snow_thickness|ice_thickness)")]
    private static partial Regex SnowOrIceDepth();

    // A depth of snow or ice is not a depth of water, and what sea water carries is not water.
    [GeneratedRegex(
        "(?<!lwe_)thickness_of_snow|snow_thickness|ice_thickness|(?<!water_flux.*)sea_water"
            + "|carbon|aerosol|mole|heat|energy|fraction"
    )]
    private static partial Regex NotLiquidDepth();

    [GeneratedRegex(
        "anomal|difference|uncertaint|standard[ _](error|deviation)|estimated error",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Anomaly();
}
