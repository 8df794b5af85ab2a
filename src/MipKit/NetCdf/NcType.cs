namespace MipKit.NetCdf;

/// <summary>netCDF's external types, numbered as in netcdf.h.</summary>
internal enum NcType
{
    /// <summary>A user-defined type: compound, enumeration, opaque or of variable length.</summary>
    Other = 0,
    Byte = 1,
    Char = 2,
    Short = 3,
    Int = 4,
    Float = 5,
    Double = 6,
    UByte = 7,
    UShort = 8,
    UInt = 9,
    Int64 = 10,
    UInt64 = 11,
    String = 12,
}

internal static class NcTypes
{
    public static int Size(this NcType type) =>
        type switch
        {
            NcType.Byte or NcType.UByte or NcType.Char => 1,
            NcType.Short or NcType.UShort => 2,
            NcType.Int or NcType.UInt or NcType.Float => 4,
            _ => 8,
        };

    public static bool IsText(this NcType type) => type is NcType.Char or NcType.String;

    public static bool IsNumeric(this NcType type) => type != NcType.Other && !type.IsText();

    public static bool IsFloating(this NcType type) => type is NcType.Float or NcType.Double;

    public static bool IsInteger(this NcType type) => type.IsNumeric() && !type.IsFloating();

    /// <summary>The name that ncdump prints.</summary>
    public static string CdlName(this NcType type) =>
        type == NcType.Other ? "a user-defined type" : type.ToString().ToLowerInvariant();

    /// <summary>What netCDF stores where nothing was written, when there is no _FillValue.</summary>
    public static double DefaultFill(this NcType type) =>
        type switch
        {
            NcType.Byte => -127,
            NcType.UByte => 255,
            NcType.Short => -32767,
            NcType.UShort => 65535,
            NcType.Int => -2147483647,
            NcType.UInt => 4294967295,
            NcType.Int64 => -9223372036854775806,
            NcType.UInt64 => 18446744073709551614,
            _ => 9.9692099683868690e+36,
        };
}
