using System.Runtime.InteropServices;

namespace MipKit.Support;

/// <summary>Says why a write failed. netCDF-C and SQLite hide the system's reason, so the disk is asked.</summary>
internal static partial class DiskFault
{
    private const int FileSizeLimit = 1;
    private const long AsGoodAsFull = 1 << 20;

    /// <summary>.NET reports a write past the limit on file size as an argument out of range.</summary>
    public static bool Is(Exception error) => error is IOException or UnauthorizedAccessException || IsTooLarge(error);

    public static string Cause(Exception error) =>
        IsTooLarge(error) ? "the file is too large" : error.Message.TrimEnd('.');

    /// <summary>Runs a write, and has its failure name the file as the user knows it.</summary>
    public static void Guard(string target, Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (Is(error))
        {
            throw Explain(target, error);
        }
    }

    public static SetupException Explain(string target, Exception error) =>
        new($"{target}: cannot be written: {Cause(error)}. {Remedy(target)}", error);

    /// <summary>Ask before the half-written file is removed, which frees the space again.</summary>
    public static string Remedy(string target) =>
        Shortage(target) ?? "Check the folder's permissions, free space and quota, or choose another folder.";

    /// <summary>Null when the disk has room and there is no limit on file size.</summary>
    public static string? Shortage(string target) =>
        FreeBytes(Path.GetFullPath(target)) < AsGoodAsFull
            ? "The disk is full: free space there, or choose another folder."
        : getrlimit(FileSizeLimit, out Limit limit) == 0 && limit.Current < long.MaxValue
            ? $"The limit on file size (ulimit -f) is {limit.Current} bytes: raise it, "
                + "or check the folder's free space."
        : null;

    private static bool IsTooLarge(Exception error) =>
        error is ArgumentOutOfRangeException && error.Message.Contains("too large for the file system");

    private static long? FreeBytes(string path)
    {
        try
        {
            return !Directory.Exists(path) ? FreeBytes(Path.GetDirectoryName(path)!)
                : new DriveInfo(path) is { TotalSize: > 0 } drive ? drive.AvailableFreeSpace
                : null;
        }
        catch (Exception error) when (Is(error))
        {
            return null;
        }
    }

    [LibraryImport("libc")]
    private static partial int getrlimit(int resource, out Limit limit);

    private readonly record struct Limit(ulong Current, ulong Most);
}
