using MipKit.NetCdf;

namespace MipKit.Cmor.Definitions;

/// <summary>netCDF-C's ways to drop digits, numbered as in netcdf.h.</summary>
internal enum QuantizeMode
{
    None,
    BitGroom,
    GranularBitRound,
    BitRound,
}

/// <summary>How a program wants a variable stored. Null leaves it to the standard.</summary>
internal sealed record Storage
{
    private const int FloatBits = 23;
    private const int DoubleBits = 52;
    private const int FloatDigits = 7;
    private const int DoubleDigits = 15;

    public bool? Shuffle { get; private init; }

    public int? DeflateLevel { get; private init; }

    /// <summary>As in CMOR, it is used only where deflation has been turned off.</summary>
    public int? ZstandardLevel { get; private init; }

    public QuantizeMode Quantization { get; private init; }

    /// <summary>Bits for BitRound, else decimal digits.</summary>
    public int Kept { get; private init; }

    /// <summary>A length for each of the variable's axes, where zero leaves the choice open.</summary>
    public int[]? Chunks { get; init; }

    public Storage WithDeflate(bool shuffles, bool deflates, int level) =>
        this with
        {
            Shuffle = shuffles,
            DeflateLevel = deflates ? Within(level, 0, 9, "deflate_level") : 0,
        };

    public Storage WithZstandard(int level) =>
        this with
        {
            ZstandardLevel = Within(level, -131072, 22, "zstandard_level"),
        };

    public Storage WithQuantization(int mode, int kept, NcType type)
    {
        QuantizeMode way = (QuantizeMode)Within(mode, 0, (int)QuantizeMode.BitRound, "quantize_mode");
        if (way != QuantizeMode.None && !type.IsFloating())
        {
            throw new MipKitException("A field of integers cannot be quantised. Remove the call of set_quantize.");
        }

        (int bits, int digits) = type == NcType.Float ? (FloatBits, FloatDigits) : (DoubleBits, DoubleDigits);
        int most = way == QuantizeMode.BitRound ? bits : digits;
        return this with { Quantization = way, Kept = mode == 0 ? 0 : Within(kept, 1, most, "quantize_nsd") };
    }

    private static int Within(int value, int least, int most, string name) =>
        value >= least && value <= most
            ? value
            : throw new MipKitException($"{name} is {value}. Give a number from {least} to {most}.");
}
