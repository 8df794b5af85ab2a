using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;

namespace MipKit.Output;

/// <summary>Keeps the time at which a prediction was initialized, as a scalar coordinate (CMIP6 note 5).</summary>
internal static class StartCoordinate
{
    /// <summary>Adds the input's start, counted as the file's time is. False where the input has none.</summary>
    public static bool TryAdd(MemoryDataset dataset, string name, NcVariable time, Domain input, Report report)
    {
        NcVariable? start = input.OfKind(CoordinateKind.ReferenceTime).FirstOrDefault(each => each.Type.IsNumeric());
        if (start is null || ValueOf(start, input) is not { } value)
        {
            return false;
        }

        (string units, string calendarName) = (time.Attributes.Text("units")!, time.Attributes.Text("calendar")!);
        try
        {
            CfCalendar calendar = CfCalendar.Parse(calendarName)!;
            CfCalendar own = CfCalendar.Parse(start.Attributes.Text("calendar") ?? "") ?? calendar;
            CfDate date = TimeUnits.Parse(start.Attributes.Text("units") ?? "", own).ToDate(value);
            double count = TimeUnits
                .Parse(units, calendar)
                .ToValue(CfDate.Parse(date.RoundTo(CfDate.Second).ToIso(), calendar));
            NcAttributes attributes = new()
            {
                { "standard_name", "forecast_reference_time" },
                { "long_name", "Start date of the forecast" },
                { "units", units },
                { "calendar", calendarName },
            };
            dataset.Add(name, NcType.Double, [], attributes, [count]);
            return true;
        }
        catch (FormatException error)
        {
            string message = $"The prediction's start '{start.Name}' cannot be read, and is left out: {error.Message}.";
            report.Warn(Codes.Time, input.Path, message, "Give it units such as 'days since 1850-01-01'.");
            return false;
        }
    }

    private static double? ValueOf(NcVariable start, Domain input)
    {
        double[] values = input.Values(start);
        if (start.Dimensions is [var along] && input.Selected.TryGetValue(along.Name, out long index))
        {
            values = [values[index]];
        }

        return values.Distinct().ToList() is [var only] && double.IsFinite(only) ? only : null;
    }
}
