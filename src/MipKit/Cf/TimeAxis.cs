using MipKit.NetCdf;

namespace MipKit.Cf;

/// <summary>A time coordinate as dates.</summary>
/// <param name="Units">The units, with the calendar.</param>
/// <param name="Stamps">A date for each step.</param>
/// <param name="Bounds">Start and end of each step in turn; null when there are none.</param>
/// <param name="IsClimatology">The bounds are climatological (CF 7.4).</param>
internal sealed record TimeAxis(TimeUnits Units, CfDate[] Stamps, CfDate[]? Bounds, bool IsClimatology)
{
    /// <summary>Reads a CF time coordinate. Bounds that are absent or of the wrong shape are left out.</summary>
    /// <exception cref="FormatException">The units, the calendar or a value is invalid. The message is a clause that says why.</exception>
    public static TimeAxis Read(IDataset dataset, NcVariable time)
    {
        string name = time.Attributes.Text("calendar") ?? "standard";
        CfCalendar calendar = CfCalendar.Parse(name) ?? throw new FormatException($"'{name}' is not a CF calendar");
        TimeUnits units = TimeUnits.Parse(time.Attributes.Text("units") ?? throw new FormatException($"'{time.Name}' has no units"), calendar);
        CfDate[] Dates(NcVariable variable) => variable.Type.IsNumeric()
            ? Array.ConvertAll(ValueEncoding.Of(variable).Unpacked(dataset.ReadNumbers(variable)), units.ToDate)
            : throw new FormatException($"'{variable.Name}' is not numeric");

        string? climatology = time.Attributes.Text("climatology");
        NcVariable? bounds = dataset.Header.Resolve(climatology ?? time.Attributes.Text("bounds"), time);
        return new(units, Dates(time), bounds?.Length == time.Length * 2 ? Dates(bounds) : null, climatology is not null);
    }
}
