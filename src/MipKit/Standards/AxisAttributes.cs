using MipKit.NetCdf;
using MipKit.Tables;

namespace MipKit.Standards;

/// <summary>The attributes of a coordinate that is written for a table's axis.</summary>
internal static class AxisAttributes
{
    public static NcAttributes Of(AxisEntry axis, EncodingSpec encoding)
    {
        NcAttributes attributes = new()
        {
            { "units", axis.Units },
            { "axis", axis.Axis },
            { "positive", axis.Positive },
            { "long_name", axis.LongName },
            { "standard_name", axis.StandardName },
        };
        if (encoding.CoordinateRanges && axis is { ValidMin: { } least, ValidMax: { } most })
        {
            attributes.Add("valid_min", NcType.Double, least);
            attributes.Add("valid_max", NcType.Double, most);
        }

        return attributes;
    }
}
