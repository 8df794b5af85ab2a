using MipKit.Cf;
using MipKit.Fields;

namespace MipKit.Inputs.Grib;

/// <summary>The quantity of a message, as ecCodes' tables name it.</summary>
/// <param name="Code">The ecCodes keys that select it where it has no name.</param>
internal sealed record GribParameter(long Id, string ShortName, string Code)
{
    public const string Unknown = "unknown";
    public const string LogPressure = "lnsp";

    private const int Ecmwf = 98;
    private const int FirstLocalTable = 128;

    /// <summary>Fluxes of heat, radiation, momentum and evaporated water, all of which ECMWF counts downward.</summary>
    private static readonly HashSet<long> DownwardAtEcmwf =
    [
        44,
        146,
        147,
        176,
        177,
        178,
        179,
        180,
        181,
        182,
        208,
        209,
        210,
        211,
        229,
        230,
        231,
        232,
        172146,
        172147,
        172176,
        172177,
        172178,
        172179,
        172180,
        172181,
        172182,
        228100,
        228101,
        228102,
        228103,
        228251,
        235023,
        235033,
        235034,
        235037,
        235038,
        235039,
        235040,
        235041,
        235042,
        235043,
        235049,
        235050,
        235051,
        235052,
        235070,
    ];

    /// <summary>The name that cfgrib gives it, such as t2m, which unlike 2t can stand in an expression.</summary>
    public string? VariableName { get; private init; }

    public string? LongName { get; private init; }

    public string? StandardName { get; private init; }

    public string? Units { get; private init; }

    public string? Positive { get; private init; }

    public bool IsEcmwfs { get; private init; }

    /// <summary>It is the surface pressure, or its logarithm.</summary>
    public bool IsSurfacePressure => ShortName is "sp" or LogPressure;

    /// <summary>Why ecCodes' units may not be the message's, as a clause; null where they are to be trusted.</summary>
    public string? Doubt { get; private init; }

    /// <summary>Equal for the messages of a file that have one parameter.</summary>
    public static string CodeOf(GribHandle keys) =>
        $"{keys.Integer("centre")} {keys.Integer("subCentre")} {keys.Integer("paramId")} {NumbersOf(keys)}";

    public static GribParameter Read(GribHandle keys)
    {
        string? Known(string key) => keys.Text(key) is { Length: > 0 } text and not (Unknown or "~") ? text : null;
        long id = keys.Integer("paramId") ?? 0;
        long? table = keys.Edition == 1 ? keys.Integer("table2Version") : null;
        bool isEcmwfs = keys.Integer("centre") == Ecmwf || keys.Integer("subCentre") == Ecmwf;
        bool isBorrowed =
            !isEcmwfs
            && table >= FirstLocalTable
            && id == (table == FirstLocalTable ? 0 : table * 1000) + keys.Integer("indicatorOfParameter");
        string? positive = isEcmwfs && DownwardAtEcmwf.Contains(id) ? "down" : null;
        string? standardName = isBorrowed ? null : Known("cfName");
        string? units = keys.Text("units") is "~" && id > 0 ? "1" : Known("units");
        return new(id, Known("shortName") ?? Unknown, NumbersOf(keys))
        {
            VariableName = Known("cfVarName"),
            LongName = Known("name"),

            // Centres count one parameter in opposite directions, whatever ecCodes calls it.
            StandardName =
                positive is null && FieldReader.DirectionInName(standardName) is not null ? null : standardName,
            Units = units?.Replace("**", ""),
            Positive = positive,
            IsEcmwfs = isEcmwfs,
            Doubt =
                isBorrowed ? $"it takes them from ECMWF's table {table}, and the message is from another centre"
                : table < FirstLocalTable && !isEcmwfs ? DoubtInWmoTable(keys.Integer("indicatorOfParameter"), units)
                : null,
        };
    }

    private static string NumbersOf(GribHandle keys)
    {
        string[] names =
            keys.Edition == 1
                ? ["table2Version", "indicatorOfParameter"]
                : ["discipline", "parameterCategory", "parameterNumber"];
        return string.Join(',', names.Select(name => $"{name}={keys.Integer(name)}"));
    }

    // ecCodes gives some parameters of WMO's table 2 the units of ECMWF's nearest parameter.
    private static string? DoubtInWmoTable(long? number, string? units)
    {
        string? wmo = number switch
        {
            57 or 61 or 62 or 63 or 65 or 78 or 79 or 86 or 90 or 99 => "kg m-2",
            71 or 72 or 73 or 74 or 75 or 84 or 87 => "%",
            _ => null,
        };
        return wmo is null || units is null || UnitSpelling.Conversion(units, wmo)?.IsIdentity == true
            ? null
            : $"WMO's table gives parameter {number} in {wmo}";
    }
}
