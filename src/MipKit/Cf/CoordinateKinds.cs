using System.Runtime.CompilerServices;
using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Cf;

internal enum CoordinateKind
{
    None,
    Time,
    Latitude,
    Longitude,
    Vertical,

    /// <summary>The x of a projected or rotated grid.</summary>
    GridX,
    GridY,
    Member,
    ReferenceTime,
    LeadTime,
}

/// <summary>Tells what a coordinate is: by its CF metadata, and failing that by its name.</summary>
internal static class CoordinateKinds
{
    private static readonly string[] PressureUnits =
    [
        "pa",
        "hpa",
        "kpa",
        "mb",
        "mbar",
        "millibar",
        "millibars",
        "bar",
        "dbar",
        "decibar",
        "decibars",
        "pascal",
        "pascals",
        "hectopascal",
        "hectopascals",
    ];

    private static readonly ConditionalWeakTable<NcHeader, List<NcVariable>> InFinalHeaders = [];

    /// <summary>The variables that are of some kind. Among a history file's fields they are sought only once.</summary>
    public static IReadOnlyList<NcVariable> In(NcHeader header)
    {
        static List<NcVariable> Find(NcHeader header) =>
            header.Variables.FindAll(each => Of(each) != CoordinateKind.None);
        return header.Positions is null ? Find(header) : InFinalHeaders.GetValue(header, Find);
    }

    public static CoordinateKind Of(NcVariable variable) =>
        ByMetadata(variable) is var kind and not CoordinateKind.None ? kind
        : IsTemperature(variable) ? CoordinateKind.None
        : ByName(variable.BaseName);

    // T is a name for temperature as well as for time.
    public static bool IsTemperature(NcVariable variable) =>
        variable.BaseName is "T" or "t"
        && Letters(variable.Attributes.Text("units")) is var units
        && (
            units is "k" or "c" or "f" or "kelvin" or "celsius" or "fahrenheit"
            || units.StartsWith("deg", StringComparison.Ordinal)
        );

    public static CoordinateKind ByMetadata(NcVariable variable)
    {
        NcAttributes attributes = variable.Attributes;
        CoordinateKind named = ByStandardName(attributes.Text("standard_name"));
        if (named != CoordinateKind.None)
        {
            return named;
        }

        return Letters(attributes.Text("units")) switch
        {
            "degreesnorth" or "degreenorth" or "degreesn" or "degreen" or "degn" or "degnorth" =>
                CoordinateKind.Latitude,
            "degreeseast" or "degreeeast" or "degreese" or "degreee" or "dege" or "degeast" => CoordinateKind.Longitude,
            _ when TimeUnits.HasEpoch(attributes.Text("units")) => ByName(variable.BaseName)
            == CoordinateKind.ReferenceTime
                ? CoordinateKind.ReferenceTime
                : CoordinateKind.Time,
            _ => attributes.Text("axis")?.ToUpperInvariant() switch
            {
                "T" => CoordinateKind.Time,
                "Z" => CoordinateKind.Vertical,
                "X" when ByName(variable.BaseName) == CoordinateKind.None => CoordinateKind.GridX,
                "Y" when ByName(variable.BaseName) == CoordinateKind.None => CoordinateKind.GridY,
                _ => attributes.Text("positive")?.ToLowerInvariant() is "up" or "down"
                || IsPressure(attributes.Text("units"))
                    ? CoordinateKind.Vertical
                    : CoordinateKind.None,
            },
        };
    }

