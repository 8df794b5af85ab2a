using MipKit.Cf;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Standards;
using MipKit.Tables;

namespace MipKit.Output;

/// <summary>Adds a file's time coordinates: one time axis, or a forecast's start, lead times and valid times.</summary>
internal sealed class TimeVariables(MemoryDataset dataset, EncodingSpec encoding, AxisEntry axis, IReadOnlyList<Step> steps)
{
    private const string Start = "reftime", Lead = "leadtime";

    /// <summary>What a forecast field lists among its coordinates, besides its member.</summary>
    public static IReadOnlyList<string> OfForecast { get; } = [Start, "time", Lead];

    public NcDimension Dimension { get; } = dataset.Dimension(encoding.Time.Dimension ?? axis.OutName, steps.Count, isUnlimited: true);

    public void AddAxis(TimePlan time) => Add(
        axis.OutName,
        new()
        {
            { "units", $"days since {time.Units.EpochText}" },
            { "calendar", time.CalendarName },
            { "axis", "T" },
            { "long_name", axis.LongName },
            { "standard_name", "time" },
        },
        time.Units);

    public void AddForecast(CfDate start)
    {
        TimeUnits hours = new(Period.Of(CfDate.Hour), start, start.ToIso());
        NcAttributes Dated(string standardName, string longName) => new()
        {
            { "standard_name", standardName },
            { "long_name", longName },
            { "units", $"hours since {hours.EpochText}" },
            { "calendar", "gregorian" },
        };
        dataset.Add(Start, NcType.Double, [], Dated("forecast_reference_time", "Start date of the forecast"), [0]);
        Add(
            Lead,
            new() { { "standard_name", "forecast_period" }, { "long_name", "Time elapsed since the start of the forecast" }, { "units", "hours" } },
            hours);
        Add("time", Dated("time", "Verification time of the forecast"), hours);
    }

    private void Add(string name, NcAttributes attributes, TimeUnits units)
    {
        dataset.Add(name, NcType.Double, [Dimension], attributes, [.. steps.Select(step => units.ToValue(step.Stamp))]);
        if (axis.MustHaveBounds)
        {
            string bounds = (axis.IsClimatology ? "climatology" : name) + encoding.BoundsSuffix;
            attributes.Add(axis.IsClimatology ? "climatology" : "bounds", bounds);
            dataset.Add(
                bounds,
                NcType.Double,
                [Dimension, dataset.Dimension(encoding.BoundsDimension, 2)],
                [],
                [.. steps.SelectMany(step => new[] { units.ToValue(step.Start), units.ToValue(step.End) })]);
        }
    }
}
