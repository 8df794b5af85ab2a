using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Fields;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Tables;

namespace MipKit.Output;

/// <summary>A file's time coordinates: one time axis, or a forecast's start, lead times and valid times.</summary>
internal static partial class TimeVariables
{
    /// <summary>Adds those of a field, and returns the dimension along which its steps run.</summary>
    public static NcDimension Add(MemoryDataset dataset, EncodingSpec encoding, AxisEntry axis, Field field)
    {
        IReadOnlyList<Step> steps = field.Steps;
        NcDimension dimension = dataset.Dimension(
            encoding.Time.Dimension ?? axis.OutName,
            steps.Count,
            isUnlimited: true
        );
        TimeUnits units = UnitsOf(field, encoding.Time);
        double[] values = new double[steps.Count];
        double[] bounds = new double[axis.MustHaveBounds ? 2 * steps.Count : 0];
        for (int index = 0; index < steps.Count; index++)
        {
            Step step = steps[index];
            values[index] = units.ToValue(step.Stamp);
            if (axis.MustHaveBounds)
            {
                (bounds[2 * index], bounds[(2 * index) + 1]) = (units.ToValue(step.Start), units.ToValue(step.End));
            }
        }

        void AddSteps(string name, NcAttributes attributes)
        {
            dataset.Add(name, NcType.Double, [dimension], attributes, values);
            if (axis.MustHaveBounds)
            {
                string boundsName = (axis.HasClimatologyBounds ? "climatology" : name) + encoding.BoundsSuffix;
                attributes.Add(axis.HasClimatologyBounds ? "climatology" : "bounds", boundsName);
                dataset.Add(
                    boundsName,
                    NcType.Double,
                    [dimension, dataset.Dimension(encoding.BoundsDimension, 2)],
                    [],
                    bounds
                );
            }
        }

        string since = $"{encoding.Time.Unit} since {units.EpochText}";
        if (encoding.Time.Forecast is { } forecast)
        {
            NcAttributes start = Described("forecast_reference_time", "Start date of the forecast", since, "gregorian");
            dataset.Add(forecast.StartVariable, NcType.Double, [], start, [0]);
            AddSteps(
                forecast.LeadVariable,
                Described("forecast_period", "Time elapsed since the start of the forecast", encoding.Time.Unit, null)
            );
            AddSteps("time", Described("time", "Verification time of the forecast", since, "gregorian"));
        }
        else
        {
            string calendar = field.Time!.Earliest.CalendarName.Value;
            NcAttributes attributes = new()
            {
                { "units", since },
                { "calendar", encoding.Time.CalendarNames.GetValueOrDefault(calendar, calendar) },
                { "axis", "T" },
                { "long_name", axis.LongName },
                { "standard_name", "time" },
            };
            AddSteps(axis.OutName, attributes);
        }

        return dimension;
    }

    // The input's reference date keeps its text, as with CMOR, unless some readers would misread it.
    private static TimeUnits UnitsOf(Field field, TimeSpec spec)
    {
        Period unit = TimeUnits.ParseUnit(spec.Unit)!.Value;
        if (field.ForecastStart?.Value is { } start)
        {
            return new(unit, start, start.ToIso());
        }

        TimeUnits own = field.Time!.Earliest.Units;
        if (spec.Epochs is [var prescribed, ..])
        {
            return new(unit, CfDate.Parse(prescribed, own.Calendar), prescribed);
        }

        return new(unit, own.Epoch, PlainDate().IsMatch(own.EpochText) ? own.EpochText : own.Epoch.ToString());
    }

    private static NcAttributes Described(string standardName, string longName, string units, string? calendar) =>
        new()
        {
            { "standard_name", standardName },
            { "long_name", longName },
            { "units", units },
            { "calendar", calendar },
        };

    [GeneratedRegex(@"^[0-9]{1,4}-[0-9]{1,2}-[0-9]{1,2}([ T][0-9]{1,2}:[0-9]{1,2}(:[0-9]{1,2}(\.0*)?)?Z?)?$")]
    private static partial Regex PlainDate();
}