    public static CoordinateKind ByName(string name) =>
        Letters(name) switch
        {
            "time"
            or "times"
            or "t"
            or "date"
            or "validtime"
            or "timecounter"
            or "yyyymm"
            or "yyyymmdd"
            or "months"
            or "datetime" => CoordinateKind.Time,
            "lat" or "lats" or "latitude" or "latitudes" or "navlat" or "xlat" or "lattitude" =>
                CoordinateKind.Latitude,
            "lon" or "lons" or "long" or "longitude" or "longitudes" or "navlon" or "xlong" => CoordinateKind.Longitude,
            "lev"
            or "level"
            or "levels"
            or "plev"
            or "pressure"
            or "pressurelevel"
            or "isobaricinhpa"
            or "depth"
            or "deptht"
            or "height"
            or "alt"
            or "altitude"
            or "z"
            or "zlev"
            or "olevel" => CoordinateKind.Vertical,
            "rlon" => CoordinateKind.GridX,
            "rlat" => CoordinateKind.GridY,
            "realization"
            or "realisation"
            or "member"
            or "members"
            or "number"
            or "ensemble"
            or "ens"
            or "ensemblemember"
            or "memberid" => CoordinateKind.Member,
            "reftime" or "forecastreferencetime" or "inittime" => CoordinateKind.ReferenceTime,
            "leadtime" or "lead" or "step" or "forecastperiod" => CoordinateKind.LeadTime,
            _ => CoordinateKind.None,
        };

    /// <summary>A field's coordinate variables, and those that its <c>coordinates</c> attribute names.</summary>
    public static IReadOnlyList<NcVariable> CoordinatesOf(NcVariable field, NcHeader header) =>
        [
            .. field
                .Dimensions.Select(dimension =>
                    header.Resolve(dimension.Name, field) is { IsCoordinateVariable: true } own ? own : null
                )
                .Concat(
                    field.Attributes.Text("coordinates").Words().Select(name => header.Resolve(name.Trim(','), field))
                )
                .OfType<NcVariable>()
                .Where(coordinate => coordinate != field)
                .Distinct(),
        ];

    /// <summary>The name that a field gives for its grid mapping: the first, where it lists several.</summary>
    public static string? MappingVariableName(NcVariable field) =>
        field.Attributes.Text("grid_mapping").Words().FirstOrDefault()?.TrimEnd(':');

    /// <summary>The name that a coordinate gives for its bounds, climatological ones first.</summary>
    public static string? BoundsName(NcVariable coordinate) =>
        coordinate.Attributes.Text("climatology") ?? coordinate.Attributes.Text("bounds");

    /// <summary>The pairs of <c>formula_terms</c> or <c>cell_measures</c>: "a: hyam b: hybm".</summary>
    public static IReadOnlyList<(string Term, string Variable)> Pairs(string? attribute)
    {
        string[] words = attribute?.Replace(":", ": ").Words() ?? [];
        return
        [
            .. words
                .Zip(words.Skip(1))
                .Where(pair => pair.First.EndsWith(':') && !pair.Second.EndsWith(':'))
                .Select(pair => (pair.First[..^1], pair.Second)),
        ];
    }

    public static bool IsPressure(string? units) => PressureUnits.Contains(Letters(units));

    private static CoordinateKind ByStandardName(string? name) =>
        name?.ToLowerInvariant() switch
        {
            null => CoordinateKind.None,
            "time" => CoordinateKind.Time,
            "latitude" => CoordinateKind.Latitude,
            "longitude" => CoordinateKind.Longitude,
            "grid_longitude" or "projection_x_coordinate" => CoordinateKind.GridX,
            "grid_latitude" or "projection_y_coordinate" => CoordinateKind.GridY,
            "realization" => CoordinateKind.Member,
            "forecast_reference_time" => CoordinateKind.ReferenceTime,
            "forecast_period" => CoordinateKind.LeadTime,
            "air_pressure" or "depth" or "height" or "altitude" or "model_level_number" => CoordinateKind.Vertical,
            var other => other.EndsWith("_coordinate", StringComparison.Ordinal)
                ? CoordinateKind.Vertical
                : CoordinateKind.None,
        };

    private static string Letters(string? text)
    {
        if (text is null || !text.AsSpan().ContainsAnyExceptInRange('a', 'z'))
        {
            return text ?? "";
        }

        char[] letters = new char[text.Length];
        int count = 0;
        foreach (char letter in text)
        {
            if (char.IsAsciiLetterOrDigit(letter))
            {
                letters[count++] = char.ToLowerInvariant(letter);
            }
        }

        return new(letters, 0, count);
    }
}
