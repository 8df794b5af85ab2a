using System.Text.RegularExpressions;
using MipKit.Support;

namespace MipKit.Cf;

internal static partial class TimeZones
{
    public const int MostHoursFromUtc = 14;

    /// <summary>Reads Z, UTC, -05:00, +0530 and UTC-5 as milliseconds ahead of UTC; null for any other text.</summary>
    public static long? Parse(string text)
    {
        Match match = Form().Match(PlainText.Of(text));
        long hours = (long)(match.Groups["hour"].Value.ToNumber() ?? 0);
        long minutes = (long)(match.Groups["minute"].Value.ToNumber() ?? 0);
        int sign = match.Groups["sign"].Value == "-" ? -1 : 1;
        return match.Length > 0 && hours <= MostHoursFromUtc && minutes < 60
            ? sign * ((hours * CfDate.Hour) + (minutes * CfDate.Minute))
            : null;
    }

    [GeneratedRegex(
        @"^(?:Z|UTC|GMT)?\s*(?:(?<sign>[-+])(?<hour>[0-9]{1,2}?)(?::?(?<minute>[0-9]{2}))?|0?0:00)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Form();
}
