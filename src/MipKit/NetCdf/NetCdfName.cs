namespace MipKit.NetCdf;

internal static class NetCdfName
{
    /// <summary>The standards' one ending. Archives hold, and a folder of inputs gives, no other.</summary>
    public const string Extension = ".nc";

    public static bool HasExtension(string name) => name.EndsWith(Extension, StringComparison.Ordinal);

    /// <summary>It is meant as netCDF, if perhaps misnamed, so that checking and mending must not pass it by.</summary>
    public static bool IsLikely(string name) => Path.GetExtension(name).ToLowerInvariant() is Extension or ".nc4";
}
