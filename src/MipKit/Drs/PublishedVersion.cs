namespace MipKit.Drs;

/// <summary>
/// Tells a version that has been published, and must never change, from one that is still being written.
/// </summary>
internal static class PublishedVersion
{
    /// <summary>For a folder of real files. The sticky bit is a mark that adds no file to the dataset.</summary>
    public static void Mark(string versionFolder)
    {
        try
        {
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(versionFolder, File.GetUnixFileMode(versionFolder) | UnixFileMode.StickyBit);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Some file systems keep no modes. The version is whole without the mark.
        }
    }

    public static bool Holds(string file, string version)
    {
        int at = file.LastIndexOf($"/{version}/", StringComparison.Ordinal);
        return at >= 0
            && (
                new FileInfo(Path.Join(file[..at], "latest")).LinkTarget is not null
                || (
                    !OperatingSystem.IsWindows()
                    && File.GetUnixFileMode(Path.Join(file[..at], version)).HasFlag(UnixFileMode.StickyBit)
                )
            );
    }
}
