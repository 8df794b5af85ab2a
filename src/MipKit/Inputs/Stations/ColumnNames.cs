using System.Text.RegularExpressions;
using MipKit.Support;

namespace MipKit.Inputs.Stations;

/// <summary>What a column holds. The parts of a date are in their order, from the year down.</summary>
internal enum ColumnRole
{
    None,
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
    DayOfYear,
    Date,
    DateTime,
    Clock,
    Start,
    End,
    Site,
    Latitude,
    Longitude,
}

/// <summary>Reads column names whatever their letter case, blanks and punctuation.</summary>
internal static partial class ColumnNames
{
    public static string Letters(string name) =>
        string.Concat(PlainText.Unaccented(name).ToLowerInvariant().Where(char.IsLetterOrDigit));

    /// <summary>"Temp (degC)" without its brackets.</summary>
    public static string Bare(string name) => Brackets().Replace(name, "");

    /// <summary>What the brackets after a name hold, which is usually its units.</summary>
    public static string? InBrackets(string name) =>
        Brackets().Match(name) is { Success: true } match ? match.Groups[1].Value.Trim() : null;

    public static bool Matches(string column, string wanted) =>
        column == wanted
        || (
            Letters(wanted) is { Length: > 0 } letters
            && (Letters(column) == letters || Letters(Bare(column)) == letters)
        );

    public static bool IsTime(this ColumnRole role) => role is >= ColumnRole.Year and <= ColumnRole.End;

    public static ColumnRole RoleOf(string name) =>
        ZoneSuffix().Replace(Letters(Bare(name)), "") switch
        {
            "year" or "yr" or "yyyy" or "jahr" or "annee" or "ano" => ColumnRole.Year,
            "month" or "mon" or "mo" or "monat" or "mois" or "mes" => ColumnRole.Month,
            "day" or "dy" or "dom" or "dayofmonth" or "tag" or "jour" or "dia" => ColumnRole.Day,
            "hour" or "hours" or "hh" or "stunde" => ColumnRole.Hour,
            "minute" or "minutes" => ColumnRole.Minute,
            "second" or "seconds" => ColumnRole.Second,
            "doy" or "dayofyear" or "yday" or "jday" or "julianday" => ColumnRole.DayOfYear,
            "date" or "datum" or "fecha" or "yyyymm" or "yyyymmdd" or "yearmonth" or "messdatum" => ColumnRole.Date,
            "datetime" or "timestamp" or "validtime" or "zeitstempel" => ColumnRole.DateTime,
            "time" or "hhmm" or "hourmin" or "timeofday" or "zeit" or "uhrzeit" or "heure" or "hora" =>
                ColumnRole.Clock,
            "start"
            or "begin"
            or "timestampstart"
            or "starttime"
            or "timestart"
            or "startdate"
            or "datestart"
            or "begindate"
            or "periodstart" => ColumnRole.Start,
            "end" or "timestampend" or "endtime" or "timeend" or "enddate" or "dateend" or "periodend" =>
                ColumnRole.End,
            "site"
            or "siteid"
            or "sitecode"
            or "station"
            or "stationid"
            or "stationsid"
            or "stationcode"
            or "stn"
            or "sitename"
            or "stationname" => ColumnRole.Site,
            "lat" or "latitude" => ColumnRole.Latitude,
            "lon" or "long" or "longitude" => ColumnRole.Longitude,
            _ => ColumnRole.None,
        };

    /// <summary>
    /// Short names that are parts of a date only beside other parts: alone, "min" is a minimum and "dd" a wind
    /// direction.
    /// </summary>
    public static ColumnRole RoleAfter(ColumnRole previous, string name) =>
        (previous, Letters(name)) switch
        {
            (ColumnRole.Year, "mm" or "mn") => ColumnRole.Month,
            (ColumnRole.Month, "dd") => ColumnRole.Day,
            (ColumnRole.Day or ColumnRole.DayOfYear or ColumnRole.Date, "hr") => ColumnRole.Hour,
            (ColumnRole.Hour, "mm" or "mn" or "mi" or "min") => ColumnRole.Minute,
            (ColumnRole.Minute, "ss" or "sec") => ColumnRole.Second,
            _ => RoleOf(name),
        };

    [GeneratedRegex(@"(?<=\S)\s*[(\[](.*)[)\]]\s*$", RegexOptions.Singleline)]
    private static partial Regex Brackets();

    [GeneratedRegex("^(utc|local)(?=.)|(?<=.)(utc|gmt|local|lst)$")]
    private static partial Regex ZoneSuffix();
}
