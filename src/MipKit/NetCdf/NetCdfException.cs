namespace MipKit.NetCdf;

internal enum FileFault
{
    Unreadable,
    Empty,
    NotNetCdf,
    Truncated,
    Damaged,
    TooLarge,
    Unwritable,
}

/// <summary>A file that cannot be read or written as netCDF.</summary>
internal sealed class NetCdfException(string path, FileFault fault, string reason, Exception? cause = null)
    : MipKitException($"{path}: {reason}", cause)
{
    public FileFault Fault { get; } = fault;

    /// <summary>The message without the path.</summary>
    public string Reason { get; } = reason;
}
