using MipKit.Cf;
using MipKit.Findings;
using MipKit.Inputs;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Planning;

/// <summary>The start of a forecast: the recipe's, with which every input that has one must agree.</summary>
internal static class ForecastStart
{
    /// <summary>The recipe's start date, else the input's; null after an error.</summary>
    public static CfDate? Of(PlanContext context, ForecastSpec forecast, SourceField source)
    {
        string? stated = context.Stated(forecast.StartAttribute);
        try
        {
            if ((stated is null ? InInput(source).Dates is [var only] ? only : (CfDate?)null : CfDate.Parse(stated, CfCalendar.Standard)) is { } start)
            {
                return start;
            }
        }
        catch (FormatException)
        {
            // The message below says what is needed.
        }

        context.Report.Error(
            Codes.RecipeValue,
            context.Recipe.PlaceOf(forecast.StartAttribute),
            stated is null ? "Nothing gives the one start date of the forecast." : $"'{stated}' is no date.",
            Remedy.SetAtTop(RecipeSetting.ToFillIn(forecast.StartAttribute, context.Standard.Fact(forecast.StartAttribute)?.About)));
        return null;
    }

    /// <summary>Where an input holds several starts, the dimension and the index of this one.</summary>
    public static (string Dimension, long Index)? Locate(PlanContext context, SourceField source, CfDate start)
    {
        (NcVariable? variable, List<CfDate> dates) = InInput(source);
        int index = dates.FindIndex(date => date.ToIso() == start.ToIso());
        if (dates.Count > 0 && index < 0)
        {
            context.Report.Error(
                Codes.Time,
                source.Path,
                $"The forecast starts at {start}, "
                    + $"but the input's '{variable!.Name}' is {dates.Select(date => date.ToString()).Distinct().Listed(5)}.",
                "Correct the recipe's start date, or give the inputs of that start.");
        }

        return index >= 0 && dates.Distinct().Count() > 1 && source.DimensionsOf(variable!) is [var dimension] ? (dimension.Name, index) : null;
    }

    private static (NcVariable? Variable, List<CfDate> Dates) InInput(SourceField source)
    {
        try
        {
            NcVariable? variable = source.OfKind(CoordinateKind.ReferenceTime)
                .FirstOrDefault(each => each.Type.IsNumeric() && TimeUnits.HasEpoch(each.Attributes.Text("units")));
            if (variable is null)
            {
                return (null, []);
            }

            TimeUnits units = TimeUnits.Parse(
                variable.Attributes.Text("units")!,
                CfCalendar.Parse(variable.Attributes.Text("calendar") ?? "standard") ?? CfCalendar.Standard);
            return (variable, [.. source.Unpacked(variable)
                .Select(value => CfDate.Parse(units.ToDate(value).RoundTo(CfDate.Minute).ToIso(), CfCalendar.Standard))]);
        }
        catch (FormatException error)
        {
            throw new MipKitException($"{source.Path}: the forecast's start date cannot be read: {error.Message}. Mend it in the input.", error);
        }
    }
}
